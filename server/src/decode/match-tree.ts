import { valueOf } from '../model/rule';
import type { BuiltInRules } from './built-in-rules';
import type { Checkpoint } from './interruption';
import type { LabelledEdges } from './target-labels';
import type { TreeMatcher } from './tree-matcher';

/**
 * Huang, Knight and Joshi's Algorithm 1. Their memoized recursion is run bottom-up, which gives the same scores,
 * needs no stack, and leaves the translations of the parts when the whole has none.
 * The first nodes of the hypergraph have the numbers of the matcher's nodes.
 */
export function matchTree(
  matcher: TreeMatcher,
  edges: LabelledEdges,
  fallback: BuiltInRules | undefined,
  checkpoint: Checkpoint,
): void {
  const { graph } = edges;
  const { nodes } = matcher;
  for (const { from, firstWord, endWord } of nodes) graph.addNode(valueOf(matcher.tokens[from]), firstWord, endWord);

  for (let node = nodes.length - 1; node >= 0; node--) {
    if ((node & 0xff) === 0) checkpoint();
    const clashes = edges.clashes.length;
    let matches = 0;
    matcher.match(node, (group, tails) => {
      matches++;
      edges.add(node, group, tails);
    });
    // A rule whose target labels cannot agree is no match.
    if (fallback && matches === edges.clashes.length - clashes)
      edges.add(node, fallback.keepOrder(nodes[node].tree), nodes[node].children);
  }
}
