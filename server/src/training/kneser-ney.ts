import { LimitError } from '../base/cancellation';
import { IntList } from '../base/int-list';
import { limits } from '../base/limits';
import { formatNumber } from '../base/wording';
import { EMPTY, NgramTable } from '../lm/ngram-table';
import { NEVER } from '../syntax/arpa';

/** For an order whose counts are too few to estimate discounts from. */
export const FALLBACK_DISCOUNTS = [0, 0.5, 1, 1.5];

const MARKS = ['<unk>', '<s>', '</s>'];
const [START, END] = [2, 3];

/** By count, up to 3. `having[c]` is how many n-grams have the count `c`. */
function discountsFor(having: number[]): number[] | undefined {
  const scale = having[1] / (having[1] + 2 * having[2]);
  const discounts = [1, 2, 3].map((count) => count - ((count + 1) * scale * having[count + 1]) / having[count]);
  return discounts.every((discount, index) => discount > 0 && discount <= index + 1) ? [0, ...discounts] : undefined;
}

/** Interpolated modified Kneser-Ney smoothing (Chen and Goodman 1998), with unigrams interpolated with a uniform distribution. */
export class KneserNey {
  sentences = 0;
  /** The orders that have the fallback discounts. */
  readonly unestimated: number[] = [];
  private readonly table = new NgramTable();
  /** Of the longest n-grams and those that start a sentence, the occurrences. Of others, the distinct words before them. */
  private readonly counts = new IntList();
  private readonly words = new Map<string, number>();
  private readonly spellings = new Map<number, string>();

  constructor(private readonly order: number) {
    for (const mark of MARKS) this.wordFor(mark);
  }

  /** The marks around a sentence are added here, so any that it has are dropped. */
  add(sentence: readonly string[]): void {
    const { table } = this;
    const words = sentence.map((word) => this.wordFor(word)).filter((word) => word !== START && word !== END);
    let history = this.order > 1 ? START : EMPTY;
    for (const word of [...words, END]) {
      const ngram = this.table.extend(history, word, this.countContinuation);
      this.counts.data[ngram]++;
      history = table.length(ngram) === this.order ? table.suffix(ngram) : ngram;
    }
    this.sentences++;
    if (table.size > limits.ngrams)
      throw new LimitError(
        `The text has more than the limit of ${limits.ngrams.toLocaleString('en-US')} n-grams. Lower the order.`,
      );
  }

  /** The model, as the lines of an ARPA file. */
  *lines(): Generator<string> {
    const { table, order } = this;
    const byLength = Array.from({ length: order + 1 }, () => new IntList());
    for (let ngram = 1; ngram < table.size; ngram++) byLength[table.length(ngram)].push(ngram);
    const [probabilities, backoffs] = [new Float64Array(table.size), new Float64Array(table.size).fill(1)];
    probabilities[EMPTY] = 1 / (byLength[1].length - 1);
    for (let length = 1; length <= order; length++)
      this.estimate(length, byLength[length].view(), probabilities, backoffs);

    const log = (value: number): string => formatNumber(Math.log10(value), 7);
    yield `\\data\\\n${byLength
      .slice(1)
      .map(({ length }, index) => `ngram ${index + 1}=${length}\n`)
      .join('')}`;
    for (let length = 1; length <= order; length++) {
      yield `\n\\${length}-grams:\n`;
      for (const ngram of byLength[length].view()) {
        const backoff = length < order ? `\t${log(backoffs[ngram])}` : '';
        yield `${ngram === START ? NEVER : log(probabilities[ngram])}\t${this.textOf(ngram)}${backoff}\n`;
      }
    }
    yield '\n\\end\\\n';
  }

  private estimate(length: number, ngrams: Int32Array, probabilities: Float64Array, backoffs: Float64Array): void {
    const [{ table }, counts] = [this, this.counts.data];
    const having = [0, 0, 0, 0, 0];
    for (const ngram of ngrams) if (counts[ngram] < having.length) having[counts[ngram]]++;
    const estimated = discountsFor(having);
    if (!estimated && ngrams.length > 0) this.unestimated.push(length);
    const discountOf = (ngram: number): number => (estimated ?? FALLBACK_DISCOUNTS)[Math.min(counts[ngram], 3)];

    const [totals, spared] = [new Float64Array(table.size), new Float64Array(table.size)];
    for (const ngram of ngrams) {
      totals[table.context(ngram)] += counts[ngram];
      spared[table.context(ngram)] += discountOf(ngram);
    }
    for (const ngram of ngrams) {
      const context = table.context(ngram);
      backoffs[context] = spared[context] / totals[context];
      probabilities[ngram] =
        (counts[ngram] - discountOf(ngram)) / totals[context] + backoffs[context] * probabilities[table.suffix(ngram)];
    }
  }

  private textOf(ngram: number): string {
    const { table } = this;
    let text = this.spellings.get(table.word(ngram)) ?? '';
    while ((ngram = table.context(ngram)) !== EMPTY) text = `${this.spellings.get(table.word(ngram))} ${text}`;
    return text;
  }

  private wordFor(text: string): number {
    let word = this.words.get(text);
    if (word === undefined) {
      this.words.set(text, (word = this.table.add(EMPTY, 0, EMPTY)));
      this.spellings.set(word, text);
      this.counts.reserve(word + 1);
    }
    return word;
  }

  private readonly countContinuation = (ngram: number): void => {
    this.counts.reserve(ngram + 1);
    this.counts.data[this.table.suffix(ngram)]++;
  };
}
