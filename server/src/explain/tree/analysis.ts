import { listOf, quote } from '../../base/wording';
import type { Decoder } from '../../decode/decoder';
import type { TreeForest } from '../../decode/forest';
import type { LabelClash } from '../../decode/tree/target-labels';
import type { RuleGroup } from '../../model/grammar/grammar';
import { Kind, kindOf, Rule } from '../../model/grammar/rule';
import type { Tree } from '../../model/tree/tree';
import { variableNames } from '../../syntax/rules/rule-writer';
import {
  isClose,
  isTreeRule,
  translatedParts,
  unmatchedNodes,
  type ForestAnalysis,
  type RuleFinding,
} from '../causes/analysis';
import { ruleOf, type WrittenRule } from '../causes/candidate-rules';
import type { CauseWriter } from '../causes/cause-writer';
import { diagnosePlans } from '../causes/plan-causes';
import { SlipCosts } from '../causes/slip-costs';
import { plansIn, type Plan } from '../causes/source-plans';
import { wordsIn } from '../fragments';
import type { Cause, Fragment } from '../report';
import { layOver, type TreeNearMiss } from './near-miss';
import { TreeSlips } from './slips';

function translatedNodes({ graph, matcher }: TreeForest): number[] {
  let coveredTo = 0;
  return matcher.nodes.flatMap(({ from, to }, node) => {
    if (from < coveredTo || !graph.isDerivable(node)) return [];
    coveredTo = to;
    return [node];
  });
}

/** The first rule that failed a node only by its target labels, if the tree translates without them. */
function decisiveClash(decoder: Decoder, { graph, clashes, matcher }: TreeForest): LabelClash | undefined {
  if (clashes.length === 0) return undefined;
  const free = decoder.varied({ targetLabels: false, binarize: 'none' }).decodeTree(matcher.nodes[0].tree);
  return free.graph.isDerivable(free.root) ? clashes.find(({ node }) => !graph.isDerivable(node)) : undefined;
}

/** The cause, if the tree translates when it is binarized in another way. */
function binarizationCauses(tree: Tree, forest: TreeForest, writer: CauseWriter): Cause[] {
  const { decoder } = writer;
  const binarize = (['none', 'right', 'left'] as const).find((direction) => {
    const varied =
      direction === decoder.settings.binarize ? undefined : decoder.varied({ binarize: direction }).decodeTree(tree);
    return varied?.graph.isDerivable(varied.root);
  });
  const message = `The rules fit this tree with binarize set to ${binarize}, but it is ${decoder.settings.binarize}. Change the setting.`;
  return binarize ? [writer.cause('needs-binarization', message, writer.node(forest.root))] : [];
}

function labelClashCause({ group, tail, wanted }: LabelClash, { graph }: TreeForest, writer: CauseWriter): Cause {
  const { symbols } = writer.decoder.grammar;
  const rule = ruleOf({ layer: group.layer, rule: group.rules[0] });
  const own = new Set(graph.edgesInto(tail).map((edge) => symbols.text(graph.group(edge).targetLabels?.[0] ?? wanted)));
  const place = writer.node(tail);
  const message = `${writer.ruleName(rule)} wants ${writer.name(place)} with the target label ${symbols.text(wanted)}, but its translations have ${listOf([...own])}.`;
  return writer.cause('target-label', message, place, rule);
}

function* missesInTree(forest: TreeForest, writer: CauseWriter, rule: WrittenRule): Generator<RuleFinding> {
  const { graph, matcher } = forest;
  for (const node of matcher.nodes.keys()) {
    const ways = layOver(matcher, node, rule, 1);
    const exact = ways.find(({ differences }) => differences.length === 0);
    const stuck = exact?.tails.find((tail) => !graph.isDerivable(tail));
    const miss = exact ? undefined : ways.find((way) => isClose(writer.decoder, way));
    if (exact && stuck !== undefined) {
      const message = `It matches, but its variable ${variableFor(writer.decoder, exact, stuck)}, ${writer.name(writer.node(stuck))}, has no translation.`;
      yield { outcome: 'stuck', place: writer.node(node), message };
    } else if (miss)
      yield {
        outcome: 'near',
        place: placeOfMiss(forest, writer, node, miss),
        message: `It ${writer.differences(miss)}.`,
      };
  }
}

export function treeAnalysis(forest: TreeForest, writer: CauseWriter): ForestAnalysis {
  const { decoder } = writer;
  const plans = (costs: SlipCosts): Plan[] => plansIn(new TreeSlips(decoder, forest, costs));
  return {
    failure() {
      const [parts, clash] = [translatedParts(writer, translatedNodes(forest)), decisiveClash(decoder, forest)];
      if (!clash) return unmatchedNodes(writer, parts);
      const [place, wanted] = [writer.node(clash.tail), decoder.grammar.symbols.text(clash.wanted)];
      const message = `No translation of ${place.label} ${quote(wordsIn(forest, place.span))} has the target label ${wanted}.`;
      return { message, blocked: [place], parts };
    },
    plans,
    diagnose(input, _, evidence) {
      const clash = decisiveClash(decoder, forest);
      if (clash) return { causes: [labelClashCause(clash, forest, writer)], patches: [] };
      const { causes, patches } = diagnosePlans(writer, input, plans(new SlipCosts(decoder, evidence, true, false)));
      return { causes: [...(input.tree ? binarizationCauses(input.tree, forest, writer) : []), ...causes], patches };
    },
    nearMisses: (rule) => (isTreeRule(rule) ? [...missesInTree(forest, writer, rule)] : []),
    rulesAtRoot() {
      const [{ graph, matcher }, found] = [forest, new Map<RuleGroup, boolean>()];
      matcher.match(0, (group, tails) => found.set(group, !tails.every((tail) => graph.isDerivable(tail))));
      return found;
    },
  };
}

/** The node or word that a near miss is about. */
function placeOfMiss({ matcher }: TreeForest, writer: CauseWriter, node: number, miss: TreeNearMiss): Fragment {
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
function variableFor(decoder: Decoder, { rule, tails }: Pick<TreeNearMiss, 'rule' | 'tails'>, node: number): string {
  const unpacked = rule.store.unpack(rule.address, new Rule());
  return variableNames(unpacked, decoder.grammar.symbols)[tails.indexOf(node)];
}
