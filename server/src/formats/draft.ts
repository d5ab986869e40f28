import type { DialectTraits } from '../model/layer';
import { Rule } from '../model/rule';
import type { SymbolTable } from '../model/symbols';
import type { Span } from '../text/bytes';
import { Scanner, type Continuation } from './scanner';
import { TokenList } from './token-list';

/** A rule while it is read: its tokens with their places, for the editor, and its packed form, for the decoder. */
export class Draft {
  readonly scanner: Scanner;
  readonly source = new TokenList();
  readonly target = new TokenList();
  readonly rule = new Rule();
  /** The rule's text, without the space around it. */
  readonly span = { start: 0, end: 0 };
  /** How many of the source's tokens are known to start a sound tree, and the depth after them. */
  readonly sound = { tokens: 0, depth: 0 };
  /** The root label or left-hand side. */
  readonly rootSpan = { start: 0, end: 0 };
  /** Set where the root's label is not the text of its span. */
  rootName: string | undefined;
  /** Set where the target side has labels of its own: that of its root, or else empty. */
  targetRoot: string | undefined;
  /** The offsets just after the separators that these follow, or -1. */
  targetStart = -1;
  featuresStart = -1;

  constructor(
    readonly symbols: SymbolTable,
    continuation: Continuation,
  ) {
    this.scanner = new Scanner(continuation);
  }
}

export const DIALECT_NAMES = ['xrs', 'huang-mi', 'tiburon', 'travatar', 'cdec', 'joshua', 'moses'] as const;
export type DialectName = (typeof DIALECT_NAMES)[number];

export type Portability = Span & { message: string; suggestion?: string };

/** How the parts of a source side are written. */
export interface Spelling {
  firstNumber: number;
  /** Between a label and its bracket, and just inside brackets. */
  padding: string;
  word(text: string): string;
  variable(number: number, label: string): string;
}

export type Features = [name: string, value: number][];

/** One form of a dialect. A decoder that takes both trees and strings has two. */
export interface Dialect extends DialectTraits {
  name: DialectName;
  /** Endings of file names, without `.gz`. */
  extensions: readonly string[];
  /** Whether source sides are trees. */
  hasTrees: boolean;
  /** Whether rules have states, and may copy and delete. A rule's root is then its state. */
  hasStates?: boolean;
  /** Whether a variable is one token with one label and one number on both sides, which edits can rely on. */
  hasPlainVariables: boolean;
  /** A line's votes for this dialect: 1 if it could be in it, and more if it has the dialect's own marks. */
  claims(line: string, lineCount: number): number;
  startsComment(bytes: Buffer, at: number): boolean;
  continuation: Continuation;
  /** Whether `read` can start after any bracket of the source tree, given the tokens before it. */
  resumes?: boolean;
  /** Fills the draft's tokens and features. Answers false if the two sides are too broken to be compared. */
  read(draft: Draft): boolean;
  /** A line for the rule, without its features. */
  write(rule: Rule, symbols: SymbolTable): string;
  /** A whole line, where the features do not simply follow `write`. `prob` is a logarithm here. */
  writeLine?(rule: Rule, symbols: SymbolTable, features: Features): string;
  /** What the home decoder would reject or misread in a record. The draft is absent for a comment or a blank line. */
  portability?(bytes: Buffer, record: Span, draft: Draft | undefined): Portability | undefined;
  /** What stands before the target side, and before the features. */
  separators: [target: string, features: string];
  /** What stands between a line of `write` and its features. */
  featureLead: string;
  spelling: Spelling;
  /** How messages spell a variable. */
  variableName(number: number, label: string): string;
  /** Added to the message about a target variable that the source side lacks. */
  unboundAdvice(name: string): string;
}
