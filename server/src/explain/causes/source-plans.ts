import { Heap } from '../../base/heap';
import type { WordSpan } from '../report';
import type { NearMiss } from './difference';

// Finds the sets of changes to source sides with which an input has a derivation. Each decoder gives a hypergraph in which
// an edge may stand for a slip. Every slip is then listed with the cheapest others that complete it.

/** A rule that the grammar lacks. */
export interface NewSource {
  root: number;
  source: number[];
}

/** `span` has the words that it is about. */
export type SourceChange = (NearMiss | NewSource) & { cost: number; span: WordSpan };

export interface SlipEdge {
  cost: number;
  /** The part of that which is for target words that the expected translation lacks. */
  ofOutput?: number;
  tails: number[];
  /** The changes that it can stand for. */
  slip?: () => SourceChange[];
}

export interface SlipGraph {
  roots: number[];
  /** Of the node's cheapest derivation. */
  costOf(node: number): number;
  edgesInto(node: number): SlipEdge[];
}

export interface Plan {
  changes: SourceChange[];
  cost: number;
  /** The cost of the target words that would still be wrong. */
  remainder: number;
  /** Set for a change that is wanted in several places, and so may do by itself. Only a parse can tell. */
  isGuess?: true;
}

/** How much more than the cheapest derivation one may cost. A rule that is needed twice is paid for twice there. */
const MOST_EXCESS = 2.5;
const MOST = { nodes: 1500, slips: 400, edits: 60, additions: 12, variants: 8 };
/** Below the cost of any slip. */
const CLEAN = 0.05;

/** The slips of a derivation's upper part, and the nodes beside the path, whose cheapest derivations complete it. */
interface Context {
  edge?: SlipEdge;
  beside: number[];
  above?: Context;
}

function keyOf(change: SourceChange): string {
  if (!('rule' in change)) return `${change.root} ${change.source.join()}`;
  const { rule, differences } = change;
  const told = differences.map(
    ({ kind, at, has, puts = has }) => `${kind} ${at} ${kind === 'order' ? '' : puts.join()}`,
  );
  return `${rule.layer.file} ${rule.store.line(rule.address)} ${rule.store.firstRow} ${rule.address} ${told.join()}`;
}

class Planner {
  private readonly bestEdges = new Map<number, SlipEdge | undefined>();
  private readonly variants = new Map<SlipEdge, SourceChange[]>();

  constructor(private readonly graph: SlipGraph) {}

  /** Each slip with its context, in order of the cost of the cheapest derivation through it. */
  *slips(root: number): Generator<Context> {
    const { graph } = this;
    const least = graph.costOf(root);
    yield { beside: [root] };
    let order = 0;
    const queue = new Heap<{ total: number; order: number; node?: number; context?: Context }>(
      (a, b) => (a.total - b.total || a.order - b.order) < 0,
      [{ total: least, order, node: root }],
    );
    const seen = new Set<number>();
    for (let next = queue.pop(); next; next = queue.pop()) {
      const { node, context: above } = next;
      if (node === undefined && above) yield above;
      if (node === undefined || seen.size >= MOST.nodes || seen.size === seen.add(node).size) continue;
      for (const edge of graph.edgesInto(node)) {
        const total = next.total - graph.costOf(node) + this.totalOf(edge);
        if (!(total <= least + MOST_EXCESS)) continue;
        if (edge.slip) queue.push({ total, order: ++order, context: { edge, beside: edge.tails, above } });
        for (const [at, tail] of edge.tails.entries())
          if (!seen.has(tail))
            queue.push({
              total,
              order: ++order,
              node: tail,
              context: { edge, beside: edge.tails.toSpliced(at, 1), above },
            });
      }
    }
  }

