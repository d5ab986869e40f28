import { TreeReader } from '../formats/tree-reader';
import type { Tree } from '../model/tree';
import type { Span } from '../text/bytes';
import { shiftProblem, type Problem } from '../text/diagnostics';
import { RecordList, type Ordered, type Reading } from '../text/records';
import type { Edit, SourceText } from '../text/source-text';
import { lookAlikes } from './checks/look-alikes';
import { Document } from './document';

/** Offsets are from the record's start. Trees themselves are not kept: one is cheap to read again. */
interface TreeRecord extends Ordered {
  span: Span | undefined;
  problems: Problem[];
}

/** A treebank. An edit reads again only the trees that it touched. */
export class TreebankDocument extends Document {
  private readonly reader = new TreeReader();
  private readonly troubled = new Set<TreeRecord>();
  private readonly records: RecordList<TreeRecord>;

  constructor(text: SourceText) {
    super(text);
    this.records = new RecordList(text, (bytes, start) => this.read(bytes, start), {
      added: (record) => record.problems.length > 0 && this.troubled.add(record),
      removed: (record) => this.troubled.delete(record),
    });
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

  protected override edited(edit: Edit): void {
    this.records.update(edit);
  }

  protected override problems(): Problem[] {
    const broken = this.records.locate(this.troubled);
    return broken.flatMap(({ start, value }) => value.problems.map((problem) => shiftProblem(problem, start)));
  }

  private read(bytes: Buffer, start: number): Reading<TreeRecord> {
    const { end, horizon, span, problems } = this.reader.read(bytes, start);
    const all = span ? [...problems, ...lookAlikes(bytes, span)] : problems;
    const relative = span && { start: span.start - start, end: span.end - start };
    return {
      end,
      horizon,
      value: { order: 0, span: relative, problems: all.map((problem) => shiftProblem(problem, -start)) },
    };
  }
}
