import type { Range } from '../base/range';

// The shapes that requests and `--json` answer with. Add fields; never change one.

/** From the first word to just past the last, counted from 0. */
export type WordSpan = [start: number, end: number];

/** Lines count from 1. */
export interface RulePlace {
  file: string;
  line: number;
}

/** Glue and fallback have no place. */
export interface RuleReference extends Partial<RulePlace> {
  /** In the notation of `.xrs` or `.scfg`, without features. A rule of version 2 is given as it was written. */
  text: string;
  /** For a rule of a template: the same with its holes filled, and the rows of word lists that filled them. */
  filled?: string;
  rows?: RulePlace[];
  score: number;
}

export interface RuleUse extends RuleReference {
  /** The index of the use whose variable this one fills, or -1. Parents come first. */
  parent: number;
  /** Uses at the same place have the same number. For a tree, it is an index into the result's `tree`. */
  node: number;
  label: string;
  span: WordSpan;
  targetSpan: WordSpan;
  /** The values that the whole derivation leaves to the node's attributes, where that is not all of them. */
  attributes?: Record<string, string[]>;
}

export interface Translation {
  text: string;
  score: number;
  features: Record<string, number>;
  rules: RuleUse[];
  /** How many more there are, where copying has made too many to list. */
  rulesLeftOut?: number;
  /** With a language model: for each word, and last for `</s>`. */
  wordScores?: WordScore[];
  /** Where the rules have labels for the target side. In preorder, without words. */
  targetTree?: TargetNode[];
  /** Where joins, rewrites or `@text` changed the words: those that the rules wrote, with the spans among them. */
  written?: { text: string; targetSpans: WordSpan[]; targetTree?: TargetNode[] };
}

export interface WordScore {
  /** log10. */
  score: number;
  /** The length of the longest n-gram that the model has here. */
  length: number;
  isKnown: boolean;
}

export interface TargetNode {
  label: string;
  /** An index into the list, or -1. */
  parent: number;
  /** In words of the translation. */
  span: WordSpan;
  /** The index of the use that writes it. */
  rule: number;
}

/** A node of a tree, or a stretch of a sentence. */
export interface Fragment {
  label?: string;
  span: WordSpan;
  range: Range;
}

/** Codes are a public contract, as those of diagnostics are. */
export const CAUSE_CODES = [
  'label-differs',
  'word-differs',
  'missing-child',
  'extra-child',
  'child-differs',
  'child-order',
  'rule-has-error',
  'unknown-word',
  'no-rule',
  'stuck-variable',
  'needs-binarization',
  'span-limit',
  'target-label',
  'unjoined-parts',
  'unusable-input',
  'outscored',
  'pruned',
  'missing-target-word',
  'unwanted-target-word',
  'target-order',
  'attribute-clash',
  'lets-through',
  'expectation-differs',
] as const;

/** A line to add to a grammar, or to a word list. */
export interface Skeleton {
  file: string;
  text: string;
  /** Absent for a rule. */
  kind?: 'row' | 'directive';
}

/** A replacement in a file. Without `file`, it is in the text of the input. */
export interface FixEdit {
  file?: string;
  range: Range;
  /** What the range held when the edit was tried. */
  oldText: string;
  newText: string;
}

/** Edits that have been tried, and with which the example passes. */
export interface CauseFix {
  title: string;
  edits: FixEdit[];
  /** Afterwards, in the file of the first edit: the new text, or the target side of a new rule. */
  selection: Range;
  /** How many failing examples then pass, with this one; and how many passing ones then fail. */
  mends: number;
  breaks: number;
}

export interface Cause {
  code: (typeof CAUSE_CODES)[number];
  message: string;
  /** The source words that it is about. */
  span: WordSpan;
  range: Range;
  /** The rule that is to blame, or that came closest. */
  rule?: RulePlace;
  /** The rows of word lists that filled it. */
  rows?: RulePlace[];
  ruleText?: string;
  /** New rules, any of which would cover the place. */
  skeletons?: Skeleton[];
  fix?: CauseFix;
  /** Set on each of the first causes, if nothing tells which of them is the mistake. */
  isTied?: true;
}

