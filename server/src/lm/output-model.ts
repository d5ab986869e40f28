import { LENGTH_BONUS, MODEL_FEATURES, type Weights } from '../model/grammar/weights';
import type { NgramModel } from './ngram-model';

/** The features of a translation's words, as opposed to those of its rules: the language model, and the length. */
export class OutputModel {
  readonly feature: string;
  readonly weight: number;
  readonly unknownWeight: number;
  readonly lengthBonus: number;
  private readonly unknownFeature: string;

  /** Where no language model was given, `ngrams` scores all alike, and is no feature. */
  constructor(
    readonly ngrams: NgramModel,
    private readonly weights: Weights,
    readonly hasLanguageModel: boolean,
  ) {
    [this.feature, this.unknownFeature] =
      weights.added.ofModel ?? MODEL_FEATURES.find(([name]) => weights.given?.has(name)) ?? MODEL_FEATURES[0];
    this.weight = weights.of(this.feature);
    this.unknownWeight = (hasLanguageModel && weights.given?.get(this.unknownFeature)) || 0;
    this.lengthBonus = weights.asksFor(LENGTH_BONUS) ? weights.of(LENGTH_BONUS) : 0;
  }

  /** The counts are features only where the weights name them. */
  featuresOf(words: readonly number[]): [name: string, value: number][] {
    const { ngrams, weights } = this;
    const features: [string, number][] = [];
    if (this.hasLanguageModel) features.push([this.feature, ngrams.scoreSentence(words)]);
    if (this.hasLanguageModel && weights.given?.has(this.unknownFeature))
      features.push([this.unknownFeature, words.filter((word) => !ngrams.knows(word)).length]);
    if (weights.asksFor(LENGTH_BONUS)) features.push([LENGTH_BONUS, words.length]);
    return features;
  }

  score(words: readonly number[]): number {
    return this.featuresOf(words).reduce((sum, [name, value]) => sum + this.weights.of(name) * value, 0);
  }
}
