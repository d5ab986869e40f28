/** A failure that the user can mend, with a message that says how. Any other exception is a fault of Treeloom's. */
export class UserError extends Error {}

/** Work was stopped because its result is no longer wanted. */
export class Cancelled extends Error {}

/** A document changed while a question about it was being answered. */
export class Outdated extends Error {}

export function stackOf(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}

export const STDIN = '-';

export function displayName(file: string): string {
  return file === STDIN ? '<stdin>' : file;
}

export class FileError extends UserError {
  constructor(
    file: string,
    readonly reason: string,
    cause?: unknown,
  ) {
    super(`Cannot read ${displayName(file)}: ${reason}.`, { cause });
  }
}

export class WriteError extends UserError {}

/** A command or a function was called wrongly. */
export class UsageError extends UserError {}

/** A `catch` handler for work whose failure, if the user can mend it, is told elsewhere. */
export function orIfUserError<Fallback>(fallback: Fallback): (error: unknown) => Fallback {
  return (error) => {
    if (error instanceof UserError) return fallback;
    throw error;
  };
}
