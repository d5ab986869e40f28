import type { Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { listOf } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import {
  GLUE,
  LENGTH_BONUS,
  MODEL_FEATURES,
  PARSE,
  PASS_THROUGH,
  PHRASE_PENALTY,
  UNKNOWN,
  WORD_PENALTY,
} from '../../model/grammar/weights';
import { featureNames, type Check } from '../check';

/** Features that a decoder supplies. */
const SUPPLIED = [
  'prob',
  GLUE,
  PASS_THROUGH,
  UNKNOWN,
  WORD_PENALTY,
  ...MODEL_FEATURES.flat(),
  LENGTH_BONUS,
  PARSE,
  'OOVPenalty',
  PHRASE_PENALTY,
];

/** `places` are those of the weights' names. */
function unusedWeights(places: Map<string, Span>, grammarIndex: GrammarIndex): Problem[] {
  if (!grammarIndex.isComplete) return [];
  const used = featureNames(grammarIndex);
  const advice = used.length > 0 ? `The rules have ${listOf(used)}.` : 'The rules have no features.';
  return [...places]
    .filter(([name]) => !SUPPLIED.includes(name) && (!used.includes(name) || name === 'count'))
    .map(([name, span]) => ({
      code: 'unused-weight',
      ...span,
      message:
        name === 'count'
          ? 'Counts become the feature prob, so this weight does nothing. Give the weight to prob instead.'
          : `No rule has the feature ${name}, so this weight does nothing. ${advice}`,
    }));
}

export const unusedWeight: Check = {
  code: 'unused-weight',
  inSettings: ({ weights }, grammarIndex) => unusedWeights(weights, grammarIndex),
};
