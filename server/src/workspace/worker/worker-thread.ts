import { stackOf } from '../../base/errors';
import { isShared, ShareableBuffer } from '../../base/shareable';
import { messageOf } from '../../base/wording';
import { currentConfinement } from '../files/confinement';
import { host, type WorkerHandle } from '../host';
import type { LoadProgress, Overlay } from '../loading/grammar-cache';
import { sourcesOf } from '../setups/setup';
import type { FromWorker, JobMessage, Reply, ToWorker } from './worker-messages';

export interface WorkerListener {
  /** The editor's text of a file, if it is open. */
  overlay(file: string): Overlay | undefined;
  startProgress(title: string, abort: () => void): LoadProgress;
  crashed(error: Error): void;
}

export type JobOrder = Pick<JobMessage, 'name' | 'setup' | 'argument'>;

/** A job that a thread has been sent and has not answered yet. */
export class SentJob {
  readonly cancelled = new Int32Array(new ShareableBuffer(4));
  readonly running = new Int32Array(new ShareableBuffer(4));
  /** How long it has had the thread, and how long others have kept it waiting. */
  workedMs = 0;
  waitedMs = 0;
  /** How long it has kept the thread since it was cancelled. */
  overdueMs = 0;

  constructor(
    readonly order: JobOrder,
    readonly answer: (reply: Reply) => void,
    private readonly sendCancel: () => void,
  ) {}

  get isRunning(): boolean {
    return Atomics.load(this.running, 0) !== 0;
  }

  get isCancelled(): boolean {
    return Atomics.load(this.cancelled, 0) !== 0;
  }

  cancel(): void {
    Atomics.store(this.cancelled, 0, 1);
    if (!isShared(this.cancelled)) this.sendCancel();
  }
}

/** The request thread's handle on one worker. */
export class WorkerThread {
  readonly jobs = new Map<number, SentJob>();
  isAlive = true;
  lastUsed = host.now();
  private readonly worker: WorkerHandle;
  private readonly loads = new Map<number, LoadProgress>();
  /** The overlays that the worker has. */
  private readonly sentStamps = new Map<string, string | undefined>();
  private jobCount = 0;

  constructor(private readonly listener: WorkerListener) {
    this.worker = host.startWorker<FromWorker>('jobs', {
      onMessage: (message) => this.receive(message),
      onError: (error) => this.crashed(error),
      onExit: (code) => this.crashed(`exit code ${code}`),
    });
  }

  get isLoading(): boolean {
    return this.loads.size > 0;
  }

  start(order: JobOrder, answer: (reply: Reply) => void): SentJob {
    for (const file of sourcesOf(order.setup)) this.syncOverlay(file);
    const id = this.jobCount++;
    const job = new SentJob(order, answer, () => this.isAlive && this.send({ type: 'cancel', id }));
    const { cancelled, running } = job;
    this.send({ type: 'job', id, ...order, confinement: currentConfinement(), cancelled, running });
    this.jobs.set(id, job);
    return job;
  }

  /** Call when a file is closed, so that the worker lets go of its text. */
  releaseOverlays(): void {
    for (const [file, stamp] of this.sentStamps) if (stamp && !this.listener.overlay(file)) this.syncOverlay(file);
  }

  stop(): void {
    this.isAlive = false;
    for (const load of this.loads.values()) load.done();
    void this.worker.stop();
  }

  private syncOverlay(file: string): void {
    const overlay = this.listener.overlay(file);
    if (overlay?.stamp === this.sentStamps.get(file)) return;
    this.sentStamps.set(file, overlay?.stamp);
    this.send({ type: 'overlay', file, overlay });
  }

  private send(message: ToWorker): void {
    this.worker.send(message);
  }

  private receive(message: FromWorker): void {
    this.lastUsed = host.now();
    switch (message.type) {
      case 'running':
        return this.jobs.get(message.id)?.running.set([Number(message.isRunning)]);
      case 'load-started':
        this.loads.set(
          message.load,
          this.listener.startProgress(message.title, () => this.send({ type: 'abort-load', load: message.load })),
        );
        return;
      case 'load-progress':
        return this.loads.get(message.load)?.report(message.fraction);
      case 'load-ended':
        this.loads.get(message.load)?.done();
        return void this.loads.delete(message.load);
      default: {
        const job = this.jobs.get(message.id);
        this.jobs.delete(message.id);
        job?.answer(message);
      }
    }
  }

  private crashed(cause: unknown): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    for (const load of this.loads.values()) load.done();
    const message = `The decoder stopped (${messageOf(cause)}). It starts again with the next request.`;
    for (const id of [...this.jobs.keys()]) this.receive({ type: 'failure', id, message });
    this.listener.crashed(Object.assign(new Error(message), { stack: `${message}\n${stackOf(cause)}` }));
  }
}
