import { IntList } from '../text/int-list';

/** Feature names with a meaning of their own, interned first in every table. */
export const enum KnownSymbol {
  Prob = 0,
  Count = 1,
}

const EMPTY_SLOT = -1;

/** Interns words, labels and feature names as small integers, straight from a file's bytes. */
export class SymbolTable {
  private pool = Buffer.alloc(1024);
  /** Symbol `i` is spelled by the pool from `offsets[i]` to `offsets[i + 1]`. */
  private readonly offsets = new IntList();
  private readonly hashes = new IntList();
  private slots = new Int32Array(256).fill(EMPTY_SLOT);
  private readonly decoded = new Map<number, string>();
  private readonly byText = new Map<string, number>();

  constructor() {
    this.offsets.push(0);
    this.intern('prob');
    this.intern('count');
  }

  get size(): number {
    return this.hashes.length;
  }

  intern(text: string): number {
    let symbol = this.byText.get(text);
    if (symbol === undefined) {
      const bytes = Buffer.from(text);
      symbol = this.internBytes(bytes, 0, bytes.length);
      this.byText.set(text, symbol);
    }
    return symbol;
  }

  internBytes(bytes: Uint8Array, start: number, end: number): number {
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;

    const { slots, pool } = this;
    const offsets = this.offsets.data;
    const mask = slots.length - 1;
    const length = end - start;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const symbol = slots[slot];
      if (symbol === EMPTY_SLOT) return this.add(bytes, start, end, hash, slot);
      const offset = offsets[symbol];
      if (offsets[symbol + 1] - offset !== length) continue;
      let same = 0;
      while (same < length && pool[offset + same] === bytes[start + same]) same++;
      if (same === length) return symbol;
    }
  }

  text(symbol: number): string {
    let text = this.decoded.get(symbol);
    if (text === undefined) {
      text = this.pool.toString('utf8', this.offsets.data[symbol], this.offsets.data[symbol + 1]);
      this.decoded.set(symbol, text);
    }
    return text;
  }

  private add(bytes: Uint8Array, start: number, end: number, hash: number, slot: number): number {
    const symbol = this.size;
    const offset = this.offsets.data[symbol];
    const used = offset + end - start;
    if (used > this.pool.length) this.pool = Buffer.concat([this.pool], used * 2);
    this.pool.set(bytes.subarray(start, end), offset);
    this.offsets.push(used);
    this.hashes.push(hash);
    this.slots[slot] = symbol;
    if (this.size * 3 > this.slots.length) this.rehash();
    return symbol;
  }

  private rehash(): void {
    const slots = new Int32Array(this.slots.length * 2).fill(EMPTY_SLOT);
    const mask = slots.length - 1;
    for (let symbol = 0; symbol < this.size; symbol++) {
      let slot = this.hashes.data[symbol] & mask;
      while (slots[slot] !== EMPTY_SLOT) slot = (slot + 1) & mask;
      slots[slot] = symbol;
    }
    this.slots = slots;
  }
}