  /** One for each variant of the context's own slip. The others take the same, or else their cheapest. */
  plansOf(context: Context): Plan[] {
    const [edges, pending] = [new Array<SlipEdge>(), new Array<number>()];
    for (let part: Context | undefined = context; part; part = part.above) {
      if (part.edge) edges.push(part.edge);
      pending.push(...part.beside);
    }
    for (const node of pending) {
      const edge = this.graph.costOf(node) < CLEAN ? undefined : this.bestEdgeOf(node);
      if (edge) edges.push(edge);
      if (edge) pending.push(...edge.tails);
    }
    const [own = [], ...others] = edges.filter(({ slip }) => slip).map((edge) => this.variantsOf(edge));
    if (others.some(({ length }) => length === 0)) return [];
    const remainder = edges.reduce((sum, { ofOutput = 0 }) => sum + ofOutput, 0);
    return own.map((variant) => {
      const changes = [
        ...new Map(
          [...others.map((some) => some.find((other) => keyOf(other) === keyOf(variant)) ?? some[0]), variant].map(
            (change) => [keyOf(change), change],
          ),
        ).values(),
      ];
      changes.sort((a, b) => a.span[0] - b.span[0]);
      return { changes, cost: changes.reduce((sum, { cost }) => sum + cost, 0), remainder };
    });
  }

  private totalOf({ cost, tails }: SlipEdge): number {
    return tails.reduce((sum, tail) => sum + this.graph.costOf(tail), cost);
  }

  private bestEdgeOf(node: number): SlipEdge | undefined {
    if (!this.bestEdges.has(node))
      this.bestEdges.set(
        node,
        this.graph
          .edgesInto(node)
          .reduce<SlipEdge | undefined>(
            (best, edge) => (best && this.totalOf(best) <= this.totalOf(edge) ? best : edge),
            undefined,
          ),
      );
    return this.bestEdges.get(node);
  }

  private variantsOf(edge: SlipEdge): SourceChange[] {
    const variants =
      this.variants.get(edge) ?? (edge.slip?.() ?? []).sort((a, b) => a.cost - b.cost).slice(0, MOST.variants);
    this.variants.set(edge, variants);
    return variants;
  }
}

export function addsRule({ changes }: Plan): boolean {
  return changes.some((change) => !('rule' in change));
}

/** The changes that are wanted at all the places of some plan. `places` has the spans of each. */
function guessesIn(plans: Map<string, Plan>, places: Map<string, Set<string>>): Plan[] {
  const guesses = new Map<string, Plan>();
  for (const { changes, remainder } of plans.values())
    for (const change of changes) {
      const [key, spans] = [keyOf(change), new Set(changes.map(({ span }) => span.join()))];
      if (
        spans.size > 1 &&
        !plans.has(key) &&
        !guesses.has(key) &&
        [...spans].every((span) => places.get(key)?.has(span))
      )
        guesses.set(key, { changes: [change], cost: change.cost, remainder, isGuess: true });
    }
  return [...guesses.values()];
}

/** Cheapest first. */
export function plansIn(graph: SlipGraph): Plan[] {
  const [planner, found] = [new Planner(graph), new Map<string, Plan>()];
  const places = new Map<string, Set<string>>();
  const costOf = ({ cost, remainder }: Plan): number => cost + remainder;
  for (const root of graph.roots.filter((node) => graph.costOf(node) < Infinity)) {
    let count = 0;
    for (const context of planner.slips(root)) {
      if (count++ === MOST.slips) break;
      for (const plan of planner.plansOf(context)) {
        const key = plan.changes.map(keyOf).sort().join('\n');
        const known = found.get(key);
        if (!known || costOf(plan) < costOf(known)) found.set(key, plan);
        for (const change of plan.changes)
          places.set(keyOf(change), (places.get(keyOf(change)) ?? new Set<string>()).add(change.span.join()));
      }
    }
  }
  // A change that the plan does as well without is no part of a cause.
  const isPadded = (key: string, { remainder }: Plan): boolean =>
    key
      .split('\n')
      .some((_, at, all) => (found.get(all.toSpliced(at, 1).join('\n'))?.remainder ?? Infinity) <= remainder + CLEAN);
  const plans = [...found]
    .flatMap(([key, plan]) => (isPadded(key, plan) ? [] : plan))
    .concat(guessesIn(found, places))
    .sort((a, b) => costOf(a) - costOf(b));
  const kept = new Set([
    ...plans.filter(addsRule).slice(0, MOST.additions),
    ...plans.filter((plan) => !addsRule(plan)).slice(0, MOST.edits),
  ]);
  return plans.filter((plan) => kept.has(plan));
}
