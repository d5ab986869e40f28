import type { Span } from '../../base/bytes';
import type { Conventions } from '../../model/conventions';
import type { DialectTraits } from '../../model/grammar/layer';
import type { Rule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { Continuation } from '../brackets/scanner';
import type { ForeignFormat } from '../rules/foreign-grammars';
import type { ParsedRule } from '../rules/parsed-rule';

export interface Portability extends Span {
  message: string;
  suggestion?: string;
  /** Set where no spelling helps, so that a writer leaves the rule out. It follows the dialect's title: "cannot read…". */
  refusal?: string;
}

/** What a decoder that cuts lines at " ||| " asks of their spacing. */
export interface FieldSyntax {
  decoder: string;
  /** The spaces in an empty field, and the most that matter after a separator that ends the line. */
  empty: number;
  last: number;
  takesTabs?: boolean;
  /** Whether a blank around the first field becomes part of it. */
  hasExactHead?: boolean;
  /** Whether a blank at the start of a field makes an empty token. */
  hasExactStarts?: boolean;
}

/** Other spellings for words and labels, where a dialect has no escapes that its decoder undoes. */
export interface Respelling {
  word?: (text: string) => string;
  label?: (text: string) => string;
  /** Whether a respelled rule still matches here what it did, so that it can be added to any table. */
  matchesPlainInput?: boolean;
  /** For the user. `examples` lists changes, each as "a as b". */
  remark(examples: string): string;
}

/** What decides the settings that a table needs in a decoder. */
export interface TableShape {
  goal: string;
  /** Whether Treeloom adds glue, and whether there are rules for the label that glue joins. */
  isGlued: boolean;
  hasGlueLabel: boolean;
  /** Whether the rules expect `<s>` and `</s>` around the input. */
  hasSentenceMarks: boolean;
  /** The labels of one, if there is any. */
  unaryCycle: string[] | undefined;
  /** Of any node in a source tree. */
  mostChildren: number;
  /** The most words that a rule for sentences can cover. */
  longestSpan: number;
  hasTargetLabels: boolean;
}

/** How the parts of a source side are written. */
export interface Spelling {
  firstNumber: number;
  /** Between a label and its bracket, and just inside brackets. */
  padding: string;
  word(text: string): string;
  variable(number: number, label: string): string;
}

export type Features = [name: string, value: number][];

/**
 * One form of a dialect. A decoder that takes both trees and strings has two.
 * A definition spells out its `Name`, since `DialectName` is gathered from the definitions.
 */
export interface Dialect<Name extends string = string> extends DialectTraits {
  name: Name;
  /** Endings of file names, without `.gz`. */
  extensions: readonly string[];
  /** A short rule, by which a user knows the dialect. */
  sample: string;
  /** Set for a file that starts with `@treeloom 2`. */
  isVersion2?: true;
  /** Whether source sides are trees. */
  hasTrees: boolean;
  /** Whether rules have states, and may copy and delete. A rule's root is then its state. */
  hasStates?: boolean;
  /** Whether a variable is one token with one label and one number on both sides, which edits can rely on. */
  hasPlainVariables: boolean;
  /** Whether `prob` is written as a probability. Otherwise values count as they stand, and it becomes `logprob`. */
  takesProbabilities?: boolean;
  /** Whether counts and the author's numbers of variables can stay as they are. The decoders want neither. */
  isLenient?: boolean;
  hasTargetLabels?: boolean;
  /** What the home decoder asks of a table: the rules of a source side together, and a feature on each. */
  needsGroups?: boolean;
  needsFeature?: boolean;
  /** Whether the home decoder's glue has `<s>` and `</s>` on both sides. */
  needsSentenceMarks?: boolean;
  fields?: FieldSyntax;
  /** Set for a file that is mostly in some other format. That is then the one cause of all its errors. */
  foreign?: ForeignFormat;
  /** How many fields after the features hold only numbers, if it is not all of them. */
  numericFields?: number;
  /** Those of the home decoder. */
  conventions?: Conventions;
  /** Set where the home decoder is followed: names and values that mean more to Treeloom mean what they do there. */
  isLiteral?: boolean;
  /** Names a line's bare scores, where all lines must have as many. */
  scoreName?: (position: number) => string;
  /** Whether an indented rule refines the one above it. */
  indentsRefinements?: boolean;
  /** For rules that come from another dialect, and for rules that go to one. */
  respelling?: Respelling;
  plainSpelling?: Respelling;
  /** Where the home decoder judges a file by its first rule: whether this line may be that. */
  canLead?(line: string): boolean;
  /** What the user must set or add for the home decoder to use a table as Treeloom does. */
  setupFor?(table: TableShape): string[];
  /** Where all lines of a table must have the same features: the form for a table with these. */
  fittedTo?(featureNames: readonly number[]): Dialect;
  /** Where bare values are named after a grammar's owner: the same form for another owner. */
  ownedBy?(owner: string): Dialect;
  /** The owner that a file's name implies. */
  ownerOfFile?(fileName: string): string | undefined;
  /** A line's votes for this dialect: 1 if it could be in it, and more if it has the dialect's own marks. */
  claims(line: string, lineCount: number): number;
  startsComment(bytes: Buffer, at: number): boolean;
  continuation: Continuation;
  /** Whether `read` can start after any bracket of the source tree, given the tokens before it. */
  resumes?: boolean;
  /** Fills the parsed rule's tokens and features. Answers false if the two sides are too broken to be compared. */
  read(parsed: ParsedRule): boolean;
  /** A line for the rule, without its features. */
  write(rule: Rule, symbols: SymbolTable): string;
  /** A whole line, where the features do not simply follow `write`. `prob` is a logarithm here. */
  writeLine?(rule: Rule, symbols: SymbolTable, features: Features): string;
  /** What `writeLine` changes about features of these names, for the user to know. */
  remarksOn?(names: string[]): string[];
  /** What the home decoder would reject or misread in a record. The parsed rule is absent for a comment or a blank line. */
  portability?(bytes: Buffer, record: Span, parsed: ParsedRule | undefined): Portability | undefined;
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

/** Whether a dialect is one that people type, as opposed to a decoder's table. */
export function isTypedByHand(dialect: Dialect): boolean {
  return dialect.hasPlainVariables && dialect.portability === undefined;
}
