import type { SymbolTable } from '../../model/grammar/symbols';
import { shorterForms } from '../../model/tree/labels';
import { spannedNodes, type Tree } from '../../model/tree/tree';
import type { Cell } from './unary-closure';

/** Whether a label may stand over a span. */
export type LabelFilter = (label: number, start: number, end: number) => boolean;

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

/** Gives a cell's nodes the label `NP/X` too, where they are an `X` over the words of an `NP` of the tree. */
export function pairsOfTree(
  symbols: SymbolTable,
  root: Tree,
  offset: number,
): (cell: Cell, start: number, end: number) => Cell {
  const bySpan = new Map<string, string[]>();
  for (const { tree, start, end } of spannedNodes(root)) {
    const key = `${offset + start} ${offset + end}`;
    if (!bySpan.get(key)?.push(tree.label)) bySpan.set(key, [tree.label]);
  }
  return (cell, start, end) => {
    const paired = new Map(cell);
    for (const source of bySpan.get(`${start} ${end}`) ?? [])
      for (const [label, node] of cell) paired.set(symbols.intern(`${source}/${symbols.text(label)}`), node);
    return paired;
  };
}