export interface Failure {
  message: string;
  /** Where translation got stuck. */
  blocked: Fragment[];
  /** The largest pieces that did translate, left to right. */
  parts: (Fragment & { translation: string; score: number })[];
  /** Likeliest first. Absent where no explanation was asked for. */
  causes?: Cause[];
}

export interface FeatureGap {
  name: string;
  weight: number;
  best: number;
  expected: number;
}

/** What becomes of a translation that the user names. */
export interface Expectation {
  text: string;
  derivable: boolean;
  /** Its best derivation. */
  translation?: Translation;
  /** Counted from 1 among distinct translations. Absent if it lies further down than was sought. */
  rank?: number;
  /** Where its derivation and the winner's part ways: indexes into each one's `rules`. */
  onlyInBest: number[];
  onlyInExpected: number[];
  /** The features whose values differ, by their share of the gap. */
  features: FeatureGap[];
  /** Why it is not the best translation. Empty if it is. */
  causes: Cause[];
}

/** A node that is not a word. A list of them is in preorder. */
export interface TreeNode extends Fragment {
  label: string;
  /** An index into the list, or -1. */
  parent: number;
}

/** A rule that applies at a node, with the best that it can make of it. */
export interface Alternative extends RuleReference {
  translation: string;
  /** Of the rule and all below it. */
  total: number;
}

export interface InputResult {
  range: Range;
  words: string[];
  /** Best first. Empty if there is a `failure`, or the input is a blank line. */
  translations: Translation[];
  /** How many derivations the input has, in decimal digits. Absent if they are too many to count. */
  derivations?: string;
  failure?: Failure;
  expected?: Expectation;
  /** The tree as it was matched: unwrapped and binarized. */
  tree?: TreeNode[];
  /** By the `node` of a use, best first. */
  alternatives?: Record<number, { count: number; best: Alternative[] }>;
  weights?: Record<string, number>;
}

/** What one derivation does at the place where it parts from another. */
export interface Reading {
  rule: RuleReference;
  /** The words of the place, with those of each of the rule's variables in square brackets. */
  source: string;
  /** Of this place alone. */
  translation: string;
}

/** The highest place at which the best derivation and another differ. */
export interface Parting {
  label: string;
  span: WordSpan;
  best: Reading;
  other: Reading;
  /** That of the other's translation, counted from 1. Absent if it is not in the list. */
  rank?: number;
}

/** A short input whose two best translations differ, and score the same. */
export interface Tie {
  words: string[];
  translations: [string, string];
  parting: Parting;
}

export interface Explanation extends InputResult {
  translated: boolean;
  /** One for each translation after the first; or if there is none, for the next best derivation. */
  partings?: Parting[];
  causes: Cause[];
  /** The `~>` and `!>` lines of its example that do not hold. */
  failures?: TestFailure[];
}

/** What became of one rule at one place of an input. */
export interface RuleUsage extends Fragment {
  outcome: 'used' | 'beaten' | 'bypassed' | 'stuck' | 'near';
  message: string;
  file: string;
  /** The words of the span. */
  text: string;
  /** The rules that the best derivation has in its place. */
  rivals: RuleReference[];
}

export interface RuleReport {
  rule: RuleReference;
  /** How many inputs were tried. */
  inputs: number;
  counts: Record<RuleUsage['outcome'], number>;
  /** The first few of each outcome. */
  fates: RuleUsage[];
}

/** One expectation of an example that does not hold. */
export interface TestFailure {
  code: 'no-translation' | 'wrong-translation' | 'not-derivable' | 'forbidden-translation' | 'unreadable-example';
  message: string;
  range: Range;
  /** Set for `=>`. */
  expected?: string;
  causes: Cause[];
}

export interface TestOutcome {
  /** The input's words. */
  name: string;
  /** Of the input. */
  range: Range;
  passed: boolean;
  /** The best translation, if there is one; and the one that the example expects. */
  actual?: string;
  reference?: string;
  /** Where `=>` holds: another translation that scores the same, so that moving a rule could make it the best. */
  tie?: string;
  failures: TestFailure[];
  /** The input of the first failing example that has the same fix, if that is another. */
  sameCauseAs?: Range;
}

