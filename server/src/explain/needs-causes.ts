import type { Explanation } from './report';

/** Whether an explanation that was made without causes would have some. */
export function needsCauses({ translated, expected, failures }: Explanation): boolean {
  return !translated || failures !== undefined || (expected !== undefined && expected.rank !== 1);
}
