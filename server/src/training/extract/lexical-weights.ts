import type { IntList } from '../../base/int-list';
import { Kind, kindOf, valueOf } from '../../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../../model/grammar/symbols';
import type { AlignedPair } from '../aligned-pair';

/** What an unlinked word is taken to be linked to. */
const NULL = KnownSymbol.Empty;

/** The probabilities of the words of one side, given those of the other, by how often they are linked (Koehn et al. 2003). */
class WordTable {
  /** By the given word. */
  private readonly rows: ({ total: number; counts: Map<number, number> } | undefined)[] = [];

  /** `links` has the positions in `given` for each of the words. */
  add(words: number[], given: number[], links: number[][]): void {
    for (let at = 0; at < words.length; at++) {
      if (links[at].length === 0) this.count(words[at], NULL);
      for (const position of links[at]) this.count(words[at], given[position]);
    }
  }

  /** The logarithm of the product over a side's words. Their indexes are the links' entries at `own`, 0 or 1. */
  weigh(side: IntList, given: IntList, links: IntList, own: number): number {
    let weight = 0;
    for (let at = 0; at < side.length; at++) {
      if (kindOf(side.data[at]) !== Kind.Word) continue;
      const word = valueOf(side.data[at]);
      let sum = 0;
      let count = 0;
      for (let i = 0; i < links.length; i += 2) {
        if (links.data[i + own] !== at) continue;
        sum += this.probability(word, valueOf(given.data[links.data[i + 1 - own]]));
        count++;
      }
      weight += Math.log(count > 0 ? sum / count : this.probability(word, NULL));
    }
    return weight;
  }

  private count(word: number, given: number): void {
    const row = (this.rows[given] ??= { total: 0, counts: new Map<number, number>() });
    row.total++;
    row.counts.set(word, (row.counts.get(word) ?? 0) + 1);
  }

  private probability(word: number, given: number): number {
    const row = this.rows[given];
    return row ? (row.counts.get(word) ?? 0) / row.total : 0;
  }
}

export class LexicalWeights {
  private readonly sources = new WordTable();
  private readonly targets = new WordTable();

  add({ source, target, alignment }: AlignedPair, symbols: SymbolTable): void {
    const [from, to] = [source, target].map((words) => words.map((word) => symbols.intern(word)));
    this.sources.add(from, to, alignment.ofSource);
    this.targets.add(to, from, alignment.ofTarget);
  }

  ofSource(source: IntList, target: IntList, links: IntList): number {
    return this.sources.weigh(source, target, links, 0);
  }

  ofTarget(source: IntList, target: IntList, links: IntList): number {
    return this.targets.weigh(target, source, links, 1);
  }
}
