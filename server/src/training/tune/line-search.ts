import { addCounts, bleuOf, type BleuCounts } from '../bleu';

/** A translation of a sentence, as tuning sees it. */
export interface Candidate {
  /** The values of the features that are tuned. */
  features: Float64Array;
  /** The part of its score that no tuned weight changes. */
  fixed: number;
  counts: BleuCounts;
}

/** For each sentence, at least one candidate. */
export type Pool = Candidate[][];

/** Keeps a slope for the search to follow where a small set has no match of some order. */
export const SMOOTHING = 1e-3;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Of the best candidate of each sentence. */
export function countsUnder(pool: Pool, weights: Float64Array): BleuCounts {
  const sum = new Float64Array(pool[0][0].counts.length);
  for (const candidates of pool) {
    let [best, top] = [candidates[0], -Infinity];
    for (const candidate of candidates) {
      const score = candidate.fixed + dot(candidate.features, weights);
      if (score <= top) continue;
      best = candidate;
      top = score;
    }
    addCounts(sum, best.counts);
  }
  return sum;
}

interface Change {
  at: number;
  from: Candidate;
  to: Candidate;
}

let [slopes, heights] = [new Float64Array(0), new Float64Array(0)];

/** Follows the upper envelope of a sentence's lines from the left, and answers with the first. It has few pieces. */
function envelope(
  candidates: Candidate[],
  weights: Float64Array,
  direction: Float64Array,
  changes: Change[],
): Candidate {
  const { length } = candidates;
  if (length > slopes.length) [slopes, heights] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  let first = 0;
  for (let i = 0; i < length; i++) {
    slopes[i] = dot(candidates[i].features, direction);
    heights[i] = candidates[i].fixed + dot(candidates[i].features, weights);
    if (slopes[i] < slopes[first] || (slopes[i] === slopes[first] && heights[i] > heights[first])) first = i;
  }
  for (let current = first, reached = -Infinity; ;) {
    let next = -1;
    let at = Infinity;
    for (let i = 0; i < length; i++) {
      if (slopes[i] <= slopes[current]) continue;
      const crossing = (heights[current] - heights[i]) / (slopes[i] - slopes[current]);
      if (crossing >= at) continue;
      next = i;
      at = crossing;
    }
    if (next < 0) return candidates[first];
    // Rounding must not put a sentence's changes out of order.
    changes.push({ at: (reached = Math.max(reached, at)), from: candidates[current], to: candidates[next] });
    current = next;
  }
}

/** Narrower stretches come from rounding, or are luck. */
const LEAST_WIDTH = 1e-6;

/** Och's exact search: how far to go along a direction for the best BLEU. Of equally good steps, the shortest. */
export function bestStep(
  pool: Pool,
  weights: Float64Array,
  direction: Float64Array,
  farthest: number,
): { step: number; bleu: number } {
  const changes: Change[] = [];
  const sum = new Float64Array(pool[0][0].counts.length);
  for (const candidates of pool) addCounts(sum, envelope(candidates, weights, direction, changes).counts);
  changes.sort((a, b) => a.at - b.at);

  let best = { step: 0, bleu: -Infinity };
  for (let i = 0; i <= changes.length; i++) {
    const low = i > 0 ? Math.max(changes[i - 1].at, -farthest) : -farthest;
    const high = i < changes.length ? Math.min(changes[i].at, farthest) : farthest;
    if (high - low > LEAST_WIDTH) {
      const [step, bleu] = [(low + high) / 2, bleuOf(sum, SMOOTHING)];
      if (bleu > best.bleu || (bleu === best.bleu && Math.abs(step) < Math.abs(best.step))) best = { step, bleu };
    }
    if (i < changes.length) addCounts(addCounts(sum, changes[i].from.counts, -1), changes[i].to.counts);
  }
  return best;
}
