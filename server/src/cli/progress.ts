import { once } from 'node:events';
import { SingleBar } from 'cli-progress';
import type { LoadProgress } from '../workspace/loading/grammar-cache';

/** A bar on stderr. It draws only on a terminal, and leaves nothing behind. */
export function startBar(title: string): LoadProgress {
  const bar = new SingleBar({
    format: '{title} [{bar}] {percentage}%',
    clearOnComplete: true,
    barsize: 30,
    linewrap: null,
  });
  bar.start(1, 0, { title });
  return { report: (fraction) => bar.update(fraction), done: () => bar.stop() };
}

/** A run that ends sooner than this shows no bar. */
const QUIET_MILLISECONDS = 500;

/** The results and messages of a run over one file, with a bar while the results do not show by themselves. */
export class RunOutput {
  private readonly started = performance.now();
  private bar: LoadProgress | undefined;

  constructor(
    private readonly title: string,
    private readonly total: number,
  ) {}

  /** `done` is how much of the total has been dealt with. */
  async print(result: string, done: number): Promise<void> {
    if (!process.stdout.write(result)) await once(process.stdout, 'drain');
    if (!process.stdout.isTTY) this.advance(done);
  }

  advance(done: number): void {
    if (performance.now() - this.started < QUIET_MILLISECONDS) return;
    (this.bar ??= startBar(this.title)).report(done / this.total);
  }

  warn(message: string): void {
    this.clear();
    process.stderr.write(message);
  }

  clear(): void {
    this.bar?.done();
    this.bar = undefined;
  }
}
