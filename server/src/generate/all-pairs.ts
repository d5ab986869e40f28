import { LimitError } from '../base/cancellation';
import { UserError } from '../base/errors';
import { limits } from '../base/limits';
import { plural } from '../base/wording';
import { variantsOf, type Pattern } from '../model/grammar/details';
import { Kind, kindOf, valueOf } from '../model/grammar/rule';
import type { Language } from './language';
import { PairWriter, withWord, type Pair, type Sample } from './pair';
import type { Production } from './productions';

// Counts and lists all that a grammar derives.

function countsAt({ edges }: Language, node: number, below: readonly bigint[]): bigint {
  return edges[node].reduce((sum, { productions, tails }) => {
    const own = productions.reduce(
      (ways, production) => ways + (production.ways === 1 ? 1n : waysOf(production.pattern)),
      0n,
    );
    return sum + tails.reduce((product, tail) => product * below[tail], own);
  }, 0n);
}

function waysOf(pattern: Pattern): bigint {
  return pattern.reduce<bigint>(
    (product, item) =>
      typeof item === 'number' ? product : product * item.reduce((sum, one) => sum + waysOf(one), 0n),
    1n,
  );
}

function checked(count: bigint): bigint {
  if (count >> BigInt(Math.ceil(limits.countDigits * Math.log2(10))) === 0n) return count;
  throw new LimitError(
    `The count has more than the limit of ${plural(limits.countDigits, 'digit')}. Give a smaller depth.`,
  );
}

/** The number of derivations, of at most some depth. Nothing, if it is infinite. An open class counts as one word. */
export function countOf(language: Language, depth?: number): bigint | undefined {
  let counts = language.edges.map(() => 0n);
  if (depth === undefined) {
    const { order } = language;
    for (const node of order ?? []) counts[node] = checked(countsAt(language, node, counts));
    return order && counts[0];
  }
  for (let level = 0; level < depth; level++) {
    language.decoder.checkpoint();
    const below = counts;
    counts = below.map((_, node) => checked(countsAt(language, node, below)));
  }
  return counts[0];
}

/** A derivation, with its two sides as they stand before any is finished. */
interface Listed {
  sample: Sample;
  source: string;
  target: string;
}

function* combinations<Item>(lists: Item[][]): Generator<Item[]> {
  const at = lists.map(() => 0);
  for (let turning = lists.some(({ length }) => length === 0) ? -1 : 0; turning >= 0;) {
    yield lists.map((list, index) => list[at[index]]);
    for (turning = lists.length - 1; turning >= 0 && ++at[turning] === lists[turning].length; turning--)
      at[turning] = 0;
  }
}

/** Lists each node's distinct pairs once, so that ambiguity does not multiply the work. */
class Lister {
  private readonly lists = new Map<string, Listed[]>();
  private held = 0;

  constructor(private readonly language: Language) {}

  /** They may repeat. */
  *derivationsOf(node: number, depth: number): Generator<Listed> {
    const { edges, depths, decoder } = this.language;
    for (const { productions, tails } of edges[node]) {
      if (tails.some((tail) => depths[tail] >= depth)) continue;
      for (const below of combinations(tails.map((tail) => this.listOf(tail, depth - 1)))) {
        decoder.checkpoint();
        const children = below.map(({ sample }) => sample);
        for (const production of productions)
          for (const sample of this.samplesOf(production, children)) {
            let child = 0;
            const source = sample.source
              .map((code) => (kindOf(code) === Kind.Variable ? below[child++].source : `${code},`))
              .join('');
            const target = sample.target
              .map((code) => (kindOf(code) === Kind.Variable ? below[valueOf(code)].target : `${code},`))
              .join('');
            if (target.length <= 10 * limits.generatedWords) yield { sample, source, target };
          }
      }
    }
  }

  hold(): void {
    if (++this.held > limits.heldPairs)
      throw new LimitError(
        `There are more than the limit of ${plural(limits.heldPairs, 'pair')} to tell apart. Give a smaller depth, or ask for random pairs.`,
      );
  }

  private samplesOf(production: Production, children: Sample[]): Sample[] {
    const { pattern, target, ways, open } = production;
    if (open) return [withWord(production, open.words[0], children)];
    return variantsOf(pattern, Math.min(ways, limits.heldPairs + 1)).map((source) => ({
      production,
      source,
      target,
      children,
    }));
  }

  private listOf(node: number, depth: number): Listed[] {
    const known = this.lists.get(`${node} ${depth}`);
    if (known) return known;
    const distinct = new Map<string, Listed>();
    for (const listed of this.derivationsOf(node, depth)) {
      const key = `${listed.source} ${listed.target}`;
      if (!distinct.has(key)) this.hold();
      distinct.set(key, listed);
    }
    this.lists.set(`${node} ${depth}`, [...distinct.values()]);
    return [...distinct.values()];
  }
}

/** Each distinct pair once. `onTooLong` hears of those that are left out for their length. */
export function* allPairs(language: Language, depth: number | undefined, onTooLong?: () => void): Generator<Pair> {
  const order = depth === undefined ? language.order : [];
  if (!order)
    throw new UserError(
      `There is no end to the derivations of ${language.goal}. Give a depth, such as ${language.depths[0] + 2}.`,
    );
  const heights = language.edges.map(() => 0);
  for (const node of order)
    for (const { tails } of language.edges[node])
      heights[node] = Math.max(heights[node], 1 + Math.max(0, ...tails.map((tail) => heights[tail])));
  if (heights[0] > limits.generatedDepth)
    throw new LimitError(`Some derivations are deeper than the limit of ${limits.generatedDepth}. Give a depth.`);
  const [lister, writer, seen] = [new Lister(language), new PairWriter(language.grammar), new Set<string>()];
  for (const { sample } of lister.derivationsOf(0, depth ?? Infinity)) {
    const pair = writer.pairOf(sample);
    if (!pair) onTooLong?.();
    else if (seen.size < seen.add(`${pair.source}\n${pair.target}`).size) {
      lister.hold();
      yield pair;
    }
  }
}
