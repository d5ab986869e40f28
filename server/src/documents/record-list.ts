import { lineEnd, type Span } from '../base/bytes';
import { IntList } from '../base/int-list';
import type { Edit, SourceText } from '../base/source-text';

/** One step of a reader: a rule, a tree, a comment or a blank line. */
export interface Reading<T> {
  /** Where the next record starts. Always past this one's start. */
  end: number;
  /** The last offset that the reader looked at. An edit up to here can change the record. */
  horizon: number;
  /** Holds offsets only relative to the record's start, so that edits before it leave it true. */
  value: T;
}

/** `order` ascends through the text, and is kept by the list. It lets a record be found from its value. */
export interface Ordered {
  order: number;
}

const ORDER_STEP = 1024;

export interface RecordObserver<T> {
  added(value: T): void;
  removed(value: T): void;
}

export interface PlacedRecord<T> extends Span {
  value: T;
}

/**
 * A text cut into records, kept true under edits by reading again only what an edit can have changed.
 * The reader may look ahead as far as it reports, and back to the start of the line.
 */
export class RecordList<T extends Ordered> {
  private readonly starts = new IntList();
  private readonly reaches = new IntList();
  private values: T[] = [];
  private longestReach = 0;

  constructor(
    private readonly text: SourceText,
    private readonly read: (bytes: Buffer, start: number) => Reading<T>,
    private readonly observer?: RecordObserver<T>,
  ) {
    this.update({ start: 0, oldEnd: 0, newEnd: text.bytes.length });
  }

  /** Call after each edit of the text. */
  update(edit: Edit): void {
    const { bytes } = this.text;
    const shift = edit.newEnd - edit.oldEnd;
    const settledAfter = lineEnd(bytes, edit.newEnd);
    const from = this.firstAffected(edit.start);
    const fresh = { starts: [] as number[], reaches: [] as number[], values: [] as T[] };

    let to = this.values.length;
    for (let at = from < to ? this.starts.data[from] : 0; at < bytes.length;) {
      if (at > settledAfter) {
        const old = this.starts.floorIndex(at - shift);
        if (old >= from && this.starts.data[old] === at - shift) {
          to = old;
          break;
        }
      }
      const { end, horizon, value } = this.read(bytes, at);
      const reach = Math.max(end, horizon) - at;
      this.longestReach = Math.max(this.longestReach, reach);
      fresh.starts.push(at);
      fresh.reaches.push(reach);
      fresh.values.push(value);
      at = end;
    }

    for (let i = from; i < to; i++) this.observer?.removed(this.values[i]);
    for (const value of fresh.values) this.observer?.added(value);
    this.starts.splice(from, to, fresh.starts, shift);
    this.reaches.splice(from, to, fresh.reaches, 0);
    // A call takes only so many arguments.
    if (fresh.values.length < 1000) this.values.splice(from, to - from, ...fresh.values);
    else this.values = this.values.slice(0, from).concat(fresh.values, this.values.slice(to));
    this.number(from, from + fresh.values.length);
  }

  /** The records with these values, in the order of the text. */
  locate(values: Iterable<T>): PlacedRecord<T>[] {
    return [...values]
      .sort((a, b) => a.order - b.order)
      .map(({ order }) => {
        let [low, high] = [0, this.values.length - 1];
        while (low < high) {
          const middle = (low + high) >>> 1;
          if (this.values[middle].order < order) low = middle + 1;
          else high = middle;
        }
        return this.placed(low);
      });
  }

  at(offset: number): PlacedRecord<T> | undefined {
    const index = this.starts.floorIndex(offset);
    return index < 0 ? undefined : this.placed(index);
  }

  /** The records that hold any offset from `span.start` to `span.end`, both included. */
  *touching(span: Span): Generator<PlacedRecord<T>> {
    const last = this.starts.floorIndex(span.end);
    for (let i = Math.max(0, this.starts.floorIndex(span.start)); i <= last; i++) yield this.placed(i);
  }

  filter(wanted: (value: T) => boolean, most = Infinity): PlacedRecord<T>[] {
    const found: PlacedRecord<T>[] = [];
    for (let i = 0; i < this.values.length && found.length < most; i++)
      if (wanted(this.values[i])) found.push(this.placed(i));
    return found;
  }

  /** Gives new records an order between their neighbours'. Where there is no room, all are numbered afresh. */
  private number(from: number, to: number): void {
    const { values } = this;
    const before = from > 0 ? values[from - 1].order : 0;
    const step = to < values.length ? Math.floor((values[to].order - before) / (to - from + 1)) : ORDER_STEP;
    if (step === 0) return this.number(0, values.length);
    for (let i = from; i < to; i++) values[i].order = before + step * (i - from + 1);
  }

  private placed(index: number): PlacedRecord<T> {
    const end = index + 1 < this.values.length ? this.starts.data[index + 1] : this.text.bytes.length;
    return { start: this.starts.data[index], end, value: this.values[index] };
  }

  private firstAffected(offset: number): number {
    const starts = this.starts.data;
    let first = Math.max(0, this.starts.floorIndex(offset));
    for (let i = first - 1; i >= 0 && starts[i] + this.longestReach >= offset; i--) {
      if (starts[i] + this.reaches.data[i] >= offset) first = i;
    }
    return first;
  }
}
