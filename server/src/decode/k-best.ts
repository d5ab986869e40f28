import type { Checkpoint } from '../base/cancellation';
import { Heap } from '../base/heap';
import { limits } from '../base/limits';
import { Kind, kindOf, valueOf } from '../model/grammar/rule';
import { tooLong, writtenBy, type Derivation } from './derivation';
import type { Hypergraph } from './hypergraph';

/** A point in an edge's grid: which rule of its group, and which derivation of each tail. */
class Candidate {
  /** It starts as a double, since a first score that is whole would cost a second compilation of the search. */
  score = -Infinity;

  constructor(
    readonly edge: number,
    /** The rule's rank, then each tail's. Those past its end are 0. */
    readonly ranks: number[],
    /** Successors raise only this rank or later ones, so each point is reached once and no set of visited points is needed. */
    readonly raised: number,
    readonly serial: number,
  ) {}

  rank(index: number): number {
    return index < this.ranks.length ? this.ranks[index] : 0;
  }
}

/** `hash` is a polynomial over the output's words and `power` its base to their number, so both compose without the words. */
interface Entry extends Derivation {
  children: Entry[];
  hash: number;
  power: number;
  /** Its rules and words, with each copy counted. */
  size: number;
  key: string | undefined;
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

const CORNER: number[] = [];
const HASH_BASE = 0x2f0b4c47;

function precedes(a: Candidate, b: Candidate): boolean {
  if (a.score !== b.score) return a.score > b.score;
  return a.edge !== b.edge ? a.edge < b.edge : a.serial < b.serial;
}

function spelling(symbol: number): string {
  return String.fromCharCode(symbol >>> 16, symbol & 0xffff);
}

/** The output as one string. Those of the children are kept, since many derivations share them. */
function keyOf(entry: Entry): string {
  if (entry.key !== undefined) return entry.key;
  const { store } = entry.layer;
  let key = '';
  for (let i = 0, length = store.targetLength(entry.rule); i < length; i++) {
    const code = store.targetToken(entry.rule, i);
    const child = kindOf(code) === Kind.Variable ? entry.children[valueOf(code)] : undefined;
    key += child ? (child.key ??= writtenBy(child).map(spelling).join('')) : spelling(valueOf(code));
  }
  return (entry.key = key);
}

function isTooLong({ size }: Entry): boolean {
  return size > limits.derivationSize;
}

/**
 * Lazy k-best search (Huang and Chiang 2005, Algorithm 3) that never repeats a string (Huang, Knight and Joshi 2006, 5.2).
 * What the algorithm does by recursion is done here with a stack of demands, since derivations can be very deep.
 */
export class KBest {
  private readonly states: (NodeState | undefined)[];
  /** Pairs of a node and the rank wanted of it. */
  private readonly demands: number[] = [];
  private serial = 0;

  /** `nodeFor` gives the node that a derivation names, where that is one of another graph. */
  constructor(
    private readonly graph: Hypergraph,
    private readonly checkpoint: Checkpoint,
    private readonly nodeFor = (node: number): number => node,
  ) {
    this.states = new Array<NodeState | undefined>(graph.nodeCount);
  }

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
    const entries = this.stateOf(node).entries.slice(0, k);
    const end = entries.findIndex(isTooLong);
    if (end === 0) throw tooLong();
    return end < 0 ? entries : entries.slice(0, end);
  }

  private stateOf(node: number): NodeState {
    return (this.states[node] ??= {
      entries: [],
      taken: undefined,
      queue: undefined,
      byHash: undefined,
      exhausted: false,
    });
  }

  /** Answers whether it is already known if the node has this rank; if not, demands it. */
  private settles(node: number, rank: number): boolean {
    const state = this.stateOf(node);
    if (state.exhausted || state.entries.length > rank) return true;
    this.demands.push(node, rank);
    return false;
  }

  private candidate(edge: number, ranks: number[], raised: number): Candidate {
    const { graph } = this;
    const candidate = new Candidate(edge, ranks, raised, this.serial++);
    let score = graph.group(edge).scores[candidate.rank(0)] + graph.ownScore(edge);
    for (let i = 0; i < graph.arity(edge); i++) {
      const tail = graph.tail(edge, i);
      const rank = candidate.rank(i + 1);
      score += rank === 0 ? graph.bestScore(tail) : this.stateOf(tail).entries[rank].score;
    }
    candidate.score = score;
    return candidate;
  }

  private takeNext(node: number, state: NodeState): void {
    const { graph } = this;
    // Most nodes are asked only for their best, which Viterbi already knows: they never get a queue.
    const next = state.queue ? state.queue.peek() : this.candidate(graph.bestEdge(node), CORNER, 0);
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
    const arity = graph.arity(edge);
    let ready = true;
    for (let i = Math.max(1, taken.raised); i <= arity; i++)
      if (!this.settles(graph.tail(edge, i - 1), taken.rank(i) + 1)) ready = false;
    if (!ready) return;

    const queue = (state.queue ??= this.queueOfOthers(node, edge));
    for (let i = taken.raised; i <= arity; i++) {
      const available = i === 0 ? graph.group(edge).rules.length : this.stateOf(graph.tail(edge, i - 1)).entries.length;
      if (taken.rank(i) + 1 >= available) continue;
      const ranks: number[] = [];
      for (let at = 0; at <= i; at++) ranks.push(taken.rank(at) + (at === i ? 1 : 0));
      queue.push(this.candidate(edge, ranks, i));
    }
    state.taken = undefined;
  }

  private queueOfOthers(node: number, taken: number): Heap<Candidate> {
    const corners: Candidate[] = [];
    for (const edge of this.graph.edgesInto(node)) if (edge !== taken) corners.push(this.candidate(edge, CORNER, 0));
    return new Heap(precedes, corners);
  }

  private entry(node: number, candidate: Candidate): Entry {
    const { edge, score } = candidate;
    const { graph } = this;
    const { layer, rules } = graph.group(edge);
    const rule = rules[candidate.rank(0)];
    const children: Entry[] = [];
    for (let i = 0; i < graph.arity(edge); i++)
      children.push(this.stateOf(graph.tail(edge, i)).entries[candidate.rank(i + 1)]);

    let hash = 0;
    let power = 1;
    let size = 1;
    for (let i = 0, length = layer.store.targetLength(rule); i < length; i++) {
      const code = layer.store.targetToken(rule, i);
      const child = kindOf(code) === Kind.Variable ? children[valueOf(code)] : undefined;
      hash = (Math.imul(hash, child?.power ?? HASH_BASE) + (child?.hash ?? code + 1)) | 0;
      power = Math.imul(power, child?.power ?? HASH_BASE);
      size += child?.size ?? 1;
    }
    return {
      node: this.nodeFor(node),
      layer,
      rule,
      children,
      score,
      parse: graph.parse(edge),
      hash,
      power,
      size,
      key: undefined,
    };
  }

  /** Equal hashes are checked against the words, so a collision never costs a translation. */
  private isNewOutput(state: NodeState, entry: Entry): boolean {
    state.byHash ??= new Map([[state.entries[0].hash, [state.entries[0]]]]);
    const alike = state.byHash.get(entry.hash);
    if (!isTooLong(entry) && alike?.some((other) => !isTooLong(other) && keyOf(other) === keyOf(entry))) return false;
    if (alike) alike.push(entry);
    else state.byHash.set(entry.hash, [entry]);
    return true;
  }
}
