import { formatNumber, listOf } from '../../base/wording';
import { stepsOf, type Derivation } from '../../decode/derivation';
import { inserting, replacing } from '../../documents/edits';
import type { Grammar } from '../../model/grammar/grammar';
import { Rule } from '../../model/grammar/rule';
import { SCORE_TOLERANCE } from '../../model/grammar/scorer';
import { KnownSymbol } from '../../model/grammar/symbols';
import { literalOf } from '../../model/grammar/template';
import { isTypedByHand } from '../../syntax/dialects/dialect';
import { ruleOf, writtenRules, type WrittenRule } from '../causes/candidate-rules';
import { COST } from '../causes/slip-costs';
import { withOutputScore } from '../expectation';
import type { Proposal, Situation } from './proposal';
import { RuleEditor, type Way } from './rule-editor';
import { RuleText } from './rule-text';
import { placesOfRule } from './suite';

// Proposes other features for the rules by which an expected translation loses.

const WEIGHT_COST = {
  /** The probabilities of its source side then add up to 1. */
  complement: 0.5,
  /** A decimal point, or a sign. */
  slip: 0.7,
  other: 1,
  added: 1.2,
};

function rounded(value: number): number {
  return Number(value.toPrecision(6));
}

/** Round numbers just past a bound, and further. */
function valuesPast(bound: number, isRising: boolean, isPositive: boolean): number[] {
  const unit = isPositive ? 10 ** Math.floor(Math.log10(bound) - 1e-6) : Math.abs(bound) < 1 ? 0.5 : 1;
  const steps = isRising ? Math.floor(bound / unit + 1e-6) + 1 : Math.ceil(bound / unit - 1e-6) - 1;
  const far = isPositive ? steps * unit * (isRising ? 2 : 0.5) : (steps + (isRising ? 2 : -2)) * unit;
  return [steps * unit, far, ...(isPositive && !isRising ? [(steps * unit) / 10] : [])].map(rounded);
}

/** What the other rules with its source side leave of a probability of 1. */
function complementOf(grammar: Grammar, { layer, store, address }: WrittenRule): number {
  const [source, key] = [store.source(address).join(), store.details.get(address)?.constraint?.key];
  const rivals = [...writtenRules(grammar, store.root(address))].filter(
    (other) =>
      !(other.layer === layer && other.address === address) &&
      other.store.source(other.address).join() === source &&
      other.store.details.get(other.address)?.constraint?.key === key,
  );
  return rounded(
    rivals.reduce(
      (left, other) =>
        left - Math.exp(other.store.unpack(other.address, new Rule()).feature(KnownSymbol.Prob) ?? -Infinity),
      1,
    ),
  );
}

