import type { InputResult } from '../analysis/report';
import type { Choice, Reason } from '../project/discovery';
import type { Range } from '../text/source-text';

// Treeloom's additions to LSP, documented in docs/lsp.md. The client imports this file and no other of the server's.

export type { Failure, Fragment, InputResult, RuleReference, RuleUse, Translation } from '../analysis/report';
export type { Choice, Range, Reason };

export const TRANSLATE = 'treeloom/translate';
export const SETUP = 'treeloom/setup';
export const CHOOSE_SETUP = 'treeloom/chooseSetup';
export const READ_LINES = 'treeloom/readLines';

export interface InitializationOptions {
  /** The user's remembered picks, by document URI. */
  choices?: Record<string, Choice>;
  /** A client command that takes a file and a line. Hovers link to it for rules in gzipped files. */
  openRuleCommand?: string;
}

export interface DocumentParams {
  textDocument: { uri: string };
}

export interface TranslateParams extends DocumentParams {
  range: Range;
  /** Overrules the setup's. */
  k?: number;
  /** The text of a document that the client does not keep open on the server. */
  text?: string;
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

export interface TranslateResponse {
  results: InputResult[];
  /** Absent if no grammar serves the document. */
  setup?: SetupInfo;
  notices: Notice[];
}

export interface SetupResponse {
  setup?: SetupInfo;
  choices: Choice[];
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
