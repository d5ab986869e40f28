import type { SourceText } from '../base/source-text';
import { wordsOfText } from '../base/wording';
import type { TestOutcome } from '../explain/report';
import { expectedBest, type Example } from '../syntax/inputs/examples';
import { bleuOf, References, sumOfCounts, USUAL_ORDER, withUsedOrders } from '../training/bleu';
import type { DevSentence } from '../training/tune/tune';

// Examples as a test set: the `=>` of each is its reference translation.

export function devSentencesOf(examples: Example[], text: SourceText): DevSentence[] {
  return examples.flatMap((example) => {
    const best = expectedBest(example);
    return best ? [{ input: example.input, text, references: [wordsOfText(best.text)] }] : [];
  });
}

/** Nothing, if no example has a reference. An order that no translation is long enough for is left out. */
export function bleuOfOutcomes(outcomes: readonly TestOutcome[]): number | undefined {
  const counts = outcomes.flatMap(({ reference, actual = '' }) =>
    reference === undefined ? [] : [new References([wordsOfText(reference)]).countsOf(wordsOfText(actual))],
  );
  return counts.length > 0 ? bleuOf(withUsedOrders(sumOfCounts(counts, USUAL_ORDER))) : undefined;
}
