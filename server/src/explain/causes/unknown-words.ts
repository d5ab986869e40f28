import type { Decoder } from '../../decode/decoder';
import type { Forest } from '../../decode/forest';
import { isInClass } from '../../decode/open-classes';
import type { Tree } from '../../model/tree/tree';

/** The words that no rule or class has, by their first positions. */
export function unknownWords({ grammar }: Decoder, { words }: Forest): number[] {
  const isKnown = (word: Tree): boolean =>
    'isKnown' in word ? word.isKnown === true : grammar.hasWord(word.label) || isInClass(grammar, word.label);
  return [...words.keys()].filter(
    (at) => words.findIndex(({ label }) => label === words[at].label) === at && !isKnown(words[at]),
  );
}
