import type { AlignedNode, AlignmentReport } from '../../translate/panel-messages';
import { element, words } from '../dom';
import { send } from '../host';

const MOST_CELLS = 20_000;
const MOVES: Record<string, [number, number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** A row for each source word and a column for each target word. A click adds or removes a link. */
export function linkGrid({ words: source, target, links, positions }: AlignmentReport): {
  root: HTMLElement;
  mark(node: AlignedNode | undefined): void;
} {
  if (source.length * target.length > MOST_CELLS)
    return {
      root: element('p', 'muted', 'These sentences are too long for a grid. Edit the "@" line.'),
      mark: () => undefined,
    };
  const linked = new Set(links.map(String));
  const cells: HTMLButtonElement[][] = source.map((word, row) =>
    target.map((other, column) => {
      const cell = Object.assign(element('button', 'cell'), {
        id: `link-${row}-${column}`,
        title: `${positions[row]}-${column}: ${word}, ${other}`,
        ariaPressed: String(linked.has(String([row, column]))),
        tabIndex: row + column === 0 ? 0 : -1,
      });
      cell.addEventListener('click', () => send({ type: 'toggle-link', link: [positions[row], column] }));
      cell.addEventListener('keydown', (event) => {
        const move = MOVES[event.key];
        if (!move) return;
        event.preventDefault();
        (cells[row + move[0]] as HTMLButtonElement[] | undefined)?.[column + move[1]]?.focus();
      });
      return cell;
    }),
  );
  const head = element('tr', '', element('td', ''), ...target.map((word) => element('th', 'column', words('', word))));
  const rows = cells.map((own, row) =>
    element('tr', '', element('th', '', words('', source[row])), ...own.map((cell) => element('td', '', cell))),
  );
  return {
    root: element('div', 'grid-frame', element('table', 'grid', head, ...rows)),
    mark(node) {
      rows.forEach((line, row) =>
        line.classList.toggle('lit', node !== undefined && node.span[0] <= row && row < node.span[1]),
      );
      for (const [row, column] of links)
        cells[row][column].classList.toggle('spoils', String(node?.spoiler) === String([row, column]));
    },
  };
}
