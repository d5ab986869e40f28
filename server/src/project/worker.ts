import { setImmediate } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { Decoder } from '../decode/decoder';
import type { Checkpoint, Work } from '../decode/interruption';
import { searchSettings } from '../model/settings';
import { messageOf } from '../text/wording';
import { demandOf, runJob } from './jobs';
import { Library, type LoadProgress } from './library';
import type { FromWorker, JobMessage, ToWorker } from './worker-messages';

// The worker thread's entry point. It owns the loaded grammars and does all decoding.

function send(message: FromWorker): void {
  parentPort?.postMessage(message);
}

const runningLoads = new Map<number, () => void>();
let loadCount = 0;

function startProgress(title: string, abort: () => void): LoadProgress {
  const load = loadCount++;
  runningLoads.set(load, abort);
  send({ type: 'load-started', load, title });
  return {
    report: (fraction) => send({ type: 'load-progress', load, fraction }),
    done() {
      runningLoads.delete(load);
      send({ type: 'load-ended', load });
    },
  };
}

const library = new Library(startProgress);

/** Short, since another job waits a turn for each file that it looks at. */
const TURN_MS = 1;

async function pace<Result>(work: Work<Result>, checkpoint: Checkpoint): Promise<Result> {
  for (let turnEnds = performance.now() + TURN_MS; ; checkpoint()) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < turnEnds) continue;
    await setImmediate();
    turnEnds = performance.now() + TURN_MS;
  }
}

async function run({ id, name, setup, argument, cancelled }: JobMessage): Promise<void> {
  const checkpoint = (): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new DOMException('Cancelled', 'AbortError');
  };
  try {
    // Lets a burst of keystrokes arrive first, so that only the last one's text is loaded.
    await setImmediate();
    checkpoint();
    const loaded = await library.load(setup, demandOf(name, argument));
    checkpoint();
    const decoder = new Decoder(loaded.grammar, searchSettings(setup.search), checkpoint, loaded.models);
    send({
      type: 'result',
      id,
      value: await runJob(
        name,
        {
          ...loaded,
          decoder,
          pace: (work) => pace(work, checkpoint),
          startProgress: (title) => startProgress(title, () => Atomics.store(cancelled, 0, 1)),
        },
        argument,
      ),
    });
  } catch (error) {
    const isAbort = error instanceof Error && error.name === 'AbortError';
    send(isAbort ? { type: 'cancelled', id } : { type: 'failure', id, message: messageOf(error) });
  }
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'job') void run(message);
  else if (message.type === 'abort-load') runningLoads.get(message.load)?.();
  else if (message.overlay) library.overlays.set(message.file, message.overlay);
  else library.overlays.delete(message.file);
});
