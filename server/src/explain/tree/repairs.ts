import type { Decoder } from '../../decode/decoder';
import type { TreeForest } from '../../decode/forest';
import { Kind, kindOf, valueOf } from '../../model/grammar/rule';
import { errorOf, isHandWritten, isLeftOutRow, writtenRules, type WrittenRule } from '../causes/candidate-rules';
import { inCommon, isRebracketed } from '../causes/difference';
import { COST, type RepairCosts } from '../causes/repair-cost';
import { layOver, relabelledMatches, type TreeDifference, type TreeNearMiss } from './near-miss';

/** A way to translate a node: by a rule that matches, a rule that nearly does, or (with no rule) a new one. */
export interface Option {
  node: number;
  rule?: WrittenRule;
  /** Absent if the rule matches as it is. */
  miss?: TreeNearMiss;
  tails: number[];
  cost: number;
  /** With the least cost of each tail. */
  total: number;
}

const MISSES_KEPT = 6;
/** Past this, a rule's ways of lying over a node are too many to try at two differences. */
const LONG_RULE_TOKENS = 80;
const TREE_COST = {
  /** For each word of an untranslatable child that a changed rule would have to take in. */
  swallowedWord: 0.6,
  /** A node that some rule matches is seldom the one at fault. */
  matchedNode: 0.3,
  /** For the second of two rules that both want another label on one node. */
  sameLabel: 0.1,
};

export function isChange({ rule, miss }: Option): boolean {
  return !rule || miss !== undefined;
}

/** Dropping a child and adding another in its place is one `child` difference, told as two. */
function isRoundabout({ differences: [first, second] }: TreeNearMiss): boolean {
  if (first.kind === 'extra') return second.kind === 'missing' && second.at === first.at + first.wants.length;
  return first.kind === 'missing' && second.kind === 'extra' && second.at === first.at;
}

/** The cheapest changes to the grammar that give a tree a translation: Viterbi over rules and near misses. */
export class TreeRepairs {
  /** By node, best first. Empty for a node that has a translation. */
  private readonly options: Option[][];
  private readonly budget: number;
  private readonly rulesByRoot = new Map<number, WrittenRule[]>();

  constructor(
    private readonly decoder: Decoder,
    private readonly forest: TreeForest,
    private readonly scale: RepairCosts,
    private readonly inputTokens: ReadonlySet<number>,
  ) {
    const { graph, matcher } = forest;
    this.budget = isHandWritten(decoder.grammar) ? 2 : 1;
    this.options = matcher.nodes.map(() => []);
    for (let node = matcher.nodes.length - 1; node >= 0; node--) {
      decoder.checkpoint();
      if (!graph.isDerivable(node)) this.options[node] = this.optionsAt(node);
    }
  }

  /** The options that the best repair is made of, parents first. */
  best(): Option[] {
    const chosen = [this.options[this.forest.root][0]];
    for (const { tails } of chosen) for (const tail of tails) chosen.push(...this.options[tail].slice(0, 1));
    return chosen;
  }

  /** Every change, by how much more the best repair that makes it costs than the best of all. */
  ranked(): { option: Option; excess: number }[] {
    const excesses = this.options.map((_, node) => (node === this.forest.root ? 0 : Infinity));
    const changes = this.options.flatMap((options, node) =>
      options.flatMap((option) => {
        const excess = excesses[node] + option.total - options[0].total;
        for (const tail of option.tails) excesses[tail] = Math.min(excesses[tail], excess);
        return isChange(option) ? [{ option, excess }] : [];
      }),
    );
    return changes.sort((a, b) => a.excess - b.excess);
  }

  private least(node: number): number {
    return this.options[node].at(0)?.total ?? 0;
  }

  private option(node: number, tails: number[], cost: number, rule?: WrittenRule, miss?: TreeNearMiss): Option {
    return { node, rule, miss, tails, cost, total: tails.reduce((sum, tail) => sum + this.least(tail), cost) };
  }

  private optionsAt(node: number): Option[] {
    const { matcher } = this.forest;
    const matches: Option[] = [];
    matcher.match(node, ({ layer, rules: [address] }, tails) =>
      matches.push(this.option(node, [...tails], 0, { layer, store: layer.store, address })),
    );
    const byRule = new Map<WrittenRule, Option>();
    for (const miss of this.missesAt(node)) {
      const option = this.option(node, miss.tails, this.costOf(miss, matches.length > 0), miss.rule, miss);
      if (option.total < (byRule.get(miss.rule)?.total ?? Infinity)) byRule.set(miss.rule, option);
    }
    const byTotal = (a: Option, b: Option): number => a.total - b.total;
    const misses = [...byRule.values()].sort(byTotal).slice(0, MISSES_KEPT);
    return [...matches, ...misses, this.option(node, matcher.nodes[node].children, COST.newRule)].sort(byTotal);
  }

  private *missesAt(node: number): Generator<TreeNearMiss> {
    const { grammar } = this.decoder;
    const { matcher } = this.forest;
    for (const rule of this.rulesFor(valueOf(matcher.tokens[matcher.nodes[node].from]))) {
      const source = rule.store.source(rule.address);
      const ways = layOver(matcher, node, rule, source.length > LONG_RULE_TOKENS ? 1 : this.budget);
      if (errorOf(rule) === undefined && ways.some(({ differences }) => differences.length === 0)) continue;
      if (isLeftOutRow(rule) && ways.every(({ differences }) => differences.length > 0)) continue;
      yield* ways.filter((way) => way.differences.length < 2 || (inCommon(way) > 0.5 && !isRoundabout(way)));
    }
    yield* relabelledMatches(matcher, node, grammar.labels);
  }

  /** The tree rules with this root. In a table, only those with at most one word that the input lacks. */
  private rulesFor(label: number): WrittenRule[] {
    const isWithinReach = ({ store, address }: WrittenRule): boolean => {
      const source = store.source(address);
      let foreign = 0;
      for (const code of source) if (kindOf(code) === Kind.Word && !this.inputTokens.has(code)) foreign++;
      return kindOf(source[0]) === Kind.Open && (this.budget > 1 || foreign <= 1);
    };
    const rules = this.rulesByRoot.get(label) ?? [...writtenRules(this.decoder.grammar, label)].filter(isWithinReach);
    this.rulesByRoot.set(label, rules);
    return rules;
  }

  private costOf(miss: TreeNearMiss, isMatched: boolean): number {
    const own = this.scale.of(miss) + (isMatched && miss.differences.length > 0 ? TREE_COST.matchedNode : 0);
    return miss.differences.reduce((sum, difference) => sum + this.costBelow(difference), own);
  }

  /** What a difference means for the node that it is about. */
  private costBelow({ kind, wants, has, place }: TreeDifference): number {
    const node = this.forest.matcher.opened[place];
    if (node < 0) return 0;
    const { firstWord, endWord } = this.forest.matcher.nodes[node];
    if (kind === 'missing' || (kind === 'child' && !isRebracketed(wants, has)))
      return Math.min(this.least(node), TREE_COST.swallowedWord * (endWord - firstWord));

    const below = this.options[node].at(0);
    const [inner] = below?.miss?.differences ?? [];
    const isOneSlip =
      kindOf(wants[0]) === Kind.Variable && inner?.kind === 'root' && valueOf(inner.wants[0]) === valueOf(wants[0]);
    return below && kind === 'label' && isOneSlip ? Math.min(0, TREE_COST.sameLabel - below.cost) : 0;
  }
}
