import { IntList } from '../../base/int-list';
import { Kind, Rule, token } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { Alignment, Stretch } from '../../model/tree/alignment';
import type { AlignedPair } from '../aligned-pair';

/** A rule with the links between its words. Extractors fill one instance again and again. */
export class ExtractedRule extends Rule {
  /** Pairs of an index into `source` and one into `target`. */
  readonly links = new IntList();
}

/** Of rules from phrases, `isMinimal` says that no further phrase could become a variable. */
export type RuleVisitor = (rule: ExtractedRule, isMinimal?: boolean) => void;

/** Makes rules out of the words of one pair: first a source side, token by token, and then the target side that goes with it. */
export class RuleMaker {
  private readonly rule = new ExtractedRule();
  private readonly sourceWords: number[];
  private readonly targetWords: number[];
  private readonly alignment: Alignment;
  /** By source position: the word's index in the rule in hand. */
  private readonly places: Int32Array;
  private readonly holes: Stretch[] = [];

  constructor({ source, target, alignment }: AlignedPair, symbols: SymbolTable) {
    const coded = (words: string[]): number[] => words.map((word) => token(Kind.Word, symbols.intern(word)));
    [this.sourceWords, this.targetWords, this.alignment] = [coded(source), coded(target), alignment];
    this.places = new Int32Array(source.length);
  }

  begin(root: number): void {
    this.rule.clear();
    this.rule.root = root;
    this.rule.links.length = this.holes.length = 0;
  }

  addBracket(code: number): void {
    this.rule.source.push(code);
  }

  addWord(position: number): void {
    this.places[position] = this.rule.source.length;
    this.rule.source.push(this.sourceWords[position]);
  }

  /** `hole` is the target words that the variable stands for. */
  addVariable(label: number, hole: Stretch): void {
    this.rule.source.push(token(Kind.Variable, label));
    this.rule.variableNumbers.push(this.holes.push(hole));
  }

  finish({ start, end }: Stretch): ExtractedRule {
    const { rule, holes } = this;
    for (let at = start; at < end;) {
      let variable = holes.length - 1;
      while (variable >= 0 && holes[variable].start !== at) variable--;
      if (variable >= 0) {
        rule.target.push(token(Kind.Variable, variable));
        at = holes[variable].end;
        continue;
      }
      for (const source of this.alignment.ofTarget[at]) {
        rule.links.push(this.places[source]);
        rule.links.push(rule.target.length);
      }
      rule.target.push(this.targetWords[at++]);
    }
    return rule;
  }
}
