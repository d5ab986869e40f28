import { Kind, kindOf, valueOf } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { Features } from '../../syntax/dialects/dialect';
import type { AlignedPair } from '../aligned-pair';
import { ExtractedRule } from './extracted-rule';
import { LexicalWeights } from './lexical-weights';
import { keyOf, partsOf, readKey, SEPARATOR } from './rule-keys';

/** Counts keys, of which there may be more than fit in memory. */
export interface Tally {
  add(key: string, count: number): void;
  /** All the counts, while they are in memory. */
  readonly whole: ReadonlyMap<string, number> | undefined;
  /** Each key once, in order. It can be read once. */
  drain(): Iterable<[key: string, count: number]>;
}

export const SCORINGS = ['counts', 'root', 'liu'] as const;

export interface TableSettings {
  score: (typeof SCORINGS)[number];
  /** The most rules of one source side; the most frequent stay. */
  top?: number;
  minCount?: number;
}

/** A rule of the source side in hand, with each way in which its words were linked. */
interface Entry {
  target: string;
  count: number;
  targetCount: number;
  linkings: string[];
}

/** Six decimals are plenty, and let a table pack tightly. */
function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6 + 0;
}

/** Counts and scores extracted rules in bounded memory, by sorting them. */
export class RuleTable {
  /** How many of the rules that were added have been drained, for progress. */
  drained = 0;
  added = 0;
  private readonly byTarget: Tally;
  private bySource: Tally;
  private readonly roots = new Map<number, number>();
  private readonly lexicon = new LexicalWeights();
  private readonly rule = new ExtractedRule();

  constructor(
    private readonly symbols: SymbolTable,
    private readonly settings: TableSettings,
    private readonly makeTally: () => Tally,
  ) {
    [this.byTarget, this.bySource] = [makeTally(), makeTally()];
  }

  addPair(pair: AlignedPair): void {
    if (this.settings.score === 'liu') this.lexicon.add(pair, this.symbols);
  }

  add({ root, source, target, links, isTree }: ExtractedRule): void {
    this.added++;
    this.roots.set(root, (this.roots.get(root) ?? 0) + 1);
    // A tree has its root already. Otherwise it follows the source side, so that the sides sort as a trie would have them.
    if (!isTree) source.push(root);
    const [from, to] = [keyOf(source.data, source.length), keyOf(target.data, target.length)];
    if (!isTree) source.length--;
    if (this.settings.score !== 'liu') return this.bySource.add(from + SEPARATOR + to, 1);
    this.byTarget.add(to, 1);
    this.bySource.add(from + SEPARATOR + to + SEPARATOR + keyOf(links.data, links.length), 1);
  }

  /** Each distinct rule, with `prob` as a logarithm. The rule is reused. It yields nothing now and then while it sorts. */
  *rules(): Generator<[ExtractedRule, Features] | undefined> {
    const targets = this.byTarget.whole;
    if (!targets) yield* this.joinTargetCounts();

    let [side, total] = ['', 0];
    let entries: Entry[] = [];
    for (const [key, count] of this.bySource.drain()) {
      const [source, target, links, joined] = partsOf(key);
      if (source !== side) {
        yield* this.scored(side, total, entries);
        [side, total, entries] = [source, 0, []];
      }
      total += count;
      this.drained += count;
      if (entries.at(-1)?.target !== target)
        entries.push({ target, count: 0, targetCount: targets?.get(target) ?? Number(joined), linkings: [] });
      entries[entries.length - 1].count += count;
      entries[entries.length - 1].linkings.push(links);
    }
    yield* this.scored(side, total, entries);
  }

  /** Sorts the rules by target side, where each follows that side's count, and then back again with the count in its key. */
  private *joinTargetCounts(): Generator<undefined> {
    let [targetCount, steps] = [0, 0];
    for (const [key, count] of this.bySource.drain()) {
      const [source, target, links] = partsOf(key);
      this.byTarget.add([target, source, links].join(SEPARATOR), count);
      if (++steps % 4096 === 0) yield;
    }
    this.bySource = this.makeTally();
    for (const [key, count] of this.byTarget.drain()) {
      const [target, ...rest] = partsOf(key);
      if (rest.length === 0) targetCount = count;
      else this.bySource.add([rest[0], target, rest[1], targetCount].join(SEPARATOR), count);
      if (++steps % 4096 === 0) yield;
    }
  }

  private *scored(side: string, total: number, entries: Entry[]): Generator<[ExtractedRule, Features]> {
    const { rule } = this;
    const { top = Infinity, minCount = 1 } = this.settings;
    const kept = entries.filter(({ count }) => count >= minCount);
    if (kept.length === 0) return;
    rule.clear();
    const { data } = readKey(side, rule.source);
    rule.root = rule.isTree ? valueOf(data[0]) : data[--rule.source.length];
    for (let at = 0; at < rule.source.length; at++)
      if (kindOf(data[at]) === Kind.Variable) rule.variableNumbers.push(rule.rank + 1);

    // Of rules that are equally frequent, those whose words are likeliest stay.
    if (kept.length > 1) kept.sort((a, b) => b.count - a.count);
    const least = top < kept.length ? kept[top - 1].count : 0;
    const all = kept.filter(({ count }) => count >= least).map((entry) => this.withFeatures(entry, total));
    if (all.length > 1) all.sort((a, b) => b.entry.count - a.entry.count || b.lexical - a.lexical);
    for (let i = 0; i < all.length && i < top; i++) {
      readKey(all[i].entry.target, rule.target);
      yield [rule, all[i].features];
    }
  }

  private withFeatures(entry: Entry, total: number): { entry: Entry; features: Features; lexical: number } {
    const { target, count, targetCount, linkings } = entry;
    const { rule, lexicon } = this;
    const { score } = this.settings;
    if (score === 'counts') return { entry, features: [['count', count]], lexical: 0 };
    if (score === 'root')
      return { entry, features: [['prob', Math.log(count / (this.roots.get(rule.root) ?? 0))]], lexical: 0 };

    readKey(target, rule.target);
    let ofTarget = -Infinity;
    let ofSource = -Infinity;
    let words = 0;
    for (const links of linkings) {
      readKey(links, rule.links);
      ofTarget = Math.max(ofTarget, lexicon.ofTarget(rule.source, rule.target, rule.links));
      ofSource = Math.max(ofSource, lexicon.ofSource(rule.source, rule.target, rule.links));
    }
    for (let at = 0; at < rule.target.length; at++) if (kindOf(rule.target.data[at]) === Kind.Word) words++;
    const features: Features = [
      ['egfp', rounded(Math.log(count / total))],
      ['fgep', rounded(Math.log(count / targetCount))],
      ['egfl', rounded(ofTarget)],
      ['fgel', rounded(ofSource)],
      ['p', 1],
      ['w', words],
    ];
    return { entry, features, lexical: ofTarget + ofSource };
  }
}
