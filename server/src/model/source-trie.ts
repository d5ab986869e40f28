import { IntList } from '../text/int-list';
import type { RuleStore } from './rule-store';

export const TRIE_ROOT = 0;
export const NO_NODE = -1;

const enum Field {
  Token,
  Depth,
  /** The node's rules are `order[From..To)`; those whose source ends here come first, up to `Ended`. */
  From,
  To,
  Ended,
  FirstChild,
  ChildCount,
  Size,
}

const UNSPLIT = -1;

/**
 * A trie over source sides that grows only where it is walked: a node is a range of rules with a common prefix,
 * sorted by their next token on the first visit. Loading pays nothing for it, and an input only for its own paths.
 */
export class SourceTrie {
  private readonly order: Int32Array;
  private readonly nodes = new IntList();
  private readonly nextTokens: Int32Array;
  private readonly unsorted: Int32Array;
  /** Indexed by token + 1, for END_OF_SOURCE; all zero between splits. */
  private readonly tally = new IntList();

  constructor(private readonly store: RuleStore) {
    this.order = store.addresses.view().slice();
    this.nextTokens = new Int32Array(this.order.length);
    this.unsorted = new Int32Array(this.order.length);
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
    return this.nodes.data[node + Field.Ended] > this.nodes.data[node + Field.From];
  }

  /** The addresses of the rules whose source side is the path to this node, in file order. */
  rulesAt(node: number): Int32Array {
    if (!this.hasRules(node)) return new Int32Array(0);
    return this.order.subarray(this.nodes.data[node + Field.From], this.nodes.data[node + Field.Ended]);
  }

  private addNode(token: number, depth: number, from: number, to: number): void {
    const node = this.nodes.length;
    this.nodes.reserve(node + Field.Size);
    this.nodes.length += Field.Size;
    const nodes = this.nodes.data;
    nodes[node + Field.Token] = token;
    nodes[node + Field.Depth] = depth;
    nodes[node + Field.From] = nodes[node + Field.Ended] = from;
    nodes[node + Field.To] = to;
    nodes[node + Field.FirstChild] = UNSPLIT;
  }

  /** A stable counting sort of the node's rules by their next token. */
  private split(node: number): void {
    const { order, nextTokens, unsorted } = this;
    const depth = this.nodes.data[node + Field.Depth];
    const from = this.nodes.data[node + Field.From];
    const to = this.nodes.data[node + Field.To];

    const keys: number[] = [];
    for (let i = from; i < to; i++) {
      const key = this.store.sourceToken(order[i], depth) + 1;
      nextTokens[i] = key;
      unsorted[i] = order[i];
      this.tally.reserve(key + 1);
      if (this.tally.data[key]++ === 0) keys.push(key);
    }
    if (keys.length > 1) keys.sort((a, b) => a - b);

    const tally = this.tally.data;
    const firstChild = this.nodes.length;
    let at = from;
    for (const key of keys) {
      const end = at + tally[key];
      if (key === 0) this.nodes.data[node + Field.Ended] = end;
      else this.addNode(key - 1, depth + 1, at, end);
      tally[key] = at;
      at = end;
    }
    for (let i = from; i < to; i++) order[tally[nextTokens[i]]++] = unsorted[i];
    for (const key of keys) tally[key] = 0;

    this.nodes.data[node + Field.FirstChild] = firstChild;
    this.nodes.data[node + Field.ChildCount] = (this.nodes.length - firstChild) / Field.Size;
  }
}
