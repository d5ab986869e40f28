import type { WordSpan } from '../../translate/panel-messages';
import { element } from '../dom';
import { send } from '../host';
import { viewState } from '../view-state';
import { draw, type Drawing } from './drawing';
import { handleKey, KEYS_HELP, toolbar, type FigureActions } from './figure-controls';
import type { FoldedScene } from './folded-scene';
import { Folding } from './folding';
import { contains } from './folds';
import { isSameSpan, type Scene } from './scene';
import { textMeasure } from './shapes';
import { svgText } from './svg-text';
import { LEGIBLE_SCALE, Viewport } from './viewport';

// A drawing on the page, with its controls.

const MOST_NODES = 3000;

export interface Figure {
  root: HTMLElement;
  light(piece: number | undefined): void;
  select(piece: number): void;
}

interface FigureListener {
  /** The user points at a piece, or at none any more. */
  lit?(piece: number | undefined): void;
  selected?(piece: number): void;
  /** A new culprit or step is about to be brought into view. Answers whether the page may scroll for it. */
  scrollsPage?(): boolean;
}

/** The width of each figure when it was last in the page, which saves drawing it twice. */
const widths = new Map<string, number>();

/** Draws a scene again whenever its folds or its width change, and answers to the mouse and the keyboard. */
class SceneFigure implements Figure, FigureActions {
  readonly root: HTMLElement;
  private readonly viewport = new Viewport(() => this.save());
  private readonly folding: Folding;
  private drawn: Drawing & { shown: FoldedScene };
  private room: number;
  private selected = 0;
  private shownMark: string | undefined;

  constructor(
    private readonly id: string,
    private readonly scene: Scene,
    private readonly listener: FigureListener,
  ) {
    const saved = viewState.figures.get(id);
    this.folding = new Folding(scene, textMeasure(), saved);
    this.viewport.zoom = saved?.scale;
    this.shownMark = saved?.shown;
    this.room = widths.get(id) ?? document.querySelector('main')?.clientWidth ?? 0;
    this.folding.setWidth(this.room / LEGIBLE_SCALE);
    if (this.isMarkNew) for (const node of this.folding.marked.toReversed()) this.folding.show(node);
    this.drawn = this.draw();
    const step = this.isMarkNew ? scene.nodes.find(({ isCurrent }) => isCurrent) : undefined;
    this.select(step?.piece ?? Math.min(viewState.pieces.get(id) ?? 0, scene.pieces.length - 1));

    const buttons = toolbar(id, this.folding.canFold, this);
    this.root = element('figure', '', this.viewport.frame, buttons);
    this.viewport.frame.addEventListener('keydown', (event) => handleKey(event, scene, this.selected, this));
    // The buttons are as wide as the frame, but unlike it keep their height when it is drawn again.
    let isPlaced = false;
    const observer = new ResizeObserver(() => {
      if (!this.root.isConnected) return observer.disconnect();
      this.resize(buttons.clientWidth);
      if (!isPlaced) this.place(saved?.left);
      isPlaced = true;
    });
    observer.observe(buttons);
  }

  light(piece: number | undefined): void {
    const { scene } = this;
    const { groups, blocks, shown } = this.drawn;
    const isBelow: boolean[] = [];
    scene.pieces.forEach(({ parent }, index) => {
      isBelow.push(index === piece || isBelow[parent]);
      groups[index].classList.toggle('lit', index === piece);
      groups[index].classList.toggle('dimmed', piece !== undefined && !isBelow[index] && !scene.links);
    });
    const span = piece === undefined ? undefined : this.spanOf(piece);
    shown.folds.forEach((fold, index) => {
      const holds = span !== undefined && contains(fold.span, span);
      blocks[index].classList.toggle('lit', holds);
      blocks[index].classList.toggle('dimmed', span !== undefined && !holds && !contains(span, fold.span));
    });
  }

  select(piece: number): void {
    this.selected = piece;
    viewState.pieces.set(this.id, piece);
    this.setTabStop();
    this.listener.selected?.(piece);
  }

  moveTo(piece: number): void {
    if (this.drawn.shown.pieces[piece].node < 0 && this.folding.show(this.scene.pieces[piece].node)) this.redraw();
    const { groups, nodes, shown } = this.drawn;
    if (shown.pieces[piece].node < 0) return this.select(piece);
    groups[piece].focus({ preventScroll: true });
    this.viewport.bringIntoView([groups[piece], nodes[shown.pieces[piece].node]], true);
  }

  open(piece = this.selected): void {
    const { action } = this.scene.pieces[piece];
    if (action) send(action);
  }

  toggleFold(): void {
    const span = this.spanOf(this.selected);
    if (this.drawn.shown.folds.some((fold) => isSameSpan(fold.span, span))) this.unfold(span);
    else this.fold(span);
  }

  unfoldAll(): void {
    this.folding.unfoldAll();
    this.redraw();
    this.showMark(false);
  }

  fit(): void {
    const { viewport } = this;
    this.folding.fit();
    this.redraw();
    viewport.zoomTo(viewport.wholeScale < LEGIBLE_SCALE ? viewport.wholeScale : undefined);
  }

