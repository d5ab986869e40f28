import { LimitError, type Checkpoint } from '../base/cancellation';
import { foldSpelling } from '../base/escapes';
import { limits } from '../base/limits';
import { plural } from '../base/wording';
import type { RuleGroup } from '../model/grammar/grammar';
import { Kind, kindOf, token, valueOf } from '../model/grammar/rule';
import type { RuleAddress } from '../model/grammar/rule-store';
import type { SymbolTable } from '../model/grammar/symbols';
import type { Derivation } from './derivation';
import type { Hypergraph } from './hypergraph';
import { outputStarts, type Bounds } from './output-starts';

/** By the position in the target at which they end. */
type Endings<T> = Map<number, T>;

interface FittingRule {
  rule: RuleAddress;
  score: number;
  side: number[];
}

/** A target side matched so far, as its last variable. */
interface Progress {
  score: number;
  variable?: number;
  child?: Derivation;
  previous?: Progress;
}

/** An entry of the chart costs as much as laying so many target sides. */
const ENTRY_COST = 8;
/** The parts only help to explain, so they get a smaller share of the limit. */
const PARTS_COST = 3;

export function tooManyComparisons(): LimitError {
  return new LimitError(
    `Comparing this translation with the input's derivations takes more than the limit of ${plural(limits.expectationSteps, 'step')}. Use a shorter example, or set a span limit.`,
  );
}

/** Viterbi search for the derivations whose output is a given string: a chart over hypergraph nodes and target spans. */
export class ConstrainedSearch {
  /** Tails before heads. */
  readonly nodes: number[];
  /** The words as tokens. */
  readonly target: number[];
  /** By node, then by start. A node that writes no stretch of the target is absent. */
  private readonly chart = new Map<number, (Endings<Derivation> | undefined)[]>();
  private readonly fitting = new Map<RuleGroup, FittingRule[]>();
  private readonly vocabulary: Set<number>;
  /** By spelling, folded: the token that stands for it in the target. */
  private readonly spellings = new Map<string, number>();
  private steps = 0;

  constructor(
    readonly graph: Hypergraph,
    readonly root: number,
    words: readonly number[],
    private readonly symbols: SymbolTable,
    private readonly checkpoint: Checkpoint,
    /** Whether to find the stretches of the target that parts write, also where those lead to no whole. */
    private readonly findsParts = false,
  ) {
    for (const word of words.toReversed()) this.spellings.set(foldSpelling(symbols.text(word)), token(Kind.Word, word));
    this.target = words.map((word) => this.spelled(token(Kind.Word, word)));
    this.vocabulary = new Set(this.target);
    this.nodes = graph.nodesBelow(root);
    const { length } = words;
    const starts = findsParts ? undefined : outputStarts(graph, this.nodes, length, (group) => this.rulesOf(group));
    for (const node of this.nodes) {
      checkpoint();
      const bounds = starts ? starts.get(node) : { least: 0, most: length };
      if (bounds) for (const edge of graph.edgesInto(node)) this.applyEdge(node, edge, bounds);
    }
  }

  /** The best derivation of the whole target, if it has one. */
  get best(): Derivation | undefined {
    return this.from(this.root, 0)?.get(this.target.length);
  }

  from(node: number, start: number): Endings<Derivation> | undefined {
    return this.chart.get(node)?.[start];
  }

  writesSomeStretch(node: number): boolean {
    return this.chart.has(node);
  }

  /** A rule's target side, with its words as the target spells them. */
  sideOf({ layer }: RuleGroup, rule: RuleAddress): number[] {
    return layer.store.target(rule).map((code) => this.spelled(code));
  }

  /** The words of a target side that the target lacks. */
  foreignWords(side: number[]): number[] {
    return side.filter((code) => kindOf(code) === Kind.Word && !this.vocabulary.has(code));
  }

