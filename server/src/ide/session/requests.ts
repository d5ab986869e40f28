import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type CodeActionKind,
  type Diagnostic,
  type Location,
} from 'vscode-languageserver';
import { Cancelled } from '../../base/errors';
import { messageOf } from '../../base/wording';
import type { Fix } from '../../documents/edits';
import type { RulePlace } from '../../explain/report';
import type { Setup } from '../../workspace/setups/setup';
import type { JobArgument, JobName, JobResult } from '../../workspace/worker/jobs';
import type { DocumentParams } from '../protocol';
import { controllerFor, type ServerContext } from './context';
import type { OpenFile } from './open-files';

// What the standard requests have in common.

/** What the user did not ask for, such as a hover, waits this long for the worker, and then answers with what the documents alone can tell. */
const PATIENCE_MS = 1000;
/** It waits so many times as long if no large file is loading, as on a slow machine. */
const MOST_WAITS = 10;
const QUIET_MS = 30;

export interface Offer extends Fix {
  kind: CodeActionKind;
  diagnostics?: Diagnostic[];
  /** Why it cannot be taken. */
  objection?: string;
}

/** A handler for an open document. Its answer is dropped if the document has changed meanwhile. */
export function forOpenFile<Params extends DocumentParams, Result>(
  { workspace }: ServerContext,
  answer: (open: OpenFile, params: Params, token: CancellationToken) => Result | Promise<Result>,
): (params: Params, token: CancellationToken) => Promise<Result | null> {
  return async (params, token) => {
    const open = workspace.openFiles.get(params.textDocument.uri);
    if (!open) return null;
    const { version } = open;
    const result = await answer(open, params, token);
    if (open.version !== version) throw new ResponseError(LSPErrorCodes.ContentModified, 'The document changed.');
    return result ?? null;
  };
}

/** Asks the client to fetch something again, if it can be asked: once for all the changes of a burst of keys. */
export function refresher(
  { log }: ServerContext,
  support: { refreshSupport?: boolean } | undefined,
  send: () => Promise<unknown>,
): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    if (support?.refreshSupport) timer = setTimeout(() => void send().catch(log.unanswered('refresh')), QUIET_MS);
  };
}

/** The job's result, or a sentence that says why there is none. */
export async function askBriefly<Name extends JobName>(
  { workers, log }: ServerContext,
  setup: Setup,
  name: Name,
  argument: JobArgument<Name>,
  token: CancellationToken,
): Promise<JobResult<Name> | string> {
  const controller = controllerFor(token);
  let waits = 0;
  const timer = setInterval(() => (workers.isLoading || ++waits === MOST_WAITS) && controller.abort(), PATIENCE_MS);
  try {
    return await workers.run(name, { ...setup, search: { ...setup.search, k: 1 } }, argument, controller.signal);
  } catch (error) {
    log.recovering('asking the decoder', undefined)(error);
    return error instanceof Cancelled
      ? 'The decoder is still loading or busy. Hover again in a moment.'
      : messageOf(error);
  } finally {
    clearInterval(timer);
  }
}

export function lineLocation({ workspace }: ServerContext, { file, line }: RulePlace): Location {
  const start = { line: line - 1, character: 0 };
  return { uri: workspace.uriOf(file), range: { start, end: start } };
}
