import { randomUUID } from 'node:crypto';
import { constants, createWriteStream, rmSync } from 'node:fs';
import { access, realpath, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { messageOf } from '../text/wording';
import { isSameFile } from './discovery';

export class WriteError extends Error {}

const BLOCK_CHARACTERS = 256 * 1024;
/** Room for several blocks, so that one is packed while the next is made. */
const GZIP = { level: 4, chunkSize: BLOCK_CHARACTERS, highWaterMark: 8 * BLOCK_CHARACTERS };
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

/** Call before long work, so that a wrong path does not waste it. */
export async function checkOutput(file: string | undefined, inputs: (string | undefined)[]): Promise<void> {
  if (file === undefined || file === '-') return;
  const real = (path: string | undefined): Promise<string> => realpath(path ?? '').catch(() => '');
  const [existing, own, others] = [
    await stat(file).catch(() => undefined),
    await real(file),
    await Promise.all(inputs.map(real)),
  ];
  if (existing?.isDirectory()) throw new WriteError(`Cannot write ${file}: it is a folder.`);
  if (own !== '' && others.some((other) => isSameFile(other, own)))
    throw new WriteError(`${file} is one of the inputs. Write to another file.`);
  await access(existing ? file : dirname(file), constants.W_OK).catch(() => {
    throw new WriteError(
      `Cannot write ${file}: ${existing ? 'it is read-only' : 'its folder is missing or read-only'}.`,
    );
  });
}

/** To standard output, or to a file that appears whole or not at all. A name that ends in `.gz` is gzipped. */
export async function writeOutput(
  file: string | undefined,
  pieces: Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  const source = Readable.from(Symbol.iterator in pieces ? blocksOf(pieces) : pieces);
  if (file === undefined || file === '-') return pipeline(source, process.stdout, { end: false });
  const [real, existing] = [await realpath(file).catch(() => file), await stat(file).catch(() => undefined)];
  // A device or a pipe must not be replaced.
  const draft = existing && !existing.isFile() ? undefined : `${real}.${randomUUID()}`;
  const discard = (): unknown => draft !== undefined && rmSync(draft, { force: true });
  const interrupted = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    const sink = createWriteStream(draft ?? file, {
      mode: existing?.mode,
      highWaterMark: GZIP.highWaterMark,
      flush: draft !== undefined,
    });
    await (file.endsWith('.gz') ? pipeline(source, createGzip(GZIP), sink) : pipeline(source, sink));
    if (draft !== undefined) await rename(draft, real);
  } catch (error) {
    discard();
    throw isFailedCall(error) ? new WriteError(`Cannot write ${file}: ${messageOf(error)}.`) : error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}