  /** The most words at the start of the target that some translation starts with. */
  longestPrefix(): number {
    const { graph, target } = this;
    /** By node and start: how far some output of the node agrees with the target. */
    const reaches = new Map<number, number[]>();
    for (const node of this.nodes) {
      this.checkpoint();
      const reach = [...target.keys(), target.length];
      for (const edge of graph.edgesInto(node)) {
        const group = graph.group(edge);
        for (const side of group.rules.map((rule) => this.sideOf(group, rule))) {
          for (let start = 0; start < target.length; start++) {
            this.match(edge, side, start, 0, (at, tail) => {
              reach[start] = Math.max(reach[start], tail === undefined ? at : (reaches.get(tail)?.[at] ?? at));
            });
          }
        }
      }
      reaches.set(node, reach);
    }
    return reaches.get(this.root)?.[0] ?? 0;
  }

  private spend(steps: number): void {
    this.steps += this.findsParts ? PARTS_COST * steps : steps;
    if (this.steps > limits.expectationSteps) throw tooManyComparisons();
  }

  private spelled(code: number): number {
    if (kindOf(code) !== Kind.Word) return code;
    return this.spellings.get(foldSpelling(this.symbols.text(valueOf(code)))) ?? code;
  }

  private applyEdge(node: number, edge: number, { least, most }: Bounds): void {
    const { graph } = this;
    for (let i = 0; i < graph.arity(edge); i++) if (!this.chart.has(graph.tail(edge, i))) return;
    const group = graph.group(edge);
    for (const { rule, score, side } of this.rulesOf(group)) {
      for (let start = least; start <= most; start++) {
        // Most starts fail at once, and are spared a search.
        const [first] = side;
        if (
          side.length > 0 &&
          !(kindOf(first) === Kind.Word
            ? this.target[start] === first
            : this.from(graph.tail(edge, valueOf(first)), start))
        )
          continue;
        for (const [end, last] of this.match(edge, side, start, score + graph.ownScore(edge))) {
          if (last.score <= (this.from(node, start)?.get(end)?.score ?? -Infinity)) continue;
          this.spend(ENTRY_COST);
          const children = new Array<Derivation>(graph.arity(edge));
          for (let step: Progress | undefined = last; step?.child; step = step.previous)
            children[step.variable ?? 0] = step.child;
          const row = this.chart.get(node) ?? [];
          this.chart.set(node, row);
          (row[start] ??= new Map()).set(end, {
            node,
            layer: group.layer,
            rule,
            children,
            score: last.score,
            parse: graph.parse(edge),
          });
        }
      }
    }
  }

  /** Lays a target side over the target from `start`. `reached` hears of each position, and of the tail that would go on there. */
  private match(
    edge: number,
    side: number[],
    start: number,
    score: number,
    reached?: (at: number, tail?: number) => void,
  ): Endings<Progress> {
    this.spend(1);
    let frontier: Endings<Progress> = new Map([[start, { score }]]);
    for (let i = 0; i < side.length && frontier.size > 0; i++) {
      const next: Endings<Progress> = new Map();
      const variable = valueOf(side[i]);
      for (const [at, previous] of frontier) {
        if (kindOf(side[i]) === Kind.Word) {
          if (this.target[at] !== side[i]) continue;
          next.set(at + 1, previous);
          reached?.(at + 1);
          continue;
        }
        const tail = this.graph.tail(edge, variable);
        reached?.(at, tail);
        for (const [end, child] of this.from(tail, at) ?? []) {
          const sum = previous.score + child.score;
          if (sum > (next.get(end)?.score ?? -Infinity)) next.set(end, { score: sum, variable, child, previous });
        }
      }
      frontier = next;
    }
    return frontier;
  }

  private rulesOf(group: RuleGroup): FittingRule[] {
    let rules = this.fitting.get(group);
    if (!rules) {
      rules = group.rules
        .map((rule, index) => ({ rule, score: group.scores[index], side: this.sideOf(group, rule) }))
        .filter(({ side }) => this.foreignWords(side).length === 0);
      this.fitting.set(group, rules);
    }
    return rules;
  }
}
