import { Byte, isSpace, lineStart, nextLine, type Span } from '../base/bytes';
import { UserError } from '../base/errors';
import type { Range } from '../base/range';
import type { SourceText } from '../base/source-text';

/** An edit that would do harm. The message is for the user. */
export class Refusal extends UserError {}

/** New text for a span of bytes. */
export interface Change extends Span {
  text: string;
}

export interface Edit {
  /** Absent for the document that was asked about. */
  file?: string;
  range: Range;
  newText: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
  /** What to select afterwards. */
  reveal?: { file: string; selection: Range };
}

export function replacing({ start, end }: Span, text: string): Change {
  return { start, end, text };
}

export function inserting(at: number, text: string): Change {
  return { start: at, end: at, text };
}

/** Takes the space before the span with it. */
export function removing({ bytes }: SourceText, { start, end }: Span): Change {
  const hasSpace = bytes[start - 1] === Byte.Space && start - 1 > lineStart(bytes, start);
  return hasSpace
    ? { start: start - 1, end, text: '' }
    : { start, end: end + Number(bytes[end] === Byte.Space && !isSpace(bytes[end + 1])), text: '' };
}

export function removingLines({ bytes }: SourceText, { start, end }: Span): Change {
  return { start: lineStart(bytes, start), end: nextLine(bytes, end), text: '' };
}

export function editsOf(text: SourceText, changes: Change[], file?: string): Edit[] {
  return changes.map((change) => ({ file, range: text.rangeOf(change), newText: change.text }));
}

/** The bytes of a span, with changes that lie within it and do not overlap. */
export function applied(bytes: Buffer, changes: Change[], span: Span = { start: 0, end: bytes.length }): Buffer {
  const pieces: Buffer[] = [];
  let at = span.start;
  for (const { start, end, text } of changes.toSorted((a, b) => a.start - b.start)) {
    pieces.push(bytes.subarray(at, start), Buffer.from(text));
    at = end;
  }
  return Buffer.concat([...pieces, bytes.subarray(at, span.end)]);
}
