import type { FromPanel } from '../translate/panel-messages';

// Messages from the page to the extension.

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  /** The state outlasts the page, and a reload of the window. */
  getState(): unknown;
  setState(state: object): void;
};

export const host = acquireVsCodeApi();

export function send(message: FromPanel): void {
  host.postMessage(message);
}

/** Writes an exception to the extension's log. */
export function report(error: unknown): void {
  send({ type: 'error', detail: (error instanceof Error && error.stack) || String(error) });
}
