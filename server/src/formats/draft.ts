import { Rule } from '../model/rule';
import type { SymbolTable } from '../model/symbols';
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
  /** The root label or left-hand side. */
  readonly rootSpan = { start: 0, end: 0 };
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

export const DIALECT_NAMES = ['xrs', 'travatar', 'cdec'] as const;
export type DialectName = (typeof DIALECT_NAMES)[number];

/** How the parts of a source side are written. */
export interface Spelling {
  firstNumber: number;
  /** Between a label and its bracket, and just inside brackets. */
  padding: string;
  word(text: string): string;
  variable(number: number, label: string): string;
}

export interface Dialect {
  name: DialectName;
  /** Endings of file names, without `.gz`. */
  extensions: readonly string[];
  /** Whether source sides are trees. */
  hasTrees: boolean;
  /** Whether a line is typical of this dialect. The lines of a file vote. */
  claims(line: string): boolean;
  startsComment(bytes: Buffer, at: number): boolean;
  continuation: Continuation;
  /** Whether `read` can start after any bracket of the source tree, given the tokens before it. */
  resumes?: boolean;
  /** Fills the draft's tokens and features. Answers false if the two sides are too broken to be compared. */
  read(draft: Draft): boolean;
  /** A line for the rule, without its features. */
  write(rule: Rule, symbols: SymbolTable): string;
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
