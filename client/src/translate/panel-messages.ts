import type {
  AlignmentResponse,
  CauseFix,
  ExplainRuleResponse,
  Link,
  Range,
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
  | ({ view: 'rule' } & ExplainRuleResponse);

/** A query as plain data, which the webview keeps for when the window is loaded again. */
export interface SavedQuery {
  id: string;
  view: PanelContent['view'];
  uri: string;
  /** Offsets in the document. */
  start: number;
  end: number;
  expect?: string;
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
  | { type: 'ready' | 'cancel' | 'retry' | 'choose-grammar' }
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
