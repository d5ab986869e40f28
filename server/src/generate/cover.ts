import { Heap } from '../base/heap';
import { limits } from '../base/limits';
import type { Pattern } from '../model/grammar/details';
import { Kind, kindOf } from '../model/grammar/rule';
import type { Language, LanguageEdge } from './language';
import { PairWriter, sampleOf, type Pair, type Sample } from './pair';
import type { Production } from './productions';
import type { Sampler } from './sampler';

// Short pairs that use given rules: a few that between them use every written rule, or some for one rule.

/** A part may be so many words longer than it has to be, if it then uses a rule that no pair has yet. */
const SLACK = 3;
const DRAWS_OF_A_RULE = 12;

/** The rules of a template's rows, and the variants of a choice, are one written rule. */
function writtenPlaceOf({ layer, address }: Production): string | undefined {
  return layer.file === undefined ? undefined : `${layer.store.line(address)} ${layer.file}`;
}

function leastWords(pattern: Pattern): number {
  return pattern.reduce<number>(
    (sum, item) =>
      sum + (typeof item === 'number' ? Number(kindOf(item) === Kind.Word) : Math.min(...item.map(leastWords))),
    0,
  );
}

interface Use {
  node: number;
  edge: LanguageEdge;
  production: Production;
  length: number;
}

export class ShortPairs {
  /** By written rule: its uses, with the length of the shortest sentence that has each. */
  private readonly uses = new Map<string, Use[]>();
  private readonly shortest = new Map<Production[], Production>();
  private readonly lengths: number[];
  private readonly best: LanguageEdge[];
  /** By node: its place in the shortest sentence that has it, and the words there are around it. */
  private readonly parents: { node: number; edge: LanguageEdge; at: number }[] = [];
  private readonly writer: PairWriter;

  constructor(private readonly language: Language) {
    this.writer = new PairWriter(language.grammar);
    ({ costs: this.lengths, best: this.best } = language.least((edge, below) =>
      below.reduce((sum, length) => sum + length, this.ownLength(edge)),
    ));
    const around = language.edges.map(() => Infinity);
    const queue = new Heap<{ words: number; node: number; parent?: ShortPairs['parents'][number] }>(
      (a, b) => (a.words - b.words || a.node - b.node) < 0,
      [{ words: 0, node: 0 }],
    );
    for (let next = queue.pop(); next; next = queue.pop()) {
      const { words, node, parent } = next;
      if (around[node] < Infinity) continue;
      around[node] = words;
      if (parent) this.parents[node] = parent;
      for (const edge of language.edges[node]) {
        const below = this.lengthBelow(edge);
        for (const [at, tail] of edge.tails.entries())
          if (around[tail] === Infinity)
            queue.push({
              words: words + this.ownLength(edge) + below - this.lengths[tail],
              node: tail,
              parent: { node, edge, at },
            });
        for (const production of edge.productions) {
          const place = writtenPlaceOf(production);
          if (place)
            this.uses
              .set(place, this.uses.get(place) ?? [])
              .get(place)
              ?.push({ node, edge, production, length: words + below + leastWords(production.pattern) });
        }
      }
    }
  }

  /** Of the written rules that some derivation of the goal has. */
  get places(): string[] {
    return [...this.uses.keys()];
  }

  /** Whether some derivation of the goal has the rule. */
  has(place: string): boolean {
    return this.uses.has(place);
  }

  /** Shortest first. */
  cover(): Pair[] {
    const wanted = new Set(this.uses.keys());
    const shortest = [...this.uses.values()].map((uses) =>
      uses.reduce((best, use) => (use.length < best.length ? use : best)),
    );
    const found: { pair: Pair; places: Set<string> }[] = [];
    // The rules that need long sentences come first, since those take others along.
    for (const use of shortest.sort((a, b) => b.length - a.length)) {
      const place = writtenPlaceOf(use.production) ?? '';
      if (!wanted.delete(place)) continue;
      this.language.decoder.checkpoint();
      const sample = this.around(
        use,
        (node, depth) => this.filled(node, wanted, depth),
        () => 0,
      );
      const [pair, steps] = [sample && this.writer.pairOf(sample), sample ? [sample] : []];
      for (const step of steps) steps.push(...step.children);
      const places = new Set(steps.flatMap(({ production }) => writtenPlaceOf(production) ?? []));
      for (const used of places) wanted.delete(used);
      if (pair) found.push({ pair, places });
    }
    const counts = new Map<string, number>();
    for (const { places } of found) for (const place of places) counts.set(place, (counts.get(place) ?? 0) + 1);
    const needed = found.filter(({ places }) => {
      const isSpare = [...places].every((place) => (counts.get(place) ?? 0) > 1);
      if (isSpare) for (const place of places) counts.set(place, (counts.get(place) ?? 0) - 1);
      return !isSpare;
    });
    return [...new Map(needed.map(({ pair }) => [`${pair.source}\n${pair.target}`, pair])).values()].sort(
      (a, b) => a.source.length - b.source.length,
    );
  }

