import type { Diagnostic, TextEdit, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Position, Range } from '../base/range';
import type {
  AlignmentReport,
  CauseFix,
  CoverageReport,
  DiffReport,
  Explanation,
  FileCoverage,
  InputResult,
  JudgedPair,
  Link,
  RuleReport,
  TestOutcome,
  Tie,
  Trace,
} from '../explain/report';
import type { DialectName } from '../syntax/dialects';
import type { Choice, Reason } from '../workspace/setups/discovery';

// Treeloom's additions to LSP, documented in docs/lsp.md. The client imports this file and no other of the server's.

export { partsOfVirtualPath, virtualPathOf } from '../base/virtual-paths';
export { needsCauses } from '../explain/needs-causes';
export type * from '../explain/report';
export type { Choice, DialectName, Range, Reason };

/** By method: what it takes, and what it answers. Both sides are checked against this. */
export interface Requests {
  'treeloom/translate': [TranslateParams, TranslateResponse];
  'treeloom/trees': [SelectionParams, TreesResponse];
  'treeloom/trace': [SelectionParams, TraceResponse];
  'treeloom/explainRule': [ExplainRuleParams, ExplainRuleResponse];
  'treeloom/nextWords': [NextWordsParams, NextWordsResponse];
  'treeloom/samples': [SamplesParams, SamplesResponse];
  'treeloom/addExample': [AddExampleParams, AddExampleResponse];
  'treeloom/diff': [DiffParams, DiffResponse];
  'treeloom/coverage': [DocumentParams, CoverageResponse];
  'treeloom/examples': [DocumentParams, ExamplesResponse];
  'treeloom/test': [TestParams, TestResponse];
  'treeloom/alignment': [AlignmentParams, AlignmentResponse];
  'treeloom/addRules': [AddRulesParams, AddRulesResponse];
  'treeloom/fix': [FixParams, FixResponse];
  'treeloom/tune': [TuneParams, LearningResponse];
  'treeloom/learnTransformations': [DocumentParams, LearningResponse];
  'treeloom/dialect': [DocumentParams, DialectResponse | null];
  'treeloom/dialects': [object, DialectsResponse];
  'treeloom/convert': [ConvertParams, ConvertResponse];
  'treeloom/importConfig': [DocumentParams, ImportResponse];
  'treeloom/checkFile': [DocumentParams, CheckFileResponse];
  'treeloom/setup': [DocumentParams, SetupResponse];
  'treeloom/readLines': [ReadLinesParams, string];
}

export interface Notifications {
  'treeloom/chooseSetup': ChooseSetupParams;
  'treeloom/chooseDialect': ChooseDialectParams;
  'treeloom/didGrantTrust': undefined;
}

// The requests from the server to the client.
export const OPEN_IN_ENCODING = 'treeloom/openInEncoding';
export const ASK_FILE = 'treeloom/file';

/** By operation: what it takes beside the `uri`, and what it answers. */
export interface FileOperations {
  stat: [object, { kind: 'file' | 'folder'; size: number; mtime: number }];
  list: [object, { name: string; kind: 'file' | 'folder' }[]];
  /** In base64. It is shorter than `length` only at the end of the file. `version` is the same while the file is. */
  read: [{ start: number; length: number; version: string }, string];
}

export type FileQuestion = {
  [Operation in keyof FileOperations]: { operation: Operation; uri: string } & FileOperations[Operation][0];
}[keyof FileOperations];

/** A `code` is as in Node, such as `ENOENT`. */
export type FileAnswer =
  { value: FileOperations[keyof FileOperations][1] } | { error: { code?: string; message: string } };

export interface InitializationOptions {
  /** The user's remembered picks, by document URI. */
  choices?: Record<string, Choice>;
  dialects?: Record<string, DialectName>;
  /** A client command that takes a file, a line and perhaps a range to select. Fixes end with it, and hovers link to it for rules in gzipped files. */
  openRuleCommand?: string;
  /** A client command that takes a URI and a line, from 0. Code lenses run it. */
  explainRuleCommand?: string;
  /** The same, for the lenses over aligned examples. */
  alignmentCommand?: string;
  /** A client command that opens the list of completions. An item that leaves the cursor in a bracket ends with it. */
  suggestCommand?: string;
  /** Offers semantic tokens by range alone, which costs the same in a file of any size. */
  visibleTokensOnly?: boolean;
  /** If false, no path leads out of the workspace until `treeloom/didGrantTrust`. */
  isTrusted?: boolean;
  /** Whether the client answers `treeloom/openInEncoding`. */
  opensInEncoding?: boolean;
  /** If set, the server reads every file through `treeloom/file`. These are the schemes of the workspace's URIs. */
  fileSchemes?: string[];
  settings?: Settings;
}

/** The section `treeloom` of the client's settings. */
export interface Settings {
  checks?: Record<string, unknown>;
  format?: { style?: string };
  codeLens?: string;
  checkClosedFiles?: boolean;
}

export interface DocumentParams {
  textDocument: { uri: string };
}

export interface SelectionParams extends DocumentParams {
  range: Range;
  /** The text of a document that the client does not keep open on the server. */
  text?: string;
}

export interface TranslateParams extends SelectionParams {
  /** A sentence or a tree that is in no file. The document then only names the setup, and the range is ignored. */
  input?: string;
  /** Overrules the setup's. */
  k?: number;
  /** Asks what becomes of this translation. In an `.examples` file, the example's own is the default. */
  expect?: string;
  /** Asks for each result's `tree`, `alternatives` and `weights`. */
  picture?: boolean;
  /** If false, causes are left out, so that the translations do not wait for them. */
  causes?: boolean;
}

export interface ExplainRuleParams extends DocumentParams {
  position: Position;
}

