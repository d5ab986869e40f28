import { Byte, hasAscii, lineEnd, trimEnd } from './bytes';
import type { Problem } from './diagnostics';
import { guessLegacyEncoding } from './legacy-encoding';
import { isUtf8 } from './utf8';

/** The whole file cannot be read as text. The message completes "cannot read FILE: ...". */
export class EncodingError extends Error {}

const SNIFFED_BYTES = 512;
const SAMPLED_BYTES = 64 * 1024;

function markedEncoding(head: Buffer): string | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return 'utf8';
  if (head[0] === 0xff && head[1] === 0xfe) return head[2] === 0 && head[3] === 0 ? 'utf32le' : 'utf16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf16be';
  return undefined;
}

/** Text has no zero bytes, except in UTF-16, where those of ASCII characters all fall on one side. */
function guessEncoding(head: Buffer): string {
  const sample = head.subarray(0, SNIFFED_BYTES);
  if (hasAscii(head, 0, 'mmap lm http'))
    throw new EncodingError('it is a KenLM binary. Give the ARPA file that it was built from');
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at & 1] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  if (even + odd === 0) return 'utf8';
  if (odd > sample.length / 8 && even <= odd / 8) return 'utf16le';
  if (even > sample.length / 8 && odd <= even / 8) return 'utf16be';
  throw new EncodingError('it is a binary file, not text');
}

/** Without a chunk, the stream has ended. */
type Transcoder = (chunk?: Buffer) => Buffer;

const NO_BYTES = Buffer.alloc(0);

/** A byte-order mark overrules what is declared. */
export function encodingOf(head: Buffer, declared: string | undefined): { encoding: string; isMarked: boolean } {
  const marked = markedEncoding(head);
  return { encoding: marked ?? declared ?? guessEncoding(head), isMarked: marked !== undefined };
}

async function transcoderFor(head: Buffer, declared: string | undefined): Promise<Transcoder> {
  const { encoding, isMarked } = encodingOf(head, declared);
  if (/^utf-?8$/i.test(encoding)) return (chunk = NO_BYTES) => (isMarked && chunk === head ? chunk.subarray(3) : chunk);
  // The code page tables are large, so they load only for a file that needs them.
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    throw new EncodingError(
      `"${String(encoding)}" is not a known encoding; try utf-8, utf-16, windows-1252, euc-jp, shift_jis or gbk`,
    );
  }
  const decoder = iconv.getDecoder(encoding);
  return (chunk) => Buffer.from((chunk ? decoder.write(chunk) : decoder.end()) ?? '');
}

/** Turns CRLF and CR into LF, also where a chunk ends between the two. */
function lineFeedsOnly(): (chunk: Buffer) => Buffer {
  let afterReturn = false;
  return (chunk) => {
    if (!afterReturn && !chunk.includes(Byte.CarriageReturn)) return chunk;
    const result = Buffer.allocUnsafe(chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (!afterReturn || byte !== Byte.LineFeed)
        result[length++] = byte === Byte.CarriageReturn ? Byte.LineFeed : byte;
      afterReturn = byte === Byte.CarriageReturn;
    }
    return result.subarray(0, length);
  };
}

/** For a file whose lines end in LF: turns each CR within a line into a space, and tells of its line, from 0. */
function returnsAsSpaces(onReturn: (line: number) => void): (chunk: Buffer) => Buffer {
  let [line, afterReturn] = [0, false];
  return (chunk) => {
    if (!afterReturn && !chunk.includes(Byte.CarriageReturn)) {
      for (let at = chunk.indexOf(Byte.LineFeed); at >= 0; at = chunk.indexOf(Byte.LineFeed, at + 1)) line++;
      return chunk;
    }
    const result = Buffer.allocUnsafe(chunk.length + 1);
    let length = 0;
    for (const byte of chunk) {
      if (afterReturn && byte !== Byte.LineFeed && byte !== Byte.CarriageReturn) {
        result[length++] = Byte.Space;
        onReturn(line);
      }
      afterReturn = byte === Byte.CarriageReturn;
      if (!afterReturn) result[length++] = byte;
      if (byte === Byte.LineFeed) line++;
    }
    return result.subarray(0, length);
  };
}

