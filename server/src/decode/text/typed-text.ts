// What `@text` knows of the way people type: where a word may be cut, and where a sentence ends.

const MARK = /^[\p{P}\p{S}]$/u;
const UNSPACED =
  /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const WIDE_MARK = /^[、。，；：！？「」『』（）]$/;
const CONTRACTION = /(?<=\p{L})(n['’]t|['’](s|re|ve|ll|d|m))$/iu;
const ELISION = /^(\p{L}|qu)['’](?=\p{Ll})/iu;

export const SENTENCE_END = /^[.!?…。！？؟।]+$/;
/** What may follow that, or stand in its place at the end of a line. */
export const CLOSER = /^["'\p{Pe}\p{Pf}]$/u;
export const LINE_END = /^[;:,]$/;

export const enum Cut {
  /** Only a rule with `&+` may cut here. */
  None,
  /** Between parts that the grammar has, as at the hyphen of "twenty-one". */
  Possible,
  /** In a script without spaces. An unknown word may end here too. */
  Free,
  /** Around the punctuation and the contraction of a word. No unknown word reaches across. */
  Usual,
}

/** By index into the word, from 0 to its length. */
export function cutsOf(word: string): Cut[] {
  const cuts = new Array<Cut>(word.length + 1).fill(Cut.None);
  const letters = word.match(/\P{M}\p{M}*|\p{M}+/gu) ?? [];
  const [first, last] = [letters.findIndex((one) => !MARK.test(one)), letters.findLastIndex((one) => !MARK.test(one))];
  let at = 0;
  for (const [index, letter] of letters.entries()) {
    const before = letters[index - 1] ?? '';
    const isInNumber = (middle: number): boolean =>
      /^\d[.,:]\d$/.test(letters.slice(Math.max(0, middle - 1), middle + 2).join(''));
    if (before === '.' && letter === '.') cuts[at] = Cut.Possible;
    else if (index <= first || index > last || WIDE_MARK.test(letter) || WIDE_MARK.test(before)) cuts[at] = Cut.Usual;
    else if (UNSPACED.test(letter) || UNSPACED.test(before)) cuts[at] = Cut.Free;
    else if ((MARK.test(letter) && !isInNumber(index)) || (MARK.test(before) && !isInNumber(index - 1)))
      cuts[at] = Cut.Possible;
    at += letter.length;
  }
  const start = letters.slice(0, Math.max(0, first)).join('').length;
  const core = letters.slice(Math.max(0, first), last + 1).join('');
  const [contraction, elision] = [CONTRACTION.exec(core), ELISION.exec(core)];
  if (contraction) cuts[start + contraction.index] = Cut.Usual;
  else if (elision) cuts[start + elision[0].length] = Cut.Usual;
  return cuts;
}

/** The index of the word's first letter or digit, or -1. */
export function firstLetterOf(word: string): number {
  return word.search(/[\p{L}\p{N}]/u);
}

export function withoutCapital(word: string): string {
  return word.replace(/^\P{M}/u, (letter) => letter.toLowerCase());
}

/** "can't" and "won't" lose letters of their first word, which a grammar may write in full. */
export const FULL_FORMS = new Map([
  ['ca', 'can'],
  ['wo', 'will'],
  ['sha', 'shall'],
]);
