import type { Confinement } from '../files/confinement';
import type { Overlay } from '../loading/grammar-cache';
import type { Setup } from '../setups/setup';
import type { JobName } from './jobs';

export interface JobMessage {
  type: 'job';
  id: number;
  name: JobName;
  setup: Setup;
  argument: unknown;
  confinement?: Confinement;
  /**
   * Not 0 once the job is cancelled. It is shared memory, since a worker that is decoding reads no messages. Where there is
   * none, the messages `cancel` and `running` keep the two copies of these flags alike.
   */
  cancelled: Int32Array;
  /** Shared too. Not 0 while the job has the thread. */
  running: Int32Array;
}

export type ToWorker =
  | JobMessage
  | { type: 'overlay'; file: string; overlay?: Overlay }
  | { type: 'abort-load'; load: number }
  | { type: 'cancel'; id: number };

export type Reply =
  | { type: 'result'; id: number; value: unknown }
  | { type: 'cancelled'; id: number }
  /** With a stack, it is a fault of Treeloom's. */
  | { type: 'failure'; id: number; message: string; stack?: string };

export type FromWorker =
  | Reply
  | { type: 'running'; id: number; isRunning: boolean }
  | { type: 'load-started'; load: number; title: string }
  | { type: 'load-progress'; load: number; fraction: number }
  | { type: 'load-ended'; load: number };
