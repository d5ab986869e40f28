import { readLines } from '../../workspace/files/read';
import type { Resolution } from '../../workspace/setups/discovery';
import { filesOf } from '../../workspace/setups/setup';
import {
  READ_LINES,
  SETUP,
  type DocumentParams,
  type ReadLinesParams,
  type SetupInfo,
  type SetupResponse,
} from '../protocol';
import type { ServerContext } from '../session/context';

export function setupInfo({ found }: Resolution): SetupInfo | undefined {
  return found && { name: found.setup.name, reason: found.reason, files: filesOf(found.setup) };
}

export function registerSetups({ connection, workspace, live, validationCache }: ServerContext): void {
  connection.onRequest(SETUP, async ({ textDocument: { uri } }: DocumentParams): Promise<SetupResponse> => {
    const [resolution, open] = [await workspace.resolve(uri), workspace.openFiles.get(uri)];
    const problems = (await validationCache.setupProblems(resolution)).map(({ message }) => message);
    const failure = open && live.failureOf(open);
    if (problems.length === 0 && failure !== undefined) problems.push(failure);
    return { setup: setupInfo(resolution), choices: await workspace.choicesFor(uri), problems };
  });

  connection.onRequest(READ_LINES, ({ file, first, last }: ReadLinesParams): Promise<string> =>
    readLines(file, first - 1, last - 1),
  );
}
