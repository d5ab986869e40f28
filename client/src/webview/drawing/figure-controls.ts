import { actionButton, element } from '../dom';
import type { Scene } from './scene';

/** What the buttons and the keys of a figure can do. */
export interface FigureActions {
  zoomBy(steps: number): void;
  panBy(across: number, down: number): void;
  fit(): void;
  unfoldAll(): void;
  exportSvg(): void;
  /** These three concern the selected piece. */
  moveTo(piece: number): void;
  toggleFold(): void;
  open(): void;
}

export const KEYS_HELP =
  'Arrow keys move between the parts of the tree, and with Shift they pan. Enter goes to the text. ' +
  'Space folds or unfolds. Plus and minus zoom, and 0 fits the width.';

const DIRECTIONS: Record<string, [across: number, down: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Up and down go to the parent and the first child; left and right go through all pieces in order. */
function pieceAfter(key: string, piece: number, { pieces }: Scene): number | undefined {
  const moves: Record<string, number | undefined> = {
    ArrowUp: pieces[piece].parent,
    ArrowDown: pieces.findIndex(({ parent }) => parent === piece),
    ArrowLeft: piece - 1,
    ArrowRight: piece + 1,
    Home: 0,
    End: pieces.length - 1,
  };
  const next = moves[key];
  return next === undefined ? undefined : next in pieces ? next : piece;
}

/** Keys with Ctrl, Alt or Cmd are left to VS Code. */
export function handleKey(event: KeyboardEvent, scene: Scene, selected: number, actions: FigureActions): void {
  const { key, shiftKey } = event;
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  const [direction, next] = [DIRECTIONS[key], pieceAfter(key, selected, scene)];
  if (direction && shiftKey) actions.panBy(...direction);
  else if (next !== undefined) actions.moveTo(next);
  else if (key === 'Enter') actions.open();
  else if (key === ' ') actions.toggleFold();
  else if (key === '+' || key === '=') actions.zoomBy(1);
  else if (key === '-') actions.zoomBy(-1);
  else if (key === '0') actions.fit();
  else return;
  event.preventDefault();
}

/** The buttons of a figure. They have ids, so that they keep the focus through a refresh. */
export function toolbar(id: string, canFold: boolean, actions: FigureActions): HTMLElement {
  const buttons = [
    Object.assign(
      actionButton('−', 'Zoom out (−)', () => actions.zoomBy(-1)),
      { ariaLabel: 'Zoom out' },
    ),
    Object.assign(
      actionButton('+', 'Zoom in (+)', () => actions.zoomBy(1)),
      { ariaLabel: 'Zoom in' },
    ),
    actionButton('Fit to width', 'Fold or shrink the drawing until it fits (0)', () => actions.fit()),
    ...(canFold ? [actionButton('Unfold all', 'Show every node and word', () => actions.unfoldAll())] : []),
    actionButton('Export SVG', 'Save the whole drawing as a file', () => actions.exportSvg()),
  ];
  buttons.forEach((button, index) => (button.id = `${id}-button-${index}`));
  return element('figcaption', '', ...buttons);
}
