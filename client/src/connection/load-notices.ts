import * as vscode from 'vscode';
import type {
  ProgressToken,
  WorkDoneProgressBegin,
  WorkDoneProgressEnd,
  WorkDoneProgressReport,
} from 'vscode-languageclient';
import { withoutLinks } from './places';

interface Notice {
  report(percentage: number): void;
  close(): void;
}

/** Shows the server's progress as notifications with a Cancel button; the library would hide it in the status bar. */
export class LoadNotices {
  private readonly notices = new Map<ProgressToken, Notice>();

  constructor(private readonly cancel: (token: ProgressToken) => void) {}

  handle(token: ProgressToken, params: WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd): void {
    if (params.kind === 'begin') this.open(token, params.title);
    else if (params.kind === 'report') this.notices.get(token)?.report(params.percentage ?? 0);
    else {
      this.notices.get(token)?.close();
      this.notices.delete(token);
    }
  }

  private open(token: ProgressToken, title: string): void {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: withoutLinks(title),
      cancellable: true,
    };
    void vscode.window.withProgress(options, (progress, cancellation) => {
      cancellation.onCancellationRequested(() => this.cancel(token));
      let shown = 0;
      const report = (percentage: number): void => {
        progress.report({ increment: percentage - shown, message: `${percentage}%` });
        shown = percentage;
      };
      return new Promise<void>((close) => this.notices.set(token, { report, close }));
    });
  }
}
