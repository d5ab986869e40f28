import { randomUUID } from 'node:crypto';
import { readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { encodingOf } from '../text/encoding';
import { messageOf } from '../text/wording';

export class RewriteError extends Error {}

/** Turns plain UTF-8 back into the form of the original: its line ends, encoding, byte-order mark and compression. */
async function packerLike(
  original: Buffer,
  declared: string | undefined,
): Promise<{ raw: Buffer; pack: (plain: Buffer) => Buffer }> {
  const isZipped = original[0] === 0x1f && original[1] === 0x8b;
  const raw = isZipped ? gunzipSync(original) : original;
  const { encoding, isMarked } = encodingOf(raw, declared);
  const { default: iconv } = await import('iconv-lite');
  // Latin-1 carries UTF-8 through byte for byte, also where it is damaged.
  const [carrier, target] = /^utf-?8$/i.test(encoding)
    ? (['latin1', 'latin1'] as const)
    : (['utf8', encoding] as const);
  const lineEnd = /\r\n?|\n/.exec(iconv.decode(raw, target))?.[0] ?? '\n';
  const mark = isMarked ? Buffer.from('\ufeff') : Buffer.alloc(0);
  return {
    raw,
    pack: (plain) => iconv.encode(Buffer.concat([mark, plain]).toString(carrier).replaceAll('\n', lineEnd), target),
  };
}

/**
 * Replaces the text of a file, whole or not at all. `before` is what was read from it. If that cannot be written back
 * as the same bytes, then more than the intended would change, and the file is left alone.
 */
export async function rewriteFile(file: string, before: Buffer, after: Buffer, encoding?: string): Promise<void> {
  const real = await realpath(file);
  const draft = `${real}.${randomUUID()}`;
  try {
    const original = await readFile(real);
    const { raw, pack } = await packerLike(original, encoding);
    if (!pack(before).equals(raw))
      throw new Error('its line ends are mixed, its encoding would lose characters, or it has just changed');
    const { mode } = await stat(real);
    if ((mode & 0o222) === 0) throw new Error('it is read-only');
    await writeFile(draft, raw === original ? pack(after) : gzipSync(pack(after)), { mode, flush: true });
    await rename(draft, real);
  } catch (error) {
    await rm(draft, { force: true });
    throw new RewriteError(`${file} is left as it is: ${messageOf(error)}.`);
  }
}
