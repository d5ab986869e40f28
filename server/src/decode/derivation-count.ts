import { limits } from '../base/limits';
import type { Hypergraph } from './hypergraph';

const TOO_MANY = 10n ** BigInt(limits.derivationDigits);

/**
 * How many derivations a node has. Each way to make a rule's choices counts, and attributes do not multiply them.
 * Nothing past the limit, since rules that copy can square the number at each level of a tree.
 */
export function countDerivations(graph: Hypergraph, root: number): bigint | undefined {
  const counts = new Map<number, bigint>();
  for (const node of graph.nodesBelow(root)) {
    let sum = 0n;
    for (const edge of graph.edgesInto(node)) {
      const { rules, ways } = graph.group(edge);
      const own = ways?.reduce((all, each) => all + BigInt(each), 0n) ?? BigInt(rules.length);
      sum += graph.tailsOf(edge).reduce((product, tail) => product * (counts.get(tail) ?? 0n), own);
    }
    if (sum >= TOO_MANY) return undefined;
    counts.set(node, sum);
  }
  return counts.get(root) ?? 0n;
}
