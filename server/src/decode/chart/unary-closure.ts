import { Heap } from '../../base/heap';
import { limits } from '../../base/limits';
import type { Grammar, RuleGroup } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import { Kind, token } from '../../model/grammar/rule';
import { NO_NODE, TRIE_ROOT } from '../../model/grammar/source-trie';
import { unaryComponents, type Component } from '../../model/grammar/unary-graph';
import type { Hypergraph } from '../hypergraph';

/** The nodes over one span, by label. */
export type Cell = Map<number, number>;

/** Whether unary rules may apply to a node. */
type Admission = (group: RuleGroup, tail: number) => boolean;

/** A chain of unary rules within a cycle, as its last step. */
interface Chain {
  label: number;
  /** Set once the chain is kept. */
  node: number;
  group?: RuleGroup;
  previous?: Chain;
  score: number;
  serial: number;
}

function visits(chain: Chain | undefined, label: number): boolean {
  for (; chain; chain = chain.previous) if (chain.label === label) return true;
  return false;
}

/** Applies the unary rules of some layers to a cell. Over one span a derivation never returns to a label, so cycles end. */
export class UnaryClosure {
  private readonly components: Map<number, Component>;
  private readonly groupsByLabel = new Map<number, RuleGroup[]>();

  constructor(
    private readonly grammar: Grammar,
    private readonly layers: readonly Layer[],
  ) {
    this.components = unaryComponents(layers.flatMap((layer) => layer.unarySteps));
  }

  apply(graph: Hypergraph, cell: Cell, start: number, end: number, admits: Admission): void {
    if (this.components.size === 0) return;
    const pending = new Heap<Component>((a, b) => a.order < b.order);
    for (const label of cell.keys()) this.schedule(pending, label);
    for (let component = pending.pop(); component; component = pending.pop()) {
      while (pending.peek() === component) pending.pop();
      if (component.labels.length > 1) this.unroll(graph, cell, component, start, end, admits);
      for (const label of component.labels) {
        const tail = cell.get(label);
        if (tail === undefined) continue;
        for (const group of this.groupsFrom(label)) {
          if (this.components.get(group.root) === component || !admits(group, tail)) continue;
          graph.addEdge(nodeIn(graph, cell, group.root, start, end), group, [tail]);
          this.schedule(pending, group.root);
        }
      }
    }
  }

  private schedule(pending: Heap<Component>, label: number): void {
    const component = this.components.get(label);
    if (component) pending.push(component);
  }

  private groupsFrom(label: number): RuleGroup[] {
    let groups = this.groupsByLabel.get(label);
    if (!groups) {
      groups = this.layers.flatMap((layer) => {
        const node = layer.trie.child(TRIE_ROOT, token(Kind.Variable, label));
        return node === NO_NODE ? [] : this.grammar.groupsAt(layer, node);
      });
      this.groupsByLabel.set(label, groups);
    }
    return groups;
  }

  /** Gives each chain through the cycle a node of its own, best chains first, and each label a new node for all that end in it. */
  private unroll(
    graph: Hypergraph,
    cell: Cell,
    component: Component,
    start: number,
    end: number,
    admits: Admission,
  ): void {
    const queue = new Heap<Chain>((a, b) => (a.score !== b.score ? a.score > b.score : a.serial < b.serial));
    const kept = new Map<number, number>();
    let serial = 0;
    for (const label of component.labels) {
      const node = cell.get(label);
      if (node === undefined) continue;
      cell.delete(label);
      for (const edge of graph.edgesInto(node))
        graph.addEdge(nodeIn(graph, cell, label, start, end), graph.group(edge), graph.tailsOf(edge));
      queue.push({ label, node, score: graph.bestScore(node), serial: serial++ });
    }

    for (let chain = queue.pop(); chain; chain = queue.pop()) {
      const { label, group, previous } = chain;
      if (group && previous) {
        const count = kept.get(label) ?? 0;
        if (count >= limits.unaryChains) continue;
        kept.set(label, count + 1);
        chain.node = graph.addNode(label, start, end);
        graph.addEdge(chain.node, group, [previous.node]);
        graph.addEdge(nodeIn(graph, cell, label, start, end), group, [previous.node]);
      }
      for (const next of this.groupsFrom(label)) {
        if (this.components.get(next.root) !== component || visits(chain, next.root)) continue;
        if (!admits(next, chain.node)) continue;
        queue.push({
          label: next.root,
          node: chain.node,
          group: next,
          previous: chain,
          score: chain.score + next.scores[0],
          serial: serial++,
        });
      }
    }
  }
}

export function nodeIn(graph: Hypergraph, cell: Cell, label: number, start: number, end: number): number {
  let node = cell.get(label);
  if (node === undefined) cell.set(label, (node = graph.addNode(label, start, end)));
  return node;
}
