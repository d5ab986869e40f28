import type { CancellationToken } from 'vscode-languageserver';
import type { FileDiagnostic } from '../../base/diagnostics';
import { Cancelled, UserError } from '../../base/errors';
import { messageOf, plural } from '../../base/wording';
import type { Setup } from '../../workspace/setups/setup';
import type { JobArgument, JobName, JobResult, SetupRemarks } from '../../workspace/worker/jobs';
import type { Answer, DocumentParams, Notice } from '../protocol';
import { setupInfo } from '../setups/setups';
import { controllerFor, type ServerContext } from './context';

const ERRORS_SHOWN = 3;
const NO_GRAMMAR =
  'No grammar serves this file. Pick one with "Treeloom: Choose Grammar", or list the file under "inputs" in treeloom.json.';

function errorNotices(errors: FileDiagnostic[], count: number, prefix: string): Notice[] {
  const shown = errors.slice(0, ERRORS_SHOWN);
  const notices = shown.map(({ message, file, range }): Notice => ({
    severity: 'error',
    message: prefix + message,
    file,
    line: range.start.line + 1,
  }));
  return count > shown.length
    ? [...notices, { severity: 'error', message: `And ${plural(count - shown.length, 'more error')}.` }]
    : notices;
}

export function remarkNotices({ errors, errorCount, notices }: SetupRemarks): Notice[] {
  return [
    ...errorNotices(errors, errorCount, 'Left out: '),
    ...notices.map((message): Notice => ({ severity: 'info', message })),
  ];
}

export interface Asking<Params, Response> {
  params: Params;
  /** Filled step by step, so that what is known survives a failure. */
  response: Response;
  /** A copy of the document's setup, which the request may adjust. */
  setup: Setup;
  run: <Name extends JobName>(name: Name, argument: JobArgument<Name>) => Promise<JobResult<Name>>;
}

/** Registers a request that needs the document's grammar. `empty` makes the response before anything is known. */
export function onSetupRequest<Params extends DocumentParams, Response extends Answer>(
  { connection, workspace, workers, log }: ServerContext,
  method: string,
  empty: () => Response,
  fill: (asking: Asking<Params, Response>) => Promise<void>,
): void {
  connection.onRequest(method, async (params: Params, token: CancellationToken): Promise<Response> => {
    const response = empty();
    try {
      const resolution = await workspace.resolve(params.textDocument.uri);
      const { found, configProblems } = resolution;
      response.setup = setupInfo(resolution);
      response.notices.push(...errorNotices(configProblems, configProblems.length, ''));
      if (!found) throw new UserError(NO_GRAMMAR);
      const setup = { ...found.setup, search: { ...found.setup.search } };
      const { signal } = controllerFor(token);
      await fill({ params, response, setup, run: (name, argument) => workers.run(name, setup, argument, signal) });
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      if (!(error instanceof UserError)) log.fault(error, `handling ${method}`);
      response.notices.push({ severity: 'error', message: messageOf(error) });
    }
    return response;
  });
}
