import { baseName } from '../../connection/names';
import type { CoverageResponse } from '../../translate/panel-messages';
import { counted, element, linkButton, row, ruleCells, table } from '../dom';

/** The rules that the inputs lack, in the order in which to write them. */
export function missingView({ report, missingCount = 0, file }: CoverageResponse): HTMLElement[] {
  if (!report) return [];
  const { inputs, translated, missing } = report;
  const rows = missing.map(({ rule, inputs: needing, unlocks }) =>
    row(
      '',
      element('td', 'count', String(unlocks)),
      element('td', 'count', String(needing)),
      ruleCells({ text: rule, score: 0 })[1],
      file === undefined
        ? ''
        : linkButton('Insert', `Add this to ${baseName(file)}, and write its translation`, {
            type: 'add-rule',
            skeleton: { file, text: rule },
          }),
    ),
  );
  const notes = [
    missing.length > 0 &&
      'Each target side is only a copy, and an attribute may be a guess. Correct them as you insert a rule.',
    missing.length < missingCount && `These are the first ${missing.length} of ${counted(missingCount, 'rule')}.`,
    missing.length > 0 && file === undefined && 'To insert rules, add a small file for them to the setup.',
    missing.length === 0 && translated < inputs && 'No new rule would help the others. Translate one to see its cause.',
  ];
  return [
    element('p', 'summary', `${translated.toLocaleString('en-US')} of ${counted(inputs, 'input')} translated.`),
    ...(rows.length > 0 ? [table('missing', ['Completes', 'Needed by', 'Rule to write', ''], rows)] : []),
    ...notes.flatMap((note) => (note ? element('p', 'muted', note) : [])),
  ];
}
