import { LimitError } from '../base/cancellation';
import { limits } from '../base/limits';
import type { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import { Kind, kindOf, valueOf } from '../model/grammar/rule';
import type { RuleAddress } from '../model/grammar/rule-store';
import { KnownSymbol } from '../model/grammar/symbols';

/** A rule applied at a hypergraph node, with a derivation for each of its variables. */
export interface Derivation {
  node: number;
  layer: Layer;
  rule: RuleAddress;
  /** In the order of the source variables. */
  children: Derivation[];
  /** Of the whole derivation. */
  score: number;
  /** Of the edges of a parse forest that this rule consumes. */
  parse: number;
}

interface TargetVisitor {
  word(symbol: number, step: Derivation): void;
  enter?(derivation: Derivation): void;
  leave?(derivation: Derivation): void;
}

export function tooLong(): LimitError {
  return new LimitError(
    `The translation has more than the limit of ${limits.derivationSize.toLocaleString('en-US')} words and rules. A rule that uses a variable twice doubles it at each level of the tree.`,
  );
}

/** Walks a derivation in the order of its output. */
export function walkTarget(root: Derivation, visitor: TargetVisitor): void {
  const path = [root];
  const positions = [0];
  visitor.enter?.(root);
  for (let steps = 0; path.length > 0; steps++) {
    // Each rule is entered and left.
    if (steps > 2 * limits.derivationSize) throw tooLong();
    const top = path.length - 1;
    const { layer, rule, children } = path[top];
    if (positions[top] === layer.store.targetLength(rule)) {
      visitor.leave?.(path[top]);
      path.pop();
      positions.pop();
      continue;
    }
    const code = layer.store.targetToken(rule, positions[top]++);
    if (kindOf(code) === Kind.Word) visitor.word(valueOf(code), path[top]);
    else {
      path.push(children[valueOf(code)]);
      positions.push(0);
      visitor.enter?.(children[valueOf(code)]);
    }
  }
}

/** The words that the rules write, with their joins and capitals. */
export function writtenBy(derivation: Derivation): number[] {
  const words: number[] = [];
  walkTarget(derivation, { word: (symbol) => words.push(symbol) });
  return words;
}

export function isMark(symbol: number): boolean {
  return symbol === KnownSymbol.Join || symbol === KnownSymbol.Capital;
}

/** The words that a language model sees: those of the grammar's rules, before they are joined or rewritten. */
export function outputOf(derivation: Derivation): number[] {
  const words: number[] = [];
  walkTarget(derivation, { word: (symbol, { layer }) => isMark(symbol) || layer.isUnscored || words.push(symbol) });
  return words;
}

/** Parents before children, in the order of the source. */
export function stepsOf(root: Derivation): Derivation[] {
  const steps: Derivation[] = [];
  const pending = [root];
  for (let step = pending.pop(); step; step = pending.pop()) {
    steps.push(step);
    for (let i = step.children.length - 1; i >= 0; i--) pending.push(step.children[i]);
  }
  return steps;
}

export function textOfDerivation(grammar: Grammar, derivation: Derivation): string {
  if (grammar.finisher) return grammar.finisher.textOf(writtenBy(derivation));
  return outputOf(derivation)
    .map((word) => grammar.symbols.text(word))
    .join(' ');
}
