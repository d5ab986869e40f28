import type { Decoder } from '../../decode/decoder';
import type { TreeForest } from '../../decode/forest';
import { CLOSE, Kind, kindOf, token, valueOf } from '../../model/grammar/rule';
import {
  errorOf,
  isHandWritten,
  isLeftOutRow,
  ruleOf,
  writtenRules,
  type WrittenRule,
} from '../causes/candidate-rules';
import { inCommon, wordTokens } from '../causes/difference';
import { COST, type SlipCosts } from '../causes/slip-costs';
import type { SlipEdge, SlipGraph } from '../causes/source-plans';
import type { WordSpan } from '../report';
import { layOver, relabelledMatches, type TreeNearMiss } from './near-miss';

// The ways to translate each node of a tree: by a rule that matches, by one that nearly does, or by a new one.

const MISSES_KEPT = 12;
/** Past this, a rule's ways of lying over a node are too many to try at two differences. */
const LONG_RULE_TOKENS = 80;
/** A longer subtree is taken into a rule only as a variable. */
const INLINED_TOKENS = 14;

/** Dropping a child and adding another in its place is one `child` difference, told as two. */
function isRoundabout({ differences: [first, second] }: TreeNearMiss): boolean {
  if (first.kind === 'order' || second.kind === 'order') return true;
  if (first.kind === 'extra') return second.kind === 'missing' && second.at === first.at + first.wants.length;
  return first.kind === 'missing' && second.kind === 'extra' && second.at === first.at;
}

/** A part of a new rule's source side. */
interface Cut {
  source: number[];
  tails: number[];
  cost: number;
}

export class TreeSlips implements SlipGraph {
  readonly roots = [0];
  private readonly edges: SlipEdge[][];
  private readonly costs: number[];
  /** By node: the cheapest way to spell it out in a new rule. */
  private readonly cuts: (Cut | undefined)[] = [];
  private readonly budget: number;
  private readonly rulesByRoot = new Map<number, WrittenRule[]>();
  private readonly inputTokens: Set<number>;

  constructor(
    private readonly decoder: Decoder,
    private readonly forest: TreeForest,
    private readonly slipCosts: SlipCosts,
  ) {
    const { nodes, tokens } = forest.matcher;
    this.budget = isHandWritten(decoder.grammar) ? 2 : 1;
    this.inputTokens = new Set(tokens);
    this.edges = nodes.map(() => []);
    this.costs = nodes.map(() => 0);
    for (let node = nodes.length - 1; node >= 0; node--) {
      decoder.checkpoint();
      this.edges[node] = this.edgesAt(node);
      this.costs[node] = Math.min(...this.edges[node].map((edge) => this.totalOf(edge)));
    }
  }

  costOf(node: number): number {
    return this.costs[node];
  }

  edgesInto(node: number): SlipEdge[] {
    return this.edges[node];
  }

  private totalOf({ cost, tails }: Pick<SlipEdge, 'cost' | 'tails'>): number {
    return tails.reduce((sum, tail) => sum + this.costs[tail], cost);
  }

  private edgesAt(node: number): SlipEdge[] {
    const [{ matcher, graph }, { slipCosts }] = [this.forest, this];
    const { firstWord, endWord, children } = matcher.nodes[node];
    const place = { span: [firstWord, endWord] satisfies WordSpan };
    const edges: SlipEdge[] = [];
    matcher.match(node, ({ layer, rules, skippable }, tails) => {
      const cost = Math.min(...rules.slice(0, 100).map((rule) => slipCosts.ofOutput(ruleOf({ layer, rule }))));
      edges.push({ cost, ofOutput: cost, tails: tails.filter((_, at) => !skippable?.includes(at)) });
    });
    if (this.decoder.settings.fallback) edges.push({ cost: Number(children.length === 0), tails: children });
    // A rule that is hidden by another shows only against an expected translation.
    const isSought = !graph.isDerivable(node) || (slipCosts.evidence.expected !== undefined && this.budget > 1);
    const misses = (isSought ? [...this.missesAt(node)] : []).map((miss): SlipEdge => {
      const [cost, ofOutput] = [slipCosts.of(miss), slipCosts.ofOutput(miss.rule)];
      return {
        cost: cost + ofOutput,
        ofOutput,
        tails: miss.tails,
        slip: () => [{ ...miss, ...place, cost }],
      };
    });
    edges.push(...misses.sort((a, b) => this.totalOf(a) - this.totalOf(b)).slice(0, MISSES_KEPT));
    for (const { source, tails, cost: size } of this.cutsAt(node)) {
      const cost = COST.newRule + size;
      edges.push({ cost, tails, slip: () => [{ root: valueOf(source[0]), source, ...place, cost }] });
    }
    return edges;
  }

