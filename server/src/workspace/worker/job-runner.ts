import type { Attempt, Work } from '../../base/cancellation';
import { Cancelled, stackOf, UserError } from '../../base/errors';
import { isShared } from '../../base/shareable';
import { messageOf } from '../../base/wording';
import { confineTo, currentConfinement } from '../files/confinement';
import { forgetListings } from '../files/folders';
import { host } from '../host';
import { decoderOf, GrammarCache, type LoadProgress } from '../loading/grammar-cache';
import type { JobContext } from './job-context';
import { demandOf, runJob } from './jobs';
import type { FromWorker, JobMessage, ToWorker } from './worker-messages';

// What a worker thread does. It owns the grammars that it loads, and decodes.

class OutOfTime extends Error {}

let send: (message: FromWorker) => void;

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

const grammarCache = new GrammarCache(startProgress);

/** Short, since another job waits a turn for each file that it looks at. */
const TURN_MS = 1;
/** With no shared memory, a step says that it has the thread once it has taken so long. */
const ANNOUNCED_MS = 10;

/** By id: those that have not been answered yet. */
const openJobs = new Map<number, JobMessage>();

/** The ways in which a job takes the thread, gives it up, and is stopped. */
class JobControl {
  private deadline = Infinity;
  private announceAt = Infinity;
  private isAnnounced = false;

  constructor(private readonly job: JobMessage) {}

  readonly checkpoint = (): void => {
    if (Atomics.load(this.job.cancelled, 0) !== 0) throw new Cancelled();
    if (this.announceAt < Infinity && host.now() > this.announceAt) this.announce(true);
    if (this.deadline < Infinity && host.now() > this.deadline) throw new OutOfTime();
  };

  readonly pace = async <Result>(work: Work<Result>): Promise<Result> => {
    for (let turnEnds = host.now() + TURN_MS; ; this.checkpoint()) {
      const step = this.running(() => work.next());
      if (step.done) return step.value;
      if (host.now() < turnEnds) continue;
      await host.nextTurn();
      turnEnds = host.now() + TURN_MS;
    }
  };

  readonly within =
    (ms: number): Attempt =>
    (step) => {
      this.deadline = host.now() + ms;
      try {
        return step();
      } catch (error) {
        if (error instanceof OutOfTime) return undefined;
        throw error;
      } finally {
        this.deadline = Infinity;
      }
    };

  running<Result>(step: () => Result): Result {
    if (Atomics.add(this.job.running, 0, 1) === 0 && !isShared(this.job.running))
      this.announceAt = host.now() + ANNOUNCED_MS;
    try {
      return step();
    } finally {
      if (Atomics.sub(this.job.running, 0, 1) === 1) this.announce(false);
    }
  }

  private announce(isRunning: boolean): void {
    if (isRunning !== this.isAnnounced) send({ type: 'running', id: this.job.id, isRunning });
    [this.isAnnounced, this.announceAt] = [isRunning, Infinity];
  }
}

async function resultOf(job: JobMessage): Promise<unknown> {
  const { name, setup, argument, cancelled, confinement } = job;
  const control = new JobControl(job);
  const { checkpoint, pace, within } = control;
  if (JSON.stringify(confinement) !== JSON.stringify(currentConfinement())) forgetListings();
  confineTo(confinement);
  // Lets a burst of keystrokes arrive first, so that only the last one's text is loaded.
  await host.nextTurn();
  checkpoint();
  const loaded = await grammarCache.load(setup, demandOf(name, argument));
  checkpoint();
  const context: JobContext = {
    ...loaded,
    decoder: decoderOf(loaded, setup, checkpoint),
    decoderAfter: async (trial) =>
      decoderOf(await grammarCache.withTexts(trial.texts).load(trial.setup), trial.setup, checkpoint),
    pace,
    within,
    startProgress: (title) => startProgress(title, () => Atomics.store(cancelled, 0, 1)),
  };
  return control.running(() => runJob(name, context, argument));
}

async function run(job: JobMessage): Promise<void> {
  const { id } = job;
  openJobs.set(id, job);
  try {
    send({ type: 'result', id, value: await resultOf(job) });
  } catch (error) {
    const stack = error instanceof UserError ? undefined : stackOf(error);
    send(
      error instanceof Cancelled
        ? { type: 'cancelled', id }
        : { type: 'failure', id, message: messageOf(error), stack },
    );
  } finally {
    openJobs.delete(id);
  }
}

/** Takes the way to the request thread, and answers with the handler of its messages. */
export function serveJobs(post: typeof send): typeof receive {
  send = post;
  return receive;
}

function receive(message: ToWorker): void {
  if (message.type === 'job') void run(message);
  else if (message.type === 'cancel') openJobs.get(message.id)?.cancelled.set([1]);
  else if (message.type === 'abort-load') runningLoads.get(message.load)?.();
  else if (message.overlay) grammarCache.overlays.set(message.file, message.overlay);
  else grammarCache.overlays.delete(message.file);
}
