import type { CancellationToken, ClientCapabilities, Connection } from 'vscode-languageserver';
import type { WorkerClient } from '../../workspace/worker/worker-client';
import type { InitializationOptions } from '../protocol';
import type { Workspace } from './editor-workspace';
import type { LiveResults } from './live-results';
import type { Log } from './log';
import type { ValidationCache } from './validation-cache';

export interface ServerContext {
  connection: Connection;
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

/** A controller that the request's cancellation aborts. */
export function controllerFor(token: CancellationToken): AbortController {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  token.onCancellationRequested(() => controller.abort());
  return controller;
}
