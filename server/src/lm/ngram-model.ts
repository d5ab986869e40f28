import { KnownSymbol } from '../model/grammar/symbols';
import { ABSENT, EMPTY, Mark, NgramTable, type NgramMemory } from './ngram-table';

/** A model as plain data, for another thread. */
export interface NgramData {
  order: number;
  memory: NgramMemory;
  /** By symbol: its word, or `EMPTY` if the model lacks it. */
  words: Int32Array;
  unknown: number;
}

const ONE_SCORE = new Float64Array(1);

/** A backoff model as an automaton. A state is the shortest history that predicts as the whole history does. */
export class NgramModel {
  readonly table: NgramTable;
  readonly order: number;

  constructor(readonly data: NgramData) {
    this.table = new NgramTable(data.memory);
    this.order = data.order;
  }

  knows(symbol: number): boolean {
    return this.wordOf(symbol) !== this.data.unknown;
  }

  wordOf(symbol: number): number {
    const { words, unknown } = this.data;
    return symbol < words.length && words[symbol] !== EMPTY ? words[symbol] : unknown;
  }

  get start(): number {
    return this.stateAfter(this.wordOf(KnownSymbol.SentenceStart));
  }

  stateAfter(ngram: number): number {
    const { table } = this;
    while (ngram !== EMPTY && !table.has(ngram, Mark.ExtendsRight)) ngram = table.suffix(ngram);
    return ngram;
  }

  /** The longest n-gram that ends in `word` after `state`. Its score is added to `sum[0]`, which spares an allocation. */
  follow(state: number, word: number, sum: Float64Array): number {
    const { table } = this;
    let ngram: number;
    for (; (ngram = table.find(state, word)) === ABSENT; state = table.suffix(state)) sum[0] += table.backoff(state);
    sum[0] += table.probability(ngram);
    return ngram;
  }

  /** log10 of `<s> ... </s>`. `each` hears of every word, and last of `</s>`, with the length of its n-gram. */
  scoreSentence(symbols: readonly number[], each?: (score: number, length: number, isKnown: boolean) => void): number {
    let [state, total] = [this.start, 0];
    for (let i = 0; i <= symbols.length; i++) {
      const symbol = i < symbols.length ? symbols[i] : KnownSymbol.SentenceEnd;
      ONE_SCORE[0] = 0;
      const ngram = this.follow(state, this.wordOf(symbol), ONE_SCORE);
      state = this.stateAfter(ngram);
      total += ONE_SCORE[0];
      each?.(ONE_SCORE[0], this.table.length(ngram), this.knows(symbol));
    }
    return total;
  }
}