export interface FileCoverage {
  file: string;
  rules: number;
  used: number;
  /** Lines count from 1. Of a very large file, only the rules that were used. */
  lines: { line: number; lastLine: number; uses: number }[];
}

/** A rule while it is applied. */
export interface TraceFrame extends Fragment {
  /** An index into the trace's `frames`, or -1. */
  caller: number;
  /** The caller's name for this part. */
  variable?: string;
  /** Absent at a culprit that no rule comes close to. */
  rule?: RuleReference & { lastLine?: number };
  features: Record<string, number>;
  attributes?: Record<string, string[]>;
  /** The target side: words, and for each variable the index of its frame. */
  target: (string | number)[];
}

export interface Trace {
  words: string[];
  /** In the order in which the output is written. */
  frames: TraceFrame[];
  /** For an input with no translation: the frame that stops it, and why. */
  culprit?: { frame: number; causes: Cause[] };
}

/** The positions of a source word and a target word, from 0. */
export type Link = [source: number, target: number];

export interface AlignedNode extends TreeNode {
  /** Set if it is not extractable; and the link that spoils it, unless it has none at all. */
  why?: string;
  spoiler?: Link;
}

export interface OfferedRule {
  /** A line in the dialect of the file that it would go to. */
  text: string;
  isMinimal: boolean;
  /** The tree node that it starts at. */
  node?: number;
  /** Where the grammar has it already. */
  known?: RulePlace;
}

/** An aligned example. Its words and its tree are as the rules meet them. */
export interface AlignmentReport {
  range: Range;
  words: string[];
  /** For each word, the position that the example's `@` line knows it by. */
  positions: number[];
  target: string[];
  /** Indexes into `words` and `target`. */
  links: Link[];
  tree?: AlignedNode[];
  agreement?: { spans: number; extractable: number; agreement: number };
  /** The first of `ruleCount`, minimal ones first. */
  rules: OfferedRule[];
  ruleCount: number;
  /** The file of the grammar that takes new rules. */
  file?: string;
}

/** What `test --json` prints. */
export interface TestReport {
  passed: number;
  failed: number;
  /** Of the examples that have a `=>`. */
  bleu?: number;
  tests: (TestOutcome & { file: string; line: number })[];
  coverage?: FileCoverage[];
}

/** What `check --json` prints for a diagnostic. Lines and columns count from 1. */
export interface CheckResult {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  severity: 'error' | 'warning' | 'info' | 'hint';
  code: string;
  message: string;
}

export interface MissingRule {
  /** A line for the grammar. Its target side is a copy of its source side. */
  rule: string;
  /** How many inputs need it, and how many lack nothing else. */
  inputs: number;
  unlocks: number;
}

/** What `coverage --json` prints. */
export interface CoverageReport {
  inputs: number;
  translated: number;
  /** Best first. */
  missing: MissingRule[];
}

/** An input whose best translation differs between two versions of a grammar. `null` is no translation. */
export interface TranslationChange {
  file: string;
  /** Counted from 1. */
  line: number;
  source: string;
  before: string | null;
  after: string | null;
  /** The rules that only the new translation has, and those that only the old one had. If any was edited, just those. */
  rules: RuleReference[];
  oldRules: RuleReference[];
}

/** What `diff --json` prints. */
export interface DiffReport {
  inputs: number;
  changed: TranslationChange[];
}

/** A generated pair, as an author is to judge it. */
export interface JudgedPair {
  /** As an `.examples` file has it: a sentence, or a tree. */
  source: string;
  words: string;
  target: string;
  /** Whether the target is the best translation of the source. */
  isBest: boolean;
  /** False if the source cannot be an example, as when `<LABEL>` stands for a word of an open class. */
  isInput: boolean;
  /** What the setup's examples say of it, if anything. */
  known?: 'expected' | 'forbidden';
}
