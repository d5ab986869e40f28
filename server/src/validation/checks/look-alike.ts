import { textOf, type Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { codePointOf } from '../../base/wording';
import type { Check } from '../check';

interface LookAlike {
  pattern: RegExp;
  plain?(found: string): string;
  message(found: string): string;
  cause?: string;
}

const MOST_IN_A_RECORD = 8;
const ODD_SPACE = '\\u00a0\\u2000-\\u200a\\u202f\\u205f\\u3000';

const BETWEEN_THOUSANDS = '(?<=\\d)[\\u00a0\\u202f]\\d{3}(?!\\d)';
const ESCAPE = 0x1b;

// Each of these can be a word by itself, so it counts only where it touches other text.
const INVISIBLE: LookAlike[] = [
  {
    pattern: new RegExp(String.fromCharCode(ESCAPE), 'g'),
    message: () =>
      'This file has escape codes, which are read as words. It may be in ISO-2022-JP, or hold the colours of a terminal. Save it as plain UTF-8.',
    cause: 'escape codes',
  },
  {
    pattern: new RegExp(
      `(?!${BETWEEN_THOUSANDS})((?<=[^ \\t\\n"(${ODD_SPACE}])[${ODD_SPACE}]+|(?<![${ODD_SPACE}])[${ODD_SPACE}]+(?=[^ \\t\\n")${ODD_SPACE}]))`,
      'g',
    ),
    plain: () => ' ',
    message: (found) =>
      `This looks like a space, but is ${codePointOf(found)}, which does not separate words. Use a plain space.`,
  },
  {
    pattern: /\ufffd+/g,
    message: () =>
      'This stands for bytes that could not be decoded. Open the file again in its own encoding, and name that in treeloom.json.',
  },
  {
    pattern: /[\u200b\ufeff]+/g,
    plain: () => '',
    message: (found) => `There is an invisible ${codePointOf(found)} here, which becomes part of the word. Delete it.`,
  },
];

const LOOK_ALIKES: LookAlike[] = [
  ...INVISIBLE,
  {
    pattern: /(?<=^|[ \t\n(,])x[₀-₉]+(?=:\S)/g,
    message: (found) => `With a subscript, this is read as a word. Write ${found.normalize('NFKC')} on both sides.`,
  },
  {
    pattern: /(?<=^|[ \t\n(,])[“”„](?=[^\s“”"]*[\p{L}\p{N}])[^ \t\n“”"]+[“”"](?=$|[ \t\n),])/gu,
    plain: (found) => (/[(),]/.test(found) ? `"${found.slice(1, -1)}"` : found.slice(1, -1)),
    message: () => 'Curly quotes become part of the word. Delete them.',
  },
  {
    pattern:
      /(?<=[A-Z$'])（[^ \t\n（）()]*）?|（(?=[A-Z]+[ (（])|(?<=[a-zA-Z)])）+(?=[ \t\n)]|$)|［[^ \t\n［］]+[］\]]|\[[^ \t\n［］\]]+[］，][^ \t\n]*|｜｜｜|(?<=x\d+)：/g,
    plain: (found) => found.normalize('NFKC'),
    message: (found) =>
      `This has full-width punctuation, which is read as part of a word. Write ${found.normalize('NFKC')} instead.`,
  },
];

/** A quick test on the first two bytes of each character that a pattern needs. */
function mayHaveOne(bytes: Buffer, { start, end }: Span): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === ESCAPE) return true;
    if (byte < 0xc2) continue;
    const next = bytes[at + 1];
    if (
      byte === 0xc2
        ? next === 0xa0
        : byte === 0xe2
          ? next <= 0x82
          : byte === 0xe3
            ? next === 0x80 && bytes[at + 2] === 0x80
            : byte === 0xef
    )
      return true;
  }
  return false;
}

/** Characters that pass for syntax but are none, as word processors and input methods make them. */
export function lookAlikes(bytes: Buffer, span: Span, kinds = LOOK_ALIKES): Problem[] {
  if (!mayHaveOne(bytes, span)) return [];
  const text = textOf(bytes, span.start, span.end);
  // Text that is not UTF-8 has an error of its own, and its offsets would be wrong.
  if (Buffer.byteLength(text) !== span.end - span.start) return [];
  return kinds.flatMap((kind) =>
    [...text.matchAll(kind.pattern)].slice(0, MOST_IN_A_RECORD).map(({ 0: found, index }): Problem => {
      const start = span.start + Buffer.byteLength(text.slice(0, index));
      return {
        code: 'look-alike',
        start,
        end: start + Buffer.byteLength(found),
        message: kind.message(found),
        suggestion: kind.plain?.(found),
        cause: kind.cause,
      };
    }),
  );
}

/** In running text, curly quotes and full-width brackets are just what they are. */
export function inputLookAlikes(bytes: Buffer, span: Span): Problem[] {
  return lookAlikes(bytes, span, INVISIBLE);
}

export const lookAlike: Check = {
  code: 'look-alike',
  inExample: (bytes, { input, claims }) => [input, ...claims].flatMap((line) => lookAlikes(bytes, line)),
};
