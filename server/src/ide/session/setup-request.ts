import type { FileDiagnostic } from '../../base/diagnostics';
import { Cancelled, UserError } from '../../base/errors';
import { messageOf, plural } from '../../base/wording';
import type { InputText } from '../../explain/setup-inputs';
import type { Resolution } from '../../workspace/setups/discovery';
import { otherExampleFiles } from '../../workspace/setups/folder-scan';
import { sourcesOf, type Setup } from '../../workspace/setups/setup';
import type { JobArgument, JobName, JobResult, SetupRemarks } from '../../workspace/worker/jobs';
import type { DocumentParams, Notice, Requests, ServedResponse, SetupInfo } from '../protocol';
import type { ServerContext } from './context';

const ERRORS_SHOWN = 3;
const NO_GRAMMAR =
  'No grammar was found for this file. Pick one with "Treeloom: Choose Grammar", or list the file under "inputs" in treeloom.json.';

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

export type Handler<Method extends keyof Requests> = (
  context: ServerContext,
  params: Requests[Method][0],
  signal: AbortSignal,
) => Requests[Method][1] | Promise<Requests[Method][1]>;

interface SetupRequest<Params, Response> {
  context: ServerContext;
  params: Params;
  /** Filled step by step, so that what is known survives a failure. */
  response: Response;
  /** A copy of the document's setup, which the request may adjust. */
  setup: Setup;
  run: <Name extends JobName>(name: Name, argument: JobArgument<Name>) => Promise<JobResult<Name>>;
}

type ServedMethod = {
  [M in keyof Requests]: Requests[M] extends [DocumentParams, ServedResponse] ? M : never;
}[keyof Requests];

/** The handler of a request that needs the document's grammar. `empty` is the response before anything is known. */
export function withGrammar<Method extends ServedMethod>(
  method: Method,
  empty: Requests[Method][1],
  fill: (request: SetupRequest<Requests[Method][0], Requests[Method][1]>) => Promise<void>,
): Handler<Method> {
  return async (context, params, signal) => {
    const [{ workspace, workers, log }, response] = [context, structuredClone(empty)];
    try {
      const resolution = await workspace.resolve(params.textDocument.uri);
      const { found, configProblems } = resolution;
      response.setup = setupInfo(resolution);
      response.notices.push(...errorNotices(configProblems, configProblems.length, ''));
      if (!found) throw new UserError(NO_GRAMMAR);
      const setup = { ...found.setup, search: { ...found.setup.search } };
      await fill({
        context,
        params,
        response,
        setup,
        run: (name, argument) => workers.run(name, setup, argument, signal),
      });
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      if (!(error instanceof UserError)) log.fault(error, `handling ${method}`);
      response.notices.push({ severity: 'error', message: messageOf(error) });
    }
    return response;
  };
}

export function setupInfo({ found }: Resolution): SetupInfo | undefined {
  return found && { name: found.setup.name, reason: found.reason, files: sourcesOf(found.setup) };
}

export async function otherExamples(
  { workspace, validationCache }: Pick<ServerContext, 'workspace' | 'validationCache'>,
  setup: Setup,
  file: string,
): Promise<InputText[]> {
  return workspace.readInputs(otherExampleFiles(await validationCache.loader.inputFiles(setup), file));
}

export function allExamples(context: ServerContext, setup: Setup): Promise<InputText[]> {
  return otherExamples(context, setup, '');
}
