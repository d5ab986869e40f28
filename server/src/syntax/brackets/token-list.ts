import type { Span } from '../../base/bytes';
import { Kind } from '../../model/grammar/rule';

const enum Field {
  Kind,
  Start,
  End,
  SymbolStart,
  SymbolEnd,
  Number,
  Size,
}

/** The tokens of a tree or of one side of a rule, as places in the text. Reused from record to record. */
export class TokenList {
  length = 0;
  /** Places are kept relative to this offset, so tokens move to another line when it does. */
  origin = 0;
  private data = new Int32Array(1024 * Field.Size);

  /**
   * `start` and `end` hold the token as written: with its quotes, its variable name or its opening bracket.
   * The symbol is the word or label within. `number` is a variable's.
   */
  push(kind: Kind, start: number, end: number, symbolStart: number, symbolEnd: number, number = 0): void {
    const at = this.length++ * Field.Size;
    if (at === this.data.length) this.grow();
    const { data, origin } = this;
    data[at + Field.Kind] = kind;
    data[at + Field.Start] = start - origin;
    data[at + Field.End] = end - origin;
    data[at + Field.SymbolStart] = symbolStart - origin;
    data[at + Field.SymbolEnd] = symbolEnd - origin;
    data[at + Field.Number] = number;
  }

  removeFirst(): void {
    this.data.copyWithin(0, Field.Size, this.length-- * Field.Size);
  }

  makeVariable(index: number, number: number): void {
    this.data[index * Field.Size + Field.Kind] = Kind.Variable;
    this.data[index * Field.Size + Field.Number] = number;
  }

  kind(index: number): Kind {
    return this.data[index * Field.Size + Field.Kind];
  }

  start(index: number): number {
    return this.origin + this.data[index * Field.Size + Field.Start];
  }

  end(index: number): number {
    return this.origin + this.data[index * Field.Size + Field.End];
  }

  symbolStart(index: number): number {
    return this.origin + this.data[index * Field.Size + Field.SymbolStart];
  }

  symbolEnd(index: number): number {
    return this.origin + this.data[index * Field.Size + Field.SymbolEnd];
  }

  number(index: number): number {
    return this.data[index * Field.Size + Field.Number];
  }

  hasSymbol(index: number): boolean {
    return this.symbolEnd(index) > this.symbolStart(index);
  }

  span(index: number): Span {
    return { start: this.start(index), end: this.end(index) };
  }

  symbolSpan(index: number): Span {
    return { start: this.symbolStart(index), end: this.symbolEnd(index) };
  }

  indexesOf(kind: Kind): number[] {
    const indexes: number[] = [];
    for (let i = 0; i < this.length; i++) if (this.kind(i) === kind) indexes.push(i);
    return indexes;
  }

  private grow(): void {
    const grown = new Int32Array(this.data.length * 2);
    grown.set(this.data);
    this.data = grown;
  }
}
