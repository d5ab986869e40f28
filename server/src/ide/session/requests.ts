import type { CodeActionKind, Diagnostic, Location } from 'vscode-languageserver-protocol';
import { Cancelled, Outdated } from '../../base/errors';
import { messageOf } from '../../base/wording';
import type { Fix } from '../../documents/edits';
import type { RulePlace } from '../../explain/report';
import { host } from '../../workspace/host';
import type { Setup } from '../../workspace/setups/setup';
import type { JobArgument, JobName, JobResult } from '../../workspace/worker/jobs';
import type { DocumentParams } from '../protocol';
import type { ServerContext } from './context';
import type { OpenFile } from './open-files';

// What the standard requests have in common.

/** What the user did not ask for, such as a hover, waits this long for the worker, and then answers with what the documents alone can tell. */
const PATIENCE_MS = 1000;
/** It waits so many times as long if no large file is loading, as on a slow machine. */
const MOST_WAITS = 10;
const QUIET_MS = 30;

export interface Offer extends Fix {
  isPreferred?: boolean;
  kind: CodeActionKind;
  diagnostics?: Diagnostic[];
  /** Why it cannot be taken. */
  objection?: string;
}

type Feature<Params, Result> = (
  context: ServerContext,
  open: OpenFile,
  params: Params,
  signal: AbortSignal,
) => Result | Promise<Result>;

/** A handler for an open document. Its answer is dropped if the document has changed meanwhile. */
export function forOpenFile<Params, Result>(context: ServerContext, feature: Feature<Params, Result>) {
  return async (params: Params & DocumentParams, signal: AbortSignal): Promise<NonNullable<Result> | null> => {
    const open = context.workspace.openFiles.get(params.textDocument.uri);
    if (!open) return null;
    const { version } = open;
    const result = await feature(context, open, params, signal);
    if (open.version !== version) throw new Outdated();
    return result ?? null;
  };
}

/** Asks the editor to fetch something again, if it can be asked: once for all the changes of a burst of keys. */
export function refresher({ editor, log, capabilities }: ServerContext, what: 'codeLens' | 'inlayHint'): () => void {
  let cancel: (() => void) | undefined;
  return () => {
    cancel?.();
    if (capabilities.workspace?.[what]?.refreshSupport)
      cancel = host.after(QUIET_MS, () => void editor.refresh(what).catch(log.unanswered('refresh')));
  };
}

/** The job's result, or a sentence that says why there is none. */
export async function askBriefly<Name extends JobName>(
  { workers, log }: ServerContext,
  setup: Setup,
  name: Name,
  argument: JobArgument<Name>,
  signal: AbortSignal,
): Promise<JobResult<Name> | string> {
  const patience = new AbortController();
  let waits = 0;
  const stop = host.every(PATIENCE_MS, () => (workers.isLoading || ++waits === MOST_WAITS) && patience.abort());
  try {
    return await workers.run(
      name,
      { ...setup, search: { ...setup.search, k: 1 } },
      argument,
      AbortSignal.any([signal, patience.signal]),
    );
  } catch (error) {
    log.recovering('asking the decoder', undefined)(error);
    return error instanceof Cancelled
      ? 'The decoder is still loading or busy. Hover again in a moment.'
      : messageOf(error);
  } finally {
    stop();
  }
}

export function lineLocation({ workspace }: ServerContext, { file, line }: RulePlace): Location {
  const start = { line: line - 1, character: 0 };
  return { uri: workspace.uriOf(file), range: { start, end: start } };
}
