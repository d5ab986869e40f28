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
  const { rule, features, target, attributes = {} } = frames[frame];
  const parts = target.filter((item) => typeof item === 'number').sort((a, b) => frames[a].span[0] - frames[b].span[0]);
  const bindings = parts.map((part) => ({
    name: frames[part].variable ?? '',
    value: walk.source(part) + (walk.isEntered(part) && part !== culprit?.frame ? ` → ${walk.output(part)}` : ''),
  }));
  const values = Object.entries(attributes).map(([name, open]) => ({ name, value: open.join('|') }));
  const rows = (rule?.rows ?? []).map(({ file, line }) => ({
    name: 'row',
    value: `${file.replace(/^.*[\\/]/, '')}:${line}`,
  }));
  const progress = (of: number): Scope['variables'] => [
    { name: 'output', value: walk.output(of) },
    { name: 'score', value: number(walk.score(of)) },
  ];
  const causes =
    frame === culprit?.frame ? culprit.causes.map(({ code, message }) => ({ name: code, value: message })) : [];
  const own = Object.entries(features).map(([name, value]) => ({ name, value: number(value) }));
  // Only the first scope is unfolded at first, so it has what is wanted most.
  return [
    { name: 'Causes', variables: causes },
    {
      name: 'Rule',
      variables: [{ name: 'input', value: walk.source(frame) }, ...values, ...rows, ...bindings, ...progress(frame)],
    },
    { name: 'Whole input', variables: progress(0) },
    {
      name: 'Features',
      variables: own.length > 0 ? [...own, { name: 'weighted sum', value: number(rule?.score ?? 0) }] : [],
    },
  ].filter(({ variables }) => variables.length > 0);
}