export interface TestParams extends DocumentParams {
  /** Indexes into the file's examples; by default, all. */
  only?: number[];
  coverage?: boolean;
  /** An example that takes longer is given up, and listed under `unfinished`. */
  mostMs?: number;
}

export interface SetupInfo {
  name: string;
  reason: Reason;
  /** The grammars, weights and configuration that it is made of. */
  files: string[];
}

export interface Notice {
  severity: 'error' | 'info';
  message: string;
  /** Lines count from 1. */
  file?: string;
  line?: number;
}

/** A failure to answer is a notice, and never an error of the protocol. */
export interface ServedResponse {
  /** Absent if no grammar serves the document. */
  setup?: SetupInfo;
  notices: Notice[];
}

export interface TranslateResponse extends ServedResponse {
  results: Explanation[];
  /** Whether the server already publishes this document's failures as diagnostics. */
  isLive?: boolean;
}

export interface TreesResponse extends ServedResponse {
  results: InputResult[];
}

export interface TraceResponse extends ServedResponse {
  trace?: Trace;
}

export interface ExplainRuleResponse extends ServedResponse {
  report?: RuleReport;
  /** The files whose inputs were tried. */
  inputFiles: string[];
}

export interface NextWordsParams extends DocumentParams {
  /** The start of a sentence, in whole words. */
  input: string;
}

export interface NextWordsResponse extends ServedResponse {
  words: string[];
  /** The labels of the open classes whose words can come next. */
  classes: string[];
  isSentence: boolean;
  /** Whether the grammar reads a sentence that starts with a capital. */
  takesCapital?: boolean;
}

export interface SamplesParams extends DocumentParams {
  count?: number;
  seed?: number;
}

export interface SamplesResponse extends CorpusResponse {
  samples: JudgedPair[];
  /** Of the whole grammar: decimal digits, or `infinite`. */
  derivations?: string;
  ties: Tie[];
}

export interface AddExampleParams extends DocumentParams {
  source: string;
  marker: '=>' | '~>' | '!>';
  target: string;
}

export interface AddExampleResponse extends ServedResponse {
  file?: string;
  edit?: WorkspaceEdit;
}

export interface DiffParams extends DocumentParams {
  /** A git revision; by default `HEAD`. */
  against?: string;
}

/** `inputFiles` are the files whose inputs were used. */
interface CorpusResponse extends ServedResponse {
  inputFiles: string[];
}

export interface DiffResponse extends CorpusResponse {
  /** It lists the first of `changedCount`. */
  report?: DiffReport;
  changedCount?: number;
  /** A file that changes with each commit. */
  commitLog?: string;
}

export interface CoverageResponse extends CorpusResponse {
  /** It lists the first of `missingCount`. */
  report?: CoverageReport;
  missingCount?: number;
  /** The file of the grammar that takes new rules. */
  file?: string;
}

export interface ExamplesResponse {
  /** Each range runs from the input to its last expectation. `heading` is the comment that groups the example. */
  examples: { name: string; range: Range; heading?: { name: string; range: Range } }[];
}

export interface TestResponse extends ServedResponse {
  outcomes: TestOutcome[];
  /** The indexes of the examples that were given up, and have no outcome. */
  unfinished?: number[];
  /** Of the examples that have a `=>`. */
  bleu?: number;
  coverage?: FileCoverage[];
}

export interface SetupResponse {
  setup?: SetupInfo;
  choices: Choice[];
  /** What keeps the setup from working as it was meant to. */
  problems: string[];
}

/** The answer is whether the client now has the file open in that encoding. */
export interface OpenInEncodingParams {
  uri: string;
  encoding: string;
}

export interface ChooseSetupParams extends DocumentParams {
  /** Absent to forget the pick. */
  choice?: Choice;
}

export interface ReadLinesParams {
  file: string;
  /** Counted from 1, both included. */
  first: number;
  last: number;
}

export interface DialectResponse {
  name: string;
  title: string;
  hasTrees: boolean;
  isChosen: boolean;
  /** Set if the dialect is a guess that changes scores. */
  assumption?: string;
}

export interface DialectsResponse {
  /** Each with a short rule in it. */
  dialects: { name: DialectName; sample: string }[];
}

export interface ChooseDialectParams extends DocumentParams {
  /** Absent to forget the pick. */
  dialect?: DialectName;
}

export interface ConvertParams extends DocumentParams {
  to: DialectName;
}

export interface ConvertResponse extends ServedResponse {
  text?: string;
}

/** `text` is all that the `treeloom.json` at `file` should now hold. */
export interface ImportResponse extends ConvertResponse {
  file: string;
}

export interface CheckFileResponse extends ServedResponse {
  diagnostics: Diagnostic[];
  rules?: number;
}

export interface AlignmentParams extends DocumentParams {
  range: Range;
  /** Asks only for the edit that adds this link, or removes it. */
  toggle?: Link;
}

export interface AlignmentResponse extends ServedResponse {
  report?: AlignmentReport;
  edit?: TextEdit;
}

export interface AddRulesParams extends DocumentParams {
  /** A line of the grammar each. */
  rules: string[];
  /** The text of a grammar that the client does not keep open on the server. */
  text?: string;
}

export interface AddRulesResponse {
  edit: TextEdit;
  /** After the edit: the target side of a single rule, or the start of several. */
  selection: Range;
}

/** The document is that of the input. */
export interface FixParams extends DocumentParams {
  fix: CauseFix;
  text?: string;
}

export interface FixResponse {
  edit: WorkspaceEdit;
}

export interface TuneParams extends DocumentParams {
  method?: 'mert' | 'grid';
}

/** Where something was learnt, `edit` puts it into `file`, and that into the setup. */
export interface LearningResponse extends ServedResponse {
  file?: string;
  edit?: WorkspaceEdit;
}
