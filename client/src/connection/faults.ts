import { LSPErrorCodes, ResponseError, type BaseLanguageClient } from 'vscode-languageclient';

const STALE: number[] = [LSPErrorCodes.RequestCancelled, LSPErrorCodes.ContentModified];

/** A `catch` handler for a request that the editor can do without. A failure goes to the log, with its stack. */
export function logging(client: BaseLanguageClient, activity: string): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof ResponseError && STALE.includes(error.code)))
      client.error(`While ${activity}:`, error, false);
    return undefined;
  };
}
