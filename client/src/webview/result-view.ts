import type { Failure, Fragment, InputResult, Translation } from '../panel-messages';
import { element, fileLink, linkButton, score, words } from './dom';

/** Which translations are unfolded, by input and rank. Only the first is, until the user says otherwise. */
export type Folds = Map<string, boolean>;

const DEEPEST_INDENT = 12;

function ruleTable({ rules }: Translation): HTMLElement {
  const table = element('table', 'rules');
  const depths: number[] = [];
  for (const rule of rules) {
    const depth = rule.parent < 0 ? 0 : depths[rule.parent] + 1;
    depths.push(depth);
    const text = element('td', 'rule', rule.text);
    text.style.setProperty('--depth', String(Math.min(depth, DEEPEST_INDENT)));
    const place = rule.file === undefined ? element('span', 'muted', 'built in') : fileLink(rule.file, rule.line ?? 1);
    table.append(element('tr', '', element('td', 'place', place), text, element('td', 'number', score(rule.score))));
  }
  return table;
}

function featureLine({ features }: Translation): HTMLElement | false {
  const parts = Object.entries(features).map(([name, value]) => `${name}=${Number(value.toPrecision(5))}`);
  return parts.length > 0 && element('p', 'features muted', parts.join('  '));
}

function translationView(translation: Translation, rank: number, key: string, folds: Folds): HTMLElement {
  const summary = element(
    'summary',
    '',
    element('span', 'rank', String(rank + 1)),
    words('target', translation.text),
    score(translation.score),
  );
  summary.id = `translation-${key}`;
  const details = element('details', 'translation', summary);
  // Filled on first unfolding: a selection can have thousands of translations.
  const fill = (): void => {
    if (details.open && details.childElementCount === 1)
      details.append(element('div', 'derivation', ruleTable(translation), featureLine(translation)));
  };
  details.open = folds.get(key) ?? key === '0-0';
  details.addEventListener('toggle', () => {
    folds.set(key, details.open);
    fill();
  });
  fill();
  return details;
}

function fragmentRow({ label, span, range }: Fragment, result: InputResult, outcome: HTMLElement): HTMLElement {
  const source = linkButton(
    result.words.slice(...span).join(' ') || `line ${range.start.line + 1}`,
    'Show in the input',
    { type: 'reveal-input', range },
  );
  source.dir = 'auto';
  return element('tr', '', element('td', 'label', label ?? ''), element('td', '', source), element('td', '', outcome));
}

function failureView({ message, blocked, parts }: Failure, result: InputResult): HTMLElement {
  const rows = [
    ...blocked.map((fragment) => ({ fragment, outcome: element('span', 'blocked', '✗ not translated') })),
    ...parts.map((fragment) => ({ fragment, outcome: element('span', '', '→ ', words('part', fragment.translation)) })),
  ].sort((a, b) => a.fragment.span[0] - b.fragment.span[0]);
  const table = element(
    'table',
    'parts',
    ...rows.map(({ fragment, outcome }) => fragmentRow(fragment, result, outcome)),
  );
  return element(
    'div',
    'failure',
    element('p', 'notice error', element('strong', '', 'No translation. '), message),
    table,
  );
}

export function resultView(result: InputResult, index: number, folds: Folds): HTMLElement {
  const { range, translations, failure } = result;
  const place = linkButton(`line ${range.start.line + 1}`, 'Show in the input', { type: 'reveal-input', range });
  const heading = element(
    'h2',
    '',
    result.words.length > 0 ? words('source', result.words.join(' ')) : element('span', 'source', 'Unreadable input'),
    place,
  );
  const list = translations.map((translation, rank) => translationView(translation, rank, `${index}-${rank}`, folds));
  return element('section', 'result', heading, ...list, failure && failureView(failure, result));
}
