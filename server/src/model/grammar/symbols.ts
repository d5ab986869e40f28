import { viewOf } from '../../base/bytes';
import { IntList } from '../../base/int-list';

/** Symbols with a meaning of their own, interned first in every table. */
export const enum KnownSymbol {
  Prob = 0,
  Count = 1,
  SentenceStart = 2,
  SentenceEnd = 3,
  /** The label of a variable that takes any node, and the state that a transducer is entered in. */
  Empty = 4,
  /** From here on are the twins of `SPECIAL_FEATURES`, which `intern` never gives. */
  FirstLiteral = 5,
  /** Nor does it give these, so no word is taken for one: `&+`, and the mark of a sentence's capital. */
  Join = 8,
  Capital = 9,
}

const SPECIAL_FEATURES = ['prob', 'count', 'logprob'];
const KNOWN_SYMBOLS = KnownSymbol.Capital + 1;

/** Whether a feature is spelled as one with a meaning of its own in Treeloom, but is ordinary. */
export function isLiteralName(symbol: number): boolean {
  return symbol >= KnownSymbol.FirstLiteral && symbol < KnownSymbol.Join;
}

/** A slot holds a symbol's first eight bytes, so most look-ups compare two integers and never loop over bytes. */
const enum Slot {
  Low,
  High,
  /** The length plus 1; 0 marks an empty slot. */
  Length,
  Symbol,
  Size,
}

const HEAD_BYTES = 8;
const LOW_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
const HIGH_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1);

function hashOf(low: number, high: number, bytes: Buffer, start: number, end: number): number {
  let hash = Math.imul(low, 0x9e3779b1) ^ Math.imul(high, 0x85ebca6b);
  for (let at = start + HEAD_BYTES; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
}

export interface SymbolData {
  pool: Uint8Array;
  offsets: Int32Array;
}

/** Interns words, labels and feature names as small integers, straight from a file's bytes. */
export class SymbolTable {
  private pool = Buffer.alloc(1024);
  /** Symbol `i` is spelled by the pool from `offsets[i]` to `offsets[i + 1]`. */
  private readonly offsets = new IntList();
  private slots = new Int32Array(256 * Slot.Size);
  /** A hash's top bits choose its slot. */
  private shift = 24;
  private readonly padded = Buffer.alloc(HEAD_BYTES);
  private readonly spelled = Buffer.alloc(128);
  private readonly decoded: (string | undefined)[] = [];
  private readonly byText = new Map<string, number>();
  private readonly literals = new Map<number, number>();

  constructor() {
    this.offsets.push(0);
    for (const known of ['prob', 'count', '<s>', '</s>', '']) this.intern(known);
    for (const name of [...SPECIAL_FEATURES, '&+', '&|']) this.store(Buffer.from(name), 0, name.length);
    for (const [at, name] of SPECIAL_FEATURES.entries())
      this.literals.set(this.intern(name), KnownSymbol.FirstLiteral + at);
  }

  /** A table with the same numbers for the same symbols. */
  static from({ pool, offsets }: SymbolData): SymbolTable {
    const table = new SymbolTable();
    const bytes = Buffer.from(pool);
    for (let symbol = KNOWN_SYMBOLS + 1; symbol < offsets.length; symbol++)
      table.internBytes(bytes, offsets[symbol - 1], offsets[symbol]);
    return table;
  }

  get data(): SymbolData {
    return { pool: this.pool, offsets: this.offsets.view() };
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

  /** For a text that is seldom asked for twice, so that keeping it would cost more than it saves. */
  internAscii(text: string): number {
    const { spelled } = this;
    if (text.length + HEAD_BYTES > spelled.length) return this.intern(text);
    for (let at = 0; at < text.length; at++) spelled[at] = text.charCodeAt(at);
    return this.internBytes(spelled, 0, text.length);
  }

  internBytes(bytes: Buffer, start: number, end: number): number {
    if (start + HEAD_BYTES > bytes.length) return this.internPadded(bytes, start, end);
    const length = end - start;
    const headLength = length < HEAD_BYTES ? length : HEAD_BYTES;
    const view = viewOf(bytes);
    const low = view.getInt32(start, true) & LOW_MASKS[headLength];
    const high = view.getInt32(start + 4, true) & HIGH_MASKS[headLength];

    const { slots } = this;
    const mask = slots.length - 1;
    for (
      let slot = (hashOf(low, high, bytes, start, end) >>> this.shift) * Slot.Size;
      ;
      slot = (slot + Slot.Size) & mask
    ) {
      if (
        slots[slot + Slot.Low] === low &&
        slots[slot + Slot.High] === high &&
        slots[slot + Slot.Length] === length + 1
      ) {
        const symbol = slots[slot + Slot.Symbol];
        if (length <= HEAD_BYTES || this.hasTail(symbol, bytes, start, length)) return symbol;
      } else if (slots[slot + Slot.Length] === 0) return this.add(bytes, start, end, slot, low, high);
    }
  }

  /** The name as that of an ordinary feature, as it is to other decoders. */
  literal(name: number): number {
    return name > KNOWN_SYMBOLS ? name : (this.literals.get(name) ?? name);
  }

  text(symbol: number): string {
    return (this.decoded[symbol] ??= this.pool.toString(
      'utf8',
      this.offsets.data[symbol],
      this.offsets.data[symbol + 1],
    ));
  }

  /** For a short symbol so near the end of its bytes that eight cannot be read. */
  private internPadded(bytes: Buffer, start: number, end: number): number {
    return this.internBytes(this.padded, 0, bytes.copy(this.padded, 0, start, end));
  }

  private hasTail(symbol: number, bytes: Buffer, start: number, length: number): boolean {
    const offset = this.offsets.data[symbol];
    for (let i = HEAD_BYTES; i < length; i++) if (this.pool[offset + i] !== bytes[start + i]) return false;
    return true;
  }

  private store(bytes: Buffer, start: number, end: number): number {
    const symbol = this.decoded.push(undefined) - 1;
    const offset = this.offsets.data[symbol];
    const used = offset + end - start;
    if (used > this.pool.length) this.pool = Buffer.concat([this.pool], used * 2);
    for (let at = start; at < end; at++) this.pool[offset + at - start] = bytes[at];
    this.offsets.push(used);
    return symbol;
  }

  private add(bytes: Buffer, start: number, end: number, slot: number, low: number, high: number): number {
    const symbol = this.store(bytes, start, end);
    this.slots.set([low, high, end - start + 1, symbol], slot);
    if (symbol * 2 * Slot.Size > this.slots.length) this.grow();
    return symbol;
  }

  private grow(): void {
    const old = this.slots;
    const offsets = this.offsets.data;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.shift--;
    for (let from = 0; from < old.length; from += Slot.Size) {
      if (old[from + Slot.Length] === 0) continue;
      const symbol = old[from + Slot.Symbol];
      const hash = hashOf(old[from + Slot.Low], old[from + Slot.High], this.pool, offsets[symbol], offsets[symbol + 1]);
      let slot = (hash >>> this.shift) * Slot.Size;
      while (slots[slot + Slot.Length] !== 0) slot = (slot + Slot.Size) & (slots.length - 1);
      slots.set(old.subarray(from, from + Slot.Size), slot);
    }
  }
}
