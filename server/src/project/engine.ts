import { Worker } from 'node:worker_threads';
import { messageOf } from '../text/wording';
import type { JobArgument, JobName, JobResult } from './jobs';
import type { LoadProgress, Overlay } from './library';
import { filesOf, type Setup } from './setup';
import type { FromWorker, ToWorker } from './worker-messages';

export class Cancelled extends Error {}

export interface EngineHost {
  /** The editor's text of a file, if it is open. */
  overlay(file: string): Overlay | undefined;
  startProgress(title: string, abort: () => void): LoadProgress;
  crashed(message: string): void;
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The request thread's handle on the worker. The worker starts with the first job, and again after a crash. */
export class Engine {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, Pending>();
  private readonly loads = new Map<number, LoadProgress>();
  /** The overlays that the worker has. */
  private readonly sentStamps = new Map<string, string | undefined>();
  private jobCount = 0;

  constructor(
    private readonly script: URL,
    private readonly host: EngineHost,
  ) {}

  /** Rejects with `Cancelled` as soon as the signal fires. A load goes on, since the next job will want it. */
  run<Name extends JobName>(
    name: Name,
    setup: Setup,
    argument: JobArgument<Name>,
    signal: AbortSignal,
  ): Promise<JobResult<Name>> {
    if (signal.aborted) return Promise.reject(new Cancelled());
    for (const file of filesOf(setup)) this.syncOverlay(file);
    const id = this.jobCount++;
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    this.send({ type: 'job', id, name, setup, argument, cancelled });
    return new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject });
      signal.addEventListener('abort', () => {
        Atomics.store(cancelled, 0, 1);
        this.take(id)?.reject(new Cancelled());
      });
    });
  }

  /** Call when a file is closed, so that the worker lets go of its text. */
  release(file: string): void {
    if (this.sentStamps.has(file)) this.syncOverlay(file);
  }

  private syncOverlay(file: string): void {
    const overlay = this.host.overlay(file);
    if (overlay?.stamp === this.sentStamps.get(file)) return;
    this.sentStamps.set(file, overlay?.stamp);
    this.send({ type: 'overlay', file, overlay });
  }

  private send(message: ToWorker): void {
    if (!this.worker) {
      const worker = (this.worker = new Worker(this.script));
      worker.on('message', (received: FromWorker) => this.receive(received));
      worker.on('error', (error) => this.crashed(error));
      worker.on('exit', (code) => worker === this.worker && this.crashed(`exit code ${code}`));
      worker.unref();
    }
    this.worker.postMessage(message);
  }

  private take(id: number): Pending | undefined {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    return pending;
  }

  private receive(message: FromWorker): void {
    switch (message.type) {
      case 'result':
        return this.take(message.id)?.resolve(message.value);
      case 'cancelled':
        return this.take(message.id)?.reject(new Cancelled());
      case 'failure':
        return this.take(message.id)?.reject(new Error(message.message));
      case 'load-started':
        this.loads.set(
          message.load,
          this.host.startProgress(message.title, () => this.send({ type: 'abort-load', load: message.load })),
        );
        return;
      case 'load-progress':
        return this.loads.get(message.load)?.report(message.fraction);
      case 'load-ended':
        this.loads.get(message.load)?.done();
        this.loads.delete(message.load);
    }
  }

  private crashed(error: unknown): void {
    this.worker = undefined;
    this.sentStamps.clear();
    for (const load of this.loads.values()) load.done();
    this.loads.clear();
    const failure = new Error(`The decoder stopped (${messageOf(error)}). It starts again with the next request.`);
    for (const id of [...this.pending.keys()]) this.take(id)?.reject(failure);
    this.host.crashed(failure.message);
  }
}
