import { listOf } from '../../base/wording';
import type { UnaryStep } from './layer';

/** Labels that unary rules can all turn into one another; or a single label. */
export interface Component {
  labels: number[];
  /** Unary rules lead only to components with a higher order. */
  order: number;
}

/** Visits all that `start` reaches and was not seen before, without recursion. Each label is listed after its successors. */
function postorder(start: number, successors: Map<number, number[]>, seen: Set<number>): number[] {
  if (seen.has(start)) return [];
  const finished: number[] = [];
  const path = [{ label: start, next: 0 }];
  seen.add(start);
  while (path.length > 0) {
    const top = path[path.length - 1];
    const successor = successors.get(top.label)?.[top.next++];
    if (successor === undefined) {
      finished.push(top.label);
      path.pop();
    } else if (!seen.has(successor)) {
      seen.add(successor);
      path.push({ label: successor, next: 0 });
    }
  }
  return finished;
}

function link(graph: Map<number, number[]>, from: number, to: number): void {
  const successors = graph.get(from);
  if (successors) successors.push(to);
  else graph.set(from, [to]);
}

/** The strongly connected components of the unary rules, by label (Kosaraju's two passes). */
export function unaryComponents(steps: Iterable<UnaryStep>): Map<number, Component> {
  const forward = new Map<number, number[]>();
  const backward = new Map<number, number[]>();
  for (const { from, to } of steps) {
    link(forward, from, to);
    link(backward, to, from);
  }
  const seen = new Set<number>();
  const finished = [...forward.keys()].flatMap((label) => postorder(label, forward, seen));

  seen.clear();
  const components = new Map<number, Component>();
  finished.reverse().forEach((start, order) => {
    const component = { labels: postorder(start, backward, seen), order };
    for (const label of component.labels) components.set(label, component);
  });
  return components;
}

/** The labels of the cycle that this step lies on, if any. */
export function cycleThrough(step: UnaryStep, components: Map<number, Component>): number[] | undefined {
  const component = components.get(step.from);
  return component === components.get(step.to) ? component?.labels : undefined;
}

export function unaryCycleMessage(labels: string[]): string {
  const what =
    labels.length === 1
      ? `A unary rule turns ${labels[0]} into itself`
      : `Unary rules lead in a cycle through ${listOf(labels.toSorted())}`;
  return `${what}. The decoder does not follow it back to the same label. Remove one of its rules.`;
}
