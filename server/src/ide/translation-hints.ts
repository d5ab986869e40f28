import type { TestOutcome } from '../analysis/report';
import type { Position, Range } from '../text/source-text';
import { shorten } from '../text/wording';

export interface Hint {
  position: Position;
  label: string;
}

const LONGEST = 200;

/** After each input of an `.examples` file, its current translation. */
export function translationHints(outcomes: TestOutcome[], { start, end }: Range): Hint[] {
  return outcomes
    .filter(
      ({ range, failures }) =>
        start.line <= range.end.line && range.end.line <= end.line && failures.at(0)?.code !== 'unreadable-example',
    )
    .map(({ range, passed, actual = 'no translation' }) => ({
      position: range.end,
      label: `${passed ? '✓' : '✗'} ${shorten(actual || '(empty)', LONGEST)}`,
    }));
}
