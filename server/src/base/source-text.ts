import { Byte, encodeText, lineEnd, textOf, type Span } from './bytes';
import { IntList } from './int-list';
import type { Position, Range } from './range';

export function sharesLine(a: Range, b: Range): boolean {
  return a.start.line <= b.end.line && b.start.line <= a.end.line;
}

/** The bytes in `[start, oldEnd)` became those in `[start, newEnd)`. */
export interface Edit {
  start: number;
  oldEnd: number;
  newEnd: number;
}

/** A piece of a larger text that knows where it came from. */
export interface Excerpt {
  text: string;
  origin: Position;
}

/** The UTF-16 units that a UTF-8 byte stands for, all credited to the character's first byte. */
function unitsOf(byte: number): number {
  if ((byte & 0xc0) === 0x80) return 0;
  return byte >= 0xf0 ? 2 : 1;
}

function lineStartsIn(bytes: Buffer, base: number): number[] {
  const starts: number[] = [];
  for (let at = lineEnd(bytes, 0); at < bytes.length; at = lineEnd(bytes, at + 1)) starts.push(base + at + 1);
  return starts;
}

/** Editable text, kept as the bytes that readers want, with the way back to lines and columns. */
export class SourceText {
  bytes: Buffer;
  private store: Buffer;
  private readonly lineStarts = new IntList();
  /** Positions are mostly asked for near the last, so counting resumes here. That keeps very long lines linear. */
  private counted = { offset: 0, character: 0 };

  constructor(
    content: Buffer | string,
    private readonly origin: Position = { line: 0, character: 0 },
  ) {
    this.bytes = this.store = typeof content === 'string' ? encodeText(content) : content;
    this.lineStarts.push(0);
    this.lineStarts.splice(1, 1, lineStartsIn(this.bytes, 0), 0);
  }

  positionAt(offset: number): Position {
    const line = this.lineStarts.floorIndex(offset);
    const start = this.lineStarts.data[line];
    const { counted } = this;
    const isOnLine =
      counted.offset >= start && (counted.offset <= offset || this.lineStarts.floorIndex(counted.offset) === line);
    const resumes = isOnLine && counted.offset - offset < offset - start;
    let [at, character] = resumes ? [counted.offset, counted.character] : [start, 0];
    for (; at < offset; at++) character += unitsOf(this.bytes[at]);
    for (; at > offset; at--) character -= unitsOf(this.bytes[at - 1]);
    this.counted = { offset, character };
    return { line: line + this.origin.line, character: character + (line === 0 ? this.origin.character : 0) };
  }

  offsetAt(position: Position): number {
    const line = position.line - this.origin.line;
    if (line < 0) return 0;
    if (line >= this.lineStarts.length) return this.bytes.length;
    let at = this.lineStarts.data[line];
    let remaining = position.character - (line === 0 ? this.origin.character : 0);
    for (; at < this.bytes.length && this.bytes[at] !== Byte.LineFeed; at++) {
      remaining -= unitsOf(this.bytes[at]);
      if (remaining < 0 && unitsOf(this.bytes[at]) > 0) break;
    }
    return at;
  }

  rangeOf(span: Span): Range {
    return { start: this.positionAt(span.start), end: this.positionAt(span.end) };
  }

  spanOf(range: Range): Span {
    const [start, end] = [this.offsetAt(range.start), this.offsetAt(range.end)];
    return start <= end ? { start, end } : { start: end, end: start };
  }

  slice(span: Span): string {
    return textOf(this.bytes, span.start, span.end);
  }

  excerpt(span: Span): Excerpt {
    return { text: this.slice(span), origin: this.positionAt(span.start) };
  }

  lineOf(offset: number): number {
    return this.lineStarts.floorIndex(offset) + this.origin.line;
  }

  /** With its line feed. Lines count from 0. */
  lineSpan(line: number): Span {
    return this.spanOf({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } });
  }

  lineAround(offset: number): string {
    const start = this.lineStarts.data[this.lineStarts.floorIndex(offset)];
    return textOf(this.bytes, start, lineEnd(this.bytes, offset));
  }

  toString(): string {
    return this.bytes.toString();
  }

  replace(range: Range, text: string): Edit {
    const { start, end: oldEnd } = this.spanOf(range);
    const inserted = encodeText(text);
    const newEnd = start + inserted.length;
    const length = this.bytes.length + newEnd - oldEnd;
    if (length > this.store.length) {
      this.store = Buffer.alloc(length + (length >> 2) + 256);
      this.bytes.copy(this.store);
    }
    this.store.copyWithin(newEnd, oldEnd, this.bytes.length);
    inserted.copy(this.store, start);
    this.bytes = this.store.subarray(0, length);

    const lines = this.lineStarts;
    lines.splice(
      lines.floorIndex(start) + 1,
      lines.floorIndex(oldEnd) + 1,
      lineStartsIn(inserted, start),
      newEnd - oldEnd,
    );
    this.counted = { offset: 0, character: 0 };
    return { start, oldEnd, newEnd };
  }
}
