export const enum Exit {
  Fine = 0,
  /** Errors were found, or an input was not translated. All else was still done. */
  Problems = 1,
  /** Bad usage, or an unreadable file. */
  Unusable = 2,
}

export function exitBy(isFine: boolean, unusable = 0): void {
  process.exitCode = unusable > 0 ? Exit.Unusable : isFine ? Exit.Fine : Exit.Problems;
}
