import type { Work } from '../../base/cancellation';
import { UserError } from '../../base/errors';
import { seededRandom } from '../../base/random';
import { formatNumber, wordsOfText } from '../../base/wording';
import { decodeInput } from '../../decode/decode-input';
import { Decoder } from '../../decode/decoder';
import { outputOf, textOfDerivation, type Derivation } from '../../decode/derivation';
import { featuresInUse, featuresOf } from '../../decode/features';
import { Grammar } from '../../model/grammar/grammar';
import { LENGTH_BONUS, LOG_PROB, Weights } from '../../model/grammar/weights';
import type { SearchSettings } from '../../model/settings';
import type { PlacedInput } from '../../syntax/inputs/input-slice';
import { bleuOf, charactersOf, References, sumOfCounts, USUAL_ORDER, withUsedOrders, type BleuCounts } from '../bleu';
import { searchGrid } from './grid';
import { countsUnder, SMOOTHING, type Candidate, type Pool } from './line-search';
import { optimize } from './mert';

export const TUNING_METHODS = ['mert', 'grid'] as const;

export interface TuningSettings {
  method: (typeof TUNING_METHODS)[number];
  seed: number;
  /** For `mert`: the most rounds of decoding, the candidates of a sentence in each, and the random starts. */
  rounds: number;
  k: number;
  restarts: number;
  order: number;
  characters?: boolean;
}

export const USUAL_TUNING: TuningSettings = {
  method: 'mert',
  seed: 1,
  rounds: 10,
  k: 100,
  restarts: 4,
  order: USUAL_ORDER,
};

export interface DevSentence extends PlacedInput {
  references: string[][];
}

export interface Tuned {
  weights: Map<string, number>;
  /** By really decoding, under the first weights and under these. */
  before: number;
  after: number;
  untranslated: number;
}

interface TuningListener {
  progress?(fraction: number): void;
  round?(number: number, bleu: number): void;
}

/** A cost as large as the fallback's by default is a last resort, and stays one. */
const LAST_RESORT = 100;

function sizeOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + Math.abs(value), 0);
}

class Tuning {
  /** Every weight that has an effect, so that the result can stand in a file by itself. */
  private readonly start: Map<string, number>;
  private readonly references: References[];
  private untranslated = 0;

  constructor(
    private readonly decoder: Decoder,
    private readonly dev: DevSentence[],
    private readonly settings: TuningSettings,
    private readonly listener: TuningListener,
  ) {
    const { weights } = decoder.grammar;
    // With the fallback's feature, or a later run with fallback would copy words for free.
    const names = featuresInUse(decoder.varied({ fallback: true })).map((name) => (name === 'count' ? 'prob' : name));
    const hasEffect = (name: string): boolean => !weights.omits(name) && (name !== LOG_PROB || !names.includes('prob'));
    this.start = new Map([
      ...names.filter(hasEffect).map((name): [string, number] => [name, weights.of(name)]),
      ...(weights.given ?? []),
    ]);
    // Nothing else makes up for what a model charges for each word.
    if (!weights.given && decoder.models.ngrams && !names.includes('w')) this.start.set(LENGTH_BONUS, 0);
    this.references = dev.map(
      ({ references }) =>
        new References(
          references.map((words) => this.unitsOf(words)),
          settings.order,
        ),
    );
  }

  *mert(): Work<Tuned> {
    const { rounds, k, restarts, seed } = this.settings;
    const names = [...this.start.keys()].filter((name) => Math.abs(this.start.get(name) ?? 0) < LAST_RESORT);
    const known = this.dev.map(() => new Map<string, Candidate>());
    const [random, history] = [seededRandom(seed), new Array<{ weights: Map<string, number>; counts: BleuCounts }>()];
    let values: Float64Array = Float64Array.from(names, (name) => this.start.get(name) ?? 0);
    for (let round = 0, size = -1; ; round++) {
      const weights = this.with(names, values);
      const candidatesOf = (decoder: Decoder, derivations: Derivation[], at: number): Candidate[] =>
        derivations.map((derivation) => this.candidateOf(decoder, derivation, names, at));
      const lists = yield* this.decode(
        weights,
        { k: round === rounds ? 1 : k },
        candidatesOf,
        (done) => (round + done) / (rounds + 1),
      );
      history.push({ weights, counts: this.countsOfBest(lists, round) });
      lists.forEach((list, at) =>
        list.forEach((each) =>
          known[at].set(`${each.fixed.toFixed(6)} ${each.features.join()} ${each.counts.join()}`, each),
        ),
      );
      const pool: Pool = known.map((candidates) => [...candidates.values()]);
      const grown = pool.reduce((sum, { length }) => sum + length, 0);
      if (round === rounds || grown === size) break;
      size = grown;
      // Only the ratios of the weights matter, so their size is kept, and with it the meaning of the search's thresholds.
      const found = yield* optimize(pool, values, restarts, random);
      const scale = (sizeOf(values) || 1) / (sizeOf(found) || 1);
      values = found.map((value) => value * scale);
    }
    return this.bestOf(history);
  }

