import { baseName } from '../../connection/names';
import type { Cause, Failure, Fragment, InputResult, Step } from '../../translate/panel-messages';
import { element, fileLink, inputLink, linkButton, row, table, words } from '../dom';
import { failureScene } from '../drawing/failure-scene';
import { figure } from '../drawing/figure';
import { excerpt } from '../drawing/wrap';

function causeView(
  { code, message, span, range, rule, rows = [], ruleText, skeletons = [], fix }: Cause,
  result: InputResult,
  isFirst: boolean,
): HTMLElement {
  const place = inputLink(excerpt(result.words.slice(...span)), range);
  // A later cause is mostly another reading of the first, but each unknown word needs a rule of its own.
  const fixes = (fix ? [] : isFirst ? skeletons : skeletons.slice(0, Number(code === 'unknown-word'))).map((skeleton) =>
    element(
      'div',
      '',
      linkButton(
        `Add the ${{ row: 'row', directive: 'line', rule: 'rule' }[skeleton.kind ?? 'rule']}`,
        `Add this to ${baseName(skeleton.file)}`,
        { type: 'add-rule', skeleton },
      ),
      ' ',
      element('code', '', skeleton.text),
    ),
  );
  return element(
    'li',
    'cause',
    element('div', 'message', message),
    element(
      'div',
      'muted',
      'at ',
      place,
      rule && ' · ',
      rule && fileLink(rule.file, rule.line),
      ...rows.flatMap(({ file, line }) => [' · ', fileLink(file, line)]),
      ' ',
      ruleText && element('code', '', ruleText),
    ),
    fix &&
      element(
        'div',
        'fix',
        linkButton('Apply', 'Make this edit', { type: 'apply-fix', fix }),
        ' ',
        element('span', '', fix.title),
      ),
    ...fixes,
  );
}

export function causesView(causes: Cause[], result: InputResult, startsWithFirst = true): HTMLElement {
  return element('ol', 'causes', ...causes.map((cause, at) => causeView(cause, result, startsWithFirst && at === 0)));
}

function partsTable({ blocked, parts }: Failure, result: InputResult): HTMLElement {
  const rowOf = ({ label = '', span, range }: Fragment, outcome: HTMLElement): HTMLElement =>
    row('', element('td', 'label', label), inputLink(result.words.slice(...span).join(' '), range), outcome);
  const rows = [
    ...blocked.map((fragment) => ({ fragment, outcome: element('span', 'blocked', '✗ not translated') })),
    ...parts.map((fragment) => ({ fragment, outcome: element('span', '', '→ ', words('part', fragment.translation)) })),
  ].sort((a, b) => a.fragment.span[0] - b.fragment.span[0]);
  return table(
    'parts',
    [],
    rows.map(({ fragment, outcome }) => rowOf(fragment, outcome)),
  );
}

/** The drawing comes straight after the likeliest cause, so that the two are seen together. */
export function failureView(
  id: string,
  failure: Failure,
  result: InputResult,
  { isDrawn, isAlone, step }: { isDrawn: boolean; isAlone: boolean; step?: Step },
): HTMLElement {
  const { message, causes = [], parts, blocked } = failure;
  const hasPicture = isDrawn && (result.tree ?? parts.at(0) ?? blocked.at(0)) !== undefined;
  const scrollsPage = (): boolean => isAlone || step !== undefined;
  return element(
    'div',
    'failure',
    element(
      'div',
      'notice error',
      element('strong', '', 'No translation. '),
      causes.length > 0 ? causesView(causes.slice(0, 1), result) : message,
    ),
    hasPicture && figure(id, failureScene(result, failure, step), { scrollsPage }).root,
    causes.length > 1 && element('h3', '', 'Other causes'),
    causes.length > 1 && causesView(causes.slice(1), result, false),
    parts.length > 0 && element('h3', '', 'Parts'),
    parts.length > 0 && partsTable(failure, result),
  );
}
