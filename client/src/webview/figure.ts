import { actionButton, element } from './dom';
import { draw } from './drawing';
import { send } from './host';
import type { Scene } from './scene';
import { svgText } from './svg-text';
import { viewState } from './view-state';

const MOST_NODES = 3000;
/** A wide drawing shrinks only this far by itself; past that it scrolls. */
const LEAST_SCALE = 0.8;

export interface Figure {
  root: HTMLElement;
  light(piece: number | undefined): void;
  select(piece: number): void;
}

export interface FigureListener {
  /** The user points at a piece, or at none any more. */
  lit?(piece: number | undefined): void;
  selected?(piece: number): void;
}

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

/** A scene that answers to the mouse and the keyboard. */
export function figure(id: string, scene: Scene, listener: FigureListener = {}): Figure {
  if (scene.nodes.length + scene.target.length > MOST_NODES) {
    const root = element('p', 'muted', `This has more than ${MOST_NODES} nodes, and is not drawn.`);
    return { root, light: () => undefined, select: (piece) => listener.selected?.(piece) };
  }
  const { svg, groups, tops, width } = draw(scene);
  svg.ariaLabel = 'Arrow keys move between the parts of the tree. Enter goes to the text.';
  svg.style.setProperty('--least-width', `${width * LEAST_SCALE}px`);

  function light(piece: number | undefined): void {
    const isBelow: boolean[] = [];
    scene.pieces.forEach(({ parent }, index) => {
      isBelow.push(index === piece || isBelow[parent]);
      groups[index].classList.toggle('lit', index === piece);
      groups[index].classList.toggle('dimmed', piece !== undefined && !isBelow[index] && !scene.links);
    });
  }

  function point(piece: number | undefined): void {
    light(piece);
    listener.lit?.(piece);
  }

  function select(piece: number): void {
    viewState.pieces.set(id, piece);
    groups.forEach((group, index) => (group.tabIndex = index === piece ? 0 : -1));
    listener.selected?.(piece);
  }

  groups.forEach((group, piece) => {
    const { action } = scene.pieces[piece];
    group.id = `${id}-piece-${piece}`;
    group.addEventListener('mouseenter', () => point(piece));
    group.addEventListener('mouseleave', () => point(undefined));
    group.addEventListener('blur', () => point(undefined));
    group.addEventListener('focus', () => {
      select(piece);
      point(piece);
    });
    group.addEventListener('click', () => action && send(action));
    group.addEventListener('keydown', (event) => {
      const next = pieceAfter(event.key, piece, scene);
      if (next === undefined && event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      if (next === undefined) return action && send(action);
      groups[next].focus({ preventScroll: true });
      tops[next].scrollIntoView({ block: 'nearest', inline: 'center' });
    });
  });
  select(Math.min(viewState.pieces.get(id) ?? 0, groups.length - 1));

  const frame = element('div', 'frame', svg);
  frame.addEventListener('scroll', () => viewState.scrolls.set(id, frame.scrollLeft));
  queueMicrotask(() => (frame.scrollLeft = viewState.scrolls.get(id) ?? 0));
  const fit = actionButton('Fit to width', 'Shrink a wide drawing until all of it shows', () => {
    viewState.fitted.set(id, !viewState.fitted.get(id));
    showFit();
  });
  const showFit = (): void =>
    void (fit.ariaPressed = String(frame.classList.toggle('fitted', viewState.fitted.get(id) === true)));
  showFit();
  const save = actionButton('Export SVG', 'Save this drawing as a file', () =>
    send({ type: 'export', svg: svgText(scene) }),
  );
  return { root: element('figure', '', frame, element('figcaption', '', fit, save)), light, select };
}
