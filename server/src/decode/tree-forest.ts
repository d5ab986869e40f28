import { valueOf } from '../model/rule';
import type { BuiltInRules } from './built-in-rules';
import { Hypergraph } from './hypergraph';
import type { Checkpoint } from './interruption';
import type { TreeMatcher } from './tree-matcher';

/**
 * Huang, Knight and Joshi's Algorithm 1. Their memoized recursion is run bottom-up, which gives the same scores,
 * needs no stack, and leaves the translations of the parts when the whole has none.
 * Hypergraph nodes have the numbers of the matcher's nodes.
 */
export function buildTreeGraph(
  matcher: TreeMatcher,
  fallback: BuiltInRules | undefined,
  checkpoint: Checkpoint,
): Hypergraph {
  const graph = new Hypergraph();
  const { nodes } = matcher;
  for (const { from, firstWord, endWord } of nodes) graph.addNode(valueOf(matcher.tokens[from]), firstWord, endWord);

  for (let node = nodes.length - 1; node >= 0; node--) {
    if ((node & 0xff) === 0) checkpoint();
    let matches = 0;
    matcher.match(node, (group, tails) => {
      matches++;
      if (tails.every((tail) => graph.isDerivable(tail))) graph.addEdge(node, group, tails);
    });
    if (matches === 0 && fallback) graph.addEdge(node, fallback.keepOrder(nodes[node].tree), nodes[node].children);
  }
  return graph;
}
