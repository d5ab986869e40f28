import type {
  AlignmentResponse,
  ExplainRuleResponse,
  Link,
  Range,
  Skeleton,
  TranslateResponse,
  TreesResponse,
} from '../../server/src/lsp/protocol';

export type * from '../../server/src/lsp/protocol';

export type PanelContent =
  | ({ view: 'translation' } & TranslateResponse)
  | ({ view: 'trees' } & TreesResponse)
  | ({ view: 'alignment' } & AlignmentResponse)
  | ({ view: 'rule' } & ExplainRuleResponse);

export interface PanelState {
  /** Changes with each use of a command, but not with a refresh, which keeps what the user has chosen. */
  selection: number;
  inputName: string;
  status: 'working' | 'done' | 'cancelled';
  /** The latest, which stays in view while the next is worked out. */
  content?: PanelContent;
}

export type FromPanel =
  | { type: 'ready' | 'cancel' | 'retry' | 'choose-grammar' }
  | { type: 'open-rule'; file: string; line: number }
  /** Without `file`, in the document that the panel is about. */
  | { type: 'reveal-input'; range: Range; file?: string }
  | { type: 'expect'; text: string }
  | { type: 'add-rule'; skeleton: Skeleton }
  | { type: 'toggle-link'; link: Link }
  | { type: 'export'; svg: string };
