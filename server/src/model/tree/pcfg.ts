/** A symbol, with the natural logarithm of the probability of one of its productions. */
export interface Production {
  symbol: number;
  score: number;
}

/** The start of some right-hand sides. Productions of any length share these, so the grammar needs no normal form. */
export interface RulePrefix {
  /** The prefix without its last symbol. Number 0 is the empty one. */
  parent: number;
  last: number;
  /** Pairs of a symbol and the prefix that it leads to. */
  arcs: number[];
  /** The labels that have this as a whole right-hand side. */
  heads: Production[];
}

/** A probabilistic context-free grammar, as plain data. Symbol 0 has no label, and stands above every tree. */
export interface Pcfg {
  /** By symbol: its label; or nothing, for a word that has siblings. */
  labels: (string | undefined)[];
  prefixes: RulePrefix[];
  lexicon: Map<string, Production[]>;
  /** By signature. */
  guesses: Map<string, Production[]>;
}

/** The classes that an unknown word may be guessed by, narrowest first: its look and its ending, its look, and any word. */
export function signaturesOf(word: string): string[] {
  const look = [/\p{Lu}/u, /\p{Ll}/u, /\p{N}/u, /\p{P}/u].map((pattern) => Number(pattern.test(word))).join('');
  return [`${look} ${Array.from(word.toLowerCase()).slice(-2).join('')}`, look, ''];
}
