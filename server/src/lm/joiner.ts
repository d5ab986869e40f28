import type { NgramModel } from './ngram-model';
import { ABSENT, EMPTY, hashPair, Mark } from './ngram-table';

/*
 * A piece of output is scored before its neighbours are known, and two integers keep all that they can change.
 * Its `right` is the model's state after it. Its `left` is the longest n-gram at its start whose score a word before it
 * could change, shifted up by one bit; that bit is set if the piece is closed: `right` no longer depends on what precedes.
 */

const CLOSED = 1;
/** The `left` of a piece with no words. */
export const NO_WORDS = 0;
/** The `left` of a piece that has `<s>` in front already. */
export const SENTENCE_BEGUN = -1;

const CACHE_BITS = 14;

const enum Cached {
  Right,
  Left,
  State,
  Size = 4,
}

/** Sets pieces side by side, and corrects the scores of the words at each seam. */
export class Joiner {
  left = NO_WORDS;
  right = EMPTY;
  /** The log10 gained so far, at index 0. */
  readonly gain = new Float64Array(1);
  /** The same seams come up again and again within a node. */
  private readonly cache = new Int32Array(Cached.Size << CACHE_BITS);
  private readonly cachedGains = new Float64Array(1 << CACHE_BITS);
  private readonly sum = new Float64Array(1);
  private readonly words: Int32Array;

  constructor(private readonly model: NgramModel) {
    this.words = new Int32Array(model.order);
  }

  reset(left: number, right: number): void {
    this.left = left;
    this.right = right;
    this.gain[0] = 0;
  }

  appendWord(word: number): void {
    const { model } = this;
    this.gain[0] += model.table.probability(word);
    this.append(model.table.has(word, Mark.ExtendsLeft) ? this.leftOf(word) : CLOSED, model.stateAfter(word));
  }

  append(left: number, right: number): void {
    if (left === NO_WORDS) return;
    if (this.left === NO_WORDS || left === SENTENCE_BEGUN) {
      this.left = left;
      this.right = right;
      return;
    }
    const { cache } = this;
    const slot = hashPair(this.right, left) >>> (32 - CACHE_BITS);
    const at = slot * Cached.Size;
    if (cache[at + Cached.Right] !== this.right || cache[at + Cached.Left] !== left) this.cross(slot, this.right, left);
    this.gain[0] += this.cachedGains[slot];
    this.right = left & CLOSED ? right : cache[at + Cached.State];
    if ((this.left & CLOSED) === 0) this.left = this.lengthened(this.left >> 1, left);
  }

  private leftOf(ngram: number): number {
    return (ngram << 1) | (this.model.table.length(ngram) === this.model.order - 1 ? CLOSED : 0);
  }

  /** Scores the words of `left` again, after the state `right`. */
  private cross(slot: number, right: number, left: number): void {
    const { model, words, sum } = this;
    const { table } = model;
    const length = table.length(left >> 1);
    sum[0] = 0;
    for (let i = length - 1, ngram = left >> 1; i >= 0; i--, ngram = table.context(ngram)) {
      words[i] = table.word(ngram);
      sum[0] -= table.probability(ngram);
    }
    let state = right;
    for (let i = 0; i < length; i++) state = model.stateAfter(model.follow(state, words[i], sum));
    // The word after a closed piece's first words has to back off from all that lies before the piece.
    if (left & CLOSED) for (; table.length(state) > length; state = table.suffix(state)) sum[0] += table.backoff(state);

    this.cachedGains[slot] = sum[0];
    this.cache[slot * Cached.Size + Cached.Right] = right;
    this.cache[slot * Cached.Size + Cached.Left] = left;
    this.cache[slot * Cached.Size + Cached.State] = state;
  }

  /** The `left` of an open piece, which is the n-gram `start`, once another follows it. */
  private lengthened(start: number, left: number): number {
    const { words } = this;
    const { table } = this.model;
    const length = table.length(left >> 1);
    for (let i = length - 1, ngram = left >> 1; i >= 0; i--, ngram = table.context(ngram)) words[i] = table.word(ngram);
    for (let i = 0; i < length; i++) {
      const longer = table.find(start, words[i]);
      if (longer === ABSENT || !table.has(longer, Mark.ExtendsLeft)) return (start << 1) | CLOSED;
      start = longer;
    }
    return this.leftOf(start) | (left & CLOSED);
  }
}
