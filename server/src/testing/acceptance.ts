import { lineEnd } from '../base/bytes';
import { isSameText } from '../base/escapes';
import type { SourceText } from '../base/source-text';
import type { Edit } from '../documents/edits';
import type { TestOutcome } from '../explain/report';
import { expectedBest, type Example } from '../syntax/inputs/examples';

/** Writes the current translation as the best. A claim that there is none gives way to it. */
export function acceptance(text: SourceText, example: Example, actual: string | undefined): Edit | undefined {
  const claim =
    expectedBest(example) ?? example.claims.find(({ kind, text: words }) => kind === 'forbidden' && words === '');
  if (actual === undefined || (claim?.kind === 'best' && claim.text === actual)) return undefined;
  const line = `=> ${actual}`.trimEnd();
  if (claim) return { range: text.rangeOf(claim), newText: line };
  const end = lineEnd(text.bytes, example.input.end);
  return { range: text.rangeOf({ start: end, end }), newText: `\n${line}` };
}

/**
 * The edits that make the current translations the expected ones, with no user to look at each. So an example is left
 * alone if it forbids its translation, or has links to the old one; those are the `kept`.
 */
export function acceptanceOfAll(
  text: SourceText,
  examples: Example[],
  outcomes: TestOutcome[],
): { edits: Edit[]; kept: Example[] } {
  const [edits, kept] = [new Array<Edit>(), new Array<Example>()];
  for (const [index, example] of examples.entries()) {
    const { actual, reference } = outcomes[index];
    const edit = isSameText(actual, reference) ? undefined : acceptance(text, example, actual);
    const forbids = example.claims.some(
      ({ kind, text: words }) => kind === 'forbidden' && (words === '' || isSameText(words, actual)),
    );
    if (edit && (forbids || example.alignment)) kept.push(example);
    else if (edit) edits.push(edit);
  }
  return { edits, kept };
}
