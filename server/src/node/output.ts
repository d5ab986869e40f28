import { randomUUID } from 'node:crypto';
import { constants, createWriteStream, existsSync, fstatSync, rmSync } from 'node:fs';
import { access, chmod, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { STDIN, WriteError } from '../base/errors';
import { messageOf } from '../base/wording';
import { isSameFile } from '../workspace/files/file-identity';

const STDOUT = '-';
const BLOCK_CHARACTERS = 256 * 1024;
/** Room for several blocks, so that one is packed while the next is made. */
const GZIP = { level: 4, chunkSize: BLOCK_CHARACTERS, highWaterMark: 8 * BLOCK_CHARACTERS };
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_WAITS_MS = [20, 50, 100, 200, 400, 800, 1500, 2000];
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Small writes are slow, and so is awaiting each of millions of lines. */
async function* blocksOf(pieces: Iterable<string>): AsyncGenerator<string> {
  let block = '';
  for (const piece of pieces) {
    if ((block += piece).length < BLOCK_CHARACTERS) continue;
    yield block;
    block = '';
    // Lets the block be written, and a signal be heard.
    await setImmediate();
  }
  yield block;
}

function isFailedCall(error: unknown): boolean {
  return error instanceof Error && 'syscall' in error;
}

/** Where links lead, if the file exists. */
function realPathOf(file: string): Promise<string> {
  return realpath(file).catch(() => file);
}

async function isReadFrom(file: string, input: string): Promise<boolean> {
  if (input !== STDIN) return isSameFile(resolve(input), resolve(file));
  // Redirected input has no name. A file system that does not number its files gives 0.
  const [redirected, own] = [fstatSync(0, { bigint: true }), await stat(file, { bigint: true })];
  return own.ino !== 0n && own.ino === redirected.ino && own.dev === redirected.dev;
}

/** Call before long work, so that a wrong path does not waste it. */
export async function checkOutput(file: string | undefined, inputs: (string | undefined)[]): Promise<void> {
  if (file === undefined || file === STDOUT) return;
  const checkWritable = (path: string, reason: string): Promise<void> =>
    access(path, constants.W_OK).catch(() => {
      throw new WriteError(`Cannot write ${file}: ${reason}.`);
    });
  const existing = await stat(file).catch(() => undefined);
  if (existing?.isDirectory() || file.endsWith('/') || file.endsWith(sep))
    throw new WriteError(`Cannot write ${file}: it is a folder.`);
  for (const input of existing?.isFile() ? inputs : [])
    if (input !== undefined && (await isReadFrom(file, input)))
      throw new WriteError(`${file} is one of the inputs. Write to another file.`);
  if (existing) await checkWritable(file, 'it is read-only');
  if (existing && !existing.isFile()) return;
  // The temporary file goes beside the file.
  const folder = dirname(await realPathOf(file));
  if (!(await stat(folder).catch(() => undefined))?.isDirectory())
    throw new WriteError(`Cannot write ${file}: its folder is missing.`);
  await checkWritable(folder, 'its folder is read-only');
}

/** On Windows, a file cannot be replaced while a reader or a virus scanner has it open. */
async function renameWhenFree(temporary: string, file: string): Promise<void> {
  for (const wait of RETRY_WAITS_MS) {
    try {
      return await rename(temporary, file);
    } catch (error) {
      if (!IN_USE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await setTimeout(wait);
    }
  }
  await rename(temporary, file);
}

/** Has `write` fill a temporary file, which then takes the file's place and its permissions. */
export async function replaceFile(file: string, write: (sink: Writable) => Promise<void>): Promise<void> {
  const { highWaterMark } = GZIP;
  const existing = await stat(file).catch(() => undefined);
  // A device or a pipe must not be replaced.
  if (existing && !existing.isFile()) return write(createWriteStream(file, { highWaterMark }));

  const real = await realPathOf(file);
  const temporary = join(dirname(real), `.treeloom-${randomUUID()}`);
  let isWhole = false;
  const discard = (): void => {
    if (!isWhole && existsSync(temporary)) rmSync(temporary);
  };
  const interrupted = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    await write(createWriteStream(temporary, { mode: existing?.mode, highWaterMark, flush: true }));
    // The umask has narrowed the mode. Some file systems have none to set.
    if (existing) await chmod(temporary, existing.mode).catch(() => undefined);
    isWhole = true;
    await renameWhenFree(temporary, real);
  } catch (error) {
    if (!isWhole) throw error;
    // The result may have taken hours, so it stays, under a name that shows if it can have one.
    const shown = join(dirname(real), `new-${randomUUID().slice(0, 8)}-${basename(real)}`);
    const kept = await rename(temporary, shown).then(
      () => shown,
      () => temporary,
    );
    throw new WriteError(`Cannot replace ${file}: ${messageOf(error)}. The result is in ${kept}.`);
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}

/** To standard output, or to a file that appears whole or not at all. A name that ends in `.gz` is gzipped. */
export async function writeOutput(
  file: string | undefined,
  pieces: Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  const source = Readable.from(Symbol.iterator in pieces ? blocksOf(pieces) : pieces);
  if (file === undefined || file === STDOUT) return pipeline(source, process.stdout, { end: false });
  try {
    await replaceFile(file, (sink) =>
      file.endsWith('.gz') ? pipeline(source, createGzip(GZIP), sink) : pipeline(source, sink),
    );
  } catch (error) {
    throw isFailedCall(error) ? new WriteError(`Cannot write ${file}: ${messageOf(error)}.`) : error;
  }
}
