import type { JobName } from './jobs';
import type { Overlay } from './library';
import type { Setup } from './setup';

export interface JobMessage {
  type: 'job';
  id: number;
  name: JobName;
  setup: Setup;
  argument: unknown;
  /** Shared memory, since a worker that is decoding reads no messages. Not 0 once the job is cancelled. */
  cancelled: Int32Array;
}

export type ToWorker =
  JobMessage | { type: 'overlay'; file: string; overlay?: Overlay } | { type: 'abort-load'; load: number };

export type FromWorker =
  | { type: 'result'; id: number; value: unknown }
  | { type: 'cancelled'; id: number }
  | { type: 'failure'; id: number; message: string }
  | { type: 'load-started'; load: number; title: string }
  | { type: 'load-progress'; load: number; fraction: number }
  | { type: 'load-ended'; load: number };
