/** Features that the decoder adds, under the names that cdec and Travatar give them. */
export const GLUE = 'Glue';
export const PASS_THROUGH = 'PassThrough';
export const UNKNOWN = 'unk';
export const WORD_PENALTY = 'WordPenalty';
/** Moses's count of rules. */
export const PHRASE_PENALTY = 'PhrasePenalty0';
/** The logarithm of a probability, as `convert` writes it for decoders that take values as they stand. */
export const LOG_PROB = 'logprob';
/** The sum of the scores of a forest's edges. */
export const PARSE = 'parse';
/** The number of words in the output. */
export const LENGTH_BONUS = 'LengthBonus';
/** The language model, and the count of the words that it lacks, as Travatar, cdec and Joshua name them. */
export const MODEL_FEATURES: readonly [model: string, unknownWords: string][] = [
  ['lm', 'lmunk'],
  ['LanguageModel', 'LanguageModel_OOV'],
  ['lm_0', 'lm_0_oov'],
];

/** The feature of an open class that has none of its own, and its weight unless the weights name it. */
export const CLASS = 'Class';
const CLASS_WEIGHT = -100;

const FALLBACK_WEIGHT = -1000;
const DEFAULTS = new Map([
  [GLUE, -0.1],
  [PASS_THROUGH, FALLBACK_WEIGHT],
  [UNKNOWN, FALLBACK_WEIGHT],
]);

/** How a decoder that is followed adds its own features. */
export interface AddedFeatures {
  /** Those that it does not compute, though the weights name them. */
  inactive?: readonly string[];
  /** Its names for the language model, and for the count of the words that it lacks. */
  ofModel?: [model: string, unknownWords: string];
  /** Whether its word penalty takes the place of a rule's feature of that name. */
  replacesWordPenalty?: boolean;
  /** Set for version 2. In a plain grammar, `Class` is a feature like any other. */
  hasClasses?: boolean;
}

export class Weights {
  /** `given` is what a weights file says; without one, the defaults hold. */
  constructor(
    readonly given?: ReadonlyMap<string, number>,
    readonly added: AddedFeatures = {},
  ) {}

  /** For a feature that the decoder computes only on request. */
  asksFor(feature: string): boolean {
    return this.given?.has(feature) === true && !this.added.inactive?.includes(feature);
  }

  of(feature: string): number {
    if (feature === CLASS && this.added.hasClasses) return this.given?.get(CLASS) ?? CLASS_WEIGHT;
    if (!this.given) return DEFAULTS.get(feature) ?? 1;
    const weight = this.given.get(feature);
    if (weight !== undefined) return weight;
    if (feature === LOG_PROB) return this.of('prob');
    return feature === 'prob' ? 1 : 0;
  }

  equals({ given, added }: Weights): boolean {
    return (
      JSON.stringify(added) === JSON.stringify(this.added) &&
      given?.size === this.given?.size &&
      [...(given ?? [])].every(([name, value]) => this.given?.get(name) === value)
    );
  }

  /** Whether the feature weighs 0 only because the weights file leaves it out. */
  omits(feature: string): boolean {
    if (feature === CLASS && this.added.hasClasses) return false;
    return this.given !== undefined && !this.given.has(feature) && !['prob', 'count', LOG_PROB].includes(feature);
  }
}
