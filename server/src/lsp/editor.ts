import type { Connection } from 'vscode-languageserver';
import { ASK_FILE, OPEN_IN_ENCODING, type Editor, type LoadProgress, type Log } from '../index';

/** Shows long work as LSP work-done progress, which the user can cancel. */
function startProgress(connection: Connection, log: Log, title: string, abort: () => void): LoadProgress {
  let percent = 0;
  const started = connection.window.createWorkDoneProgress().then((reporter) => {
    reporter.begin(title, 0, undefined, true);
    reporter.token.onCancellationRequested(abort);
    return reporter;
  }, log.unanswered('show progress'));
  return {
    report(fraction) {
      const reached = Math.floor(fraction * 100);
      if (reached > percent) void started.then((reporter) => reporter?.report(reached, `${reached}%`));
      percent = reached;
    },
    done: () => void started.then((reporter) => reporter?.done()),
  };
}

/** Links a diagnostic's code to its entry in the manual. `bundle` is a file of dist/, beside which docs/ is shipped. */
export function linkOf(code: string, bundle: string | URL): string {
  return new URL(`../docs/diagnostics.md#${code}`, bundle).href;
}

/** The language service's way back to the client. */
export function editorAt(connection: Connection, log: Log, bundle: string): Editor {
  return {
    log,
    linkOf: (code) => linkOf(code, bundle),
    askFile: (question) => connection.sendRequest(ASK_FILE, question),
    publishDiagnostics: (params) => void connection.sendDiagnostics(params),
    refresh: (what) => connection.sendRequest(`workspace/${what}/refresh`),
    warn: async (message, ...titles) =>
      (await connection.window.showWarningMessage(message, ...titles.map((title) => ({ title }))))?.title,
    openInEncoding: (params) => connection.sendRequest(OPEN_IN_ENCODING, params),
    startProgress: (title, abort) => startProgress(connection, log, title, abort),
  };
}
