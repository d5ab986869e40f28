import { shorterForms } from '../model/labels';
import type { SymbolTable } from '../model/symbols';
import { spannedNodes, type Tree } from '../model/tree';
import type { LabelFilter } from './unary-closure';

/**
 * Lets a label stand only over the words of a node that has it, unless it is one of the `free` labels.
 * `offset` is the position of the tree's first word. Of a pair such as `NP/NN`, the first is the source's label.
 */
export function labelsOfTree(symbols: SymbolTable, root: Tree, offset: number, free: string[]): LabelFilter {
  const present = new Set<string>();
  for (const { tree, start, end } of spannedNodes(root))
    for (const form of shorterForms(tree.label)) present.add(`${offset + start} ${offset + end} ${form}`);
  return (symbol, start, end) => {
    const label = symbols.text(symbol);
    return free.includes(label) || [label, label.split('/')[0]].some((form) => present.has(`${start} ${end} ${form}`));
  };
}