  zoomBy(steps: number): void {
    this.viewport.zoomBy(steps);
  }

  panBy(across: number, down: number): void {
    this.viewport.panBy(across, down);
  }

  exportSvg(): void {
    send({ type: 'export', svg: svgText(this.scene) });
  }

  private get mark(): string {
    return JSON.stringify(this.folding.marked.map((node) => ({ ...this.scene.nodes[node], piece: 0 })));
  }

  private get isMarkNew(): boolean {
    return this.mark !== this.shownMark;
  }

  private spanOf(piece: number): WordSpan {
    return this.scene.nodes[this.scene.pieces[piece].node].span;
  }

  private fold(span: WordSpan): void {
    this.folding.fold(span);
    this.redrawAround(span);
  }

  private unfold(span: WordSpan): void {
    this.folding.unfold(span);
    this.redrawAround(span);
  }

  private redrawAround(span: WordSpan): void {
    this.redraw();
    const { nodes, blocks, shown } = this.drawn;
    const isWithin = (other: WordSpan): boolean => contains(span, other);
    const sources = blocks
      .filter((_, at) => isWithin(shown.folds[at].span))
      .flatMap((block) => [...block.querySelectorAll('.source-block')]);
    const labels = nodes.filter((node, at) => node.isConnected && isWithin(shown.nodes[at].wholeSpan));
    this.viewport.bringIntoView([...sources, ...labels.reverse()], true);
  }

  private draw(): Drawing & { shown: FoldedScene } {
    const { shown, layout } = this.folding.layOut(this.room);
    const drawing = draw(shown, layout);
    const point = (piece: number | undefined): void => {
      this.light(piece);
      this.listener.lit?.(piece);
    };
    drawing.groups.forEach((group, piece) => {
      group.id = `${this.id}-piece-${piece}`;
      group.addEventListener('mouseenter', () => point(piece));
      for (const event of ['mouseleave', 'blur']) group.addEventListener(event, () => point(undefined));
      group.addEventListener('focus', () => {
        this.select(piece);
        point(piece);
      });
      group.addEventListener('click', () => this.open(piece));
    });
    drawing.blocks.forEach((block, at) => block.addEventListener('click', () => this.unfold(shown.folds[at].span)));
    for (const { handle, span } of drawing.handles) {
      // A press would give the piece the focus, which dims the rest.
      handle.addEventListener('mousedown', (event) => event.preventDefault());
      handle.addEventListener('click', (event) => {
        event.stopPropagation();
        this.fold(span);
      });
    }
    drawing.svg.ariaLabel = KEYS_HELP;
    this.viewport.show(drawing.svg, this.room);
    return { ...drawing, shown };
  }

  private redraw(): void {
    const hadFocus = this.drawn.svg.contains(document.activeElement);
    this.drawn = this.draw();
    this.listener.lit?.(undefined);
    const stop = this.setTabStop();
    if (hadFocus) stop.focus({ preventScroll: true });
    this.save();
  }

  /** Tab leads to the selected piece, or to the nearest above it that shows. */
  private setTabStop(): SVGElement {
    const { groups, shown } = this.drawn;
    let stop = this.selected;
    while (stop > 0 && shown.pieces[stop].node < 0) stop = Math.max(0, shown.pieces[stop].parent);
    groups.forEach((group, index) => (group.tabIndex = index === stop ? 0 : -1));
    return groups[stop];
  }

  private resize(room: number): void {
    if (room === this.room || room === 0) return;
    widths.set(this.id, (this.room = room));
    this.folding.setWidth(room / LEGIBLE_SCALE);
    this.redraw();
    this.showMark(false);
  }

  /** Once it is in the page. A new drawing that is too wide starts at its root. */
  private place(left: number | undefined): void {
    if (left === undefined) this.viewport.centre(this.drawn.nodes[0]);
    else this.viewport.frame.scrollLeft = left;
    if (this.isMarkNew && this.folding.marked.length > 0) this.showMark(this.listener.scrollsPage?.() ?? false);
    this.shownMark = this.mark;
    this.save();
  }

  private showMark(scrollsPage: boolean): void {
    const { svg } = this.drawn;
    const node = svg.querySelector('.current-node') ?? svg.querySelector('.culprit-node') ?? svg.querySelector('.node');
    const piece = node?.closest('.piece');
    if (node && piece) this.viewport.bringIntoView([svg, piece, node], scrollsPage);
  }

  private save(): void {
    const { zoom, frame } = this.viewport;
    const place = { scale: zoom, left: Math.round(frame.scrollLeft), shown: this.shownMark };
    if (frame.isConnected) viewState.figures.set(this.id, { ...this.folding.saved, ...place });
  }
}

export function figure(id: string, scene: Scene, listener: FigureListener = {}): Figure {
  if (scene.nodes.length + scene.target.length <= MOST_NODES) return new SceneFigure(id, scene, listener);
  const root = element('p', 'muted', `This has more than ${MOST_NODES} nodes, and is not drawn.`);
  return { root, light: () => undefined, select: (piece) => listener.selected?.(piece) };
}