function endsLinesInLineFeeds(head: Buffer): boolean {
  const text = head.toString('latin1', 0, SAMPLED_BYTES);
  return text.split('\n').length >= Math.max(2, text.split(/\r(?![\r\n])/).length);
}

/** Joins leading chunks until the first is long enough to tell what the stream holds. */
export async function* withFullHead(chunks: AsyncIterable<Buffer>, size = SNIFFED_BYTES): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (head === undefined) {
      yield chunk;
      continue;
    }
    head = head.length === 0 ? chunk : Buffer.concat([head, chunk]);
    if (head.length >= size) {
      yield head;
      head = undefined;
    }
  }
  if (head?.length) yield head;
}

/**
 * A file's bytes as the readers want them: UTF-8, no byte-order mark, LF. A mark overrules `encoding`.
 * With `onStrayReturn`, a CR ends a line only in a file where most lines end so, which keeps parallel files in step.
 */
export async function* toPlainUtf8(
  chunks: AsyncIterable<Buffer>,
  encoding?: string,
  onStrayReturn?: (line: number) => void,
): AsyncGenerator<Buffer> {
  let normalize: ((chunk: Buffer) => Buffer) | undefined;
  const normalizeLines = (chunk: Buffer): Buffer => {
    const takesLineFeeds = !normalize && (endsLinesInLineFeeds(chunk) || !chunk.includes(Byte.CarriageReturn));
    normalize ??= onStrayReturn && takesLineFeeds ? returnsAsSpaces(onStrayReturn) : lineFeedsOnly();
    return normalize(chunk);
  };
  let transcode: Transcoder | undefined;
  for await (const chunk of withFullHead(chunks)) {
    transcode ??= await transcoderFor(chunk, encoding);
    yield normalizeLines(transcode(chunk));
  }
  // A decoder holds back bytes until it is sure of them.
  const rest = transcode?.();
  if (rest?.length) yield normalizeLines(rest);
}

/** Where an encoding can be named: for grammars alone in a setup, and for some files nowhere. */
type Naming = 'setup' | 'option' | 'nowhere';

function adviceFor(naming: Naming, likely: string | undefined): string {
  const option = likely === undefined ? 'name its encoding with --encoding' : `give --encoding ${likely}`;
  const key = likely === undefined ? 'in treeloom.json' : `set "encoding": "${likely}" for it in treeloom.json`;
  if (naming === 'nowhere') return 'Save the file as UTF-8.';
  return naming === 'setup'
    ? `Save the file as UTF-8, ${option}, or ${key}.`
    : `Save the file as UTF-8, or on the command line ${option}.`;
}

/** Reports the first line in the span that is not UTF-8. */
export function encodingProblem(
  bytes: Buffer,
  start: number,
  end: number,
  naming: Naming = 'option',
): Problem | undefined {
  if (isUtf8(bytes.subarray(start, end))) return undefined;
  let lineLimit = Math.min(lineEnd(bytes, start), end);
  while (lineLimit < end && isUtf8(bytes.subarray(start, lineLimit))) {
    start = lineLimit + 1;
    lineLimit = Math.min(lineEnd(bytes, start), end);
  }
  const place = { code: 'bad-encoding', start, end: trimEnd(bytes, start, lineLimit) } as const;
  const { isMixed, likely } = guessLegacyEncoding(bytes, start);
  const hint = likely === undefined ? '' : ` It is probably ${likely}.`;
  if (isMixed)
    return {
      ...place,
      message: `This line is not UTF-8, as others in the file are.${hint} Type it again, or paste it from a file that is opened in its own encoding.`,
    };
  const message = `This file is not UTF-8, so this line is skipped, and others beyond ASCII are skipped or misread.${hint} ${adviceFor(naming, likely)}`;
  return { ...place, message, cause: 'encoding' };
}
