/** Readers work on UTF-8 bytes whose lines end in LF alone. */
export const enum Byte {
  Tab = 9,
  LineFeed = 10,
  CarriageReturn = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Percent = 37,
  Open = 40,
  Close = 41,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  At = 64,
  OpenSquare = 91,
  Backslash = 92,
  CloseSquare = 93,
  LowerX = 120,
  Bar = 124,
}

/** A stretch of bytes; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Only ASCII separates tokens: U+3000 and U+00A0 can be words. */
export function isSpace(byte: number): boolean {
  return byte <= Byte.Space;
}

export function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte <= Byte.Nine;
}

export function isBracket(byte: number): boolean {
  return byte === Byte.Open || byte === Byte.Close;
}

export function textOf(bytes: Buffer, start: number, end: number): string {
  return bytes.toString('utf8', start, end);
}

const lastViewed: { bytes: Buffer; view: DataView } = {
  bytes: Buffer.alloc(0),
  view: new DataView(new ArrayBuffer(0)),
};

/** For reading four bytes at once. Readers stay with one buffer for long, so the last view is kept. */
export function viewOf(bytes: Buffer): DataView {
  if (bytes !== lastViewed.bytes) {
    lastViewed.bytes = bytes;
    lastViewed.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
  return lastViewed.view;
}

export function hasAscii(bytes: Buffer, at: number, ascii: string): boolean {
  for (let i = 0; i < ascii.length; i++) if (bytes[at + i] !== ascii.charCodeAt(i)) return false;
  return true;
}

/** The offset of the line feed that ends the line holding `at`, or the end of the text. */
export function lineEnd(bytes: Buffer, at: number): number {
  const found = bytes.indexOf(Byte.LineFeed, at);
  return found < 0 ? bytes.length : found;
}

export function nextLine(bytes: Buffer, at: number): number {
  return Math.min(lineEnd(bytes, at) + 1, bytes.length);
}

export function lineStart(bytes: Buffer, at: number): number {
  return at === 0 ? 0 : bytes.lastIndexOf(Byte.LineFeed, at - 1) + 1;
}

/** Skips spaces and tabs, but stays on the line. */
export function skipBlanks(bytes: Buffer, at: number): number {
  while (at < bytes.length && isSpace(bytes[at]) && bytes[at] !== Byte.LineFeed) at++;
  return at;
}

export function skipSpace(bytes: Buffer, at: number, limit: number): number {
  while (at < limit && isSpace(bytes[at])) at++;
  return at;
}

export function trimEnd(bytes: Buffer, start: number, end: number): number {
  while (end > start && isSpace(bytes[end - 1])) end--;
  return end;
}

/** The end of the run of bytes up to the next space. */
export function wordEnd(bytes: Buffer, at: number, limit: number): number {
  while (at < limit && !isSpace(bytes[at])) at++;
  return at;
}

/** The end of the run of bytes up to the next space or round bracket. */
export function atomEnd(bytes: Buffer, at: number, limit: number): number {
  while (at < limit) {
    const byte = bytes[at];
    if (byte <= Byte.Close && (isSpace(byte) || byte >= Byte.Open)) break;
    at++;
  }
  return at;
}

export function digitsEnd(bytes: Buffer, at: number, limit: number): number {
  while (at < limit && isDigit(bytes[at])) at++;
  return at;
}

export function countLines(bytes: Buffer, start: number, end: number): number {
  let lines = 0;
  for (let at = start; at < end; at = lineEnd(bytes, at) + 1) lines++;
  return lines;
}

/** Makes editor text fit for the readers. Lines and columns stay what they were. */
export function encodeText(text: string): Buffer {
  return Buffer.from(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
}
