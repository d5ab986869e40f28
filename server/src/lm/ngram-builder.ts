import { IntList } from '../base/int-list';
import type { SymbolTable } from '../model/grammar/symbols';
import type { NgramSink } from '../syntax/arpa';
import { NgramModel } from './ngram-model';
import { EMPTY, NgramTable } from './ngram-table';

/** As KenLM has it, for a model with no `<unk>`. */
const UNKNOWN_SCORE = -100;
/** A header can promise anything, so no more than this is set aside on its word. */
const MOST_RESERVED = 1 << 22;

/** Makes a model of n-grams that come shortest first. */
export class NgramBuilder implements NgramSink {
  private readonly table = new NgramTable();
  private readonly words = new IntList();
  private order = 1;

  constructor(private readonly symbols: SymbolTable) {}

  expect(counts: readonly number[]): void {
    this.order = counts.length;
    this.table.reserve(
      Math.min(
        MOST_RESERVED,
        counts.reduce((sum, count) => sum + count, 16),
      ),
    );
  }

  hasWord(symbol: number): boolean {
    return symbol < this.words.data.length && this.words.data[symbol] !== EMPTY;
  }

  add({ data: symbols, length }: IntList, probability: number, backoff: number): boolean {
    // Shorter n-grams come first, so a new one is never there yet as a part of another.
    const known = this.table.size;
    let ngram = this.wordFor(symbols[0]);
    for (let i = 1; i < length; i++) ngram = this.table.extend(ngram, this.words.data[symbols[i]], this.backOff);
    if (ngram >= known) this.table.setValues(ngram, probability, length < this.order ? backoff : 0);
    return ngram >= known;
  }

  finish(unknownScore = UNKNOWN_SCORE): NgramModel {
    const spelled = ['<unk>', '<UNK>'].map((text) => this.symbols.intern(text)).find((symbol) => this.hasWord(symbol));
    const unknown = this.wordFor(spelled ?? this.symbols.intern('<unk>'));
    if (spelled === undefined) this.table.setValues(unknown, unknownScore, 0);
    return new NgramModel({ order: this.order, memory: this.table.memory, words: this.words.data, unknown });
  }

  private wordFor(symbol: number): number {
    this.words.reserve(symbol + 1);
    return (this.words.data[symbol] ||= this.table.add(EMPTY, 0, EMPTY));
  }

  /**
   * Pruning can leave out a part of an n-gram that it keeps. Short states need every part, so one that is missing is
   * added with the probability that backing off gives it.
   */
  private readonly backOff = (ngram: number): void => {
    const { table } = this;
    table.setValues(ngram, table.backoff(table.context(ngram)) + table.probability(table.suffix(ngram)), 0);
  };
}

/** Gives every output the score 0. */
export function indifferentModel(symbols: SymbolTable): NgramModel {
  return new NgramBuilder(symbols).finish(0);
}

/** Teaches a model the other spellings of its words, where it lacks them. */
export function withSpellings(model: NgramModel, symbols: SymbolTable, spell: (text: string) => string[]): NgramModel {
  const words = new IntList();
  for (const word of model.data.words) words.push(word);
  model.data.words.forEach((word, symbol) => {
    if (word === EMPTY) return;
    const text = symbols.text(symbol);
    for (const spelling of spell(text)) {
      const other = spelling === text ? symbol : symbols.intern(spelling);
      words.reserve(other + 1);
      words.data[other] ||= word;
    }
  });
  return new NgramModel({ ...model.data, words: words.data });
}
