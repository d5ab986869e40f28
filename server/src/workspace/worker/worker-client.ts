import { Cancelled, UserError } from '../../base/errors';
import { limits } from '../../base/limits';
import { isShared } from '../../base/shareable';
import { inspect, unlessUnreadable, unpackedSize } from '../files/read';
import { host } from '../host';
import { sourcesOf, type Setup } from '../setups/setup';
import type { JobArgument, JobName, JobResult } from './jobs';
import type { Reply } from './worker-messages';
import { WorkerThread, type JobOrder, type SentJob, type WorkerListener } from './worker-thread';

const WATCH_MS = 20;
/** About the time that a new thread takes to start. */
const PATIENCE_MS = 100;
const LOADED_BYTES_PER_MS = 20_000;
const IDLE_MS = 60_000;

interface Job {
  order: JobOrder;
  thread: WorkerThread;
  sent: SentJob;
  moveTo(thread: WorkerThread): void;
  abort(): void;
}

function keyOf({ grammars }: Setup): string {
  return grammars.map(({ file }) => file).join('\0');
}

function errorOf(reply: Exclude<Reply, { type: 'result' }>): Error {
  if (reply.type === 'cancelled') return new Cancelled();
  const { message, stack } = reply;
  return stack === undefined ? new UserError(message) : Object.assign(new Error(message), { stack });
}

/**
 * Runs jobs in worker threads. They share one thread, and so its loaded grammars, until one keeps another waiting for
 * longer than a fresh start would take. The one that waits then starts again in a free thread.
 */
export class WorkerClient {
  private threads: WorkerThread[] = [];
  /** By setup: the thread that has it loaded. */
  private readonly homes = new Map<string, WorkerThread>();
  private readonly jobs = new Set<Job>();
  /** What loading a job's setup in another thread would take. Sought once it has had to wait. */
  private readonly loadTimes = new WeakMap<JobOrder, number>();
  private stopWatch: (() => void) | undefined;
  private readonly stopSweep: () => void;

  /** `kept` threads stay when they are idle. */
  constructor(
    private readonly listener: WorkerListener,
    kept = 1,
  ) {
    this.stopSweep = host.every(IDLE_MS / 2, () => {
      for (const thread of this.living().slice(kept))
        if (thread.jobs.size === 0 && host.now() - thread.lastUsed > IDLE_MS) thread.stop();
    });
  }

  /** Rejects with `Cancelled` as soon as the signal fires. A load goes on, since the next job will want it. */
  run<Name extends JobName>(
    name: Name,
    setup: Setup,
    argument: JobArgument<Name>,
    signal?: AbortSignal,
  ): Promise<JobResult<Name>> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw new Cancelled();
      const order = { name, setup, argument };
      const finish = (reply: Reply): void => {
        this.jobs.delete(job);
        signal?.removeEventListener('abort', abort);
        if (reply.type === 'result') resolve(reply.value as JobResult<Name>);
        else reject(errorOf(reply));
      };
      const abort = (): void => {
        job.sent.cancel();
        finish({ type: 'cancelled', id: 0 });
      };
      const startIn = (thread: WorkerThread): Pick<Job, 'thread' | 'sent'> => {
        const sent = thread.start(order, (reply) => sent === job.sent && finish(reply));
        this.homes.set(keyOf(setup), thread);
        return { thread, sent };
      };
      const job: Job = {
        order,
        abort,
        ...startIn(this.homeOf(setup)),
        moveTo(thread) {
          job.sent.cancel();
          Object.assign(job, startIn(thread));
        },
      };
      this.jobs.add(job);
      signal?.addEventListener('abort', abort);
      this.startWatch();
    });
  }

  get isLoading(): boolean {
    return this.living().some(({ isLoading }) => isLoading);
  }

  /** Call when a file is closed. */
  releaseOverlays(): void {
    for (const thread of this.living()) thread.releaseOverlays();
  }

  /** Ends the threads, and with them the jobs. */
  close(): void {
    this.stopSweep();
    for (const job of this.jobs) job.abort();
    for (const thread of this.living()) thread.stop();
  }

  private living(): WorkerThread[] {
    return (this.threads = this.threads.filter(({ isAlive }) => isAlive));
  }

  private newThread(): WorkerThread {
    const thread = new WorkerThread(this.listener);
    this.threads.push(thread);
    return thread;
  }

  private homeOf(setup: Setup): WorkerThread {
    const home = this.homes.get(keyOf(setup));
    return home?.isAlive ? home : (this.living().at(0) ?? this.newThread());
  }

  /** A busy thread cannot report, so who has it is sampled from here. */
  private startWatch(): void {
    let last = host.now();
    const watch = (): void => {
      // If this thread was held up itself, the sample says little of that time.
      const elapsed = Math.min(host.now() - last, 2 * WATCH_MS);
      last = host.now();
      for (const thread of this.living()) this.sample(thread, elapsed);
      if (
        this.jobs.size > 0 ||
        this.living().some(({ jobs }) => [...jobs.values()].some(({ cancelled }) => !isShared(cancelled)))
      )
        return;
      this.stopWatch = void this.stopWatch?.();
    };
    // While there are jobs, this also keeps the program alive.
    this.stopWatch ??= host.every(WATCH_MS, watch, true);
  }

  private sample(thread: WorkerThread, elapsed: number): void {
    const running = [...thread.jobs.values()].find(({ isRunning }) => isRunning);
    if (running) running.workedMs += elapsed;
    else if (!thread.isLoading) return;
    if (running?.isCancelled && !isShared(running.cancelled)) this.stopOverdue(thread, running, elapsed);
    for (const job of [...this.jobs].filter((other) => other.thread === thread && other.sent !== running)) {
      const { sent } = job;
      const loadMs = this.loadMsOf(job.order);
      // A load may be its own, unless its files are small.
      if (running ?? loadMs < PATIENCE_MS / 2) sent.waitedMs += elapsed;
      const free = sent.waitedMs > PATIENCE_MS + loadMs + sent.workedMs && this.freeThread(thread);
      if (free) job.moveTo(free);
    }
  }

  /** A step that cannot see its flag is stopped with its thread, once that costs less than the wait has. */
  private stopOverdue(thread: WorkerThread, running: SentJob, elapsed: number): void {
    if ((running.overdueMs += elapsed) <= 2 * PATIENCE_MS + this.loadMsOf(running.order)) return;
    thread.stop();
    for (const job of [...this.jobs]) if (job.thread === thread) job.moveTo(this.homeOf(job.order.setup));
  }

  private loadMsOf(order: JobOrder): number {
    if (!this.loadTimes.has(order)) void this.estimateLoad(order);
    return this.loadTimes.get(order) ?? Infinity;
  }

  private async estimateLoad(order: JobOrder): Promise<void> {
    this.loadTimes.set(order, Infinity);
    let bytes = 0;
    for (const file of sourcesOf(order.setup))
      bytes +=
        this.listener.overlay(file)?.bytes.length ??
        unpackedSize(file, (await inspect(file).catch(unlessUnreadable))?.size ?? 0);
    this.loadTimes.set(order, bytes / LOADED_BYTES_PER_MS);
  }

  private freeThread(busy: WorkerThread): WorkerThread | undefined {
    const isFree = (thread: WorkerThread): boolean =>
      thread !== busy &&
      !thread.isLoading &&
      [...thread.jobs.values()].every((job) => job.isCancelled || job.workedMs < PATIENCE_MS);
    return this.living().find(isFree) ?? (this.threads.length < limits.workers ? this.newThread() : undefined);
  }
}
