import type {
  AddExampleParams,
  AlignmentResponse,
  CauseFix,
  CoverageResponse,
  DiffResponse,
  ExplainRuleResponse,
  Link,
  Range,
  SamplesResponse,
  Skeleton,
  TranslateResponse,
  TreesResponse,
  WordSpan,
} from '../../../server/src/ide/protocol';

export type * from '../../../server/src/ide/protocol';

export type PanelContent =
  | ({ view: 'translation' } & TranslateResponse)
  | ({ view: 'trees' } & TreesResponse)
  | ({ view: 'alignment' } & AlignmentResponse)
  | ({ view: 'rule' } & ExplainRuleResponse)
  | ({ view: 'sentence' } & SentenceAnswer)
  | ({ view: 'samples' } & SamplesResponse)
  | ({ view: 'changes' } & DiffResponse)
  | ({ view: 'missing' } & CoverageResponse);

/** It has no results while the sentence may yet be finished. */
export interface SentenceAnswer extends TranslateResponse {
  typed: string;
  /** The words that can stand for the one that is being typed; and if that one is whole, those that can follow it. */
  completions: string[];
  following: string[];
  /** The labels of the open classes that can come next. */
  classes: string[];
}

/** The views of a whole grammar, as the panel's tabs name them. */
export const TABS = { sentence: 'Try a sentence', samples: 'Samples', changes: 'Changes', missing: 'Missing rules' };
export type Tab = keyof typeof TABS;

export type NewExample = Omit<AddExampleParams, 'textDocument'>;

/** A query as plain data, which the webview keeps for when the window is loaded again. */
export interface SavedQuery {
  id: string;
  view: PanelContent['view'];
  uri: string;
  /** Offsets in the document. */
  start: number;
  end: number;
  expect?: string;
  typed?: string;
  seed?: number;
}

/** The rule that the debugger has stopped at. */
export interface Step {
  /** Of the whole input. */
  words: string[];
  span: WordSpan;
  label?: string;
  /** Absent at a culprit that no rule comes close to. */
  ruleText?: string;
}

export interface PanelState {
  query: SavedQuery;
  inputName: string;
  status: 'working' | 'done' | 'cancelled';
  /** The latest, which stays in view while the next is worked out. */
  content?: PanelContent;
  step?: Step;
}

export type FromPanel =
  | { type: 'ready' | 'cancel' | 'retry' | 'choose-grammar' | 'more-samples' }
  | { type: 'tab'; tab: Tab }
  /** `isEntered` says that the user has finished the sentence. */
  | { type: 'type'; typed: string; isEntered: boolean }
  | { type: 'add-example'; example: NewExample }
  | { type: 'open-rule'; file: string; line: number }
  /** Without `file`, in the document that the panel is about. */
  | { type: 'reveal-input'; range: Range; file?: string }
  | { type: 'expect'; text: string }
  | { type: 'add-rule'; skeleton: Skeleton }
  | { type: 'apply-fix'; fix: CauseFix }
  | { type: 'toggle-link'; link: Link }
  | { type: 'export'; svg: string }
  /** An exception in the webview, with its stack. */
  | { type: 'error'; detail: string };
