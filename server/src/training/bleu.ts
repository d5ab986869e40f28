import { foldSpelling } from '../base/escapes';

/** All that BLEU needs of some sentences, which adds up: these two lengths, then the matches and the total of each order. */
export type BleuCounts = Float64Array;

const enum Count {
  Length,
  ReferenceLength,
  Orders,
}

export const USUAL_ORDER = 4;

export interface Bleu {
  /** From 0 to 100, as the precisions are. */
  bleu: number;
  precisions: number[];
  brevityPenalty: number;
  length: number;
  referenceLength: number;
}

function noCounts(order: number): BleuCounts {
  return new Float64Array(Count.Orders + 2 * order);
}

export function addCounts(sum: BleuCounts, counts: BleuCounts, times = 1): BleuCounts {
  for (let i = 0; i < sum.length; i++) sum[i] += times * counts[i];
  return sum;
}

export function sumOfCounts(all: readonly BleuCounts[], order: number): BleuCounts {
  return all.reduce((sum, counts) => addCounts(sum, counts), noCounts(order));
}

export function charactersOf(words: readonly string[]): string[] {
  return Array.from(words.map(foldSpelling).join(''));
}

function ngramsOf(written: readonly string[], order: number): Map<string, number>[] {
  const words = written.map(foldSpelling);
  const tallies = Array.from({ length: order }, () => new Map<string, number>());
  for (let start = 0; start < words.length; start++) {
    for (let n = 0, ngram = ''; n < order && start + n < words.length; n++) {
      ngram += `${words[start + n]} `;
      tallies[n].set(ngram, (tallies[n].get(ngram) ?? 0) + 1);
    }
  }
  return tallies;
}

/** The reference translations of one sentence. */
export class References {
  private readonly lengths: number[];
  private readonly tallies: Map<string, number>[][];

  constructor(
    references: readonly (readonly string[])[],
    readonly order = USUAL_ORDER,
  ) {
    this.lengths = references.map(({ length }) => length).sort((a, b) => a - b);
    this.tallies = references.map((words) => ngramsOf(words, order));
  }

  /** The reference length is the closest; of two, the shorter. */
  countsOf(words: readonly string[]): BleuCounts {
    const counts = noCounts(this.order);
    const gap = (length: number): number => Math.abs(length - words.length);
    counts[Count.Length] = words.length;
    counts[Count.ReferenceLength] = this.lengths.reduce((best, length) => (gap(length) < gap(best) ? length : best));
    ngramsOf(words, this.order).forEach((tally, n) => {
      for (const [ngram, count] of tally) {
        const allowed = this.tallies.reduce((most, reference) => Math.max(most, reference[n].get(ngram) ?? 0), 0);
        counts[Count.Orders + 2 * n] += Math.min(count, allowed);
        counts[Count.Orders + 2 * n + 1] += count;
      }
    });
    return counts;
  }
}

export function lengthRatio(counts: BleuCounts): number {
  return counts[Count.Length] / counts[Count.ReferenceLength];
}

function brevityPenaltyOf(counts: BleuCounts): number {
  return counts[Count.Length] === 0 ? 0 : Math.exp(Math.min(0, 1 - 1 / lengthRatio(counts)));
}

/** Papineni et al. (2002). `smoothing` is added to both counts of each order, for a text so small that one may have no match. */
export function bleuOf(counts: BleuCounts, smoothing = 0): number {
  let sum = 0;
  for (let at = Count.Orders; at < counts.length; at += 2) {
    if (counts[at] + smoothing === 0) return 0;
    sum += Math.log((counts[at] + smoothing) / (counts[at + 1] + smoothing));
  }
  return 100 * brevityPenaltyOf(counts) * Math.exp((2 * sum) / (counts.length - Count.Orders));
}

/** Without the orders that no sentence is long enough for. */
export function withUsedOrders(counts: BleuCounts): BleuCounts {
  let end = counts.length;
  while (end > Count.Orders + 2 && counts[end - 1] === 0) end -= 2;
  return counts.subarray(0, end);
}

export function describeBleu(counts: BleuCounts): Bleu {
  const precisions: number[] = [];
  for (let at = Count.Orders; at < counts.length; at += 2) precisions.push((100 * counts[at]) / (counts[at + 1] || 1));
  return {
    bleu: bleuOf(counts),
    precisions,
    brevityPenalty: brevityPenaltyOf(counts),
    length: counts[Count.Length],
    referenceLength: counts[Count.ReferenceLength],
  };
}
