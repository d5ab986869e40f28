import { countLines } from '../../base/bytes';
import { toPlainUtf8, withFullHead } from '../../base/encoding';
import { FileError, STDIN } from '../../base/errors';
import { limits } from '../../base/limits';
import { messageOf, plural } from '../../base/wording';
import { host } from '../host';
import { mayRead, OUTSIDE } from './confinement';

// Reading files, through the host.

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ERR_UNC_HOST_NOT_ALLOWED: 'VS Code does not allow its host. Add that to the setting security.allowedUNCHosts',
  Z_BUF_ERROR: 'the gzip data ends too early, so the file is probably truncated',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** Not every host's errors have a code: Electron adds some of its own. */
function asFileError(file: string, error: unknown): FileError {
  if (error instanceof FileError) return error;
  const known = REASONS[String((error as { code?: string } | undefined)?.code)];
  return new FileError(file, known ?? messageOf(error).replace(/\.$/, ''), error);
}

function checkBounds(file: string): void {
  if (!mayRead(file)) throw new FileError(file, OUTSIDE);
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
  yield* isGzip(first.value) ? host.gunzip(whole(first.value)) : whole(first.value);
}

export interface ReadOptions {
  encoding?: string;
  /** Told how many of the file's bytes on disk have been read. */
  onBytes?: (read: number) => void;
  /** For a file of one sentence a line. Told of each line, from 0, that has a CR within it. */
  onStrayReturn?: (line: number) => void;
}

async function* rawChunks(file: string, options: ReadOptions): AsyncGenerator<Buffer> {
  checkBounds(file);
  let read = 0;
  for await (const chunk of host.read(file)) {
    options.onBytes?.((read += chunk.length));
    yield chunk;
  }
}

/** The one way in for every file: unzipped, decoded to UTF-8, lines ending in LF. */
export function streamFile(file: string, options: ReadOptions = {}): AsyncGenerator<Buffer> {
  return asPlainText(file, rawChunks(file, options), options);
}

async function* asPlainText(file: string, stored: AsyncIterable<Buffer>, options: ReadOptions): AsyncGenerator<Buffer> {
  try {
    yield* toPlainUtf8(unzipped(stored), options.encoding, options.onStrayReturn);
  } catch (error) {
    throw asFileError(file, error);
  }
}

export function readWhole(file: string, options: ReadOptions = {}): Promise<Buffer> {
  return gathered(file, streamFile(file, options));
}

/** The same, for stored bytes that are at hand. */
export function plainTextOf(file: string, stored: Buffer[], options: ReadOptions = {}): Promise<Buffer> {
  return gathered(file, asPlainText(file, asStream(Buffer.concat(stored)), options));
}

async function gathered(file: string, plain: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let [size, lines] = [0, 0];
  for await (const chunk of plain) {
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
  checkBounds(file);
  try {
    return await host.stat(file);
  } catch (error) {
    throw asFileError(file, error);
  }
}

/** A file that an untrusted workspace may not read counts as absent. */
export async function exists(file: string): Promise<boolean> {
  return mayRead(file) && host.exists(file);
}

/** The bytes as they are stored. */
export async function readStored(file: string, most = Infinity): Promise<Buffer> {
  checkBounds(file);
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of host.read(file, most)) chunks.push(chunk);
    return Buffer.concat(chunks);
  } catch (error) {
    throw asFileError(file, error);
  }
}

/** A `catch` handler for a file that may be left out. */
export function unlessUnreadable(error: unknown): undefined {
  if (error instanceof FileError) return undefined;
  throw error;
}

/** Gzip makes a table about a tenth of its size. */
export function unpackedSize(file: string, size: number): number {
  return file.endsWith('.gz') ? size * 10 : size;
}

/** Standard input, a pipe or a device: it can be read only once. */
export async function isStream(file: string): Promise<boolean> {
  if (file === STDIN) return true;
  return mayRead(file) && (await host.stat(file).catch(() => undefined))?.kind === 'stream';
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

/** For text that is at hand, where a reader wants a stream. */
export async function* asStream(bytes: Buffer): AsyncGenerator<Buffer> {
  yield await Promise.resolve(bytes);
}
