import { preorder, type Tree } from './tree';

export const BINARIZATIONS = ['none', 'left', 'right'] as const;
export type Binarization = (typeof BINARIZATIONS)[number];

function pair(label: string, left: Tree, right: Tree): Tree {
  return { label, children: [left, right], start: left.start, end: right.end };
}

/** Joins neighbours until at most two children are left. `join` makes the new node, under the parent's primed label. */
export function twoChildren<Child>(
  label: string,
  children: Child[],
  direction: 'left' | 'right',
  join: (label: string, left: Child, right: Child) => Child,
): Child[] {
  if (children.length <= 2) return children;
  const primed = `${label}'`;
  if (direction === 'left') {
    return [children.slice(0, -1).reduce((left, right) => join(primed, left, right)), children[children.length - 1]];
  }
  return [children[0], children.slice(1).reduceRight((right, left) => join(primed, left, right))];
}

/** As Travatar does: to the right, `(NP a b c d)` becomes `(NP a (NP' b (NP' c d)))`. The given tree is left as it is. */
export function binarize(tree: Tree, direction: Binarization): Tree {
  if (direction === 'none') return tree;
  const finished: Tree[] = [];
  for (const node of preorder(tree).reverse()) {
    const children = finished.splice(finished.length - node.children.length).reverse();
    finished.push({ ...node, children: twoChildren(node.label, children, direction, pair) });
  }
  return finished[0];
}
