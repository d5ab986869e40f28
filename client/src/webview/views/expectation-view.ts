import type { TestFailure } from '../../../../server/src/ide/protocol';
import type { Expectation, InputResult, Step } from '../../translate/panel-messages';
import { element, inputLink, row, score, table, words } from '../dom';
import { send } from '../host';
import { viewState } from '../view-state';
import { derivationView } from './derivation-view';
import { causesView } from './failure-view';

export function expectationForm(id: string, expected: Expectation | undefined): HTMLElement {
  const input = element('input', '');
  Object.assign(input, {
    id: `${id}-expect`,
    dir: 'auto',
    placeholder: 'Type another translation, and press Enter',
    spellcheck: false,
  });
  input.value = viewState.drafts.get(id) ?? (expected?.rank === 1 ? '' : (expected?.text ?? ''));
  input.addEventListener('input', () => viewState.drafts.set(id, input.value));
  input.addEventListener(
    'keydown',
    ({ key, isComposing }) => key === 'Enter' && !isComposing && send({ type: 'expect', text: input.value }),
  );
  return element('label', 'why-not', 'Why not', input);
}

export function verdictView({ text, derivable, rank, causes }: Expectation, result: InputResult): HTMLElement {
  if (rank === 1) return element('p', 'verdict muted', '✓ The expected translation is the best.');
  const headline = element('strong', '', derivable ? 'Outscored: ' : 'Not derivable: ', words('', text));
  return element('div', `verdict notice ${derivable ? 'warning' : 'error'}`, headline, causesView(causes, result));
}

/** For a `~>` or `!>` line that does not hold. */
export function claimView({ code, range, causes }: TestFailure, result: InputResult): HTMLElement {
  const headline = element('strong', '', code === 'not-derivable' ? 'Not derivable: ' : 'Forbidden, but derivable: ');
  return element('div', 'verdict notice error', headline, inputLink('', range), causesView(causes, result));
}

/** The winner's derivation beside the expected one's, with what tells them apart. */
export function comparisonView(
  id: string,
  result: InputResult,
  expected: Expectation,
  step: Step | undefined,
): HTMLElement | undefined {
  const { translation, rank, onlyInBest, onlyInExpected, features } = expected;
  if (!translation || rank === 1) return undefined;
  const gaps = features.map(({ name, weight, best, expected: value }) =>
    row('', name, score(best), score(value), score(weight), score(weight * (best - value))),
  );
  const sides = [
    { key: 'best', title: 'Best', shown: result.translations[0], own: onlyInBest },
    {
      key: 'expected',
      title: rank === undefined ? 'Expected' : `Expected, rank ${rank}`,
      shown: translation,
      own: onlyInExpected,
    },
  ].map(({ key, title, shown, own }) =>
    element(
      'div',
      `side ${key}`,
      element('h3', '', `${title}: `, words('', shown.text), ' ', score(shown.score)),
      derivationView(`${id}-${key}`, result, shown, key === 'best' ? step : undefined, own),
    ),
  );
  const gapTable = gaps.length > 0 && table('features gaps', ['', 'Best', 'Expected', 'Weight', 'Best leads by'], gaps);
  return element('div', '', gapTable, element('div', 'comparison', ...sides));
}
