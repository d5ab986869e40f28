import { baseName } from '../../connection/names';
import type { RuleReport, RuleUsage } from '../../translate/panel-messages';
import { element, fileLink, linkButton, row, ruleCells, score, table, words } from '../dom';

const TITLES: Record<RuleUsage['outcome'], string> = {
  used: 'Used in the best translation',
  beaten: 'Beaten',
  bypassed: 'Applies, but leads to no translation',
  stuck: 'Matches, but a variable has no translation',
  near: 'Nearly matches',
};

function usageView({ file, range, label, text, message, rivals }: RuleUsage): HTMLElement {
  const place = linkButton(`${baseName(file)}:${range.start.line + 1}`, 'Show in the input', {
    type: 'reveal-input',
    file,
    range,
  });
  const rivalRows = rivals.map((rival) => row('', ...ruleCells(rival), score(rival.score)));
  return element(
    'li',
    'fate',
    element('div', '', place, ' ', label && element('span', 'label', `${label} `), words('', text)),
    element('div', 'message', message),
    rivals.length > 0 && table('rivals', [], rivalRows),
  );
}

/** What became of one rule in the setup's inputs. */
export function ruleView({ rule, inputs, counts, fates }: RuleReport): HTMLElement {
  const groups = (Object.keys(TITLES) as RuleUsage['outcome'][])
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => {
      const shown = fates.filter((usage) => usage.outcome === outcome);
      const tally =
        shown.length < counts[outcome] ? `the first ${shown.length} of ${counts[outcome]}` : counts[outcome];
      return element(
        'div',
        outcome,
        element('h3', '', `${TITLES[outcome]} (${tally})`),
        element('ul', 'fates', ...shown.map(usageView)),
      );
    });
  const verdict =
    counts.used > 0
      ? ''
      : groups.length > 0
        ? ' It is in no best translation.'
        : ' It matches nowhere, and nowhere nearly.';
  return element(
    'section',
    'result',
    element('h2', '', rule.file !== undefined && fileLink(rule.file, rule.line ?? 1), element('code', '', rule.text)),
    element('p', 'muted', `Tried on ${inputs} ${inputs === 1 ? 'input' : 'inputs'}.${verdict}`),
    ...groups,
  );
}
