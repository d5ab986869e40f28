import { analyse } from 'chardet';
import { isUtf8 } from './utf8';

interface LegacyGuess {
  /** Whether most of the words beyond ASCII are UTF-8 after all. */
  isMixed: boolean;
  likely?: string;
}

const SAMPLED_BYTES = 256 * 1024;
const SAMPLED_WORDS = 500;
/** The detector needs some length before it trusts its statistics. */
const LEAST_BYTES = 400;
/** What it gives any encoding in which the bytes are merely valid. */
const NO_EVIDENCE = 10;
/** The names that editors and iconv share, for the supersets that such files are really in. */
const USUAL_NAMES = new Map(
  Object.entries({
    'iso-8859-1': 'windows-1252',
    gb18030: 'gbk',
    'iso-8859-9': 'windows-1254',
    'iso-8859-8': 'windows-1255',
  }),
);

const guesses = new WeakMap<Buffer, LegacyGuess>();

/** Judges by the words beyond ASCII around an offset, since labels and brackets say nothing of the language. */
export function guessLegacyEncoding(bytes: Buffer, near = 0): LegacyGuess {
  const known = guesses.get(bytes);
  if (known) return known;
  const start = Math.max(0, near - SAMPLED_BYTES / 2);
  const words = bytes
    .toString('latin1', start, start + SAMPLED_BYTES)
    .split(/[\0- ()"]+/)
    .filter((word) => /[\x80-\xff]/.test(word));
  const valid = words.filter((word) => isUtf8(Buffer.from(word, 'latin1')));
  const isMixed = 2 * valid.length > words.length;
  const telling = isMixed ? words.filter((word) => !isUtf8(Buffer.from(word, 'latin1'))) : words;
  const sample = `${telling.slice(0, SAMPLED_WORDS).join(' ')} `;
  const best = analyse(Buffer.from(sample.repeat(Math.ceil(LEAST_BYTES / sample.length)), 'latin1')).find(
    ({ name, confidence }) => confidence > NO_EVIDENCE && !/^(UTF|ASCII|ISO-2022)/.test(name),
  );
  const name = best?.name.toLowerCase();
  // A single byte between letters is an accent.
  const usual = telling.some((word) => /[a-z][\xc0-\xff]|[\xc0-\xff][a-z]{2}/.test(word)) ? 'windows-1252' : undefined;
  const guess = { isMixed, likely: name === undefined ? usual : (USUAL_NAMES.get(name) ?? name) };
  guesses.set(bytes, guess);
  return guess;
}
