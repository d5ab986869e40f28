import { LimitError, type Checkpoint } from '../base/cancellation';
import { UserError } from '../base/errors';
import { Heap } from '../base/heap';
import { limits } from '../base/limits';
import { wordsOfText } from '../base/wording';
import { sentenceGoalOf, type Decoder } from '../decode/decoder';
import { CLASH, OPEN, type Application, type Attributes, type Reading } from '../model/grammar/attributes';
import type { Grammar } from '../model/grammar/grammar';
import { unaryComponents, type Component } from '../model/grammar/unary-graph';
import { shapesOf, type Production, type Shape } from './productions';

// All the derivations of a grammar, as a hypergraph that may have cycles. As in decode/agreement.ts, a label is split by
// what its derivations leave open of their attributes, so every path through the graph agrees, and none is a dead end.

export interface LanguageEdge {
  productions: Production[];
  /** The sum of theirs. */
  probability: number;
  tails: number[];
}

/** Some of a label's derivations: their state, and the labels of a unary cycle that they end in. */
interface Outcome {
  state: number;
  chain: string;
}

/** A tail is named by what its rule reads of it. Its chain matters only to a unary rule within a cycle. */
interface View {
  label: number;
  reading: Reading;
  state: number;
  chain?: string;
}

interface Way extends Outcome {
  shape: Shape;
  tails: View[];
}

class Splitter {
  readonly ways = new Map<Shape, Way[]>();
  private readonly outcomes = new Map<number, Map<string, Outcome>>();
  private readonly cycles: Map<number, Component>;
  private steps = 0;

  constructor(
    shapes: Shape[],
    private readonly attributes: Attributes,
    private readonly checkpoint: Checkpoint,
  ) {
    this.cycles = unaryComponents(
      shapes.flatMap(({ isUnary, variables, root }) => (isUnary ? { from: variables[0], to: root } : [])),
    );
    const users = new Map<number, Shape[]>();
    for (const shape of shapes)
      for (const label of new Set(shape.variables))
        users
          .set(label, users.get(label) ?? [])
          .get(label)
          ?.push(shape);
    const pending = new Set(shapes.filter(({ variables }) => variables.length === 0));
    for (const shape of pending) {
      pending.delete(shape);
      const [ways, known] = [this.waysOf(shape), this.outcomes.get(shape.root) ?? new Map<string, Outcome>()];
      const before = known.size;
      for (const way of ways) known.set(`${way.state} ${way.chain}`, way);
      this.ways.set(shape, ways);
      this.outcomes.set(shape.root, known);
      if (known.size > before) for (const user of users.get(shape.root) ?? []) pending.add(user);
    }
  }

  private waysOf(shape: Shape): Way[] {
    const [{ attributes, cycles }, { root, variables, constraint, isUnary }] = [this, shape];
    const start = constraint && attributes.start(constraint);
    const isInCycle = isUnary && cycles.get(root) === cycles.get(variables[0]);
    let partial: { application?: Application; tails: View[] }[] =
      start?.state === CLASH ? [] : [{ application: start, tails: [] }];
    for (const [at, label] of variables.entries()) {
      const [reading, views] = [start?.reads.at(at) ?? attributes.noReading, new Map<string, View>()];
      for (const outcome of this.outcomes.get(label)?.values() ?? []) {
        const [state, chain] = [attributes.read(outcome.state, reading), isInCycle ? outcome.chain : undefined];
        // Over the same words, a derivation never returns to a label.
        if (!chain?.includes(` ${root} `) && !(isInCycle && label === root))
          views.set(`${state} ${chain}`, { label, reading, state, chain });
      }
      this.spend(partial.length * views.size);
      partial = partial.flatMap(({ application, tails }) =>
        [...views.values()].flatMap((view) => {
          const next =
            application && at < application.reads.length ? attributes.advance(application, view.state) : application;
          return next?.state === CLASH ? [] : { application: next, tails: [...tails, view] };
        }),
      );
    }
    const chainOf = ([{ label, chain = '' }]: View[]): string =>
      ` ${[...wordsOfText(chain), String(label)].sort().join(' ')} `;
    return partial.map(({ application, tails }) => ({
      shape,
      tails,
      state: application?.state ?? OPEN,
      chain: isInCycle ? chainOf(tails) : '',
    }));
  }

  private spend(steps: number): void {
    this.checkpoint();
    if ((this.steps += steps) > limits.chartSteps)
      throw new LimitError(
        'The attributes and unary cycles of this grammar can be combined in too many ways to generate from it.',
      );
  }
}

