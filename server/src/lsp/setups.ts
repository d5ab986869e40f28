import type { Resolution } from '../project/discovery';
import { readLines } from '../project/files';
import { filesOf } from '../project/setup';
import type { ServerContext } from './context';
import { CHOOSE_SETUP, READ_LINES, SETUP } from './protocol';
import type { ChooseSetupParams, DocumentParams, ReadLinesParams, SetupInfo, SetupResponse } from './protocol';

export function setupInfo({ found }: Resolution): SetupInfo | undefined {
  return found && { name: found.setup.name, reason: found.reason, files: filesOf(found.setup) };
}

export function registerSetups({ connection, workspace, live, projects }: ServerContext): void {
  connection.onRequest(SETUP, async ({ textDocument }: DocumentParams): Promise<SetupResponse> => {
    const resolution = await workspace.resolve(textDocument.uri);
    return { setup: setupInfo(resolution), choices: resolution.choices };
  });

  connection.onNotification(CHOOSE_SETUP, ({ textDocument, choice }: ChooseSetupParams) => {
    if (choice) workspace.choices.set(textDocument.uri, choice);
    else workspace.choices.delete(textDocument.uri);
    live.refreshAll();
    projects.invalidate(true);
  });

  connection.onRequest(READ_LINES, ({ file, first, last }: ReadLinesParams): Promise<string> =>
    readLines(file, first - 1, last - 1),
  );
}