  *grid(): Work<Tuned> {
    const { output } = this.decoder;
    if (!output?.hasLanguageModel)
      throw new TuningError('This method tunes the weight of a language model. Add one to the setup, or give --lm.');
    const names = [output.feature, LENGTH_BONUS];
    const direct = this.with(names, new Float64Array(2));
    // Whatever its positive weight, a candidate can win only if none as long beats it on both the rules' score and the model's.
    const contenders = (decoder: Decoder, derivations: Derivation[], at: number): Candidate[] => {
      const bestByLength = new Map<number, number>();
      return derivations.flatMap((derivation) => {
        const words = outputOf(derivation);
        const score = output.ngrams.scoreSentence(words);
        if (score <= (bestByLength.get(words.length) ?? -Infinity)) return [];
        bestByLength.set(words.length, score);
        return [this.candidateOf(decoder, derivation, names, at)];
      });
    };
    const { candidates } = this.decoder.settings;
    const pool = yield* this.decode(direct, { search: 'rescore', k: candidates }, contenders, (done) => done);
    const values = yield* searchGrid(pool);
    const history = [Float64Array.from(names, (name) => this.start.get(name) ?? 0), values].map((each) => {
      const weights = this.with(names, each);
      return {
        weights,
        counts: countsUnder(
          pool,
          Float64Array.from(names, (name) => weights.get(name) ?? 0),
        ),
      };
    });
    history.forEach(({ counts }, round) => this.listener.round?.(round, bleuOf(withUsedOrders(counts))));
    return this.bestOf(history);
  }

  private bestOf(history: { weights: Map<string, number>; counts: BleuCounts }[]): Tuned {
    const best = history.reduce((leader, entry) =>
      bleuOf(entry.counts, SMOOTHING) > bleuOf(leader.counts, SMOOTHING) ? entry : leader,
    );
    const [before, after] = [history[0], best].map(({ counts }) => bleuOf(withUsedOrders(counts)));
    return { weights: best.weights, before, after, untranslated: this.untranslated };
  }

  private unitsOf(words: string[]): string[] {
    return this.settings.characters ? charactersOf(words) : words;
  }

  /** Rounded as a file will have them. */
  private with(names: string[], values: Float64Array): Map<string, number> {
    return new Map([
      ...this.start,
      ...names.map((name, at): [string, number] => [name, Number(formatNumber(values[at]))]),
    ]);
  }

  private countsOfBest(lists: Pool, round: number): BleuCounts {
    const counts = sumOfCounts(
      lists.map(([best]) => best.counts),
      this.settings.order,
    );
    this.listener.round?.(round, bleuOf(withUsedOrders(counts)));
    return counts;
  }

  /** A sentence with no translation has the empty one. */
  private *decode(
    weights: Map<string, number>,
    search: Partial<SearchSettings>,
    candidatesOf: (decoder: Decoder, derivations: Derivation[], at: number) => Candidate[],
    progressAt: (done: number) => number,
  ): Work<Pool> {
    const { grammar, settings, checkpoint, models } = this.decoder;
    const weighed = new Grammar(grammar.symbols, grammar.layers, new Weights(weights, grammar.weights.added));
    const decoder = new Decoder(weighed, { ...settings, ...search }, checkpoint, models);
    const lists: Pool = [];
    this.untranslated = 0;
    for (const [at, { input, text }] of this.dev.entries()) {
      const list = candidatesOf(decoder, decodeInput(decoder, input, text).derivations, at);
      if (list.length === 0) this.untranslated++;
      lists.push(
        list.length > 0
          ? list
          : [{ features: new Float64Array(0), fixed: 0, counts: this.references[at].countsOf([]) }],
      );
      this.listener.progress?.(progressAt((at + 1) / this.dev.length));
      yield;
    }
    if (this.untranslated === this.dev.length)
      throw new TuningError('No input has a translation, so there is nothing to tune.');
    return lists;
  }

  private candidateOf(decoder: Decoder, derivation: Derivation, names: string[], at: number): Candidate {
    const { weights } = decoder.grammar;
    const features = new Float64Array(names.length);
    let fixed = 0;
    for (const [name, value] of featuresOf(decoder, derivation)) {
      const index = names.indexOf(name === LOG_PROB && !weights.given?.has(name) ? 'prob' : name);
      if (index >= 0) features[index] += Math.round(value * 1e8) / 1e8;
      else fixed += weights.of(name) * value;
    }
    const words = wordsOfText(textOfDerivation(decoder.grammar, derivation));
    return { features, fixed, counts: this.references[at].countsOf(this.unitsOf(words)) };
  }
}

/** The setup or the inputs give tuning nothing to work on. */
class TuningError extends UserError {}

/** Finds weights under which the sentences' translations have a high BLEU, and never ones worse than it started with. */
export function tune(
  decoder: Decoder,
  dev: DevSentence[],
  settings: TuningSettings,
  listener: TuningListener = {},
): Work<Tuned> {
  if (dev.length === 0) throw new TuningError('No input has a reference translation, so there is nothing to tune.');
  return new Tuning(decoder, dev, settings, listener)[settings.method]();
}
