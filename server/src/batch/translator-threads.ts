import type { Decoder } from '../decode/decoder';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { host, type WorkerEvents, type WorkerHandle } from '../workspace/host';
import { shareDecoder, type SharedDecoder } from '../workspace/loading/shared-decoder';
import type { FormatName, Printed } from './output-formats';

export const enum Counter {
  /** How many inputs the threads have claimed. Each claims the next when it is free. */
  Claimed,
  /** How many results have been taken. Threads do not run far ahead of it, so a slow reader costs no memory. */
  Taken,
  Size,
}

export interface ThreadTask {
  decoder: SharedDecoder;
  input: SharedArrayBuffer;
  kind: InputKind;
  format: FormatName;
  counters: Int32Array;
}

/** Translates the inputs of one text on several threads, and hands the results out in order. */
export class Threads {
  private readonly workers: WorkerHandle[];
  private readonly counters = new Int32Array(new SharedArrayBuffer(Counter.Size * Int32Array.BYTES_PER_ELEMENT));
  private readonly results = new Map<number, Printed>();
  private error: Error | undefined;
  private wake: (() => void) | undefined;

  constructor(count: number, decoder: Decoder, bytes: Buffer, kind: InputKind, format: FormatName) {
    const input = new SharedArrayBuffer(bytes.length);
    bytes.copy(Buffer.from(input));
    const workerData: ThreadTask = { decoder: shareDecoder(decoder), input, kind, format, counters: this.counters };
    const events: WorkerEvents<[number, Printed]> = {
      onMessage: ([id, printed]) => {
        this.results.set(id, printed);
        this.wake?.();
      },
      onError: (error) => {
        this.error = error;
        this.wake?.();
      },
    };
    this.workers = Array.from({ length: count }, () => host.startWorker('translator', events, workerData));
  }

  /** To be called for each input in turn. */
  async take(id: number): Promise<Printed> {
    let printed: Printed | undefined;
    while (!(printed = this.results.get(id))) {
      if (this.error) throw this.error;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    this.results.delete(id);
    Atomics.store(this.counters, Counter.Taken, id + 1);
    Atomics.notify(this.counters, Counter.Taken);
    return printed;
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }
}
