import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { countLines } from '../text/bytes';
import { EncodingError, toPlainUtf8, withFullHead } from '../text/encoding';
import { limits } from '../text/limits';
import { plural } from '../text/wording';

export const STDIN = '-';

const CHUNK_BYTES = 1024 * 1024;

export function displayName(file: string): string {
  return file === STDIN ? '<stdin>' : file;
}

export class FileError extends Error {
  constructor(file: string, reason: string) {
    super(`Cannot read ${displayName(file)}: ${reason}.`);
  }
}

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  Z_BUF_ERROR: 'the gzip data ends too early, so the file is probably truncated',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

function asFileError(file: string, error: unknown): unknown {
  if (error instanceof EncodingError) return new FileError(file, error.message);
  if (error instanceof Error && 'errno' in error && 'code' in error)
    return new FileError(file, REASONS[String(error.code)] ?? error.message);
  return error;
}

/** Gzip is known by its first bytes, not by the name. */
export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

async function* unzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const source = withFullHead(chunks, 2);
  const first = await source.next();
  if (first.done) return;
  async function* whole(head: Buffer): AsyncGenerator<Buffer> {
    yield head;
    yield* source;
  }
  if (!isGzip(first.value)) {
    yield* whole(first.value);
    return;
  }
  // Errors reach the caller through the iteration, so the callback has nothing to do.
  yield* pipeline(
    Readable.from(whole(first.value), { objectMode: false }),
    createGunzip({ chunkSize: CHUNK_BYTES }),
    () => undefined,
  );
}

export interface ReadOptions {
  encoding?: string;
  /** Told how many of the file's bytes on disk have been read. */
  onBytes?: (read: number) => void;
}

async function* rawChunks(file: string, options: ReadOptions): AsyncGenerator<Buffer> {
  let read = 0;
  const stream: AsyncIterable<Buffer> =
    file === STDIN ? process.stdin : createReadStream(file, { highWaterMark: CHUNK_BYTES });
  for await (const chunk of stream) {
    options.onBytes?.((read += chunk.length));
    yield chunk;
  }
}

/** The one way in for every file: unzipped, decoded to UTF-8, lines ending in LF. */
export async function* streamFile(file: string, options: ReadOptions = {}): AsyncGenerator<Buffer> {
  try {
    yield* toPlainUtf8(unzipped(rawChunks(file, options)), options.encoding);
  } catch (error) {
    throw asFileError(file, error);
  }
}

export async function readWhole(file: string, options: ReadOptions = {}): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let [size, lines] = [0, 0];
  for await (const chunk of streamFile(file, options)) {
    chunks.push(chunk);
    size += chunk.length;
    if ((lines += countLines(chunk, 0, chunk.length)) > limits.wholeFileLines)
      throw new FileError(file, `it has more than the limit of ${plural(limits.wholeFileLines, 'line')}`);
    if (size > limits.wholeFileBytes)
      throw new FileError(file, `it unpacks to more than the limit of ${limits.wholeFileBytes >> 20} MiB`);
  }
  return Buffer.concat(chunks);
}

/** At least the first `size` bytes. */
export async function readStart(file: string, size: number, options: ReadOptions = {}): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let read = 0;
  for await (const chunk of streamFile(file, options)) {
    chunks.push(chunk);
    if ((read += chunk.length) >= size) break;
  }
  return Buffer.concat(chunks);
}

/** `stamp` changes whenever the file does. */
export async function inspect(file: string): Promise<{ size: number; stamp: string }> {
  if (file === STDIN) return { size: 0, stamp: STDIN };
  try {
    const { size, mtimeMs, ctimeMs } = await stat(file);
    return { size, stamp: `${size} ${mtimeMs} ${ctimeMs}` };
  } catch (error) {
    throw asFileError(file, error);
  }
}

/** Standard input, a pipe or a device: it can be read only once. */
export async function isStream(file: string): Promise<boolean> {
  if (file === STDIN) return true;
  const status = await stat(file).catch(() => undefined);
  return status !== undefined && !status.isFile() && !status.isDirectory();
}

/** The lines from `first` to `last`, counted from 0, of a file that may be too large or too packed for an editor. */
export async function readLines(file: string, first: number, last: number): Promise<string> {
  const kept: Buffer[] = [];
  let line = 0;
  for await (const chunk of streamFile(file)) {
    for (let at = 0; at < chunk.length && line <= last;) {
      const lineFeed = chunk.indexOf('\n', at);
      const next = lineFeed < 0 ? chunk.length : lineFeed + 1;
      if (line >= first) kept.push(chunk.subarray(at, next));
      if (lineFeed >= 0) line++;
      at = next;
    }
    if (line > last) break;
  }
  return Buffer.concat(kept).toString();
}
