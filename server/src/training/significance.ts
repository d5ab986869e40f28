import type { Random } from '../base/random';
import { addCounts, bleuOf, sumOfCounts, type BleuCounts } from './bleu';

interface SignTest {
  /** The sentences at which the system does better than the baseline, and worse. */
  wins: number;
  losses: number;
  /** Two-sided. */
  p: number;
}

/** For each system, its BLEU on the same resamplings of the sentences. */
export function resampled(
  systems: readonly BleuCounts[][],
  order: number,
  samples: number,
  random: Random,
): number[][] {
  const scores = systems.map(() => new Array<number>());
  const { length } = systems[0];
  for (let sample = 0; sample < samples; sample++) {
    const picks = Array.from({ length }, () => Math.floor(random() * length));
    systems.forEach((sentences, system) => {
      const drawn = picks.map((pick) => sentences[pick]);
      scores[system].push(bleuOf(sumOfCounts(drawn, order)));
    });
  }
  return scores;
}

/** The middle 95%. */
export function intervalOf(scores: readonly number[]): [low: number, high: number] {
  const [sorted, cut] = [scores.toSorted((a, b) => a - b), Math.floor(scores.length * 0.025)];
  return [sorted[cut], sorted[sorted.length - 1 - cut]];
}

/** The paired bootstrap: how often the system fails to beat the baseline. One more of each keeps it above 0. */
export function pairedBootstrap(system: readonly number[], baseline: readonly number[]): number {
  return (1 + system.filter((score, sample) => score <= baseline[sample]).length) / (1 + system.length);
}

/** The chance of a split at least this uneven, if each side were as likely as the other. */
export function twoSidedBinomial(wins: number, losses: number): number {
  const total = wins + losses;
  let [tail, logTerm] = [0, -total * Math.LN2];
  for (let k = 0; k <= Math.min(wins, losses); k++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log((total - k) / (k + 1));
  }
  return Math.min(1, 2 * tail);
}

/** Collins, Koehn and Kučerová's test: a sentence is a win if putting it among the baseline's output raises that BLEU. */
export function signTest(system: readonly BleuCounts[], baseline: readonly BleuCounts[], order: number): SignTest {
  const whole = sumOfCounts(baseline, order);
  const gains = system.map(
    (counts, at) => bleuOf(addCounts(addCounts(whole.slice(), baseline[at], -1), counts)) - bleuOf(whole),
  );
  const [wins, losses] = [1, -1].map((sign) => gains.filter((gain) => sign * gain > 0).length);
  return { wins, losses, p: twoSidedBinomial(wins, losses) };
}
