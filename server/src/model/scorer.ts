import { Kind, kindOf, type Rule } from './rule';
import { KnownSymbol, type SymbolTable } from './symbols';
import { WORD_PENALTY, type Weights } from './weights';

/** Gives a rule its features and its score: their weighted sum. */
export class Scorer {
  private readonly weightBySymbol = new Map<number, number>();
  private readonly wordPenalty: number | undefined;

  /** `countOf` gives the sum of the counts of all rules with a root label. */
  constructor(
    private readonly symbols: SymbolTable,
    private readonly weights: Weights,
    private readonly countOf: (label: number) => number,
  ) {
    this.wordPenalty = weights.given?.has(WORD_PENALTY) ? symbols.intern(WORD_PENALTY) : undefined;
  }

  /** Visits each feature as it is scored: a count has become `prob` (Huang, Knight and Joshi's equation 8). */
  forEachFeature(rule: Rule, visit: (name: number, value: number) => void): void {
    for (let i = 0; i < rule.featureNames.length; i++) {
      const name = rule.featureNames.data[i];
      const value = rule.featureValues[i];
      if (name !== KnownSymbol.Count) visit(name, value);
      else if (rule.feature(KnownSymbol.Prob) === undefined)
        visit(KnownSymbol.Prob, Math.log(value / this.countOf(rule.root)));
    }
    if (this.wordPenalty !== undefined) {
      const words = rule.target.view().filter((code) => kindOf(code) === Kind.Word).length;
      visit(this.wordPenalty, -words / Math.LN10);
    }
  }

  score(rule: Rule): number {
    let score = 0;
    this.forEachFeature(rule, (name, value) => (score += this.weightOf(name) * value));
    return score;
  }

  weightOf(name: number): number {
    let weight = this.weightBySymbol.get(name);
    if (weight === undefined) this.weightBySymbol.set(name, (weight = this.weights.of(this.symbols.text(name))));
    return weight;
  }
}