  /** The cheapest, and those that spell out one child more. */
  private cutsAt(node: number): Cut[] {
    const { tokens, nodes, opened } = this.forest.matcher;
    const choices: Cut[][] = [];
    for (let at = nodes[node].from + 1; at < nodes[node].to - 1; at = opened[at] < 0 ? at + 1 : nodes[opened[at]].to) {
      const child = opened[at];
      const ways: Cut[] = [
        {
          source: [child < 0 ? tokens[at] : token(Kind.Variable, valueOf(tokens[at]))],
          tails: child < 0 ? [] : [child],
          cost: COST.newToken,
        },
      ];
      const inlined = this.cuts[child];
      // A new word is likelier to get a rule of its own, where other words with its label have one.
      const needsOwn =
        child >= 0 && this.costs[child] >= COST.newRule && this.decoder.grammar.totalsOf(valueOf(tokens[at])).rules > 0;
      const extra = (needsOwn ? COST.newRule : this.slipCosts.ofNewWord(this.costs[child] === 0)) - COST.newToken;
      if (inlined) ways.push({ ...inlined, cost: inlined.cost + extra + COST.newToken / 2 });
      choices.push(ways.sort((a, b) => this.totalOf(a) - this.totalOf(b)));
    }
    const joined = (parts: Cut[]): Cut => ({
      source: [tokens[nodes[node].from], ...parts.flatMap(({ source }) => source), CLOSE],
      tails: parts.flatMap(({ tails }) => tails),
      cost: parts.reduce((sum, { cost }) => sum + cost, 0),
    });
    const best = choices.map(([first]) => first);
    if (joined(best).source.length <= INLINED_TOKENS) this.cuts[node] = joined(best);
    const others = choices.slice(0, MISSES_KEPT).flatMap((ways, at) => ways.slice(1).map((way) => best.with(at, way)));
    return [best, ...others].map(joined);
  }

  private *missesAt(node: number): Generator<TreeNearMiss> {
    const { grammar } = this.decoder;
    const { matcher } = this.forest;
    for (const rule of this.rulesFor(valueOf(matcher.tokens[matcher.nodes[node].from]))) {
      const source = rule.store.source(rule.address);
      const ways = layOver(matcher, node, rule, source.length > LONG_RULE_TOKENS ? 1 : this.budget);
      const isExact = ways.some(({ differences }) => differences.length === 0);
      if (errorOf(rule) === undefined ? isExact : isLeftOutRow(rule) && !isExact) continue;
      for (const way of ways)
        if (way.differences.length < 2 || (inCommon(way) > 0.5 && !isRoundabout(way))) yield* this.spelledOut(way);
    }
    yield* relabelledMatches(matcher, node, grammar.labels);
  }

  /** A child that the rule lacks may go into it word for word, as a variable, or spelled out down to variables. */
  private *spelledOut(miss: TreeNearMiss): Generator<TreeNearMiss> {
    const { opened } = this.forest.matcher;
    const at = miss.differences.findIndex(
      ({ kind, place }) => (kind === 'missing' || kind === 'child') && opened[place] >= 0,
    );
    if (miss.differences.every(({ has, kind }) => kind === 'order' || has.length <= INLINED_TOKENS)) yield miss;
    if (at < 0) return;
    const difference = miss.differences[at];
    const child = opened[difference.place];
    const [variable, cut] = [
      { source: [token(Kind.Variable, valueOf(difference.has[0]))], tails: [child] },
      this.cuts[child],
    ];
    for (const { source: puts, tails } of cut?.tails.length && this.costs[child] > 0 ? [variable, cut] : [variable])
      yield {
        ...miss,
        differences: miss.differences.with(at, { ...difference, puts }),
        tails: [...miss.tails, ...tails],
      };
  }

  /** The tree rules with this root that are near enough to the input to be compared with it. */
  private rulesFor(label: number): WrittenRule[] {
    const isWithinReach = (rule: WrittenRule): boolean => {
      const source = rule.store.source(rule.address);
      if (kindOf(source[0]) !== Kind.Open) return false;
      const foreign = wordTokens([...source]).filter((code) => !this.inputTokens.has(code));
      return foreign.length <= this.budget && this.slipCosts.mayBeMeant(rule, foreign, this.inputTokens);
    };
    const rules = this.rulesByRoot.get(label) ?? [...writtenRules(this.decoder.grammar, label)].filter(isWithinReach);
    this.rulesByRoot.set(label, rules);
    return rules;
  }
}
