import { diffArrays } from 'diff';
import type { DiffResponse, TranslationChange } from '../../translate/panel-messages';
import { counted, element, fileLink, row, ruleCells, table, words } from '../dom';

/** Longer translations that differ this much are marked whole. */
const MOST_EDITS = 200;

/** The old translation and the new, with the words marked that only one of them has. */
function markedSides({ before, after }: TranslationChange): HTMLElement[] {
  const [old, now] = [before, after].map((text) => text?.split(' ') ?? []);
  const parts = diffArrays(old, now, { maxEditLength: MOST_EDITS }) ?? [
    { value: old, removed: true, added: false },
    { value: now, removed: false, added: true },
  ];
  const side = (text: string | null, tag: 'del' | 'ins'): HTMLElement => {
    const shown = parts.filter(({ added, removed }) => !(tag === 'del' ? added : removed));
    const pieces = shown.flatMap(({ value, added, removed }) => [
      ' ',
      added || removed ? element(tag, '', value.join(' ')) : value.join(' '),
    ]);
    const content =
      text === null
        ? element('span', 'blocked', 'no translation')
        : text === ''
          ? words('', '')
          : element('bdi', '', ...pieces.slice(1));
    return element(
      'div',
      tag === 'del' ? 'before' : 'after',
      element('span', 'muted sign', tag === 'del' ? '−' : '+'),
      content,
    );
  };
  return [side(before, 'del'), side(after, 'ins')];
}

function changeView(change: TranslationChange): HTMLElement {
  const { file, line, source, rules, oldRules } = change;
  // An old rule's line may hold another rule by now, so it gets no link.
  const blamed =
    rules.length > 0
      ? rules.map((rule) => row('', ...ruleCells(rule)))
      : oldRules.map((rule) => row('', element('td', 'place muted', 'before, by'), ruleCells(rule)[1]));
  return element(
    'li',
    'change',
    element('h2', '', fileLink(file, line), words('source', source)),
    ...markedSides(change),
    table('blamed', [], blamed),
  );
}

/** The translations that differ from those of the last commit. */
export function changesView({ report, changedCount = 0 }: DiffResponse): HTMLElement[] {
  if (!report) return [];
  const { inputs, changed } = report;
  const summary = `${changedCount === 0 ? 'None' : changedCount} of ${counted(inputs, 'translation')} changed since the last commit.`;
  return [
    element('p', 'summary', summary, changed.length < changedCount && ` These are the first ${changed.length}.`),
    element('ul', 'changes', ...changed.map(changeView)),
  ];
}
