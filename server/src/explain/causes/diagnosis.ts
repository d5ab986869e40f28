import type { Rule } from '../../model/grammar/rule';
import type { Cause } from '../report';

/** A rule that is tried out in place of the one that a cause is about. */
export interface Patch {
  rule: Rule;
  cause: Cause;
}

export interface Diagnosis {
  /** Likeliest first. Never empty. */
  causes: Cause[];
  /** With these the input has a translation. Empty if no such rules were found. */
  patches: Patch[];
}

/** The first cause for each rule and code. A rule that is needed at several places is one mistake. */
export function distinctCauses(causes: Cause[]): Cause[] {
  const seen = new Set<string>();
  return causes.filter(({ code, rule, message }) => {
    const key = JSON.stringify([code, rule, message]);
    return !seen.has(key) && seen.add(key);
  });
}
