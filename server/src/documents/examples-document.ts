import type { Span } from '../base/bytes';
import type { Problem } from '../base/diagnostics';
import type { Tree } from '../model/tree/tree';
import { readExamples, type Example, type Examples } from '../syntax/inputs/examples';
import { Document } from './document';
import { TreebankDocument } from './treebank-document';

/** An `.examples` file. It is read whole after an edit, which costs little beside decoding its inputs again. */
export class ExamplesDocument extends Document {
  private reading: Examples | undefined;

  get examples(): Example[] {
    return this.read().examples;
  }

  /** The examples that share an offset with the span, its end included. */
  touching(span: Span): Example[] {
    return this.examples.filter(({ start, end }) => start <= span.end && end >= span.start);
  }

  treeAt(offset: number): Tree | undefined {
    return this.touching({ start: offset, end: offset }).at(-1)?.input.tree;
  }

  trees(span: Span = { start: 0, end: Infinity }): Tree[] {
    return this.touching(span).flatMap(({ input }) => input.tree ?? []);
  }

  brokenInputs(): Span[] {
    return this.examples.map(({ input }) => input).filter(({ tree, words }) => !tree && !words);
  }

  protected override edited(): void {
    this.reading = undefined;
  }

  override problems(): Problem[] {
    return [...this.read().problems, ...this.examples.flatMap(({ input }) => input.problems)];
  }

  private read(): Examples {
    return (this.reading ??= readExamples(this.text.bytes));
  }
}

export function holdsTrees(document: Document | undefined): document is TreebankDocument | ExamplesDocument {
  return document instanceof TreebankDocument || document instanceof ExamplesDocument;
}
