import type { Work } from '../base/cancellation';
import { limits } from '../base/limits';
import { seededRandom } from '../base/random';
import { textOfDerivation } from '../decode/derivation';
import { partingOf } from '../explain/parting';
import type { Tie } from '../explain/report';
import { ShortPairs } from '../generate/cover';
import type { Language } from '../generate/language';
import { sourceLength, type Pair } from '../generate/pair';
import { Sampler } from '../generate/sampler';
import { SCORE_TOLERANCE } from '../model/grammar/scorer';
import { decodePair } from './samples';

// Looks for short inputs whose best translation is decided by nothing but the order of the rules.

/** Ambiguity of structure needs some rules twice, so inputs are drawn at these depths beyond the least. */
const EXTRA_DEPTHS = [1, 2, 3, 4];
const PAIRS_OF_A_RULE = 2;

/** Shortest first. The same for the same grammar. */
function* shortInputs(language: Language): Work<Pair[]> {
  const [pairs, short] = [new Map<string, Pair>(), new ShortPairs(language)];
  const take = (pair: Pair | undefined): void => {
    if (pair && sourceLength(pair) <= limits.tieWords) pairs.set(pair.source, pair);
  };
  const sampler = new Sampler(language, seededRandom(1));
  for (const place of short.places)
    if (pairs.size < limits.tieInputs / 2) yield short.using(place, sampler, PAIRS_OF_A_RULE).forEach(take);
  for (let draws = 0; draws < 4 * limits.tieInputs && pairs.size < limits.tieInputs; draws++)
    yield take(sampler.within(language.depths[0] + EXTRA_DEPTHS[draws % EXTRA_DEPTHS.length]));
  return [...pairs.values()].sort((a, b) => sourceLength(a) - sourceLength(b));
}

/** For each two written rules at which tied readings part, the shortest input that was found. */
export function* tiesOf(language: Language): Work<Tie[]> {
  const [decoder, ties] = [language.decoder.varied({ k: 2 }), new Map<string, Tie>()];
  for (const pair of yield* shortInputs(language)) {
    const { forest, derivations = [] } = decodePair(decoder, pair) ?? {};
    yield;
    const [best, next] = derivations;
    if (!forest || derivations.length < 2 || best.score - next.score > SCORE_TOLERANCE) continue;
    const parting = partingOf(decoder, forest, best, next);
    if (!parting) continue;
    const key = [parting.best, parting.other]
      .map(({ rule }) => `${rule.line} ${rule.file}`)
      .sort()
      .join();
    const [first, second] = derivations.map((derivation) => textOfDerivation(decoder.grammar, derivation));
    if (!ties.has(key))
      ties.set(key, { words: forest.words.map(({ label }) => label), translations: [first, second], parting });
    if (ties.size === limits.findingsPerCheck) break;
  }
  return [...ties.values()];
}
