/** A failure that the user can mend, with a message that says how. Any other exception is a fault of Treeloom's. */
export class UserError extends Error {}

/** Work was stopped because its result is no longer wanted. */
export class Cancelled extends Error {}

export function stackOf(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
