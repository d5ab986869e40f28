import { enclosingNode } from '../model/tree';
import { SourceText, type Excerpt, type Range } from '../text/source-text';
import { readInputs, type Input, type InputKind } from './inputs';

/** Input cut out of a document. It crosses to the worker as text, which is smaller than its trees and has no depth. */
export interface Passage extends Excerpt {
  kind: InputKind;
  /** Narrows a tree to the node that encloses this range. */
  focus?: Range;
}

export function readPassage({ text: content, origin, kind, focus }: Passage): { inputs: Input[]; text: SourceText } {
  const text = new SourceText(content, origin);
  const inputs = [...readInputs(text.bytes, kind, () => undefined)].map((input) => {
    if (!focus || !input.tree) return input;
    const tree = enclosingNode(input.tree, text.spanOf(focus));
    return { ...input, tree, start: tree.start, end: tree.end };
  });
  return { inputs, text };
}
