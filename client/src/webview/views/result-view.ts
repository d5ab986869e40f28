import type { Explanation } from '../../../../server/src/ide/protocol';
import type { InputResult, Step } from '../../translate/panel-messages';
import { element, inputLink, score, words } from '../dom';
import { figure } from '../drawing/figure';
import { treeScene } from '../drawing/scene';
import { keepScroll, viewState } from '../view-state';
import { derivationView } from './derivation-view';
import { claimView, comparisonView, expectationForm, verdictView } from './expectation-view';
import { failureView } from './failure-view';
import { ambiguityView } from './parting-view';

/** A selection can hold hundreds of inputs. Past these, a derivation is drawn when one of its translations is chosen. */
const INPUTS_DRAWN = 1;
const TREES_DRAWN = 20;
/** In words. The text of a longer input is set more tightly, to leave room for the drawing. */
const LONG_INPUT = 20;

function section({ range, words: source }: InputResult, ...content: (HTMLElement | false | undefined)[]): HTMLElement {
  const title = source.length > 0 ? words('source', source.join(' ')) : element('span', 'source', 'Unreadable input');
  const kind = source.length > LONG_INPUT ? 'result long' : 'result';
  return element('section', kind, element('h2', '', inputLink('', range), title), ...content);
}

/** The k best as radio buttons, which gives them the arrow keys. */
function choices(
  id: string,
  { translations }: InputResult,
  chosen: number | undefined,
  choose: (rank: number) => void,
): HTMLElement {
  const labels = translations.map(({ text, score: value }, rank) => {
    const radio = Object.assign(element('input', ''), {
      type: 'radio',
      name: id,
      id: `${id}-rank-${rank}`,
      checked: rank === chosen,
    });
    radio.addEventListener('change', () => choose(rank));
    return element(
      'label',
      'translation',
      radio,
      element('span', 'rank', String(rank + 1)),
      words('target', text),
      score(value),
    );
  });
  const list = element('div', 'translations', ...labels);
  keepScroll(`${id}-ranks`, list);
  return Object.assign(list, { role: 'radiogroup', ariaLabel: 'Translations' });
}

export function resultView(result: Explanation, index: number, all: InputResult[], paused?: Step): HTMLElement {
  const id = `input-${index}`;
  const { translations, failure, expected, failures = [] } = result;
  const step = all.find((each) => each.words.join(' ') === paused?.words.join(' ')) === result ? paused : undefined;
  const isAlone = all.length === 1;
  if (failure)
    return section(result, failureView(id, failure, result, { isDrawn: index < TREES_DRAWN, isAlone, step }));

  const detail = element('div', '');
  const show = (rank: number): void =>
    detail.replaceChildren(
      (rank === 0 && expected && comparisonView(id, result, expected, step)) ||
        derivationView(id, result, translations[rank], rank === 0 ? step : undefined),
      ambiguityView(result.derivations, result.partings ?? [], rank) ?? '',
    );
  const remembered = viewState.ranks.get(id) ?? (index < INPUTS_DRAWN || step ? 0 : undefined);
  const chosen =
    remembered === undefined || translations.length === 0 ? undefined : Math.min(remembered, translations.length - 1);
  if (chosen !== undefined) show(chosen);
  const list = choices(id, result, chosen, (rank) => {
    viewState.ranks.set(id, rank);
    viewState.pieces.delete(id);
    // The folds of a tree suit all its derivations, but each derivation of a sentence has a tree of its own.
    if (!result.tree) viewState.figures.delete(id);
    viewState.figures.delete(`${id}-target`);
    show(rank);
  });
  return section(
    result,
    list,
    isAlone && expectationForm(id, expected),
    expected && verdictView(expected, result),
    ...failures.map((claim) => claimView(claim, result)),
    detail,
  );
}

export function treeView(result: InputResult, index: number): HTMLElement {
  const { tree, failure } = result;
  if (failure) return section(result, element('p', 'notice error', failure.message));
  return section(result, tree && index < TREES_DRAWN && figure(`tree-${index}`, treeScene(tree, result.words)).root);
}