/** The edits that change a rule's score by more than `needed`, in its direction. */
function editsOf(
  { revision, writer, costs }: Situation,
  rule: WrittenRule,
  needed: number,
  isRising: boolean,
  message: string,
): Proposal[] {
  const editor = RuleEditor.of(revision, rule);
  if (!editor) return [];
  const [{ grammar }, { syntax, dialect }] = [writer.decoder, editor.rule];
  const compiled = rule.store.unpack(rule.address, new Rule());
  const complement = complementOf(grammar, rule);
  const proposalsFor = (name: string, old: number, write: (value: number) => Way[], isAdded = false): Proposal[] => {
    const isRatio = name === 'count' || (name === 'prob' && !dialect.isLiteral);
    const weight = grammar.weights.of(name === 'count' ? 'prob' : name);
    if (weight === 0) return [];
    const [bound, rises] = [isRatio ? old * Math.exp(needed / weight) : old + needed / weight, isRising === weight > 0];
    const options = [
      ...(name === 'prob' && complement < 1 ? [[complement, WEIGHT_COST.complement]] : []),
      ...(isAdded ? [] : [old * 10, ...(isRatio ? [] : [old / 10, -old])]).map((value) => [
        rounded(value),
        WEIGHT_COST.slip,
      ]),
      ...(isAdded && bound > 0.5 ? [0.5] : []).map((value) => [value, WEIGHT_COST.added]),
      ...valuesPast(bound, rises, isRatio).map((value, rank) => [
        name === 'prob' && isRatio ? Math.min(value, 1) : value,
        (isAdded ? WEIGHT_COST.added : WEIGHT_COST.other) + (rank + 1) / 100,
      ]),
    ];
    return options
      .filter(
        ([value]) =>
          (rises ? value - bound : bound - value) > SCORE_TOLERANCE &&
          (!isRatio || (value > 0 && (name === 'count' || value <= 1))),
      )
      .flatMap(([value, cost]) =>
        editor.proposals(write(value), editor.isNew ? cost / 10 : cost + costs.ofTouching(rule) / 2, {
          code: 'outscored',
          message,
          action: isAdded ? `Add ${name}=${value}` : `Change ${name}=${rounded(old)} to ${value}`,
        }),
      );
  };
  const terms = syntax.authored?.rule.features;
  const proposals = syntax.features.flatMap((feature, at) => {
    const name = feature.name || grammar.symbols.text(compiled.featureNames.data[at]);
    const stored = compiled.feature(grammar.symbols.intern(name));
    const term = terms?.find(({ start }) => start === feature.start);
    const write = (value: number): Way[] =>
      term && literalOf(term.pieces) === undefined
        ? editor.retext(term, `${name}=${value}`)
        : [{ changes: [replacing(feature.value, String(value))], cost: 0 }];
    return stored === undefined
      ? []
      : proposalsFor(name, name === 'prob' && !dialect.isLiteral ? Math.exp(stored) : stored, write);
  });
  if (syntax.features.some(({ name }) => name === 'prob' || name === 'count') || !isTypedByHand(dialect))
    return proposals;
  const lead = syntax.featuresStart < 0 ? dialect.featureLead : ' ';
  return [
    ...proposals,
    ...proposalsFor(
      'prob',
      1,
      (value) => [{ changes: [inserting(syntax.end, `${lead}prob=${value}`)], cost: 0 }],
      true,
    ),
  ];
}

export function weightEdits(situation: Situation, wanted: Derivation, winner: Derivation): Proposal[] {
  const { writer } = situation;
  const gap = Math.max(0, winner.score - withOutputScore(writer.decoder, wanted).score);
  const uses = new Map<string, { rule: WrittenRule; count: number }>();
  for (const [derivation, sign] of [
    [wanted, 1],
    [winner, -1],
  ] as const)
    for (const rule of stepsOf(derivation).map(ruleOf)) {
      const key = `${placesOfRule(rule).join()} ${rule.address}`;
      uses.set(key, { rule, count: (uses.get(key)?.count ?? 0) + sign });
    }
  const names = (sign: number): string =>
    listOf(
      [...uses.values()].filter(({ count }) => count * sign > 0).map(({ rule }) => writer.ruleName(rule)),
      3,
    );
  const margin = gap > SCORE_TOLERANCE ? `is ${formatNumber(gap, 4)} behind` : 'is tied with';
  const contrast = names(1) && names(-1) ? ` It uses ${names(1)} where the best uses ${names(-1)}.` : '';
  return [...uses.values()].flatMap(({ rule, count }, at) => {
    const message = `${writer.ruleName(rule)} scores too ${count > 0 ? 'low' : 'high'}, so the expected translation ${margin} the best.${contrast}`;
    // Of the rules that one derivation has alone, the highest is the one that competes.
    const depth = [...uses.values()].slice(0, at).filter((other) => other.count * count > 0).length;
    const edits = count === 0 ? [] : editsOf(situation, rule, gap / count, count > 0, message);
    return edits.map((edit) => ({ ...edit, cost: edit.cost + (Math.sign(depth) * COST.newToken) / 2 }));
  });
}

/** A new rule that takes over examples which were right may only need to score lower. */
export function weightsOfNewRules({ revision }: Situation): Proposal[] {
  return [...revision.amendments.values()].flatMap((rule) => {
    if (!(rule instanceof RuleText) || !rule.isNew || rule.syntax.features.length > 0 || !isTypedByHand(rule.dialect))
      return [];
    return [0.5, 0.1].map((value) => ({
      corrections: [
        {
          amendment: rule.withText(`${rule.text}${rule.dialect.featureLead}prob=${value}`),
          finding: { code: 'no-rule', action: '' },
        },
      ],
      cost: (1 - value) / 10,
    }));
  });
}
