import { JOIN, Kind, kindOf, Rule, token } from './rule';
import type { RuleAddress, RuleStore } from './rule-store';
import { isLiteralName, KnownSymbol, type SymbolTable } from './symbols';
import { PHRASE_PENALTY, WORD_PENALTY, type Weights } from './weights';

const MARKS = [KnownSymbol.SentenceStart, KnownSymbol.SentenceEnd].map((symbol) => token(Kind.Word, symbol));

/** Gives a rule its features and its score: their weighted sum. */
export class Scorer {
  private readonly weightBySymbol = new Map<number, number>();
  private readonly scratch = new Rule();
  private readonly wordPenalty: number | undefined;
  private readonly phrasePenalty: number | undefined;

  /** `countOf` gives the sum of the counts of all rules with a root label. */
  constructor(
    private readonly symbols: SymbolTable,
    private readonly weights: Weights,
    private readonly countOf: (label: number) => number,
  ) {
    [this.wordPenalty, this.phrasePenalty] = [WORD_PENALTY, PHRASE_PENALTY].map((name) =>
      weights.asksFor(name) ? symbols.intern(name) : undefined,
    );
  }

  /** Visits each feature as it is scored: a count has become `prob` (Huang, Knight and Joshi's equation 8). */
  forEachFeature(rule: Rule, visit: (name: number, value: number) => void): void {
    for (let i = 0; i < rule.featureNames.length; i++) {
      const name = rule.featureNames.data[i];
      const value = rule.featureValues[i];
      if (name === this.wordPenalty && this.weights.added.replacesWordPenalty) continue;
      if (name !== KnownSymbol.Count) visit(name, value);
      else if (rule.feature(KnownSymbol.Prob) === undefined)
        visit(KnownSymbol.Prob, Math.log(value / this.countOf(rule.root)));
    }
    if (this.wordPenalty !== undefined) {
      const target = rule.target.view();
      // Joshua counts the marks around a sentence, which are left out of the output.
      const marks = rule.source.view().filter((code) => MARKS.includes(code) && !target.includes(code)).length;
      visit(
        this.wordPenalty,
        -(marks + target.filter((code) => kindOf(code) === Kind.Word && code !== JOIN).length) / Math.LN10,
      );
    }
    if (this.phrasePenalty !== undefined && rule.featureIndex(this.phrasePenalty) < 0) visit(this.phrasePenalty, 1);
  }

  /** As much of a stored rule as its features depend on. It is good until the next call. */
  featuresAt(store: RuleStore, address: RuleAddress): Rule {
    return this.wordPenalty === undefined
      ? store.unpackFeatures(address, this.scratch)
      : store.unpack(address, this.scratch);
  }

  score(rule: Rule): number {
    let score = 0;
    this.forEachFeature(rule, (name, value) => (score += this.weightOf(name) * value));
    return score;
  }

  weightOf(name: number): number {
    let weight = this.weightBySymbol.get(name);
    if (weight === undefined) {
      const { weights } = this;
      const text = this.symbols.text(name);
      weight = isLiteralName(name) && weights.given ? (weights.given.get(text) ?? 0) : weights.of(text);
      this.weightBySymbol.set(name, weight);
    }
    return weight;
  }
}

/** Sums in another order differ in their last digits. */
export const SCORE_TOLERANCE = 1e-9;