export class Language {
  /** By node. Node 0 is the goal's, and has no edge if the grammar derives nothing. */
  readonly edges: LanguageEdge[][] = [];
  /** By node: the depth of its shallowest derivation. */
  readonly depths: number[];
  readonly grammar: Grammar;
  readonly goal: string;

  /** `words` are those of the examples. For tree rules, the goal is that of their sentences. */
  constructor(
    /** It may be exchanged for another with the same rules, whose checkpoint then holds. */
    public decoder: Decoder,
    words: readonly string[] = [],
  ) {
    const { attributes, symbols, hasStateRules } = (this.grammar = decoder.grammar);
    if (hasStateRules)
      throw new UserError('A transducer with states cannot be generated from. This works for xRs and SCFG rules.');
    this.goal = decoder.grammar.hasTreeRules
      ? (decoder.settings.goal ?? sentenceGoalOf(decoder.grammar))
      : decoder.goal;
    const byLabel = new Map<number, Way[]>();
    for (const [{ root }, ways] of new Splitter(shapesOf(decoder, words), attributes, decoder.checkpoint).ways)
      for (const way of ways)
        byLabel
          .set(root, byLabel.get(root) ?? [])
          .get(root)
          ?.push(way);
    const [views, nodes, sums] = [new Array<View>(), new Map<string, number>(), new Map<Shape, number>()];
    const nodeOf = (view: View): number => {
      const key = `${view.label} ${view.reading.attributes.join()} ${view.state} ${view.chain}`;
      return nodes.set(key, nodes.get(key) ?? views.push(view) - 1).get(key) ?? 0;
    };
    nodeOf({ label: symbols.intern(this.goal), reading: attributes.noReading, state: OPEN });
    for (const { label, reading, state, chain } of views) {
      const ways = (byLabel.get(label) ?? []).filter(
        (way) => attributes.read(way.state, reading) === state && (chain ?? way.chain) === way.chain,
      );
      this.edges.push(
        ways.map(({ shape, tails }) => {
          const probability =
            sums.get(shape) ?? shape.productions.reduce((sum, production) => sum + production.probability, 0);
          sums.set(shape, probability);
          return { productions: shape.productions, probability, tails: tails.map(nodeOf) };
        }),
      );
    }
    this.depths = this.least((_, below) => 1 + Math.max(0, ...below)).costs;
  }

  get isEmpty(): boolean {
    return this.edges[0].length === 0;
  }

  /** Tails before heads. Nothing, if there is no end to the derivations. */
  get order(): number[] | undefined {
    const waiting = this.edges.map((edges) => edges.reduce((sum, { tails }) => sum + tails.length, 0));
    const [order, users] = [[...waiting.keys()].filter((node) => waiting[node] === 0), this.users()];
    for (const node of order) for (const { head } of users[node]) if (--waiting[head] === 0) order.push(head);
    return order.length === waiting.length ? order : undefined;
  }

  /** By node, the least cost of a derivation, and its edge (Knuth's generalization of Dijkstra's algorithm). */
  least(costOf: (edge: LanguageEdge, below: number[]) => number): { costs: number[]; best: LanguageEdge[] } {
    const [costs, best, users] = [this.edges.map(() => Infinity), new Array<LanguageEdge>(), this.users()];
    const [waiting, queue] = [
      new Map<LanguageEdge, number>(),
      new Heap<{ cost: number; head: number; edge: LanguageEdge }>((a, b) => (a.cost - b.cost || a.head - b.head) < 0),
    ];
    for (const [head, edges] of this.edges.entries())
      for (const edge of edges) if (edge.tails.length === 0) queue.push({ cost: costOf(edge, []), head, edge });
    for (let next = queue.pop(); next; next = queue.pop()) {
      if (costs[next.head] < Infinity) continue;
      [costs[next.head], best[next.head]] = [next.cost, next.edge];
      for (const { head, edge } of users[next.head]) {
        const left = (waiting.get(edge) ?? edge.tails.length) - 1;
        waiting.set(edge, left);
        if (left === 0)
          queue.push({
            cost: costOf(
              edge,
              edge.tails.map((tail) => costs[tail]),
            ),
            head,
            edge,
          });
      }
    }
    return { costs, best };
  }

  /** By node: the edges that have it as a tail, once for each time. */
  private users(): { head: number; edge: LanguageEdge }[][] {
    const users = this.edges.map(() => new Array<{ head: number; edge: LanguageEdge }>());
    for (const [head, edges] of this.edges.entries())
      for (const edge of edges) for (const tail of edge.tails) users[tail].push({ head, edge });
    return users;
  }
}
