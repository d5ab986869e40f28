import type { Span } from '../../base/bytes';
import { withoutEgretMark } from './labels';

/** A node or a word, with its place in the text it was read from. Trees can be deep: walk them without recursion. */
export interface Tree extends Span {
  /** A word's label is the word. A wrapper's may be empty. */
  label: string;
  /** In the notation `S(NP(...))`: the label with its quotes, if it has any. */
  written?: string;
  /** Empty only for a word. */
  children: Tree[];
}

export function isWord(tree: Tree): boolean {
  return tree.children.length === 0;
}

/** Parents before children, left to right. `enters` can keep the walk out of a node. */
export function preorder(tree: Tree, enters: (node: Tree) => boolean = () => true): Tree[] {
  const nodes: Tree[] = [];
  const pending = [tree];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    if (enters(node)) for (let i = node.children.length - 1; i >= 0; i--) pending.push(node.children[i]);
  }
  return nodes;
}

export function wordsOf(tree: Tree): Tree[] {
  return preorder(tree).filter(isWord);
}

/** The lowest node, never a word, whose text holds the whole span; the root if none does. */
export function enclosingNode(tree: Tree, span: Span): Tree {
  let node = tree;
  for (;;) {
    const holds = (child: Tree): boolean => !isWord(child) && child.start <= span.start && span.end <= child.end;
    // Where two nodes touch, a cursor between them belongs to the one that starts there.
    const inner = node.children.findLast(holds);
    if (!inner) return node;
    node = inner;
  }
}

export const WRAPPER_LABELS: readonly string[] = ['', 'ROOT', 'TOP', 'S1'];

/** Looks through the wrappers that treebanks and parsers put around a tree, and past an `(ID ...)` in them. */
export function unwrap(tree: Tree, keeps: (label: string) => boolean): Tree {
  let node = tree;
  while (WRAPPER_LABELS.includes(withoutEgretMark(node.label)) && !keeps(withoutEgretMark(node.label))) {
    const content = node.children.filter((child) => isWord(child) || child.label !== 'ID');
    if (content.length === 0) break;
    if (content.length > 1 || isWord(content[0])) return { ...node, children: content };
    node = content[0];
  }
  return node;
}

/** No rule can be written for a wrapper with no label. It goes, with any id in it, or if it has several children becomes TOP. */
export function withoutBareWrapper(tree: Tree): Tree {
  const inner = unwrap(tree, (label) => label !== '');
  return inner.label === '' ? { ...inner, label: 'TOP' } : inner;
}

/** Words are shared, since nothing changes them. */
export function copyOf<Node extends Tree>(root: Node): Node {
  const copy = { ...root };
  const pending: Tree[] = [copy];
  for (let node = pending.pop(); node; node = pending.pop()) {
    node.children = node.children.map((child) => (isWord(child) ? child : { ...child }));
    for (const child of node.children) if (!isWord(child)) pending.push(child);
  }
  return copy;
}

/** A node with the words that it covers. */
export interface SpannedNode {
  tree: Tree;
  /** An index into the list, or -1. */
  parent: number;
  depth: number;
  start: number;
  end: number;
}

/** In preorder, without words. */
export function spannedNodes(root: Tree): SpannedNode[] {
  const nodes: SpannedNode[] = [];
  const pending: (Tree | undefined)[] = [root];
  for (let [parent, words] = [-1, 0]; pending.length > 0;) {
    const tree = pending.pop();
    if (!tree) {
      nodes[parent].end = words;
      parent = nodes[parent].parent;
    } else if (isWord(tree)) words++;
    else {
      parent =
        nodes.push({ tree, parent, depth: parent < 0 ? 0 : nodes[parent].depth + 1, start: words, end: words }) - 1;
      pending.push(undefined);
      for (let i = tree.children.length - 1; i >= 0; i--) pending.push(tree.children[i]);
    }
  }
  return nodes;
}
