import { ShareableBuffer } from '../base/shareable';

/** The n-gram of no words. A word is known by the number of its unigram. */
export const EMPTY = 0;
export const ABSENT = -1;

/** A record is four integers, then two doubles. */
const enum Field {
  /** The n-gram without its last word. */
  Context,
  Word,
  /** The n-gram without its first word. */
  Suffix,
  /** The length, above the marks. */
  Info,
  Size = 8,
}

const enum Value {
  Probability = 2,
  Backoff,
  Size,
}

export const enum Mark {
  /** Some longer n-gram ends with this one, so a word before it can change its probability. */
  ExtendsLeft = 1,
  /** It can change the probability of the word after it. */
  ExtendsRight = 2,
}

const MARK_BITS = 2;
const RECORD_BYTES = Field.Size * Int32Array.BYTES_PER_ELEMENT;

/** A table's memory, which threads share. */
export interface NgramMemory {
  records: ArrayBufferLike;
  slots: ArrayBufferLike;
  size: number;
}

function memoryFor(capacity: number, size: number): NgramMemory {
  const slots = 2 ** Math.ceil(Math.log2(capacity * 2));
  return { records: new ShareableBuffer(capacity * RECORD_BYTES), slots: new ShareableBuffer(slots * 4), size };
}

export function hashPair(a: number, b: number): number {
  return Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b);
}

/** Numbered n-grams of any length, found by their context and last word. Keys are exact: no two n-grams can be confused. */
export class NgramTable {
  private ints: Int32Array;
  private doubles: Float64Array;
  private slots: Int32Array;
  /** A hash's top bits choose its slot. */
  private shift: number;

  constructor(public memory: NgramMemory = memoryFor(16, 1)) {
    this.ints = new Int32Array(memory.records);
    this.doubles = new Float64Array(memory.records);
    this.slots = new Int32Array(memory.slots);
    this.shift = Math.clz32(this.slots.length) + 1;
  }

  get size(): number {
    return this.memory.size;
  }

  find(context: number, word: number): number {
    if (context === EMPTY) return word;
    const { slots, ints } = this;
    for (let slot = hashPair(context, word) >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const ngram = slots[slot];
      if (ngram === EMPTY) return ABSENT;
      if (ints[ngram * Field.Size + Field.Word] === word && ints[ngram * Field.Size + Field.Context] === context)
        return ngram;
    }
  }

  /** With an empty context, this makes a new word, and `word` is not used. */
  add(context: number, word: number, suffix: number): number {
    if (this.size * Field.Size === this.ints.length) this.reserve(this.size * 2);
    const ngram = this.memory.size++;
    const { ints } = this;
    ints[ngram * Field.Size + Field.Context] = context;
    ints[ngram * Field.Size + Field.Word] = context === EMPTY ? ngram : word;
    ints[ngram * Field.Size + Field.Suffix] = suffix;
    ints[ngram * Field.Size + Field.Info] = (this.length(context) + 1) << MARK_BITS;
    this.mark(context, Mark.ExtendsRight);
    this.mark(suffix, Mark.ExtendsLeft);
    this.index(ngram);
    return ngram;
  }

  /** Finds the n-gram, or adds it after each suffix of it that is missing. The recursion is as deep as the context is long. */
  extend(context: number, word: number, onAdded: (ngram: number) => void): number {
    let ngram = this.find(context, word);
    if (ngram !== ABSENT) return ngram;
    ngram = this.add(context, word, this.extend(this.suffix(context), word, onAdded));
    onAdded(ngram);
    return ngram;
  }

  setValues(ngram: number, probability: number, backoff: number): void {
    this.doubles[ngram * Value.Size + Value.Probability] = probability;
    this.doubles[ngram * Value.Size + Value.Backoff] = backoff;
    if (backoff !== 0) this.mark(ngram, Mark.ExtendsRight);
  }

  reserve(capacity: number): void {
    if (capacity * Field.Size <= this.ints.length) return;
    const { ints } = this;
    Object.assign(this, new NgramTable(memoryFor(capacity, this.size)));
    this.ints.set(ints);
    for (let ngram = 1; ngram < this.size; ngram++) this.index(ngram);
  }

  context(ngram: number): number {
    return this.ints[ngram * Field.Size + Field.Context];
  }

  word(ngram: number): number {
    return this.ints[ngram * Field.Size + Field.Word];
  }

  suffix(ngram: number): number {
    return this.ints[ngram * Field.Size + Field.Suffix];
  }

  length(ngram: number): number {
    return this.ints[ngram * Field.Size + Field.Info] >> MARK_BITS;
  }

  has(ngram: number, mark: Mark): boolean {
    return (this.ints[ngram * Field.Size + Field.Info] & mark) !== 0;
  }

  probability(ngram: number): number {
    return this.doubles[ngram * Value.Size + Value.Probability];
  }

  backoff(ngram: number): number {
    return this.doubles[ngram * Value.Size + Value.Backoff];
  }

  private mark(ngram: number, mark: Mark): void {
    this.ints[ngram * Field.Size + Field.Info] |= mark;
  }

  private index(ngram: number): void {
    if (this.context(ngram) === EMPTY) return;
    const { slots } = this;
    let slot = hashPair(this.context(ngram), this.word(ngram)) >>> this.shift;
    while (slots[slot] !== EMPTY) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = ngram;
  }
}
