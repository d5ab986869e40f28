import type { Decoder } from '../../decode/decoder';
import type { TreeForest } from '../../decode/forest';
import { Kind, kindOf, monotoneRule, Rule, token, valueOf } from '../../model/grammar/rule';
import { variableNames } from '../../syntax/rules/rule-writer';
import type { CauseWriter } from '../causes/cause-writer';
import { ALTERNATIVES, distinctCauses, type Diagnosis } from '../causes/diagnosis';
import { borrowTarget, wordTokens } from '../causes/difference';
import type { Evidence } from '../causes/evidence';
import { RepairCosts } from '../causes/repair-cost';
import { blockedNodes } from '../fragments';
import type { Cause, Fragment } from '../report';
import type { TreeNearMiss } from './near-miss';
import { isChange, TreeRepairs, type Option } from './repairs';

const MOST_CULPRITS = 10;
/** A second skeleton with more words than this would be a rule for one sentence. */
const SKELETON_WORDS = 4;

/** The rule that copies the node down to the given nodes, which become its variables. */
function fragmentRule({ matcher }: TreeForest, node: number, isVariable: (node: number) => boolean): Rule {
  const { tokens, nodes, opened } = matcher;
  const { from, to } = nodes[node];
  const source = [tokens[from]];
  for (let at = from + 1; at < to;) {
    const isCut = opened[at] >= 0 && isVariable(opened[at]);
    source.push(isCut ? token(Kind.Variable, valueOf(tokens[at])) : tokens[at]);
    at = isCut ? nodes[opened[at]].to : at + 1;
  }
  return monotoneRule(valueOf(tokens[from]), source);
}

/** The node or word that a near miss is about. */
export function placeOfMiss({ matcher }: TreeForest, writer: CauseWriter, node: number, miss: TreeNearMiss): Fragment {
  const { tokens, nodes, opened } = matcher;
  const difference = miss.differences.at(0);
  if (!difference) return writer.node(node);
  const { place, kind } = difference;
  if (kind === 'extra') return writer.node(nodes.findLastIndex(({ from, to }) => from < place && place < to));
  if (opened[place] >= 0) return writer.node(opened[place]);
  const word = tokens.slice(0, place).filter((code) => kindOf(code) === Kind.Word).length;
  return writer.words([word, word + 1]);
}

/** `x2`, for the variable of a matching rule that binds the node. */
export function variableFor(decoder: Decoder, { rule, tails }: Pick<Option, 'rule' | 'tails'>, node: number): string {
  const unpacked = rule?.store.unpack(rule.address, new Rule()) ?? new Rule();
  return variableNames(unpacked, decoder.grammar.symbols)[tails.indexOf(node)];
}

export function diagnoseTree(forest: TreeForest, writer: CauseWriter, evidence: Evidence): Diagnosis {
  const { decoder } = writer;
  const { graph, matcher } = forest;
  const inputTokens = new Set(matcher.tokens);
  const scale = new RepairCosts(decoder, evidence, inputTokens);
  const repairs = new TreeRepairs(decoder, forest, scale, inputTokens);
  const blocked = blockedNodes(forest);

  function causeOf({ node, miss, tails }: Option): Cause {
    const place = miss ? placeOfMiss(forest, writer, node, miss) : writer.node(node);
    const cause = miss
      ? writer.nearMiss(miss, place, scale.unknown(miss))
      : writer.cause('no-rule', `No rule matches ${writer.name(place)}, and none comes close.`, place);
    // Where rules match on the way down to the difference, a smaller rule will do.
    const at = miss?.differences.at(0)?.place ?? -1;
    const gap =
      blocked.find((inner) => inner > node && matcher.nodes[inner].from <= at && at < matcher.nodes[inner].to) ?? node;
    // What the close rule binds without a difference has a cause of its own, if it needs one.
    const bound = tails.filter((tail) => miss?.differences.every((each) => matcher.opened[each.place] !== tail));
    const rules = [
      fragmentRule(forest, gap, (inner) => graph.isDerivable(inner) || bound.includes(inner)),
      fragmentRule(forest, gap, () => true),
    ];
    if (!miss) rules.reverse();
    else if (gap === node) borrowTarget(rules[0], miss);
    const skeletons = rules.filter(
      ({ source }, index) => index === 0 || wordTokens([...source.view()]).length <= SKELETON_WORDS,
    );
    return { ...cause, skeletons: writer.skeletons(...skeletons) };
  }

  const best = repairs.best();
  const changes = best.filter(isChange).sort((a, b) => a.cost - b.cost || a.node - b.node);
  const shown = changes.slice(0, MOST_CULPRITS).map(causeOf);
  const others = repairs
    .ranked()
    .filter(({ option, excess }) => option.miss && excess <= ALTERNATIVES.excess && !changes.includes(option))
    .filter(({ option }) => !option.miss || scale.unknownWordIn(option.miss) === undefined)
    .slice(0, ALTERNATIVES.count)
    .map(({ option }) => causeOf(option));

  const [{ node: culprit }] = changes;
  const caller = best.find((option) => !isChange(option) && option.tails.includes(culprit));
  const stuck = (caller?.rule ? [caller.rule] : []).map((rule) => {
    const place = writer.node(culprit);
    const variable = variableFor(decoder, { rule, tails: caller?.tails ?? [] }, culprit);
    const message = `${writer.ruleName(rule)} matches, but its variable ${variable}, ${writer.name(place)}, has no translation.`;
    return writer.cause('stuck-variable', message, place, rule);
  });

  const patches = changes.map(({ node, tails }, index) => ({
    rule: fragmentRule(forest, node, (inner) => tails.includes(inner)),
    cause: shown[Math.min(index, shown.length - 1)],
  }));
  return { causes: distinctCauses([...shown, ...others, ...stuck]), patches };
}
