import { isWord, type Tree } from '../../model/tree/tree';

/** Keeps the place of a tree that is lacking. */
export const FAILED_PARSE = '(())';

export function pennSpelling(text: string): string {
  return text.replaceAll('(', '-LRB-').replaceAll(')', '-RRB-');
}

/** Penn brackets, on one line. */
export function writeTree(root: Tree): string {
  let text = '';
  const pending: (Tree | ')')[] = [root];
  for (let item = pending.pop(); item; item = pending.pop()) {
    text += item === ')' ? item : `${isWord(item) ? ' ' : ' ('}${pennSpelling(item.label)}`;
    if (item === ')' || isWord(item)) continue;
    pending.push(')');
    for (const child of item.children.toReversed()) pending.push(child);
  }
  return text.slice(1);
}
