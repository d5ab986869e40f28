import type { Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import type { Kind } from '../../model/grammar/rule';
import type { Hole, Piece } from '../../model/grammar/template';

// A rule of version 2 as it is written. Offsets count from the start of its first line, so it stays true when it moves.

/** A word, a label, a name or a value. Escapes and quotes are undone in its pieces. */
export interface Term extends Span {
  pieces: Piece[];
}

/** `num`, `num=sg|pl` or `num=?a`. */
export interface WrittenTest extends Span {
  name: Term;
  values: Term[];
  variable?: string;
}

export interface Choice {
  alternatives: (Term | Choice | 'join')[][];
}

/** A token of one side, or a rule's own label. */
export interface Item extends Span {
  kind: Kind;
  /** The word, or the labels without their attributes. */
  symbol: Span;
  number: number;
  /** Of a node or a variable: one label, a choice of several, or none. */
  labels: Term[];
  tests: WrittenTest[];
  word?: Term | Choice | 'join';
}

export interface AuthoredRule {
  /** In a tree rule it is the source side's first item. */
  root: Item;
  source: Item[];
  target: Item[];
  /** Just after the separators, or -1. */
  targetStart: number;
  featuresStart: number;
  /** The features, one term each. */
  features: Term[];
  /** The rule on one line, without its features; and the same with its holes. */
  text: string;
  pieces: Piece[];
  /** Of an open class. */
  wordPattern?: string;
  holes: Hole[];
}

/** What a line is read under. */
export interface RuleContext {
  hasTrees: boolean;
  isInTemplate: boolean;
  mayCopy: boolean;
  mayDelete: boolean;
}

export interface RuleReading {
  /** As much as could be made out, even if there are errors. */
  rule: AuthoredRule;
  span: Span;
  /** Where its last line ends. */
  end: number;
  problems: Problem[];
}

export function isChoice(word: Item['word']): word is Choice {
  return typeof word === 'object' && 'alternatives' in word;
}

/** The words of a token, through all its choices. */
export function termsOfWord(word: Item['word']): Term[] {
  if (word === undefined || word === 'join') return [];
  return isChoice(word) ? word.alternatives.flat().flatMap(termsOfWord) : [word];
}

/** Those of both sides and the rule's own label, each once. */
export function itemsOf({ root, source, target }: AuthoredRule): Item[] {
  return source[0] === root ? [...source, ...target] : [root, ...source, ...target];
}
