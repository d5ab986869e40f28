import type { Range } from '../../base/range';
import { SourceText, type Excerpt } from '../../base/source-text';
import { enclosingNode } from '../../model/tree/tree';
import { readInputs, type InputKind } from './input-kinds';
import type { Input, PlacedClaim } from './inputs';

/** Input cut out of a document. It crosses to the worker as text, which is smaller than its trees and has no depth. */
export interface InputSlice extends Excerpt {
  kind: InputKind;
  /** Narrows a tree to the node that encloses this range. */
  focus?: Range;
  /** The translation that the user asks about. */
  expected?: string;
  claims?: PlacedClaim[];
}

/** An input with the text that it was read from. */
export interface PlacedInput {
  input: Input;
  text: SourceText;
}

export function* readSlices(slices: InputSlice[]): Generator<PlacedInput> {
  for (const { text: content, origin, kind, focus, expected, claims } of slices) {
    const text = new SourceText(content, origin);
    for (const whole of readInputs(text.bytes, kind, () => undefined)) {
      const tree = focus && whole.tree && enclosingNode(whole.tree, text.spanOf(focus));
      const input = tree ? { ...whole, tree, start: tree.start, end: tree.end } : whole;
      yield { input: { ...input, expected: expected ?? input.expected, claims }, text };
    }
  }
}
