import { IntList } from '../../base/int-list';
import type { RuleStore } from './rule-store';

export const TRIE_ROOT = 0;
export const NO_NODE = -1;

const enum Field {
  Token,
  Depth,
  /** `order[From..To)` are the rules under the node; once it is split, those whose source ends at it. */
  From,
  To,
  FirstChild,
  ChildCount,
  Size,
}

const UNSPLIT = -1;

/** Indexed by token + 1, for END_OF_SOURCE. It is all zero between splits, so every trie can use the one. */
const TALLY = new IntList();

export interface Trie {
  child(node: number, token: number): number;
  hasRules(node: number): boolean;
  /** The addresses of the rules whose source side is the path to this node, in file order. */
  rulesAt(node: number): Int32Array;
  /** For each of those, in how many ways its choices give that path. */
  waysAt?(node: number): number[];
}

/**
 * A trie over source sides that grows only where it is walked: a node is a range of rules with a common prefix,
 * sorted by their next token on the first visit. Loading pays nothing for it, and an input only for its own paths.
 */
export class SourceTrie implements Trie {
  private readonly order: Int32Array;
  private readonly nodes = new IntList();
  /** Parallel to `order`. A rule that shares its next token with the one before it in the file follows that one here too. */
  private readonly shared: Int32Array;
  /** Pairs of a key and a start, for the runs of rules with one next token in the node that is being split. */
  private readonly runs = new IntList();
  private readonly tally = TALLY;

  constructor(private readonly store: RuleStore) {
    this.order = store.addresses.view().slice();
    this.shared = store.shared.view().slice();
    this.addNode(0, 0, 0, this.order.length);
  }

  child(node: number, token: number): number {
    if (this.nodes.data[node + Field.FirstChild] === UNSPLIT) this.split(node);
    const nodes = this.nodes.data;
    const first = nodes[node + Field.FirstChild];
    let low = 0;
    let high = nodes[node + Field.ChildCount];
    while (low < high) {
      const middle = (low + high) >> 1;
      const child = first + middle * Field.Size;
      const found = nodes[child + Field.Token];
      if (found === token) return child;
      if (found < token) low = middle + 1;
      else high = middle;
    }
    return NO_NODE;
  }

  hasRules(node: number): boolean {
    if (this.nodes.data[node + Field.FirstChild] === UNSPLIT) this.split(node);
    return this.nodes.data[node + Field.To] > this.nodes.data[node + Field.From];
  }

  rulesAt(node: number): Int32Array {
    if (!this.hasRules(node)) return new Int32Array(0);
    return this.order.subarray(this.nodes.data[node + Field.From], this.nodes.data[node + Field.To]);
  }

  private addNode(token: number, depth: number, from: number, to: number): void {
    const node = this.nodes.length;
    this.nodes.reserve(node + Field.Size);
    this.nodes.length += Field.Size;
    const nodes = this.nodes.data;
    nodes[node + Field.Token] = token;
    nodes[node + Field.Depth] = depth;
    nodes[node + Field.From] = from;
    nodes[node + Field.To] = to;
    nodes[node + Field.FirstChild] = UNSPLIT;
  }

  /** Groups the node's rules by their next token, and keeps their order within each group. */
  private split(node: number): void {
    const depth = this.nodes.data[node + Field.Depth];
    const from = this.nodes.data[node + Field.From];
    const to = this.nodes.data[node + Field.To];
    const { runs } = this;
    const keys = this.findRuns(from, to, depth);

    // Groups lie in the order in which they first come, so a sorted table is never moved.
    const tally = this.tally.data;
    const groups: { key: number; start: number; end: number }[] = [];
    for (let i = 0, start = from; i < keys.length; i++) {
      groups.push({ key: keys[i], start, end: start + tally[keys[i]] });
      tally[keys[i]] = start;
      start = groups[i].end;
    }
    if (runs.length > 2 * keys.length) this.gather(from, to);
    if (groups.length > 1) groups.sort((a, b) => a.key - b.key);

    const firstChild = this.nodes.length;
    for (const { key, start, end } of groups) {
      tally[key] = 0;
      if (key > 0) this.addNode(key - 1, depth + 1, start, end);
      else {
        this.nodes.data[node + Field.From] = start;
        this.nodes.data[node + Field.To] = end;
      }
    }
    if (groups.at(0)?.key !== 0) this.nodes.data[node + Field.To] = from;
    this.nodes.data[node + Field.FirstChild] = firstChild;
    this.nodes.data[node + Field.ChildCount] = (this.nodes.length - firstChild) / Field.Size;
  }

  /** Fills `runs` and the tally, and answers with the keys in the order in which they first come. */
  private findRuns(from: number, to: number, depth: number): number[] {
    const { order, shared, runs, tally } = this;
    const keys: number[] = [];
    runs.length = 0;
    for (let start = from, end, last = -1; start < to; start = end) {
      for (end = start + 1; end < to && shared[end] > depth;) end++;
      const key = this.store.sourceToken(order[start], depth) + 1;
      tally.reserve(key + 1);
      if (tally.data[key] === 0) keys.push(key);
      tally.data[key] += end - start;
      if (key === last) continue;
      runs.push((last = key));
      runs.push(start);
    }
    return keys;
  }

  /** Moves each run to the place that the tally has for its key. */
  private gather(from: number, to: number): void {
    const { order, shared, runs } = this;
    const tally = this.tally.data;
    const [addresses, lengths] = [order.slice(from, to), shared.slice(from, to)];
    for (let run = 0; run < runs.length; run += 2) {
      const end = (run + 2 < runs.length ? runs.data[run + 3] : to) - from;
      let at = tally[runs.data[run]];
      for (let i = runs.data[run + 1] - from; i < end; i++, at++) {
        order[at] = addresses[i];
        shared[at] = lengths[i];
      }
      tally[runs.data[run]] = at;
    }
  }
}
