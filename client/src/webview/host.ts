import type { FromPanel } from '../panel-messages';

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

const host = acquireVsCodeApi();

export function send(message: FromPanel): void {
  host.postMessage(message);
}
