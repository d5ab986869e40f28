import type { Parting } from '../../translate/panel-messages';
import { element, row, ruleCells, table, words } from '../dom';

/** The two readings of the place where they part, each with its rule. */
export function partingTable({ best, other }: Parting): HTMLElement {
  const rows = [best, other].map(({ source, translation, rule }) => {
    const [place, text] = ruleCells(rule);
    text.append(element('div', 'outcome', words('', source), ' → ', words('', translation)));
    return row('', place, text);
  });
  return table('parting', [], rows);
}

/** `rank` is that of the translation that is drawn, from 0. The best is compared with the next. */
export function ambiguityView(
  derivations: string | undefined,
  partings: Parting[],
  rank: number,
): HTMLElement | undefined {
  const parting = rank === 0 ? partings.at(0) : partings.find((each) => each.rank === rank + 1);
  if (!parting) return undefined;
  const count = derivations === undefined ? 'very many' : BigInt(derivations).toLocaleString('en-US');
  const pair = parting.rank === undefined ? 'The best two' : `Translations 1 and ${parting.rank}`;
  const title = `The input has ${count} derivations. ${pair} differ at this ${parting.label}:`;
  return element(
    'div',
    'ambiguity',
    element('h3', '', 'Ambiguity'),
    element('div', 'muted', title),
    partingTable(parting),
  );
}
