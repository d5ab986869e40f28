import type { Attempt, Work } from '../../base/cancellation';
import type { Decoder } from '../../decode/decoder';
import type { LoadedSetup, LoadProgress } from '../loading/grammar-cache';
import type { Setup } from '../setups/setup';

export interface JobContext extends LoadedSetup {
  decoder: Decoder;
  /** Runs long work, and lets other jobs in between its steps. */
  pace: <Result>(work: Work<Result>) => Promise<Result>;
  within: (ms: number) => Attempt;
  /** The decoder that the setup would have after an edit. */
  decoderAfter: (trial: Trial) => Promise<Decoder>;
  /** The user can cancel the job from it. */
  startProgress: (title: string) => LoadProgress;
}

/** An edit that has not been made yet. */
export interface Trial {
  setup: Setup;
  /** The new texts, by file, as the setup and its inputs spell them. */
  texts: Map<string, Uint8Array>;
}
