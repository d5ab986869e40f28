import { POP_LIMITS } from '../model/settings';
import type { Tree } from '../model/tree/tree';
import type { Agreement } from './agreement';
import type { Run } from './chart/chart-parser';
import type { Hypergraph } from './hypergraph';
import type { Lattice } from './text/lattice';
import type { StateSearch } from './transducer/state-search';
import type { LabelClash, LabelledEdges } from './tree/target-labels';
import type { MatchVisitor, TreeMatcher } from './tree/tree-matcher';

/** What each decoder hands back: all the derivations of one input. Later stages need not know which one made it. */
interface AnyForest {
  graph: Hypergraph;
  /** The input has a translation if this node is derivable. */
  root: number;
  words: Tree[];
  /** How many candidates a search with a model takes at a node, unless the setup says. */
  popLimit: number;
  /** The tree as the rules met it, if its nodes are the first of the graph, in preorder. */
  tree?: Tree;
  /** The part of the input tree that a node stands for. Absent where a node is just a span of words. */
  subtreeAt?(node: number): Tree;
  /** Visits the rules that match at a node, whether or not their variables have translations. */
  match?(node: number, visit: MatchVisitor): void;
  /** Whether rules can copy, so that a derivation may be far larger than its input. */
  copies?: true;
  /** Whether the input has derivations that the graph lacks. */
  isPartial?: boolean;
  /** Where rules have attributes: the root of all derivations, agreeing or not, and what tells them apart. */
  plain?: { root: number; agreement: Agreement };
  /** Whether the labels are the grammar's own, and so describe the output too. */
  labelsOutput?: true;
}

// Only explain/forest-analysis.ts reads `kind`, to find the causes that are peculiar to one decoder.
export type TreeForest = AnyForest & { kind: 'tree'; matcher: TreeMatcher; clashes: LabelClash[] };
export type ChartForest = AnyForest & {
  kind: 'chart';
  /** By word: the nodes that start there, and end where a word does. */
  runs: Run[][];
  /** Where the words were cut from the input. */
  lattice?: Lattice;
};
export type StateForest = AnyForest & { kind: 'states'; search: StateSearch };
/** Of a parse forest. It always has a translation: a failure is shown on the best tree. */
type PackedForest = AnyForest & { kind: 'packed' };
export type Forest = TreeForest | ChartForest | StateForest | PackedForest;

export function stateForest(search: StateSearch): StateForest {
  const { graph, words, items } = search;
  return {
    ...({ kind: 'states', graph, root: 0, words, search, popLimit: POP_LIMITS.tree, copies: true } as const),
    isPartial: search.isUnrolled,
    subtreeAt: (node) => items[graph.origin(node)].tree,
    match: (node, visit) => items[node].applications.forEach(({ group, tails }) => visit(group, tails)),
  };
}

export function treeForest(matcher: TreeMatcher, { graph, clashes }: LabelledEdges): TreeForest {
  const { nodes, words } = matcher;
  return {
    ...({ kind: 'tree', graph, root: 0, words, matcher, clashes, popLimit: POP_LIMITS.tree } as const),
    tree: nodes[0].tree,
    subtreeAt: (node) => nodes[graph.origin(node)].tree,
    match: (node, visit) => matcher.match(node, visit),
  };
}
