import { readFile, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { encodingOf } from '../base/encoding';
import { WriteError } from '../base/errors';
import { messageOf } from '../base/wording';
import { isGzip } from '../workspace/files/read';
import { replaceFile } from './output';

/** Turns plain UTF-8 back into the form of the original: its line ends, encoding and byte-order mark. */
async function encoderLike(original: Buffer, declared: string | undefined): Promise<(plain: Buffer) => Buffer> {
  const { encoding, isMarked } = encodingOf(original, declared);
  const { default: iconv } = await import('iconv-lite');
  // Latin-1 carries UTF-8 through byte for byte, also where it is damaged.
  const [carrier, target] = /^utf-?8$/i.test(encoding)
    ? (['latin1', 'latin1'] as const)
    : (['utf8', encoding] as const);
  const lineEnd = /\r\n?|\n/.exec(iconv.decode(original, target))?.[0] ?? '\n';
  const mark = isMarked ? Buffer.from('\ufeff') : Buffer.alloc(0);
  return (plain) => iconv.encode(Buffer.concat([mark, plain]).toString(carrier).replaceAll('\n', lineEnd), target);
}

/**
 * Replaces the text of a file, whole or not at all. `before` is what was read from it. If that cannot be written back
 * as the same bytes, then more than the intended would change, and the file is left alone.
 */
export async function rewriteFile(file: string, before: Buffer, after: Buffer, encoding?: string): Promise<void> {
  try {
    const status = await stat(file);
    if (!status.isFile()) throw new Error('it is a pipe or a device. Give - for standard input');
    if ((status.mode & 0o222) === 0) throw new Error('it is read-only');
    const stored = await readFile(file);
    const original = isGzip(stored) ? gunzipSync(stored) : stored;
    const encode = await encoderLike(original, encoding);
    if (!encode(before).equals(original))
      throw new Error('its line ends are mixed, its encoding would lose characters, or it has just changed');
    const bytes = isGzip(stored) ? gzipSync(encode(after)) : encode(after);
    await replaceFile(file, (sink) => pipeline([bytes], sink));
  } catch (error) {
    if (error instanceof WriteError) throw error;
    throw new WriteError(`${file} is left as it is: ${messageOf(error)}.`);
  }
}
