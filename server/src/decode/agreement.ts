import { LimitError, type Checkpoint } from '../base/cancellation';
import { limits } from '../base/limits';
import { CLASH, OPEN, type Application, type Attributes, type Reading } from '../model/grammar/attributes';
import type { RuleGroup } from '../model/grammar/grammar';
import { NONE, type Hypergraph } from './hypergraph';

/** One way to apply an edge's rules, to tails whose attributes they accept. */
interface Way {
  state: number;
  edge: number;
  tails: number[];
}

/** The derivations of a node that look alike to a rule which reads some of its attributes. */
interface View {
  state: number;
  node: number;
}

/** What a tree's decoder offers where attributes leave a node with no translation. */
export interface Rescue {
  /** For a variable that needs none. */
  skipped(node: number): number;
  /** With fallback. */
  keepOrder?(node: number): { group: RuleGroup; tails: number[] } | undefined;
}

/**
 * Keeps the derivations whose attributes agree. The decoders first ignore attributes, so glue, fallback and unary cycles
 * go by labels alone. Each node is then split by what its derivations leave open, into new nodes of the same graph.
 */
export class Agreement {
  /** By plain node. */
  private readonly ways: (Way[] | undefined)[] = [];
  private readonly views: (Map<Reading, View[]> | undefined)[] = [];
  private steps = 0;

  constructor(
    private readonly graph: Hypergraph,
    readonly attributes: Attributes,
    private readonly checkpoint: Checkpoint,
    private readonly rescue?: Rescue,
  ) {}

  /** A node with just those derivations of a plain one that agree; or NONE. */
  nodeFor(plain: number): number {
    if (!this.graph.isDerivable(plain)) return NONE;
    if (!this.ways[plain]) for (const node of this.graph.nodesBelow(plain)) this.ways[node] ??= this.waysInto(node);
    return this.viewsOf(plain, this.attributes.noReading).at(0)?.node ?? NONE;
  }

  /** For a node at or below one that `nodeFor` has been given. */
  agrees(plain: number): boolean {
    return (this.ways[plain]?.length ?? 0) > 0;
  }

  viewsOf(plain: number, reading: Reading): View[] {
    const { graph, attributes } = this;
    const known = (this.views[plain] ??= new Map<Reading, View[]>());
    let views = known.get(reading);
    if (views) return views;
    const nodes = new Map<number, number>();
    for (const { state, edge, tails } of this.ways[plain] ?? []) {
      const seen = attributes.read(state, reading);
      const node =
        nodes.get(seen) ?? graph.addNode(graph.label(plain), graph.start(plain), graph.end(plain), graph.origin(plain));
      nodes.set(seen, node);
      graph.addEdge(node, graph.group(edge), tails, tails.length, graph.parse(edge));
    }
    known.set(reading, (views = Array.from(nodes, ([state, node]) => ({ state, node }))));
    return views;
  }

  private waysInto(node: number): Way[] {
    const { graph } = this;
    const ways: Way[] = [];
    for (const edge of graph.edgesInto(node)) this.apply(edge, ways);
    const fallback = ways.length === 0 ? this.rescue?.keepOrder?.(node) : undefined;
    if (!fallback) return ways;
    for (const tail of fallback.tails) this.nodeFor(tail);
    // The plain node keeps the derivations that it had.
    graph.addEdge(
      graph.addNode(graph.label(node), graph.start(node), graph.end(node), node),
      fallback.group,
      fallback.tails,
    );
    this.apply(graph.edgeCount - 1, ways);
    return ways;
  }

  private apply(edge: number, ways: Way[]): void {
    const { graph, attributes } = this;
    const { constraint, skippable } = graph.group(edge);
    const start = constraint && attributes.start(constraint);
    let partial: { application?: Application; tails: number[] }[] =
      start?.state === CLASH ? [] : [{ application: start, tails: [] }];
    for (let i = 0; i < graph.arity(edge) && partial.length > 0; i++) {
      const tail = graph.tail(edge, i);
      let views = this.viewsOf(tail, start?.reads.at(i) ?? attributes.noReading);
      if (views.length === 0 && this.rescue && skippable?.includes(i))
        views = [{ state: OPEN, node: this.rescue.skipped(tail) }];
      const longer: typeof partial = [];
      for (const { application, tails } of partial) {
        for (const { state, node } of views) {
          this.step();
          const next =
            application && i < application.reads.length ? attributes.advance(application, state) : application;
          if (next?.state === CLASH) continue;
          const own = views.length === 1 ? tails : tails.slice();
          own.push(node);
          longer.push({ application: next, tails: own });
        }
      }
      partial = longer;
    }
    for (const { application, tails } of partial) ways.push({ state: application?.state ?? OPEN, edge, tails });
  }

  private step(): void {
    if ((++this.steps & 0x3ff) !== 0) return;
    this.checkpoint();
    if (this.steps > limits.agreementSteps)
      throw new LimitError(
        'The attributes of this input can be combined in too many ways. Give ambiguous words one rule with several values, as in case=nom|acc, or pass fewer attributes upwards.',
      );
  }
}
