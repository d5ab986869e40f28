import type { Range, TranslateResponse } from '../../server/src/lsp/protocol';

export type { Failure, Fragment, InputResult, Notice, RuleReference, Translation } from '../../server/src/lsp/protocol';

export interface PanelState {
  /** Changes with each use of the command, but not with a refresh, which keeps what the user has unfolded. */
  selection: number;
  inputName: string;
  status: 'working' | 'done' | 'cancelled';
  /** The latest, which stays in view while the next is worked out. */
  response?: TranslateResponse;
}

export type FromPanel =
  | { type: 'ready' | 'cancel' | 'retry' | 'choose-grammar' }
  | { type: 'open-rule'; file: string; line: number }
  | { type: 'reveal-input'; range: Range };
