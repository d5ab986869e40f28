import type { Span } from '../base/bytes';
import type { Code } from '../base/codes';
import type { Problem, Related } from '../base/diagnostics';
import { limits } from '../base/limits';
import { fileName } from '../base/wording';
import type { Document } from '../documents/document';
import type { Fix } from '../documents/edits';
import type { GrammarIndex } from '../documents/grammar-index';
import { Role } from '../documents/label-usage';
import type { RuleDocument } from '../documents/rule-document';
import type { RuleSyntax } from '../documents/rule-syntax';
import type { Dialect } from '../syntax/dialects/dialect';
import type { Example } from '../syntax/inputs/examples';
import type { ParsedRule } from '../syntax/rules/parsed-rule';
import type { FixSite, Proposal, RuleSite } from './fix-site';

/** What one diagnostic code looks for, and its fixes. Each file of `checks/` exports one. */
export interface Check {
  code: Code;
  /** In each usable rule, as it is read. It has to be quick. */
  inEveryRule?(parsed: ParsedRule, dialect: Dialect): Problem[];
  /** In a hand-written rule that has a word with an unusual character. */
  inSuspectRule?(rule: RuleSyntax, dialect: Dialect, bytes: Buffer): Problem[];
  inExample?(bytes: Buffer, example: Example): Problem[];
  inFile?(document: Document): Problem[];
  inSetup?: SetupCheck;
  /** Whether `inSetup` would raise false alarms while part of the setup is still unknown. */
  needsAll?: true;
  /** In a file of weights or a `treeloom.json`. */
  inSettings?(places: SettingPlaces, grammarIndex: GrammarIndex): Problem[];
  /** If neither has one, the problem's `suggestion` is the fix. */
  fixes?(site: FixSite): (Proposal | Fix)[];
  ruleFixes?(site: RuleSite): (Proposal | Fix)[];
}

/** Finds places in one grammar, given all the files of its setup. It runs on every edit, so it works from the indexes. */
type SetupCheck = (document: RuleDocument, grammarIndex: GrammarIndex) => Iterable<Finding>;
export type Finding = Omit<Problem, 'code'>;

/** Where a setup names its weights and its goal. */
export interface SettingPlaces {
  weights: Map<string, Span>;
  goal?: Span;
}

export function asWritten(check: SetupCheck): SetupCheck {
  return (document, grammarIndex) => check(document, grammarIndex.asWritten);
}

/** For a check that takes the source sides to be what the input meets. */
export function forwards(check: SetupCheck): SetupCheck {
  return (document, grammarIndex) => (grammarIndex.parts.settings.reverse ? [] : check(document, grammarIndex));
}

/** How many rules to mark for one label or feature. In a table, one is enough. */
export function marksPerSymbol(document: RuleDocument): number {
  return document.index.usage.rules > limits.closelyComparedRules ? 1 : limits.findingsPerCheck;
}

/** A rule of any of the setup's documents, as a message in `from` names it and links to it. */
export function pointTo(
  from: RuleDocument,
  { file, document }: GrammarIndex['documents'][number],
  span: Span,
  message: string,
): { name: string; elsewhere: Related } {
  const range = document.text.rangeOf(span);
  const name = `line ${range.start.line + 1}${document === from ? '' : ` of ${fileName(file)}`}`;
  return { name, elsewhere: { file: document === from ? undefined : file, range, message } };
}

/** By name, so that the findings do not depend on the order of past edits. */
export function labelsIn({ index }: RuleDocument, grammarIndex: GrammarIndex, ...roles: Role[]): number[] {
  return index.usage
    .symbolsIn(...roles)
    .filter((symbol) => grammarIndex.isFilled(symbol))
    .sort((a, b) => (grammarIndex.nameOf(a) < grammarIndex.nameOf(b) ? -1 : 1));
}

export function featureNames(grammarIndex: GrammarIndex): string[] {
  return grammarIndex
    .symbolsIn(Role.Feature)
    .map((feature) => grammarIndex.nameOf(feature))
    .sort();
}
