import { UserError } from './errors';

/** Called now and then during long work. It stops the work by throwing. */
export type Checkpoint = () => void;

export const UNINTERRUPTED: Checkpoint = () => undefined;

/** One input is past a stated limit. The message is for the user; other inputs are still decoded. */
export class LimitError extends UserError {}

/** Long work that yields between its steps, so that a thread can do other things meanwhile. */
export type Work<Result> = Generator<void, Result, void>;

/** Runs a step, or gives it up for taking too long. */
export type Attempt = <Result>(step: () => Result) => Result | undefined;

export const TO_THE_END: Attempt = (step) => step();

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
