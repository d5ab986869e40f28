import type { Span } from '../base/bytes';
import type { Problem } from '../base/diagnostics';
import type { Edit, SourceText } from '../base/source-text';
import type { Tree } from '../model/tree/tree';
import { TreeReader } from '../syntax/trees/tree-reader';
import type { TreeReading } from '../syntax/trees/treebank-lines';
import { Document } from './document';
import { codesOf, ProblemIndex, type ProblemRecord } from './problem-index';
import { RecordList, type Reading } from './record-list';

/** Offsets are from the record's start. Trees themselves are not kept: one is cheap to read again. */
interface TreeRecord extends ProblemRecord {
  span: Span | undefined;
  isSound: boolean;
}

/** A treebank. An edit reads again only the trees that it touched. */
export class TreebankDocument extends Document {
  private readonly reader = new TreeReader();
  private readonly problemIndex = new ProblemIndex<TreeRecord>();
  private readonly records: RecordList<TreeRecord>;

  constructor(
    text: SourceText,
    private readonly check: (bytes: Buffer, tree: Span) => Problem[] = () => [],
  ) {
    super(text);
    this.records = new RecordList(text, (bytes, start) => this.read(bytes, start), this.problemIndex);
  }

  hasMoreTreesThan(count: number): boolean {
    const trees = this.treesNear({ start: 0, end: this.text.bytes.length });
    for (let seen = 0; seen <= count; seen++) if (trees.next().done) return false;
    return true;
  }

  /** The places of the trees, sound or broken, whose records touch the span. */
  *treesNear(span: Span): Generator<Span> {
    for (const { start, value } of this.records.touching(span)) {
      if (value.span) yield { start: start + value.span.start, end: start + value.span.end };
    }
  }

  /** The tree whose record holds the offset, unless it is broken. */
  treeAt(offset: number): Tree | undefined {
    const record = this.records.at(offset);
    return record && this.reader.read(this.text.bytes, record.start).isSound ? this.reader.build() : undefined;
  }

  /** The sound trees whose records touch the span. */
  *trees(span: Span = { start: 0, end: Infinity }): Generator<Tree> {
    for (const { start, value } of this.records.touching(span))
      if (value.span && this.reader.read(this.text.bytes, start).isSound) yield this.reader.build();
  }

  brokenInputs(): Span[] {
    return this.records
      .filter(({ span, isSound }) => span !== undefined && !isSound)
      .flatMap(({ start, value: { span } }) => (span ? { start: start + span.start, end: start + span.end } : []));
  }

  protected override edited(edit: Edit): void {
    this.records.update(edit);
  }

  override problems(): Problem[] {
    const { bytes } = this.text;
    return this.records
      .locate(this.problemIndex.shown)
      .flatMap(({ start }) => this.problemsOf(bytes, this.reader.read(bytes, start)));
  }

  private problemsOf(bytes: Buffer, { span, problems }: TreeReading): Problem[] {
    return span ? [...problems, ...this.check(bytes, span)] : problems;
  }

  private read(bytes: Buffer, start: number): Reading<TreeRecord> {
    const read = this.reader.read(bytes, start);
    const { end, horizon, span, isSound } = read;
    const relative = span && { start: span.start - start, end: span.end - start };
    return {
      end,
      horizon,
      value: { order: 0, span: relative, isSound, problemCodes: codesOf(this.problemsOf(bytes, read)) },
    };
  }
}
