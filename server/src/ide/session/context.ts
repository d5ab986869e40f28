import type { ClientCapabilities, PublishDiagnosticsParams } from 'vscode-languageserver-protocol';
import type { Log } from '../../base/log';
import type { LoadProgress } from '../../workspace/loading/grammar-cache';
import type { WorkerClient } from '../../workspace/worker/worker-client';
import type { AskFile } from '../editor-files/file-system';
import type { InitializationOptions, OpenInEncodingParams } from '../protocol';
import type { Workspace } from './editor-workspace';
import type { LiveResults } from './live-results';
import type { ValidationCache } from './validation-cache';

/** What the language service asks of an editor. `lsp/editor.ts` does it over a connection. */
export interface Editor {
  log: Log;
  publishDiagnostics(params: PublishDiagnosticsParams): void;
  refresh(what: 'codeLens' | 'inlayHint'): Promise<unknown>;
  /** Answers with the choice, unless the user closes the warning. */
  warn(message: string, ...choices: string[]): Promise<string | undefined>;
  openInEncoding(params: OpenInEncodingParams): Promise<boolean>;
  askFile: AskFile;
  startProgress(title: string, abort: () => void): LoadProgress;
  /** The address of a code's entry in the manual. */
  linkOf(code: string): string;
}

/** The state of one editor's session, which every feature is given. */
export interface ServerContext {
  editor: Editor;
  log: Log;
  workspace: Workspace;
  workers: WorkerClient;
  /** For work that nobody is waiting for. */
  backgroundWorkers: WorkerClient;
  live: LiveResults;
  validationCache: ValidationCache;
  options: InitializationOptions;
  capabilities: ClientCapabilities;
}
