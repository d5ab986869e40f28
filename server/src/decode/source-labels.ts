import { shorterForms } from '../model/labels';
import type { SymbolTable } from '../model/symbols';
import { isWord, preorder, type Tree } from '../model/tree';
import type { LabelFilter } from './unary-closure';

/**
 * Lets a label stand only over the words of a node that has it, unless it is one of the `free` labels.
 * `offset` is the position of the tree's first word. Of a pair such as `NP/NN`, the first is the source's label.
 */
export function labelsOfTree(symbols: SymbolTable, root: Tree, offset: number, free: string[]): LabelFilter {
  const present = new Set<string>();
  const ends = new Map<Tree, number>();
  const nodes = preorder(root);
  let position = offset + nodes.filter(isWord).length;
  for (const node of nodes.reverse()) {
    const end = isWord(node) ? position-- : (ends.get(node.children[node.children.length - 1]) ?? 0);
    ends.set(node, end);
    if (!isWord(node)) for (const form of shorterForms(node.label)) present.add(`${position} ${end} ${form}`);
  }
  return (symbol, start, end) => {
    const label = symbols.text(symbol);
    return free.includes(label) || [label, label.split('/')[0]].some((form) => present.has(`${start} ${end} ${form}`));
  };
}
