import type { Checkpoint } from '../../base/cancellation';
import type { RuleGroup } from '../../model/grammar/grammar';
import { Kind, token, valueOf } from '../../model/grammar/rule';
import type { BuiltInRules } from '../built-in-rules';
import type { LabelledEdges } from './target-labels';
import type { IndexedNode, TreeMatcher } from './tree-matcher';

/** Whether one of the rules is made of just a node's children, as variables, and keeps their order. */
function keepsOrder({ layer, rules }: RuleGroup, tails: readonly number[], { children, tree }: IndexedNode): boolean {
  if (tails.length !== tree.children.length || tails.some((tail, at) => tail !== children[at])) return false;
  const inOrder = tails.map((_, at) => token(Kind.Variable, at)).join();
  return rules.some((rule) => layer.store.target(rule).join() === inOrder);
}

/**
 * Huang, Knight and Joshi's Algorithm 1. Their memoized recursion is run bottom-up, which gives the same scores,
 * needs no stack, and leaves the translations of the parts when the whole has none.
 * The first nodes of the hypergraph have the numbers of the matcher's nodes.
 */
export function matchTree(
  matcher: TreeMatcher,
  edges: LabelledEdges,
  fallback: BuiltInRules | undefined,
  isEverywhere: boolean,
  checkpoint: Checkpoint,
): void {
  const { graph } = edges;
  const { nodes } = matcher;
  const yieldsToRule = fallback?.conventions.keepsOrderUnlessRuleDoes === true;
  for (const { from, firstWord, endWord } of nodes) graph.addNode(valueOf(matcher.tokens[from]), firstWord, endWord);

  for (let node = nodes.length - 1; node >= 0; node--) {
    if ((node & 0xff) === 0) checkpoint();
    const clashes = edges.clashes.length;
    let matches = 0;
    let isOffered = isEverywhere || yieldsToRule;
    matcher.match(node, (group, tails) => {
      matches++;
      if (yieldsToRule && keepsOrder(group, tails, nodes[node])) isOffered = false;
      edges.add(node, group, tails);
    });
    // A rule whose target labels cannot agree is no match.
    if (fallback && (isOffered || matches === edges.clashes.length - clashes))
      edges.add(node, fallback.keepOrder(nodes[node].tree), nodes[node].children);
  }
}
