import { LimitError } from '../base/cancellation';
import { UserError } from '../base/errors';
import { limits } from '../base/limits';
import type { Random } from '../base/random';
import { plural } from '../base/wording';
import type { Language } from './language';
import { PairWriter, sampleOf, type Pair, type Sample } from './pair';
import type { Production } from './productions';

// Random derivations, each as likely as the product of its rules' probabilities, among those that agree and end in time.

/** A derivation that is too long is drawn again, so many times. */
const MOST_DRAWS = 1000;

/** The index of the share that a point falls in. */
function indexIn(sums: Float64Array, point: number): number {
  let [low, high] = [0, sums.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sums[middle] > point) high = middle;
    else low = middle + 1;
  }
  return low;
}

function runningSums(values: number[]): Float64Array {
  let sum = 0;
  return Float64Array.from(values, (value) => (sum += value));
}

export function checkDepth({ depths, goal }: Language, depth: number): void {
  if (depths[0] > depth)
    throw new UserError(`No derivation of ${goal} is within a depth of ${depth}. The shallowest has ${depths[0]}.`);
}

export class Sampler {
  /** By depth, then by node: the probability of all its derivations that are no deeper. The last holds for all greater depths. */
  private readonly masses: Float64Array[];
  private readonly ofEdges: (Float64Array | undefined)[][] = [];
  private readonly ofProductions = new Map<Production[], Float64Array>();
  private readonly writer: PairWriter;
  private size = 0;

  constructor(
    private readonly language: Language,
    private readonly random: Random,
    private readonly depth = Math.min(
      limits.generatedDepth,
      language.order ? Infinity : Math.max(limits.usualDepth, 2 * language.depths[0]),
    ),
  ) {
    checkDepth(language, depth);
    this.writer = new PairWriter(language.grammar);
    this.masses = [new Float64Array(language.edges.length)];
    for (let level = 1; level <= depth; level++) {
      language.decoder.checkpoint();
      const masses = Float64Array.from(language.edges, (_, node) =>
        this.weightsAt(node, level).reduce((sum, weight) => sum + weight, 0),
      );
      if (masses.every((mass, node) => mass === this.masses[level - 1][node])) break;
      this.masses.push(masses);
    }
    if (!(this.masses[this.masses.length - 1][0] > 0))
      throw new UserError(`Every derivation of ${language.goal} has a probability of 0.`);
  }

  readonly pick = (count: number): number => Math.floor(this.random() * count);

  next(): Pair {
    for (let draws = 0; draws < MOST_DRAWS; draws++) {
      const pair = this.within(this.depth);
      if (pair) return pair;
    }
    throw new LimitError(
      `Nearly all of this grammar's sentences have more than ${plural(limits.sentenceWords, 'word')}. Give a smaller depth.`,
    );
  }

  /** One draw. Nothing, if it is too long. */
  within(depth: number): Pair | undefined {
    const sample = this.draw(0, Math.min(depth, this.depth));
    return sample && this.writer.pairOf(sample);
  }

  /** Nothing, if it grows far longer than a sentence may be, or the node has no derivation that is likely at all. */
  draw(node: number, depth: number): Sample | undefined {
    this.size = 0;
    return this.masses[Math.min(depth, this.masses.length - 1)][node] > 0 ? this.sampleAt(node, depth) : undefined;
  }

  private sampleAt(node: number, depth: number): Sample | undefined {
    if (++this.size > limits.generatedWords) return undefined;
    const [edges, level] = [this.language.edges[node], Math.min(depth, this.masses.length)];
    const { productions, tails } =
      edges.length === 1
        ? edges[0]
        : edges[this.choose(((this.ofEdges[level] ??= [])[node] ??= runningSums(this.weightsAt(node, level))))];
    const children: Sample[] = [];
    for (const tail of tails) {
      const child = this.sampleAt(tail, depth - 1);
      if (!child) return undefined;
      children.push(child);
    }
    return sampleOf(
      productions.length === 1 ? productions[0] : productions[this.choose(this.sumsOf(productions))],
      children,
      this.pick,
    );
  }

  private sumsOf(productions: Production[]): Float64Array {
    let sums = this.ofProductions.get(productions);
    if (!sums)
      this.ofProductions.set(productions, (sums = runningSums(productions.map(({ probability }) => probability))));
    return sums;
  }

  private choose(sums: Float64Array): number {
    return indexIn(sums, this.random() * sums[sums.length - 1]);
  }

  private weightsAt(node: number, level: number): number[] {
    const below = this.masses[level - 1];
    return this.language.edges[node].map(({ probability, tails }) =>
      tails.reduce((product, tail) => product * below[tail], probability),
    );
  }
}
