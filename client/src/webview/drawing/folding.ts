import type { WordSpan } from '../../translate/panel-messages';
import type { FigureState } from './figure-state';
import { Fitter, spansToShow } from './fitting';
import { foldScene, type FoldedScene } from './folded-scene';
import { cutAround, foldsAfterEdit, hides, lengthOf, withFold } from './folds';
import { BLOCK_WIDTH, layOut, type Layout, type Measure } from './layout';
import type { Scene } from './scene';

/** The width that is left over goes to the folds, which then need fewer lines. */
const BLOCK_WIDTHS = [6, 4, 3, 2.5, 2, 1.75, 1.5, 1.25].map((factor) => factor * BLOCK_WIDTH);

type Saved = Pick<FigureState, 'folds' | 'words' | 'fittedTo'>;

/** The folds of one drawing. They are fitted to its width until the user changes one, and stay put from then on. */
export class Folding {
  /** The nodes to keep in sight: the debugger's place, or else the culprit; and then the culprit too. */
  readonly marked: number[];
  private folds: WordSpan[];
  private fittedTo: string | undefined;
  private width = 0;
  private readonly words: string[];
  private readonly fitter: Fitter;

  constructor(
    private readonly scene: Scene,
    private readonly measure: Measure,
    saved: Saved | undefined,
  ) {
    const { nodes } = scene;
    const marked = [nodes.findIndex(({ isCurrent }) => isCurrent), nodes.findIndex(({ mark }) => mark === 'culprit')];
    this.marked = marked.filter((node) => node >= 0);
    this.words = scene.words.map(({ text }) => text);
    this.fitter = new Fitter(scene, measure);
    this.folds = saved ? foldsAfterEdit(saved.folds, saved.words, this.words) : [];
    this.fittedTo = saved ? saved.fittedTo : '';
  }

  get saved(): Saved {
    return { folds: this.folds, words: this.words, fittedTo: this.fittedTo };
  }

  /** An alignment joins single words, and so has no folds. */
  get canFold(): boolean {
    return !this.scene.links;
  }

  /** Folds that were fitted to this tree and this width stay, so that an edit or a step moves as little as it can. */
  setWidth(width: number): void {
    this.width = width;
    if (this.fittedTo === undefined) return;
    if (this.fittedTo !== this.fitKey || this.fitter.widthOf(this.folds) > width) this.fit();
  }

  fit(focus = this.marked): void {
    this.folds = this.canFold ? this.fitter.fit(focus, this.width) : [];
    this.fittedTo = this.fitKey;
  }

  /** Answers whether any of the node, or of the rule at it, was hidden. A culprit's children are wanted too. */
  show(node: number): boolean {
    const spans = spansToShow(this.scene, node);
    const isFoldedCulprit = this.scene.nodes[node].mark === 'culprit' && this.fittedTo !== undefined;
    if (!isFoldedCulprit && !spans.some((span) => hides(this.folds, span))) return false;
    if (this.fittedTo === undefined) this.folds = cutAround(this.folds, spans);
    else this.fit([node, ...this.marked]);
    return true;
  }

  fold(span: WordSpan): void {
    if (this.canFold && lengthOf(span) > 1) this.set(withFold(this.folds, span));
  }

  unfold(fold: WordSpan): void {
    this.set(this.fitter.unfold(this.folds, fold, this.width / 2));
  }

  unfoldAll(): void {
    this.set([]);
  }

  /** `room` is what the drawing may fill without shrinking. */
  layOut(room: number): { shown: FoldedScene; layout: Layout } {
    const shown = foldScene(this.scene, this.folds);
    const narrow = layOut(shown, this.measure);
    const layouts = this.folds.length > 0 ? BLOCK_WIDTHS.map((width) => layOut(shown, this.measure, width)) : [];
    return { shown, layout: layouts.find(({ width }) => width <= Math.max(room, narrow.width)) ?? narrow };
  }

  private get fitKey(): string {
    return [Math.round(this.width), ...this.scene.nodes.map(({ span }) => span.join('-'))].join();
  }

  private set(folds: WordSpan[]): void {
    [this.folds, this.fittedTo] = [folds, undefined];
  }
}
