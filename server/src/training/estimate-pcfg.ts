import { signaturesOf, type Pcfg, type Production } from '../model/tree/pcfg';
import { isWord, preorder, unwrap, type Tree } from '../model/tree/tree';

/** A narrow signature with fewer words than this says too little to rule out a tag. */
const LEAST_EVIDENCE = 10;

type Counts = Map<number, number>;

function countIn<Key>(table: Map<Key, Counts>, key: Key, symbol: number, count = 1): void {
  const counts = table.get(key) ?? new Map<number, number>();
  table.set(key, counts.set(symbol, (counts.get(symbol) ?? 0) + count));
}

function sumOf(counts: Counts): number {
  return [...counts.values()].reduce((sum, count) => sum + count, 0);
}

/** Relative frequencies of a treebank's productions. Unknown words are taken to be like its rarest words. */
export class PcfgEstimator {
  private readonly grammar: Pcfg = {
    labels: [''],
    prefixes: [{ parent: 0, last: 0, arcs: [], heads: [] }],
    lexicon: new Map(),
    guesses: new Map(),
  };
  /** A word's key has a space before it, which no label has. */
  private readonly symbols = new Map([['', 0]]);
  private readonly arcs: Counts[] = [new Map<number, number>()];
  private readonly totals: number[] = [0];
  private readonly phrases = new Map<number, Counts>();
  private readonly words = new Map<string, Counts>();

  get trees(): number {
    return this.totals[0];
  }

  add(input: Tree): void {
    const tree = unwrap(input, (label) => label !== '');
    for (const node of preorder(tree.label === '' ? tree : { ...tree, label: '', children: [tree] })) {
      if (isWord(node)) continue;
      const head = this.symbolOf(node);
      this.totals[head]++;
      if (node.children.length === 1 && isWord(node.children[0])) countIn(this.words, node.children[0].label, head);
      else
        countIn(
          this.phrases,
          node.children.reduce((prefix, child) => this.extended(prefix, this.symbolOf(child)), 0),
          head,
        );
    }
  }

  finish(): Pcfg {
    const { prefixes, lexicon, guesses } = this.grammar;
    for (const [prefix, counts] of this.phrases) prefixes[prefix].heads = this.productions(counts);
    for (const [word, counts] of this.words)
      lexicon.set(word, [...(lexicon.get(word) ?? []), ...this.productions(counts)]);

    const rarest = [...this.words.values()].reduce((least, counts) => Math.min(least, sumOf(counts)), Infinity);
    const signatures = new Map<string, Counts>();
    for (const [word, counts] of this.words)
      for (const signature of sumOf(counts) === rarest ? signaturesOf(word) : [])
        for (const [tag, count] of counts) countIn(signatures, signature, tag, count);
    for (const [signature, counts] of signatures)
      if (signature === '' || sumOf(counts) >= LEAST_EVIDENCE) guesses.set(signature, this.productions(counts));
    return this.grammar;
  }

  private productions(counts: Counts): Production[] {
    return Array.from(counts, ([symbol, count]) => ({ symbol, score: Math.log(count / this.totals[symbol]) }));
  }

  private symbolOf(node: Tree): number {
    // An index ties two nodes of one tree, and says nothing of either.
    const key = isWord(node) ? ` ${node.label}` : node.label.replace(/(?<=.)([-=]\d+)+$/, '');
    let symbol = this.symbols.get(key);
    if (symbol === undefined) {
      this.symbols.set(key, (symbol = this.grammar.labels.push(isWord(node) ? undefined : key) - 1));
      this.totals.push(0);
      if (isWord(node)) this.grammar.lexicon.set(node.label, [{ symbol, score: 0 }]);
    }
    return symbol;
  }

  private extended(parent: number, last: number): number {
    const { prefixes } = this.grammar;
    let prefix = this.arcs[parent].get(last);
    if (prefix === undefined) {
      this.arcs[parent].set(last, (prefix = prefixes.push({ parent, last, arcs: [], heads: [] }) - 1));
      this.arcs.push(new Map());
      prefixes[parent].arcs.push(last, prefix);
    }
    return prefix;
  }
}
