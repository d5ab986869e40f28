import type { Work } from '../../base/cancellation';
import type { Random } from '../../base/random';
import { bleuOf } from '../bleu';
import { bestStep, countsUnder, dot, SMOOTHING, type Pool } from './line-search';

const LEAST_GAIN = 1e-4;

function lengthOf(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector)) || 1;
}

function randomDirection(size: number, random: Random): Float64Array {
  const direction = Float64Array.from({ length: size }, () => 2 * random() - 1);
  const length = lengthOf(direction);
  return direction.map((value) => value / length);
}

/** Climbs along each axis and as many random directions, until none gains. */
function* climb(pool: Pool, start: Float64Array, random: Random): Work<{ weights: Float64Array; bleu: number }> {
  let [weights, bleu] = [start, bleuOf(countsUnder(pool, start), SMOOTHING)];
  const axes = Array.from(start, (_, axis) => start.map((_value, at) => Number(at === axis)));
  for (let before = -Infinity; bleu > before + LEAST_GAIN;) {
    before = bleu;
    for (const direction of [...axes, ...axes.map(() => randomDirection(start.length, random))]) {
      const best = bestStep(pool, weights, direction, 2 * lengthOf(weights));
      if (best.bleu > bleu)
        [weights, bleu] = [weights.map((weight, at) => weight + best.step * direction[at]), best.bleu];
      yield;
    }
  }
  return { weights, bleu };
}

/** Minimum error rate training (Och 2003) over fixed candidates, from the given weights and from random ones around them. */
export function* optimize(pool: Pool, start: Float64Array, restarts: number, random: Random): Work<Float64Array> {
  let best = yield* climb(pool, start, random);
  for (let restart = 0; restart < restarts; restart++) {
    const [direction, reach] = [randomDirection(start.length, random), lengthOf(start) * random()];
    const found = yield* climb(
      pool,
      start.map((weight, at) => weight + reach * direction[at]),
      random,
    );
    if (found.bleu > best.bleu) best = found;
  }
  return best.weights;
}
