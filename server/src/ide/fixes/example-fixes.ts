import { lineEnd } from '../../base/bytes';
import type { Range } from '../../base/range';
import type { SourceText } from '../../base/source-text';
import { plural, quote } from '../../base/wording';
import type { Edit, Fix } from '../../documents/edits';
import type { ExamplesDocument } from '../../documents/examples-document';
import type { TestOutcome } from '../../explain/report';
import { expectedBest, type Example } from '../../syntax/inputs/examples';

/** Writes the current translation as the best. A claim that there is none gives way to it. */
function acceptance(text: SourceText, example: Example, actual: string | undefined): Edit | undefined {
  const claim =
    expectedBest(example) ?? example.claims.find(({ kind, text: words }) => kind === 'forbidden' && words === '');
  if (actual === undefined || (claim?.kind === 'best' && claim.text === actual)) return undefined;
  const line = `=> ${actual}`.trimEnd();
  if (claim) return { range: text.rangeOf(claim), newText: line };
  const end = lineEnd(text.bytes, example.input.end);
  return { range: text.rangeOf({ start: end, end }), newText: `\n${line}` };
}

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
