import type { RuleGroup } from '../../model/grammar/grammar';
import { KnownSymbol } from '../../model/grammar/symbols';
import type { BuiltInRules } from '../built-in-rules';
import type { Hypergraph } from '../hypergraph';

/** A rule that matched at `node`, and was lost only because `tail` has no translation with the label that it wants. */
export interface LabelClash {
  node: number;
  group: RuleGroup;
  tail: number;
  wanted: number;
}

/**
 * Adds the rules that match a tree or a forest to its hypergraph. A variable with a target label binds a part of its
 * node: a node of its own, with just the rules that make that label or name none.
 */
export class LabelledEdges {
  readonly clashes: LabelClash[] = [];
  /** Where variables may be skipped: the nodes that the grammar's own rules translate. */
  private readonly sound: Set<number> | undefined;
  private readonly parts = new Map<string, number>();

  constructor(
    readonly graph: Hypergraph,
    private readonly checksLabels: boolean,
    private readonly builtIn: BuiltInRules,
    skips = false,
  ) {
    if (skips) this.sound = new Set();
  }

  /** The tails must be complete. */
  add(node: number, group: RuleGroup, given: readonly number[], parse = 0): void {
    const { graph, sound } = this;
    const { skippable } = group;
    const tails = skippable
      ? given.map((tail, at) => (skippable.includes(at) && !sound?.has(tail) ? this.skipped(tail) : tail))
      : given;
    if (sound && group.layer.file !== undefined && tails.every((tail) => sound.has(tail))) sound.add(node);
    for (let i = 0; i < tails.length; i++) if (!graph.isDerivable(tails[i])) return;
    const labels = this.checksLabels ? group.targetLabels : undefined;
    const bound = labels ? tails.map((tail, index) => this.partOf(tail, labels[index + 1])) : tails;
    const lacking = labels ? bound.findIndex((tail) => !graph.isDerivable(tail)) : -1;
    if (labels && lacking >= 0) this.clashes.push({ node, group, tail: tails[lacking], wanted: labels[lacking + 1] });
    else graph.addEdge(node, group, bound, bound.length, parse);
  }

  /** Stands for a deleted node, at no cost. */
  skipped(node: number): number {
    const { graph } = this;
    const part = graph.addNode(graph.label(node), graph.start(node), graph.end(node), graph.origin(node));
    graph.addEdge(part, this.builtIn.skip(graph.label(node)), []);
    this.sound?.add(part);
    return part;
  }

  private partOf(node: number, label: number): number {
    if (label === KnownSymbol.Empty) return node;
    const { graph } = this;
    const key = `${node} ${label}`;
    let part = this.parts.get(key);
    if (part !== undefined) return part;
    this.parts.set(key, (part = graph.addNode(graph.label(node), graph.start(node), graph.end(node), node)));
    const forgiving = this.builtIn.forgiveClash(graph.label(node));
    for (const edge of graph.edgesInto(node)) {
      const own = graph.group(edge).targetLabels?.[0] ?? KnownSymbol.Empty;
      if (own === label || (own === KnownSymbol.Empty && !forgiving))
        graph.addEdge(part, graph.group(edge), graph.tailsOf(edge), graph.arity(edge), graph.parse(edge));
    }
    if (forgiving && !graph.isDerivable(part)) graph.addEdge(part, forgiving, [node]);
    return part;
  }
}
