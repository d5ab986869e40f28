import { Byte, isSpace, textOf, type Span } from '../../base/bytes';
import type { Code } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';

/** Asked at a line feed. If the record goes on, moves the scanner to where it does and answers true. */
export type Continuation = (scanner: Scanner, insideBrackets: boolean) => boolean;

export const ONE_LINE: Continuation = () => false;

export const ANY_LAYOUT: Continuation = (scanner) => {
  scanner.at++;
  return true;
};

/** A cursor within one record, and the problems found there. */
export class Scanner {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  limit = 0;
  /** The furthest offset that was looked at to decide where the record ends. */
  horizon = 0;
  problems: Problem[] = [];

  constructor(private readonly continuation: Continuation) {}

  reset(bytes: Buffer, start: number, limit: number): void {
    this.bytes = bytes;
    this.at = this.horizon = start;
    this.limit = limit;
    if (this.problems.length > 0) this.problems = [];
  }

  /** Moves to the next token; false at the end of the record. */
  more(insideBrackets = false): boolean {
    const { bytes, limit } = this;
    for (let at = this.at; ; at = this.at) {
      while (at < limit && isSpace(bytes[at]) && bytes[at] !== Byte.LineFeed) at++;
      this.at = at;
      if (at >= limit) return false;
      if (bytes[at] !== Byte.LineFeed) return true;
      if (!this.continuation(this, insideBrackets)) return false;
    }
  }

  /** Whether a token that reaches `at` ends there. */
  endsToken(at: number): boolean {
    return at >= this.limit || isSpace(this.bytes[at]);
  }

  /** Steps over a `|||` if one stands here. */
  takeBars(): boolean {
    const { bytes, at } = this;
    if (bytes[at] !== Byte.Bar || bytes[at + 1] !== Byte.Bar || bytes[at + 2] !== Byte.Bar || !this.endsToken(at + 3))
      return false;
    this.at += 3;
    return true;
  }

  text(span: Span): string {
    return textOf(this.bytes, span.start, span.end);
  }

  report(code: Code, span: Span, message: string): void {
    this.problems.push({ code, start: span.start, end: span.end, message });
  }
}
