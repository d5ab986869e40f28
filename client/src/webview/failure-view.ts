import type { Cause, Failure, Fragment, InputResult } from '../panel-messages';
import { element, fileLink, inputLink, linkButton, row, table, words } from './dom';
import { figure } from './figure';
import { treeScene } from './scene';

function causeView(
  { code, message, span, range, rule, ruleText, skeletons = [] }: Cause,
  result: InputResult,
  isFirst: boolean,
): HTMLElement {
  const place = inputLink(result.words.slice(...span).join(' '), range);
  // A later cause is mostly another reading of the first, but each unknown word needs a rule of its own.
  const fixes = (isFirst ? skeletons : skeletons.slice(0, Number(code === 'unknown-word'))).map((skeleton) =>
    element(
      'div',
      '',
      linkButton('Add the rule', 'Add this to the grammar, to fill in', { type: 'add-rule', skeleton }),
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
      ' ',
      ruleText && element('code', '', ruleText),
    ),
    ...fixes,
  );
}

export function causesView(causes: Cause[], result: InputResult): HTMLElement {
  return element('ol', 'causes', ...causes.map((cause, index) => causeView(cause, result, index === 0)));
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

export function failureView(id: string, failure: Failure, result: InputResult, isDrawn: boolean): HTMLElement {
  const { message, causes } = failure;
  const { tree } = result;
  return element(
    'div',
    'failure',
    element(
      'div',
      'notice error',
      element('strong', '', 'No translation. '),
      causes ? causesView(causes, result) : message,
    ),
    isDrawn && tree && figure(id, treeScene(tree, result.words, failure)).root,
    failure.parts.length > 0 && element('h3', '', 'Parts'),
    failure.parts.length > 0 && partsTable(failure, result),
  );
}
