import { distance } from 'fastest-levenshtein';
import { quote } from './wording';

const SHORT_WORD = 5;

// How two words or names that are nearly the same differ.

type Slip = 'Unicode form' | 'case' | 'spelling';

const LONGEST_COMPARED = 100;

/** What a reader cannot tell apart: composed and decomposed accents, widths, invisible marks, kinds of quote and dash. */
function plainForm(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[‐‑–−]/g, '-');
}

function lettersOf(text: string): string {
  return plainForm(text).toLowerCase().normalize('NFD').replace(/\p{M}/gu, '').slice(0, LONGEST_COMPARED);
}

/** From 0 for unrelated spellings to 1 for those that differ only in case or form. */
export function similarity(a: string, b: string): number {
  if (plainForm(a).toLowerCase() === plainForm(b).toLowerCase()) return 1;
  const [short, long] = [lettersOf(a), lettersOf(b)].sort((x, y) => x.length - y.length);
  const edits = distance(short, long);
  const isSwap = edits === 2 && [...short].sort().join() === [...long].sort().join();
  const byEdits = 1 - (isSwap ? 1 : Math.max(edits, 0.5)) / Math.max(long.length, 1);
  const isAffixed = short !== '' && (long.startsWith(short) || (short.length > 2 && long.endsWith(short)));
  // Short symbols share letters by chance, so a little similarity counts for nothing.
  return Math.max(
    byEdits >= (edits === 1 || isSwap ? 0.5 : 0.65) ? byEdits : 0,
    isAffixed ? (short.length > 1 ? 0.6 : 0.3) : 0,
  );
}

/** The slip that turns one into the other, if they are near enough for that. */
export function slipBetween(a: string, b: string): Slip | undefined {
  if (plainForm(a) === plainForm(b)) return 'Unicode form';
  const closeness = similarity(a, b);
  if (closeness === 1) return 'case';
  // 1816 is another number than 1815, and no misspelling of it.
  return closeness >= 0.5 && ![a, b].every((text) => /^\p{N}+$/u.test(text)) ? 'spelling' : undefined;
}

/** One letter for another makes many a short word into a real one: "rat" for "cat". */
export function mayBothBeWords(a: string, b: string): boolean {
  return a.length <= SHORT_WORD && a.length === b.length && distance(a.toLowerCase(), b.toLowerCase()) === 1;
}

/** Advice, if `found` is the word with punctuation that was not split off. */
export function spacingAdvice(word: string, found: string): string | undefined {
  const [side, mark] = found.startsWith(word)
    ? ['before', found.slice(word.length)]
    : ['after', found.endsWith(word) ? found.slice(0, -word.length) : ''];
  return /^\p{P}+$/u.test(mark) ? `put a space ${side} ${quote(mark)}` : undefined;
}

/** The code points at which two texts that look alike differ. */
export function differingCodePoints(a: string, b: string): string {
  const sides = [[...a], [...b]];
  const agree = (at: number): boolean => sides[0].length > 0 && sides[0].at(at) === sides[1].at(at);
  while (agree(0)) for (const side of sides) side.shift();
  while (agree(-1)) for (const side of sides) side.pop();
  const spell = (character: string): string =>
    `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return sides.map((side) => side.slice(0, 4).map(spell).join(' ') || 'nothing').join(' against ');
}

export function isOneEditApart(a: string, b: string): boolean {
  if (a.toLowerCase() === b.toLowerCase()) return true;
  if (Math.min(a.length, b.length) < 2 || Math.abs(a.length - b.length) > 1) return false;
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  return distance(a, b) === 1 || (at >= 0 && a.slice(0, at) + a[at + 1] + a[at] + a.slice(at + 2) === b);
}
