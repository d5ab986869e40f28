import type { Position, Range } from '../../base/range';
import { shorten } from '../../base/wording';
import type { ExamplesDocument } from '../../documents/examples-document';
import type { TestOutcome } from '../../explain/report';
import { expectedBest } from '../../syntax/inputs/examples';

export interface Hint {
  position: Position;
  label: string;
}

const LONGEST = 200;

function spell(translation: string): string {
  return shorten(translation || '(empty)', LONGEST);
}

/**
 * Each example's current translation, from `outcomes`, which are those of all in order. The end of an input is often out
 * of sight, so what needs attention stands after the `=>` line.
 */
export function translationHints(
  document: ExamplesDocument,
  outcomes: (TestOutcome | undefined)[],
  { start, end }: Range,
): Hint[] {
  return outcomes
    .flatMap((outcome, index): Hint[] => {
      if (!outcome)
        return [{ position: document.text.positionAt(document.examples[index].input.end), label: '… translating' }];
      const { range, passed, actual = 'no translation', reference, tie, failures } = outcome;
      if (failures.at(0)?.code === 'unreadable-example') return [];
      const claim = actual !== reference || tie !== undefined ? expectedBest(document.examples[index]) : undefined;
      const position = claim ? document.text.positionAt(claim.end) : range.end;
      const label = tie === undefined ? spell(actual) : `but tied with ${spell(tie)}`;
      return [{ position, label: `${passed ? '✓' : '✗'} ${label}` }];
    })
    .filter(({ position }) => start.line <= position.line && position.line <= end.line);
}
