import { LimitError } from '../base/cancellation';
import { limits } from '../base/limits';
import { matchesPattern } from '../base/word-pattern';
import { plural } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { withoutCapital } from '../decode/text/typed-text';
import {
  canBeEmpty,
  tokensIn,
  variantCount,
  variantsOf,
  type Constraint,
  type Pattern,
} from '../model/grammar/details';
import type { Grammar } from '../model/grammar/grammar';
import { layerOf, type Layer } from '../model/grammar/layer';
import { CLOSE, Kind, kindOf, monotoneRule, Rule, token, valueOf } from '../model/grammar/rule';
import type { RuleAddress } from '../model/grammar/rule-store';
import { CLASS } from '../model/grammar/weights';

// A grammar's rules as they are used to make pairs.

export interface Production {
  layer: Layer;
  address: RuleAddress;
  /** Its source side. Any choices in it are of words alone. */
  pattern: Pattern;
  target: number[];
  /** In how many ways its choices can be made. */
  ways: number;
  /** Among the rules of its label. */
  probability: number;
  /** For an open class: its pattern, and the words that stand for it. */
  open?: { pattern: string; words: number[] };
}

/** The productions that look alike to the rules around them. */
export interface Shape {
  root: number;
  variables: number[];
  constraint?: Constraint;
  isUnary: boolean;
  productions: Production[];
}

/** A choice that decides a label, or whether the rule is unary or empty, is made beforehand. */
function patternsOf({ store }: Layer, address: RuleAddress): Pattern[] {
  const pattern = store.details.get(address)?.pattern;
  if (!pattern) return [[...store.source(address)]];
  const needed = pattern.filter((item) => !canBeEmpty(item));
  const isOfWords = pattern.every(
    (item) => typeof item === 'number' || tokensIn([item]).every((code) => kindOf(code) === Kind.Word),
  );
  if (isOfWords && (needed.length > 1 || tokensIn(needed).some((code) => kindOf(code) === Kind.Word))) return [pattern];
  if (variantCount(pattern) > limits.variants)
    throw new LimitError(
      `The rule on line ${store.line(address) + 1} can be chosen in more than the limit of ${plural(limits.variants, 'way')}. Split it.`,
    );
  return variantsOf(pattern, limits.variants).filter(({ length }) => length > 0);
}

/** A variable that a tree rule deletes needs no rule, but it does need a subtree. */
function standInsFor(grammar: Grammar, layers: readonly Layer[]): Layer {
  const labels = layers.flatMap(({ store }) =>
    [...store.details].flatMap(([address, { skippable = [] }]) => {
      const variables =
        skippable.length > 0 ? store.source(address).filter((code) => kindOf(code) === Kind.Variable) : [];
      return skippable.map((index) => valueOf(variables[index]));
    }),
  );
  const { symbols } = grammar;
  const lacking = [...new Set(labels)].filter((label) => grammar.totalsOf(label).rules === 0);
  const rules = lacking.map((label) =>
    monotoneRule(SKIPPED - label, [
      token(Kind.Open, label),
      token(Kind.Word, symbols.intern(`<${symbols.text(label)}>`)),
      CLOSE,
    ]),
  );
  return layerOf(rules);
}

/** Less a label, it is the label of a node that is deleted and has no rule. */
const SKIPPED = -1;

/** `words` are those of the examples, from which open classes are filled. */
export function shapesOf({ grammar, glue }: Decoder, words: readonly string[]): Shape[] {
  const { symbols, scorer, weights, hasTreeRules } = grammar;
  const [shapes, totals, rule] = [new Map<string, Shape>(), new Map<number, Production[]>(), new Rule()];
  for (const layer of [
    ...grammar.layers,
    ...(glue && !hasTreeRules ? [glue] : []),
    standInsFor(grammar, grammar.layers),
  ])
    for (const address of layer.store.addresses.view()) {
      const { root, details, isTree } = layer.store.unpack(address, rule);
      if (isTree !== hasTreeRules) continue;
      // A class is scored down so that known words win, which says nothing of how common its words are.
      const score =
        scorer.score(rule) -
        (details?.wordPattern === undefined ? 0 : weights.of(CLASS) * (rule.feature(symbols.intern(CLASS)) ?? 0));
      const [target, patterns] = [[...rule.target.view()], patternsOf(layer, address)];
      for (const pattern of patterns) {
        const variables = pattern
          .flatMap((item) => (typeof item === 'number' && kindOf(item) === Kind.Variable ? valueOf(item) : []))
          .map((label, index) =>
            details?.skippable?.includes(index) && grammar.totalsOf(label).rules === 0 ? SKIPPED - label : label,
          );
        const [constraint, isUnary] = [details?.constraint, variables.length === 1 && pattern.length === 1];
        const key = `${root} ${variables.join()} ${isUnary} ${constraint?.key}`;
        const production: Production = {
          layer,
          address,
          pattern,
          target,
          ways: variantCount(pattern),
          probability: score - Math.log(patterns.length),
        };
        if (details?.wordPattern !== undefined) production.open = classOf(grammar, root, details.wordPattern, words);
        shapes
          .set(key, shapes.get(key) ?? { root, variables, constraint, isUnary, productions: [] })
          .get(key)
          ?.productions.push(production);
        totals
          .set(root, totals.get(root) ?? [])
          .get(root)
          ?.push(production);
      }
    }
  for (const productions of totals.values()) {
    const best = productions.reduce((most, { probability }) => Math.max(most, probability), -Infinity);
    let sum = 0;
    for (const production of productions)
      sum += production.probability = best === -Infinity ? 1 : Math.exp(production.probability - best);
    for (const production of productions) production.probability /= sum;
  }
  return [...shapes.values()];
}

function classOf(grammar: Grammar, label: number, pattern: string, words: readonly string[]): Production['open'] {
  const { symbols } = grammar;
  const fitting = words.filter(
    (word) =>
      !grammar.hasWord(word) &&
      !grammar.hasWord(withoutCapital(word)) &&
      matchesPattern(pattern, word.normalize('NFC')),
  );
  return {
    pattern,
    words: (fitting.length > 0 ? fitting : [`<${symbols.text(label)}>`]).map((word) =>
      token(Kind.Word, symbols.intern(word)),
    ),
  };
}
