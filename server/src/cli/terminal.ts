import { once } from 'node:events';
import { SingleBar } from 'cli-progress';
import type { Reporter } from '../index';
import { formatDiagnostic, printable } from './caret';

// Results go to stdout. Messages go to stderr, as does a progress bar, which draws only on a terminal.

/** Work that ends sooner than this shows no bar. */
const QUIET_MS = 500;

let running: { title: string; started: number; bar?: SingleBar } | undefined;

function clearBar(): void {
  running?.bar?.stop();
  if (running) running.bar = undefined;
}

function warn(text: string): void {
  clearBar();
  process.stderr.write(text);
}

export function tell(message: string): void {
  warn(`treeloom: ${printable(message)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

export const terminal: Reporter = {
  async print(text) {
    if (process.stdout.isTTY) running = void clearBar();
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  },
  diagnostic: (diagnostic) => warn(formatDiagnostic(diagnostic)),
  notice: tell,
  line: (text) => warn(`${printable(text)}\n`),
  progress(title, fraction) {
    if (fraction === undefined || running?.title !== title) running = void clearBar();
    if (fraction === undefined) return;
    running ??= { title, started: performance.now() };
    if (performance.now() - running.started < QUIET_MS) return;
    if (!running.bar) {
      running.bar = new SingleBar({
        format: '{title} [{bar}] {percentage}%',
        clearOnComplete: true,
        barsize: 30,
        linewrap: null,
      });
      running.bar.start(1, 0, { title });
    }
    running.bar.update(fraction);
  },
};
