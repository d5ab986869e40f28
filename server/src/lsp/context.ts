import type { CancellationToken, Connection } from 'vscode-languageserver';
import type { Engine } from '../project/engine';
import type { InitializationOptions } from './protocol';
import type { Workspace } from './workspace';

export interface ServerContext {
  connection: Connection;
  workspace: Workspace;
  engine: Engine;
  options: InitializationOptions;
}

/** A controller that the request's cancellation aborts. */
export function controllerFor(token: CancellationToken): AbortController {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  token.onCancellationRequested(() => controller.abort());
  return controller;
}
