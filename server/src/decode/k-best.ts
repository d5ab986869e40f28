import { Kind, kindOf, valueOf } from '../model/rule';
import { outputOf, type Derivation } from './derivation';
import { Heap } from './heap';
import type { Hypergraph } from './hypergraph';
import type { Checkpoint } from './interruption';

/** A point in an edge's grid: which rule of its group, and which derivation of each tail. */
interface Candidate {
  edge: number;
  /** The rule's rank, then each tail's. Absent means all 0. */
  ranks: number[] | undefined;
  /** Successors raise only this rank or later ones, so each point is reached once and no set of visited points is needed. */
  raised: number;
  score: number;
  serial: number;
}

/** `hash` is a polynomial over the output's words and `power` its base to their number, so both compose without the words. */
interface Entry extends Derivation {
  children: Entry[];
  hash: number;
  power: number;
}

interface NodeState {
  /** Best first, no two with the same output. */
  entries: Entry[];
  /** The last candidate taken, while its successors are not yet queued. */
  taken: Candidate | undefined;
  queue: Heap<Candidate> | undefined;
  byHash: Map<number, Entry[]> | undefined;
  exhausted: boolean;
}

const HASH_BASE = 0x2f0b4c47;

function precedes(a: Candidate, b: Candidate): boolean {
  if (a.score !== b.score) return a.score > b.score;
  return a.edge !== b.edge ? a.edge < b.edge : a.serial < b.serial;
}

function sameOutput(a: Entry, b: Entry): boolean {
  const [first, second] = [outputOf(a), outputOf(b)];
  return first.length === second.length && first.every((word, i) => word === second[i]);
}

/**
 * Lazy k-best search (Huang and Chiang 2005, Algorithm 3) that never repeats a string (Huang, Knight and Joshi 2006, 5.2).
 * What the algorithm does by recursion is done here with a stack of demands, since derivations can be very deep.
 */
export class KBest {
  private readonly states = new Map<number, NodeState>();
  /** Pairs of a node and the rank wanted of it. */
  private readonly demands: number[] = [];
  private serial = 0;

  /** `nodeFor` gives the node that a derivation names, where that is one of another graph. */
  constructor(
    private readonly graph: Hypergraph,
    private readonly checkpoint: Checkpoint,
    private readonly nodeFor = (node: number): number => node,
  ) {}

  list(node: number, k: number): Derivation[] {
    if (!this.graph.isDerivable(node)) return [];
    const { demands } = this;
    demands.push(node, k - 1);
    for (let steps = 1; demands.length > 0; steps++) {
      if ((steps & 0x3ff) === 0) this.checkpoint();
      const wanted = demands[demands.length - 2];
      const state = this.stateOf(wanted);
      if (state.exhausted || state.entries.length > demands[demands.length - 1]) demands.length -= 2;
      else if (state.taken) this.queueSuccessors(wanted, state, state.taken);
      else this.takeNext(wanted, state);
    }
    return this.stateOf(node).entries.slice(0, k);
  }

  private stateOf(node: number): NodeState {
    let state = this.states.get(node);
    if (!state)
      this.states.set(
        node,
        (state = { entries: [], taken: undefined, queue: undefined, byHash: undefined, exhausted: false }),
      );
    return state;
  }

  /** Answers whether it is already known if the node has this rank; if not, demands it. */
  private settles(node: number, rank: number): boolean {
    const state = this.stateOf(node);
    if (state.exhausted || state.entries.length > rank) return true;
    this.demands.push(node, rank);
    return false;
  }

  private candidate(edge: number, ranks: number[] | undefined, raised: number): Candidate {
    const { graph } = this;
    let score = graph.group(edge).scores[ranks?.[0] ?? 0] + graph.ownScore(edge);
    for (let i = 0; i < graph.arity(edge); i++) {
      const rank = ranks?.[i + 1] ?? 0;
      score +=
        rank === 0 ? graph.bestScore(graph.tail(edge, i)) : this.stateOf(graph.tail(edge, i)).entries[rank].score;
    }
    return { edge, ranks, raised, score, serial: this.serial++ };
  }

  private takeNext(node: number, state: NodeState): void {
    const { graph } = this;
    // Most nodes are asked only for their best, which Viterbi already knows: they never get a queue.
    const next = state.queue ? state.queue.peek() : this.candidate(graph.bestEdge(node), undefined, 0);
    if (!next) {
      state.exhausted = true;
      return;
    }
    let ready = true;
    for (let i = 0; i < graph.arity(next.edge); i++) if (!this.settles(graph.tail(next.edge, i), 0)) ready = false;
    if (!ready) return;

    state.queue?.pop();
    state.taken = next;
    const entry = this.entry(node, next);
    if (state.entries.length === 0 || this.isNewOutput(state, entry)) state.entries.push(entry);
  }

  private queueSuccessors(node: number, state: NodeState, taken: Candidate): void {
    const { graph } = this;
    const { edge } = taken;
    const ranks = taken.ranks ?? new Array<number>(graph.arity(edge) + 1).fill(0);
    let ready = true;
    for (let i = Math.max(1, taken.raised); i < ranks.length; i++)
      if (!this.settles(graph.tail(edge, i - 1), ranks[i] + 1)) ready = false;
    if (!ready) return;

    state.queue ??= new Heap(
      precedes,
      graph
        .edgesInto(node)
        .filter((other) => other !== edge)
        .map((other) => this.candidate(other, undefined, 0)),
    );
    for (let i = taken.raised; i < ranks.length; i++) {
      const available = i === 0 ? graph.group(edge).rules.length : this.stateOf(graph.tail(edge, i - 1)).entries.length;
      if (ranks[i] + 1 < available) state.queue.push(this.candidate(edge, ranks.with(i, ranks[i] + 1), i));
    }
    state.taken = undefined;
  }

  private entry(node: number, { edge, ranks, score }: Candidate): Entry {
    const { graph } = this;
    const { layer, rules } = graph.group(edge);
    const rule = rules[ranks?.[0] ?? 0];
    const children: Entry[] = [];
    for (let i = 0; i < graph.arity(edge); i++)
      children.push(this.stateOf(graph.tail(edge, i)).entries[ranks?.[i + 1] ?? 0]);

    let hash = 0;
    let power = 1;
    for (let i = 0, length = layer.store.targetLength(rule); i < length; i++) {
      const code = layer.store.targetToken(rule, i);
      const child = kindOf(code) === Kind.Variable ? children[valueOf(code)] : undefined;
      hash = (Math.imul(hash, child?.power ?? HASH_BASE) + (child?.hash ?? code + 1)) | 0;
      power = Math.imul(power, child?.power ?? HASH_BASE);
    }
    return { node: this.nodeFor(node), layer, rule, children, score, parse: graph.parse(edge), hash, power };
  }

  /** Equal hashes are checked word by word, so a collision never costs a translation. */
  private isNewOutput(state: NodeState, entry: Entry): boolean {
    state.byHash ??= new Map([[state.entries[0].hash, [state.entries[0]]]]);
    const alike = state.byHash.get(entry.hash);
    if (alike?.some((other) => sameOutput(other, entry))) return false;
    if (alike) alike.push(entry);
    else state.byHash.set(entry.hash, [entry]);
    return true;
  }
}
