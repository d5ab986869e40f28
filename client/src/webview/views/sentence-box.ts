import type { InputResult, SavedQuery, SentenceAnswer } from '../../translate/panel-messages';
import { actionButton, element, words } from '../dom';
import { send } from '../host';
import { viewState } from '../view-state';
import { resultView } from './result-view';

// The box for a sentence. It outlasts each answer, so that typing in it is never interrupted.

const WORDS_SHOWN = 60;

const input = Object.assign(element('input', ''), {
  id: 'typed',
  dir: 'auto',
  placeholder: 'Type a sentence',
  ariaLabel: 'The sentence to translate',
  autocomplete: 'off',
  spellcheck: false,
});
const offers = Object.assign(element('div', 'next-words'), {
  role: 'group',
  ariaLabel: 'The words that can come next',
});
export const sentenceBox = element('div', 'sentence-box', input, offers);

let shownQuery: string | undefined;
let latest: SentenceAnswer | undefined;

function typed(text: string, isEntered = false): void {
  if (text !== input.value) input.value = text;
  input.focus();
  viewState.ranks.clear();
  viewState.drafts.clear();
  send({ type: 'type', typed: text, isEntered });
}

function completed({ typed: text }: SentenceAnswer, word: string): string {
  return `${text.replace(/\S*$/, '')}${word} `;
}

input.addEventListener('input', () => typed(input.value));
input.addEventListener('keydown', (event) => {
  if (event.isComposing) return;
  if (event.key === 'Enter') typed(input.value, true);
  // With no word begun, Tab moves on as it always does.
  const word = latest?.typed === input.value && /\S$/.test(input.value) ? latest.completions.at(0) : undefined;
  if (event.key !== 'Tab' || event.shiftKey || !latest || word === undefined) return;
  event.preventDefault();
  typed(completed(latest, word));
});

export function showSentenceBox({ id, view, typed: text = '' }: SavedQuery, answer: SentenceAnswer | undefined): void {
  sentenceBox.hidden = view !== 'sentence';
  if (shownQuery !== id && !sentenceBox.hidden) {
    input.value = text;
    input.focus();
  }
  [shownQuery, latest] = [id, answer];
  if (!answer) return offers.replaceChildren();
  const all = [
    ...answer.completions.map((word) => [word, completed(answer, word)]),
    ...answer.following.map((word) => [word, `${answer.typed} ${word} `]),
  ];
  const buttons = all.slice(0, WORDS_SHOWN).map(([word, next]) =>
    Object.assign(
      actionButton(word, next, () => typed(next)),
      { className: 'word', dir: 'auto' },
    ),
  );
  const classes = answer.classes.map((label) => element('i', '', `any ${label}`));
  offers.replaceChildren(
    ...classes,
    ...buttons,
    all.length > WORDS_SHOWN ? `and ${all.length - WORDS_SHOWN} more` : '',
  );
}

window.addEventListener(
  'focus',
  () => !sentenceBox.hidden && document.activeElement === document.body && input.focus(),
);

/** Keeps the translation that is chosen in the list. */
function keepView(source: string, { translations }: InputResult): HTMLElement {
  const view = element('p', 'actions');
  const keep = (): void => {
    const rank = Math.min(viewState.ranks.get('input-0') ?? 0, translations.length - 1);
    send({
      type: 'add-example',
      example: { source, marker: rank === 0 ? '=>' : '~>', target: translations[rank].text },
    });
    view.replaceChildren(words('muted', `✓ Kept translation ${rank + 1}. `), link);
  };
  const link = actionButton('Keep as an example', 'Add this sentence and the chosen translation to the examples', keep);
  view.append(link);
  return view;
}

export function sentenceView({ typed: text, results }: SentenceAnswer): HTMLElement[] {
  const unfinished = 'This is not a whole sentence yet. Go on, or press Enter to see why.';
  if (results.length === 0) return text.trim() === '' ? [] : [element('p', 'muted', unfinished)];
  return results.map((result, index) => {
    const view = resultView(result, index, results);
    view.querySelector('h2')?.remove();
    if (results.length === 1) view.querySelector('.translations')?.after(keepView(text.trim(), result));
    return view;
  });
}
