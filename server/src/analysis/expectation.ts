import { ConstrainedSearch } from '../decode/constrained';
import type { Decoder, Forest } from '../decode/decoder';
import { stepsOf, type Derivation } from '../decode/derivation';
import { KBest } from '../decode/k-best';
import { limits } from '../text/limits';
import type { SourceText } from '../text/source-text';
import { formatNumber, listOf } from '../text/wording';
import { CauseWriter } from './causes/cause-writer';
import { ruleOf } from './causes/census';
import { whyUnderivable } from './causes/target-causes';
import { describeDerivation, featuresOf, stepsOnlyIn, textOfDerivation } from './describe-derivation';
import type { Cause, Expectation, FeatureGap } from './report';

/** Sums in another order differ in their last digits. */
export const SCORE_TOLERANCE = 1e-9;

export function wordsOfText(text: string): string[] {
  // As in the readers, only ASCII separates words.
  return text.split(/[\0- ]+/).filter(Boolean);
}

export function searchFor(
  { grammar, checkpoint }: Decoder,
  { graph, root }: Forest,
  target: string,
): ConstrainedSearch {
  const words = wordsOfText(target).map((word) => grammar.symbols.intern(word));
  return new ConstrainedSearch(graph, root, words, checkpoint);
}

function rankOf({ grammar }: Decoder, search: KBest, root: number, wanted: Derivation): number | undefined {
  const text = textOfDerivation(grammar, wanted);
  const isIt = (other: Derivation): boolean =>
    other.score <= wanted.score + SCORE_TOLERANCE && textOfDerivation(grammar, other) === text;
  for (let k = 1; ; k = Math.min(k * 4, limits.rankSought)) {
    const index = search.list(root, k).findIndex(isIt);
    if (index >= 0) return index + 1;
    if (k === limits.rankSought) return undefined;
  }
}

function featureGaps({ grammar }: Decoder, winner: Derivation, wanted: Derivation): FeatureGap[] {
  const [ofBest, ofExpected] = [winner, wanted].map((derivation) => new Map(featuresOf(grammar, derivation)));
  const share = ({ weight, best, expected }: FeatureGap): number => weight * (best - expected);
  return [...new Set([...ofBest.keys(), ...ofExpected.keys()])]
    .map((name) => ({
      name,
      weight: grammar.weights.of(name),
      best: ofBest.get(name) ?? 0,
      expected: ofExpected.get(name) ?? 0,
    }))
    .filter(({ best, expected }) => Math.abs(best - expected) > SCORE_TOLERANCE)
    .sort((a, b) => share(b) - share(a));
}

function outscored(
  writer: CauseWriter,
  rank: number | undefined,
  gap: number,
  own: Derivation[],
  rivals: Derivation[],
): Cause {
  const names = (steps: Derivation[]): string =>
    listOf([...new Set(steps.map((step) => writer.ruleName(ruleOf(step))))], 3);
  const standing =
    rank === undefined ? `It is derivable, but not among the ${limits.rankSought} best` : `It ranks ${rank}`;
  const margin = gap > SCORE_TOLERANCE ? `${formatNumber(gap, 4)} behind the best` : 'tied with the best';
  const contrast =
    own.length > 0 && rivals.length > 0 ? ` It uses ${names(own)} where the best uses ${names(rivals)}.` : '';
  const step = own.at(0) ?? rivals[0];
  return writer.cause('outscored', `${standing}, ${margin}.${contrast}`, writer.node(step.node), ruleOf(step));
}

/** Whether the grammar can write `target` for an input that has translations, and what keeps it from being the best. */
export function examineExpectation(decoder: Decoder, forest: Forest, text: SourceText, target: string): Expectation {
  const { graph, root } = forest;
  const writer = new CauseWriter(decoder, forest, text);
  const constrained = searchFor(decoder, forest, target);
  const plain = { text: wordsOfText(target).join(' '), onlyInBest: [], onlyInExpected: [], features: [], causes: [] };
  const wanted = constrained.best;
  if (!wanted) return { ...plain, derivable: false, causes: whyUnderivable(constrained, writer) };

  const search = new KBest(graph, decoder.checkpoint);
  const [winner] = search.list(root, 1);
  const rank = rankOf(decoder, search, root, wanted);
  const translation = describeDerivation(decoder.grammar, graph, rank === 1 ? winner : wanted);
  if (rank === 1) return { ...plain, derivable: true, rank, translation };

  const [onlyInBest, onlyInExpected] = [stepsOnlyIn(graph, winner, wanted), stepsOnlyIn(graph, wanted, winner)];
  const pick = (derivation: Derivation, indexes: number[]): Derivation[] =>
    stepsOf(derivation).filter((_, index) => indexes.includes(index));
  const cause = outscored(
    writer,
    rank,
    winner.score - wanted.score,
    pick(wanted, onlyInExpected),
    pick(winner, onlyInBest),
  );
  const features = featureGaps(decoder, winner, wanted);
  return {
    text: plain.text,
    derivable: true,
    rank,
    translation,
    onlyInBest,
    onlyInExpected,
    features,
    causes: [cause],
  };
}
