import type { Work } from '../../base/cancellation';
import { bleuOf, lengthRatio } from '../bleu';
import { countsUnder, SMOOTHING, type Pool } from './line-search';

// Huang, Knight and Joshi's tuning (section 6.2). A candidate's two features are the language model's score and its length.

const MOST_BONUS = 32;
const HALVINGS = 20;
const MOST_WEIGHT = 6;
const COARSE_STEP = 0.2;
const FINE_STEP = 0.02;

/** A longer output never scores less under a higher bonus, so halving finds the ratio closest to 1. */
function bonusFor(pool: Pool, modelWeight: number): number {
  const ratioAt = (bonus: number): number => lengthRatio(countsUnder(pool, Float64Array.of(modelWeight, bonus)));
  let [low, high] = [-MOST_BONUS, MOST_BONUS];
  for (let i = 0; i < HALVINGS; i++) {
    if (ratioAt((low + high) / 2) < 1) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  // Both lie right at a change of output, which rounding the weights would cross.
  const margin = 1e-3;
  return Math.abs(ratioAt(low) - 1) <= Math.abs(ratioAt(high) - 1) ? low - margin : high + margin;
}

/** The model's weight, from a coarse grid and then a fine one, and its length bonus. */
export function* searchGrid(pool: Pool): Work<Float64Array> {
  let best = { weights: new Float64Array(2), bleu: -Infinity };
  function* scan(first: number, last: number, step: number): Work<void> {
    for (let modelWeight = first; modelWeight <= last; modelWeight += step) {
      const weights = Float64Array.of(modelWeight, bonusFor(pool, modelWeight));
      const bleu = bleuOf(countsUnder(pool, weights), SMOOTHING);
      if (bleu > best.bleu) best = { weights, bleu };
      yield;
    }
  }
  yield* scan(0, MOST_WEIGHT, COARSE_STEP);
  const [centre] = best.weights;
  yield* scan(Math.max(0, centre - COARSE_STEP), centre + COARSE_STEP, FINE_STEP);
  return best.weights;
}
