import type { FileDiagnostic } from '../base/diagnostics';
import type { LoadProgress } from '../workspace/loading/grammar-cache';

/** Where an operation on whole files says what it has to say. The command line has one for the terminal. */
export interface Reporter {
  /** Part of the result. It settles when there is room for more. */
  print(text: string | Uint8Array): Promise<void>;
  diagnostic(diagnostic: FileDiagnostic): void;
  notice(message: string): void;
  /** A line that starts with its own place or title. */
  line(text: string): void;
  /** How far the work under a title has come, from 0 to 1. Without a fraction, it has ended. */
  progress(title: string, fraction?: number): void;
}

/** How many of one file are shown, by all but `check`. Warnings are counted by their code. */
export const ERRORS_SHOWN = 20;
export const WARNINGS_SHOWN = 5;

export function progressOf(reporter: Reporter): (title: string) => LoadProgress {
  return (title) => ({
    report: (fraction) => reporter.progress(title, fraction),
    done: () => reporter.progress(title),
  });
}
