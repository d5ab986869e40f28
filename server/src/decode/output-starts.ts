import type { RuleGroup } from '../model/grammar/grammar';
import { Kind, kindOf, valueOf } from '../model/grammar/rule';
import type { Hypergraph } from './hypergraph';

/** Both ends are included. It is empty if `least` is the greater. */
export interface Bounds {
  least: number;
  most: number;
}

const EMPTY: Bounds = { least: Infinity, most: -Infinity };

function widen(all: Map<number, Bounds>, node: number, least: number, most: number): void {
  const known = all.get(node) ?? EMPTY;
  if (least <= most && (least < known.least || most > known.most))
    all.set(node, { least: Math.min(least, known.least), most: Math.max(most, known.most) });
}

/**
 * By node: where its output can start within an output of `length` words, judging by lengths alone.
 * `nodes` has tails before heads, and ends with the root. A node that cannot take part is absent.
 */
export function outputStarts(
  graph: Hypergraph,
  nodes: readonly number[],
  length: number,
  sidesOf: (group: RuleGroup) => { side: number[] }[],
): Map<number, Bounds> {
  const lengths = new Map<number, Bounds>();
  const lengthOf = (edge: number, code: number): Bounds =>
    kindOf(code) === Kind.Word ? { least: 1, most: 1 } : (lengths.get(graph.tail(edge, valueOf(code))) ?? EMPTY);
  for (const node of nodes)
    for (const edge of graph.edgesInto(node))
      for (const { side } of sidesOf(graph.group(edge))) {
        const parts = side.map((code) => lengthOf(edge, code));
        const [least, most] = [
          parts.reduce((sum, part) => sum + part.least, 0),
          parts.reduce((sum, part) => sum + part.most, 0),
        ];
        widen(lengths, node, least, Math.min(most, length));
      }

  const starts = new Map<number, Bounds>();
  const root = nodes.at(-1);
  if (root !== undefined && (lengths.get(root) ?? EMPTY).most === length) widen(starts, root, 0, 0);
  for (const node of nodes.toReversed()) {
    const own = starts.get(node);
    for (const edge of own ? graph.edgesInto(node) : [])
      for (const { side } of sidesOf(graph.group(edge))) {
        let { least, most } = own ?? EMPTY;
        for (const code of side) {
          if (kindOf(code) === Kind.Variable)
            widen(starts, graph.tail(edge, valueOf(code)), least, Math.min(most, length));
          least += lengthOf(edge, code).least;
          most += lengthOf(edge, code).most;
        }
      }
  }
  return starts;
}
