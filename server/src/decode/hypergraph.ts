import { IntList } from '../base/int-list';
import type { RuleGroup } from '../model/grammar/grammar';

export const NONE = -1;

const enum Node {
  Label,
  Start,
  End,
  LastEdge,
  BestEdge,
  Origin,
  Size,
}

const enum Edge {
  Previous,
  FirstTail,
  Arity,
  Size,
}

/**
 * All derivations of one input. A node is a label over a span of words. An edge stands for a whole group of rules,
 * which differ only in target side and score. Builders add an edge only once its tails are complete,
 * so the graph has no cycles, and Viterbi scores are kept as it grows.
 */
export class Hypergraph {
  private readonly nodes = new IntList(256);
  private readonly scores: number[] = [];
  private readonly edges = new IntList(256);
  private readonly groups: RuleGroup[] = [];
  private readonly tails = new IntList(256);

  /** By edge, in the graph of a parse forest. */
  private readonly parses: number[] = [];

  constructor(private readonly parseWeight = 0) {}

  get nodeCount(): number {
    return this.scores.length;
  }

  get edgeCount(): number {
    return this.groups.length;
  }

  /** A node can stand for some of the derivations of another, its `origin`. */
  addNode(label: number, start: number, end: number, origin = this.nodeCount): number {
    this.nodes.push(label);
    this.nodes.push(start);
    this.nodes.push(end);
    this.nodes.push(NONE);
    this.nodes.push(NONE);
    this.nodes.push(origin);
    return this.scores.push(-Infinity) - 1;
  }

  /** `parse` is the score of the forest's edges that the rules consume. */
  addEdge(head: number, group: RuleGroup, tails: ArrayLike<number>, arity = tails.length, parse = 0): void {
    const edge = this.groups.push(group) - 1;
    const node = head * Node.Size;
    const nodes = this.nodes.data;
    this.edges.push(nodes[node + Node.LastEdge]);
    this.edges.push(this.tails.length);
    this.edges.push(arity);
    nodes[node + Node.LastEdge] = edge;

    let score = group.scores[0];
    if (parse !== 0) {
      while (this.parses.length < edge) this.parses.push(0);
      this.parses.push(parse);
      score += this.parseWeight * parse;
    }
    for (let i = 0; i < arity; i++) {
      this.tails.push(tails[i]);
      score += this.scores[tails[i]];
    }
    if (score > this.scores[head] || nodes[node + Node.BestEdge] === NONE) {
      this.scores[head] = score;
      nodes[node + Node.BestEdge] = edge;
    }
  }

  label(node: number): number {
    return this.nodes.data[node * Node.Size + Node.Label];
  }

  start(node: number): number {
    return this.nodes.data[node * Node.Size + Node.Start];
  }

  end(node: number): number {
    return this.nodes.data[node * Node.Size + Node.End];
  }

  /** For a graph that was built over the positions of a lattice. */
  setSpan(node: number, start: number, end: number): void {
    this.nodes.data[node * Node.Size + Node.Start] = start;
    this.nodes.data[node * Node.Size + Node.End] = end;
  }

  origin(node: number): number {
    return this.nodes.data[node * Node.Size + Node.Origin];
  }

  bestScore(node: number): number {
    return this.scores[node];
  }

  bestEdge(node: number): number {
    return this.nodes.data[node * Node.Size + Node.BestEdge];
  }

  isDerivable(node: number): boolean {
    return node !== NONE && this.bestEdge(node) !== NONE;
  }

  /** In the order in which they were added. */
  edgesInto(node: number): number[] {
    const edges: number[] = [];
    const first = this.nodes.data[node * Node.Size + Node.LastEdge];
    for (let edge = first; edge !== NONE; edge = this.edges.data[edge * Edge.Size + Edge.Previous]) edges.push(edge);
    return edges.reverse();
  }

  /** The nodes that some derivation of `root` passes through, tails before heads. */
  nodesBelow(root: number): number[] {
    const ordered: number[] = [];
    const entered = new Uint8Array(this.nodeCount);
    // A node's complement marks the way back up through it.
    const pending = this.isDerivable(root) ? [root] : [];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node < 0) ordered.push(~node);
      else if (!entered[node]) {
        entered[node] = 1;
        pending.push(~node);
        for (const edge of this.edgesInto(node))
          for (let i = 0; i < this.arity(edge); i++) if (!entered[this.tail(edge, i)]) pending.push(this.tail(edge, i));
      }
    }
    return ordered;
  }

  group(edge: number): RuleGroup {
    return this.groups[edge];
  }

  parse(edge: number): number {
    return edge < this.parses.length ? this.parses[edge] : 0;
  }

  /** What an edge adds to the score of each of its rules. */
  ownScore(edge: number): number {
    return this.parseWeight * this.parse(edge);
  }

  arity(edge: number): number {
    return this.edges.data[edge * Edge.Size + Edge.Arity];
  }

  /** Tails are in the order of the rule's source variables. */
  tail(edge: number, index: number): number {
    return this.tails.data[this.edges.data[edge * Edge.Size + Edge.FirstTail] + index];
  }

  tailsOf(edge: number): number[] {
    return Array.from({ length: this.arity(edge) }, (_, index) => this.tail(edge, index));
  }
}