  /** A few different ones, shortest first. */
  using(place: string, sampler: Sampler, count: number): Pair[] {
    const [uses = [], pairs] = [this.uses.get(place), new Map<string, Pair>()];
    const least = uses.reduce((length, use) => Math.min(length, use.length), Infinity);
    const short = uses.filter(({ length }) => length <= least + SLACK);
    for (let draws = 0; draws < DRAWS_OF_A_RULE && short.length > 0; draws++) {
      const fill = (node: number, depth: number): Sample | undefined =>
        sampler.draw(node, this.language.depths[node] + 2) ?? this.filled(node, new Set(), depth);
      const sample = this.around(short[sampler.pick(short.length)], fill, sampler.pick);
      const pair = sample && this.writer.pairOf(sample);
      if (pair) pairs.set(pair.source, pair);
    }
    return [...pairs.values()].sort((a, b) => a.source.split(' ').length - b.source.split(' ').length).slice(0, count);
  }

  /** With a little for the rule itself, so that no chain of rules is free. */
  private ownLength(edge: LanguageEdge): number {
    return leastWords(this.shortestOf(edge).pattern) + 0.01;
  }

  private shortestOf({ productions }: LanguageEdge): Production {
    const lengthOf = ({ pattern, open }: Production): number => leastWords(pattern) + Number(open !== undefined) / 2;
    const shortest =
      this.shortest.get(productions) ??
      productions.reduce((best, other) => (lengthOf(other) < lengthOf(best) ? other : best));
    this.shortest.set(productions, shortest);
    return shortest;
  }

  private lengthBelow({ tails }: LanguageEdge): number {
    return tails.reduce((sum, tail) => sum + this.lengths[tail], 0);
  }

  /** A whole derivation with the use in it. Nothing, if it is too deep. */
  private around(
    { node, edge, production }: Use,
    fill: (node: number, depth: number) => Sample | undefined,
    pick: (count: number) => number,
  ): Sample | undefined {
    const made = (own: Production, children: (Sample | undefined)[]): Sample | undefined =>
      children.every((child) => child !== undefined) ? sampleOf(own, children, pick) : undefined;
    let sample = made(
      production,
      edge.tails.map((tail) => fill(tail, 0)),
    );
    for (let [head, depth] = [node, 0]; head !== 0; head = this.parents[head].node) {
      const [{ edge: above, at }, below] = [this.parents[head], sample];
      if (++depth > limits.generatedDepth) return undefined;
      sample = made(
        this.shortestOf(above),
        above.tails.map((tail, index) => (index === at ? below : fill(tail, 0))),
      );
    }
    return sample;
  }

  /** A short derivation, which takes rules from `wanted` where it can. */
  private filled(node: number, wanted: Set<string>, depth: number): Sample | undefined {
    if (depth > limits.generatedDepth) return undefined;
    let [edge, production] = [this.best[node], this.shortestOf(this.best[node])];
    for (const other of wanted.size > 0 && depth < SLACK * SLACK ? this.language.edges[node] : []) {
      const room = this.lengths[node] + SLACK - depth / SLACK - this.lengthBelow(other);
      const fresh =
        room < 0
          ? undefined
          : other.productions.find(
              (each) => wanted.has(writtenPlaceOf(each) ?? '') && leastWords(each.pattern) <= room,
            );
      if (!fresh) continue;
      [edge, production] = [other, fresh];
      break;
    }
    wanted.delete(writtenPlaceOf(production) ?? '');
    const children = edge.tails.map((tail) => this.filled(tail, wanted, depth + 1));
    return children.every((child) => child !== undefined) ? sampleOf(production, children, () => 0) : undefined;
  }
}
