import type { JudgedPair, NewExample, SamplesResponse, Tie } from '../../translate/panel-messages';
import { counted, element, linkButton, words } from '../dom';
import { partingTable } from './parting-view';

function sampleView({ source, words: sentence, target, isBest, isInput, known }: JudgedPair): HTMLElement {
  const action = (text: string, title: string, marker: NewExample['marker'], translation = target): HTMLElement =>
    linkButton(text, title, { type: 'add-example', example: { source, marker, target: translation } });
  const actions = [
    known === 'expected'
      ? element('span', 'muted', '✓ expected')
      : action(
          'Expect',
          `Add this to the examples, as ${isBest ? 'the best' : 'a possible'} translation`,
          isBest ? '=>' : '~>',
        ),
    known === 'forbidden'
      ? element('span', 'blocked', '✗ forbidden')
      : action('Forbid', 'Add this to the examples, as a translation that must not be derivable', '!>'),
    !known && action('No such input', 'Add this input to the examples, as one that must have no translation', '!>', ''),
  ];
  const input = Object.assign(words('source', sentence), { title: source });
  return element(
    'li',
    'sample',
    element(
      'div',
      'pair',
      element('div', '', input),
      element(
        'div',
        '',
        '→ ',
        words('target', target),
        isInput && !isBest && element('span', 'muted', ' (not the best)'),
      ),
    ),
    element(
      'div',
      'actions',
      ...(isInput ? actions : [element('span', 'muted', 'Write an example with a real word.')]),
    ),
  );
}

function tieView({ words: source, translations, parting }: Tie): HTMLElement {
  const [first, second] = translations.map((text) => words('', text));
  return element(
    'li',
    'tie',
    element('div', '', words('', source.join(' ')), ' → ', first, element('span', 'muted', ' or '), second),
    partingTable(parting),
  );
}

/** Random pairs of the grammar, for the author to judge. */
export function samplesView({ samples, derivations, ties }: SamplesResponse): HTMLElement[] {
  if (derivations === undefined) return [];
  const size =
    derivations === 'infinite'
      ? 'There is no end to the derivations of this grammar.'
      : `This grammar has ${counted(BigInt(derivations), 'derivation')}.`;
  const more = linkButton('Show other samples', 'Draw new random pairs', { type: 'more-samples' });
  return [
    element('p', 'summary', size, ' ', Object.assign(more, { id: 'more-samples' })),
    ...(ties.length > 0
      ? [
          element(
            'p',
            'notice',
            `${counted(ties.length, 'input')} with tied translations ${ties.length === 1 ? 'is' : 'are'} listed after the samples.`,
          ),
        ]
      : []),
    element('ul', 'entries', ...samples.map(sampleView)),
    ...(ties.length > 0
      ? [
          element('h3', '', 'Tied translations'),
          element('div', 'muted', 'Only the order of the rules decides these.'),
          element('ul', 'entries', ...ties.map(tieView)),
        ]
      : []),
  ];
}
