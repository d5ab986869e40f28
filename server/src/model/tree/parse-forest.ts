import { twoChildren, type Binarization } from './binarize';
import type { Tree } from './tree';

export interface ForestEdge {
  /** A node's index, or the complement of a word's position. */
  children: number[];
  score: number;
}

export interface ForestNode {
  label: string;
  /** Set where Egret has put `^g` after the label. */
  suffix?: string;
  /** In words; `end` is exclusive. */
  start: number;
  end: number;
  edges: ForestEdge[];
}

/** Many parses of one sentence, packed. Children come before their parents, and the root is last. */
export interface ParseForest {
  words: Tree[];
  nodes: ForestNode[];
}

/** Ties go to the earlier edge. */
export function bestParse({ words, nodes }: ParseForest): { tree: Tree; score: number } {
  const best: { tree: Tree; score: number }[] = [];
  for (const { label, start, end, edges } of nodes) {
    const totals = edges.map(({ children, score }) =>
      children.reduce((sum, child) => sum + (child < 0 ? 0 : best[child].score), score),
    );
    const winner = totals.reduce((leader, total, index) => (total > totals[leader] ? index : leader), 0);
    const children = edges[winner].children.map((child) => (child < 0 ? words[~child] : best[child].tree));
    best.push({ tree: { label, children, start: words[start].start, end: words[end - 1].end }, score: totals[winner] });
  }
  return best[best.length - 1];
}

/** Holds just the trees that `binarize` makes of the forest's trees, at the same scores. */
export function binarizeForest(forest: ParseForest, direction: Binarization): ParseForest {
  if (direction === 'none') return forest;
  const nodes: ForestNode[] = [];
  const moved: number[] = [];
  const pairs = new Map<string, number>();
  const pair = (label: string, left: number, right: number): number => {
    const key = `${left} ${right} ${label}`;
    let index = pairs.get(key);
    if (index === undefined) {
      const [start, end] = [left < 0 ? ~left : nodes[left].start, right < 0 ? ~right + 1 : nodes[right].end];
      index = nodes.push({ label, start, end, edges: [{ children: [left, right], score: 0 }] }) - 1;
      pairs.set(key, index);
    }
    return index;
  };
  for (const node of forest.nodes) {
    const edges = node.edges.map(({ children: original, score }) => {
      const children = original.map((child) => (child < 0 ? child : moved[child]));
      return { children: twoChildren(node.label, children, direction, pair), score };
    });
    moved.push(nodes.push({ ...node, edges }) - 1);
  }
  return { words: forest.words, nodes };
}

/** Egret gives an edge its probability among all parses. This makes it one among the edges into its node. */
export function normalizedForest({ words, nodes }: ParseForest): ParseForest {
  const normalized = nodes.map(({ label, suffix = '', start, end, edges }) => {
    const most = edges.reduce((best, { score }) => Math.max(best, score), -Infinity);
    const total = most + Math.log(edges.reduce((sum, { score }) => sum + Math.exp(score - most), 0));
    return { label: label + suffix, start, end, edges: edges.map((edge) => ({ ...edge, score: edge.score - total })) };
  });
  return { words, nodes: normalized };
}
