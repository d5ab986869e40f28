import { countLines, lineEnd, lineStart } from '../../base/bytes';
import { EncodingError, encodingOf } from '../../base/encoding';
import { isAscii, isUtf8 } from '../../base/utf8';

// Whether an editor's text of a file, and an edit of it, are true to the bytes on disk.

/** What editors assume or guess. */
const COMMON_ENCODINGS = 'utf8 windows-1252 latin1 windows-1251 euc-jp shift_jis gbk big5 euc-kr'.split(' ');
const LINES_COMPARED = 20;
const REPLACEMENT = '\ufffd';

export function isUtf8Name(encoding: string): boolean {
  return /^utf-?8$/i.test(encoding);
}

/** The encoding that Treeloom reads the bytes in. Nothing where every editor finds it by itself, or it is no text. */
export function ambiguousEncodingOf(stored: Buffer, declared: string | undefined): string | undefined {
  try {
    const { encoding, isMarked } = encodingOf(stored, declared);
    return isMarked || /^(utf-?(16|32)|ucs)/i.test(encoding) ? undefined : encoding;
  } catch (error) {
    if (error instanceof EncodingError) return undefined;
    throw error;
  }
}

function linesBeyondAscii(stored: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let at = 0; at < stored.length && lines.length < LINES_COMPARED; at++) {
    if (stored[at] < 0x80) continue;
    const [start, end] = [lineStart(stored, at), lineEnd(stored, at)];
    lines.push(stored.subarray(start, stored[end - 1] === 0x0d ? end - 1 : end));
    at = end;
  }
  return lines;
}

/** `shown` may have unsaved edits, so a difference alone proves nothing: it must be one that a wrong decoding makes. */
export async function isMisread(shown: Buffer, stored: Buffer, declared: string | undefined): Promise<boolean> {
  const encoding = ambiguousEncodingOf(stored, declared);
  if (encoding === undefined || isAscii(stored)) return false;
  const lines = linesBeyondAscii(stored);
  if (isUtf8Name(encoding) && !isUtf8(stored)) return shown.includes(REPLACEMENT);
  if (isUtf8Name(encoding) && shown.includes(lines[0])) return false;
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) return shown.includes(REPLACEMENT);
  const right = iconv.decode(stored, encoding);
  if (!isUtf8(stored) && shown.includes(REPLACEMENT) && !right.includes(REPLACEMENT)) return true;
  const wrong = COMMON_ENCODINGS.flatMap((other) => lines.map((line) => iconv.decode(line, other)));
  return wrong.some((line) => shown.includes(line) && !right.includes(line));
}

/** Why saving in the encoding would lose something of the file or of the added text, if it would. */
export async function lossOnSaving(stored: Buffer, encoding: string, added: string): Promise<string | undefined> {
  if (isUtf8Name(encoding))
    return isUtf8(stored)
      ? undefined
      : 'it is not UTF-8. Save it as UTF-8, or if it is a grammar, name its encoding in treeloom.json';
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) return `${String(encoding)} is not a known encoding`;
  const saved = iconv.encode(iconv.decode(stored, encoding), encoding);
  if (!saved.equals(stored)) {
    const at = stored.findIndex((byte, index) => byte !== saved[index]);
    const line = countLines(stored, 0, at < 0 ? stored.length : at + 1);
    return `line ${line} has a character that would not be saved as it is in ${encoding}`;
  }
  const lost = [...new Set(added)].find((letter) => iconv.decode(iconv.encode(letter, encoding), encoding) !== letter);
  return lost && `its encoding, ${encoding}, has no "${lost}"`;
}
