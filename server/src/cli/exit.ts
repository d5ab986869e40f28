import { UserError } from '../base/errors';

export const enum Exit {
  Fine = 0,
  /** Errors were found, or an input was not translated. All else was still done. */
  Problems = 1,
  /** Bad usage, or an unreadable file. */
  Unusable = 2,
}

export class UsageError extends UserError {}

export function tell(message: string): void {
  process.stderr.write(`treeloom: ${message}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}
