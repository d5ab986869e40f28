import type { Connection } from 'vscode-languageserver';
import type { Log } from '../ide/session/log';
import type { LoadProgress } from '../workspace/loading/grammar-cache';

/** Shows long work as LSP work-done progress, which the user can cancel. */
export function startProgress(connection: Connection, log: Log, title: string, abort: () => void): LoadProgress {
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
