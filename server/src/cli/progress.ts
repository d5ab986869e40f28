import { basename } from 'node:path';
import { SingleBar } from 'cli-progress';
import type { LoadProgress } from '../project/library';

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

export function startLoadBar(file: string): LoadProgress {
  return startBar(`Loading ${basename(file)}`);
}
