import type { Walk } from './walk';

export interface Scope {
  name: string;
  variables: { name: string; value: string }[];
}

function number(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** What the Variables view shows for a frame. */
export function scopesOf(walk: Walk, frame: number): Scope[] {
  const { frames, culprit } = walk.trace;
  const { rule, features, target } = frames[frame];
  const parts = target.filter((item) => typeof item === 'number').sort((a, b) => frames[a].span[0] - frames[b].span[0]);
  const bindings = parts.map((part) => ({
    name: frames[part].variable ?? '',
    value: walk.source(part) + (walk.isEntered(part) && part !== culprit?.frame ? ` → ${walk.output(part)}` : ''),
  }));
  const output = [
    { name: 'this rule', value: walk.output(frame) },
    { name: 'whole input', value: walk.output(0) },
  ];
  const scores = Object.entries({
    'this rule': rule?.score ?? 0,
    'with its parts so far': walk.score(frame),
    'whole input so far': walk.score(0),
  });
  const listed = (entries: [string, number][]): Scope['variables'] =>
    entries.map(([name, value]) => ({ name, value: number(value) }));
  const causes =
    frame === culprit?.frame ? culprit.causes.map(({ code, message }) => ({ name: code, value: message })) : [];
  return [
    { name: 'Causes', variables: causes },
    { name: 'Bindings', variables: [{ name: 'input', value: walk.source(frame) }, ...bindings] },
    { name: 'Output', variables: output },
    { name: 'Score', variables: listed(scores) },
    { name: 'Features', variables: listed(Object.entries(features)) },
  ].filter(({ variables }) => variables.length > 0);
}
