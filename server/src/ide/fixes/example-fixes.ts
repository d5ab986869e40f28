import type { Range } from '../../base/range';
import { plural, quote } from '../../base/wording';
import type { Fix } from '../../documents/edits';
import type { ExamplesDocument } from '../../documents/examples-document';
import type { TestOutcome } from '../../explain/report';
import { acceptance } from '../../testing/acceptance';

/** `outcomes` are those of all the document's examples, in order. */
export function acceptanceFixes(
  document: ExamplesDocument,
  outcomes: (TestOutcome | undefined)[],
  range: Range,
): (Fix & { outcome?: TestOutcome })[] {
  const { text, examples } = document;
  const touched = new Set(document.touching(text.spanOf(range)));
  const all = outcomes.flatMap((outcome, index) => {
    const edit = outcome && acceptance(text, examples[index], outcome.actual);
    return edit ? [{ outcome, edit, isTouched: touched.has(examples[index]) }] : [];
  });
  const fixes = all
    .filter(({ isTouched }) => isTouched)
    .map(({ outcome, edit }) => ({
      title: `Accept ${quote(outcome.actual ?? '')} as the expected translation`,
      edits: [edit],
      outcome,
    }));
  if (fixes.length === 0 || all.length === 1) return fixes;
  return [
    ...fixes,
    {
      title: `Accept the current translations of ${plural(all.length, 'example')}`,
      edits: all.map(({ edit }) => edit),
    },
  ];
}
