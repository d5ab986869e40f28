import type { Span } from '../base/bytes';
import type { Problem } from '../base/diagnostics';
import type { Tree } from '../model/tree/tree';
import { readExamples, type Example, type Examples } from '../syntax/inputs/examples';
import { linksFromOne, strayExampleText } from '../validation/checks/links-from-one';
import { lookAlikes } from '../validation/checks/look-alike';
import { mistypedMarks } from '../validation/checks/mistyped-mark';
import { unknownCodes } from '../validation/levels';
import { Document } from './document';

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

  protected override problems(): Problem[] {
    const ofLines = ({ input, claims }: Example): Problem[] => [
      ...input.problems,
      ...[input, ...claims].flatMap((line) => lookAlikes(this.text.bytes, line)),
    ];
    const { bytes } = this.text;
    return [
      ...this.read().problems,
      ...unknownCodes(bytes, { start: 0, end: bytes.length }),
      ...this.examples.flatMap(ofLines),
      ...this.examples.flatMap(mistypedMarks),
      ...this.examples.flatMap((example) => strayExampleText(bytes, example)),
      ...linksFromOne(bytes, this.examples),
    ];
  }

  private read(): Examples {
    return (this.reading ??= readExamples(this.text.bytes));
  }
}
