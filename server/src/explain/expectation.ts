import { LimitError } from '../base/cancellation';
import { isSameText } from '../base/escapes';
import { limits } from '../base/limits';
import type { SourceText } from '../base/source-text';
import { formatNumber, listOf, wordsOfText } from '../base/wording';
import { ConstrainedSearch } from '../decode/constrained';
import type { Decoder } from '../decode/decoder';
import { outputOf, stepsOf, textOfDerivation, type Derivation } from '../decode/derivation';
import { featuresOf } from '../decode/features';
import { FinishedSearch } from '../decode/finished-search';
import type { Forest } from '../decode/forest';
import type { Ranking } from '../decode/search/searches';
import type { Grammar } from '../model/grammar/grammar';
import { SCORE_TOLERANCE } from '../model/grammar/scorer';
import { ruleOf } from './causes/candidate-rules';
import { CauseWriter } from './causes/cause-writer';
import { clashesOf } from './causes/clashes';
import { whyNotFinished } from './causes/nearest-text';
import { whyUnderivable } from './causes/target-causes';
import { describeDerivation, shownPart, stepsOnlyIn } from './describe-derivation';
import type { Cause, Expectation, FeatureGap } from './report';

const LIMIT_OF = {
  cube: 'the pop limit',
  beam: 'the table limit or the stack limit',
  rescore: 'the number of candidates',
};

export function searchFor(
  { grammar, checkpoint }: Decoder,
  { graph, root }: Pick<Forest, 'graph' | 'root'>,
  target: string,
  findsParts = false,
): ConstrainedSearch {
  const words = wordsOfText(target).map((word) => grammar.symbols.intern(word));
  return new ConstrainedSearch(graph, root, words, grammar.symbols, checkpoint, findsParts);
}

/** Whether each word of a translation is written once, by one rule. */
export function writesPlainly(grammar: Grammar): boolean {
  return !grammar.finisher && !grammar.uses('copies');
}

/** The best derivation, by its rules' scores, whose finished text is the target. */
export function derivationOf(
  decoder: Decoder,
  { graph, root }: Pick<Forest, 'graph' | 'root'>,
  target: string,
): Derivation | undefined {
  const { grammar, checkpoint } = decoder;
  if (writesPlainly(grammar)) return searchFor(decoder, { graph, root }, target).best;
  return new FinishedSearch(grammar, graph, wordsOfText(target).join(' '), checkpoint).bestAt(root);
}

/** Why no derivation writes a target. */
export function causesOfLack(writer: CauseWriter, forest: Forest, target: string): Cause[] {
  const [{ decoder }, { graph, root, plain }] = [writer, forest];
  try {
    const disagreeing = plain && derivationOf(decoder, { graph, root: plain.root }, target);
    const clashes = disagreeing ? clashesOf(writer, disagreeing) : [];
    if (clashes.length > 0) return clashes;
    if (!writesPlainly(decoder.grammar)) return whyNotFinished(writer, target);
    // A rule that attributes rule out still fits the input, and is no cause of a missing word.
    return whyUnderivable(searchFor(decoder, { graph, root: plain?.root ?? root }, target, true), writer);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const message =
      'The grammar cannot give this translation. The input has too many derivations to find out why, so try a shorter example.';
    return [writer.cause('target-order', message, writer.node(forest.root))];
  }
}

/** A derivation of the whole input that was found by its rules' scores alone, at its score under the whole model. */
export function withOutputScore({ output }: Decoder, derivation: Derivation): Derivation {
  return output ? { ...derivation, score: derivation.score + output.score(outputOf(derivation)) } : derivation;
}

function rankOf({ grammar }: Decoder, ranking: Ranking, wanted: Derivation): number | undefined {
  const text = textOfDerivation(grammar, wanted);
  const isIt = (other: Derivation): boolean =>
    other.score <= wanted.score + SCORE_TOLERANCE && textOfDerivation(grammar, other) === text;
  for (let k = 1; ; k = Math.min(k * 4, limits.rankSought)) {
    const list = ranking(k);
    const index = list.findIndex(isIt);
    // A wider search than the one that chose the winner can put it first.
    if (index >= 0) return Math.max(2, index + 1);
    if (k === limits.rankSought || list.length < k) return undefined;
  }
}

function featureGaps(decoder: Decoder, winner: Derivation, wanted: Derivation): FeatureGap[] {
  const [ofBest, ofExpected] = [winner, wanted].map((derivation) => new Map(featuresOf(decoder, derivation)));
  const share = ({ weight, best, expected }: FeatureGap): number => weight * (best - expected);
  return [...new Set([...ofBest.keys(), ...ofExpected.keys()])]
    .map((name) => ({
      name,
      weight: decoder.grammar.weights.of(name),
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
  whole: Derivation,
): Cause {
  const names = (steps: Derivation[]): string =>
    listOf([...new Set(steps.map((step) => writer.ruleName(ruleOf(step))))], 3);
  const step = own.at(0) ?? rivals.at(0) ?? whole;
  if (gap < -SCORE_TOLERANCE) {
    const message = `It scores ${formatNumber(-gap, 4)} above the translation that was found, so the search pruned it. Raise ${LIMIT_OF[writer.decoder.settings.search]}.`;
    return writer.cause('pruned', message, writer.node(step.node), ruleOf(step));
  }
  const found = writer.decoder.output ? 'that the search finds' : '';
  const standing =
    rank === undefined
      ? `It is derivable, but not among the ${limits.rankSought} best ${found}`.trimEnd()
      : `It ranks ${rank}`;
  const margin = gap > SCORE_TOLERANCE ? `${formatNumber(gap, 4)} behind the best` : 'tied with the best';
  const contrast =
    own.length > 0 && rivals.length > 0 ? ` It uses ${names(own)} where the best uses ${names(rivals)}.` : '';
  return writer.cause('outscored', `${standing}, ${margin}.${contrast}`, writer.node(step.node), ruleOf(step));
}

/** Whether the grammar can write `target` for an input that has translations, and what keeps it from being the best. */
export function examineExpectation(decoder: Decoder, forest: Forest, text: SourceText, target: string): Expectation {
  const { graph } = forest;
  const writer = new CauseWriter(decoder, forest, text);
  const plain = { text: wordsOfText(target).join(' '), onlyInBest: [], onlyInExpected: [], features: [], causes: [] };
  const [winner] = decoder.rank(forest)(1);
  if (isSameText(textOfDerivation(decoder.grammar, winner), plain.text))
    return { ...plain, derivable: true, rank: 1, translation: describeDerivation(decoder, forest, winner) };

  const byRules = derivationOf(decoder, forest, target);
  const wanted = byRules && withOutputScore(decoder, byRules);
  if (!wanted) return { ...plain, derivable: false, causes: causesOfLack(writer, forest, target) };
  const isPruned = wanted.score > winner.score + SCORE_TOLERANCE;
  const rank = isPruned ? undefined : rankOf(decoder, decoder.rank(forest, limits.rankSought), wanted);
  const translation = describeDerivation(decoder, forest, wanted);

  const [onlyInBest, onlyInExpected] = [
    stepsOnlyIn(graph, shownPart(winner), shownPart(wanted)),
    stepsOnlyIn(graph, shownPart(wanted), shownPart(winner)),
  ];
  const pick = (derivation: Derivation, indexes: number[]): Derivation[] =>
    stepsOf(shownPart(derivation)).filter((_, index) => indexes.includes(index));
  const cause = outscored(
    writer,
    rank,
    winner.score - wanted.score,
    pick(wanted, onlyInExpected),
    pick(winner, onlyInBest),
    wanted,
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
