import { IntList } from '../../base/int-list';
import type { RuleDetails } from './details';
import { KnownSymbol } from './symbols';

/**
 * Both sides of a rule are sequences of tokens: integers that hold a kind and a value.
 * A tree is written in preorder with `Open` and `Close`; an SCFG's source side has neither.
 */
export const enum Kind {
  /** The value is the word. */
  Word = 0,
  /** On the source side the value is the label; on the target side, the variable's index among the source's. */
  Variable = 1,
  /** The value is the label. */
  Open = 2,
  Close = 3,
}

export function token(kind: Kind, value: number): number {
  return (value << 2) | kind;
}

/** A closing bracket has no value. */
export const CLOSE = token(Kind.Close, 0);

/** `&+`, on either side. */
export const JOIN = token(Kind.Word, KnownSymbol.Join);

export function kindOf(code: number): Kind {
  return code & 3;
}

export function valueOf(code: number): number {
  return code >> 2;
}

/** The one rule model that every dialect lowers to. Readers fill one instance again and again. */
export class Rule {
  /** The label at the root of the source tree, or an SCFG rule's left-hand side. */
  root = 0;
  readonly source = new IntList();
  readonly target = new IntList();
  /** The author's number for each source variable, so that a rule is shown as it was written. */
  readonly variableNumbers = new IntList();
  /** In a transducer the root is a state, the source side may be a single leaf, and a variable's label may be empty. */
  hasStates = false;
  /** There, pairs of a source variable's index and a state: one for each target variable, whose value is the pair's index. */
  readonly calls = new IntList();
  /** The target side as a tree, spelled as source trees are, where the rule has one. A label that it leaves open is empty. */
  readonly targetTree = new IntList();
  readonly featureNames = new IntList();
  /** Parallel to `featureNames`. `prob` holds the natural logarithm, `count` the count itself. */
  featureValues = new Float64Array(16);

  /** Set for a rule of version 2. */
  details: RuleDetails | undefined;

  get rank(): number {
    return this.variableNumbers.length;
  }

  get isTree(): boolean {
    return this.source.length > 0 && kindOf(this.source.data[0]) === Kind.Open;
  }

  clear(): void {
    this.source.length = this.target.length = this.variableNumbers.length = this.featureNames.length = 0;
    this.calls.length = this.targetTree.length = 0;
    this.hasStates = false;
    this.details = undefined;
  }

  setSource(codes: Iterable<number>): void {
    this.source.length = 0;
    for (const code of codes) this.source.push(code);
  }

  addCall(variable: number, state: number): void {
    this.target.push(token(Kind.Variable, this.calls.length / 2));
    this.calls.push(variable);
    this.calls.push(state);
  }

  addFeature(name: number, value: number): void {
    this.featureValues[this.featureNames.length] = value;
    this.keepFeature(name);
  }

  /** Names the value that stands in `featureValues` just past the last feature. There is always room for one there. */
  keepFeature(name: number): void {
    this.featureNames.push(name);
    if (this.featureNames.length < this.featureValues.length) return;
    const grown = new Float64Array(this.featureValues.length * 2);
    grown.set(this.featureValues);
    this.featureValues = grown;
  }

  featureIndex(name: number): number {
    const { data, length } = this.featureNames;
    for (let i = 0; i < length; i++) if (data[i] === name) return i;
    return -1;
  }

  feature(name: number): number | undefined {
    const index = this.featureIndex(name);
    return index < 0 ? undefined : this.featureValues[index];
  }
}

/** Of a rule with a target tree: the label of its root, then each variable's in source order. */
export function targetLabelsOf({ target, targetTree }: Rule): number[] | undefined {
  if (targetTree.length === 0) return undefined;
  const labels = [valueOf(targetTree.data[0])];
  const variables = target.view().filter((code) => kindOf(code) === Kind.Variable);
  targetTree
    .view()
    .filter((code) => kindOf(code) === Kind.Variable)
    .forEach((code, position) => (labels[1 + valueOf(variables[position])] = valueOf(code)));
  return labels;
}

/** A rule whose target side repeats the words and variables of its source side. */
export function monotoneRule(root: number, source: Iterable<number>): Rule {
  const rule = new Rule();
  rule.root = root;
  for (const code of source) {
    rule.source.push(code);
    if (kindOf(code) === Kind.Word) rule.target.push(code);
    if (kindOf(code) !== Kind.Variable) continue;
    rule.target.push(token(Kind.Variable, rule.rank));
    rule.variableNumbers.push(rule.rank + 1);
  }
  return rule;
}
