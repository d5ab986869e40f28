import type { WordSpan } from '../../translate/panel-messages';
import { foldScene } from './folded-scene';
import { contains, cutAround, lengthOf, nodeOver, partsOf, type Part } from './folds';
import { layOut, type Measure } from './layout';
import { isSameSpan, type Scene } from './scene';

// Chooses the folds that make a scene fit a width. It starts with all folded but the nodes in focus, and opens
// whatever is nearest to them for as long as there is room.

/** A subtree with more children and more words than this may be opened in part. A smaller one reads better whole. */
const SMALL = { children: 3, words: 8 };

/** The spans that must not be hidden for a node to be seen: where a rule starts at it, all of that rule's fragment. */
export function spansToShow({ nodes, words, pieces }: Scene, node: number): WordSpan[] {
  const { piece, span } = nodes[node];
  if (pieces[piece].look !== 'rule' || pieces[piece].node !== node) return [span];
  return [
    ...nodes.filter((other) => other.piece === piece || nodes[other.parent]?.piece === piece).map((own) => own.span),
    ...words.flatMap((word, at): WordSpan[] => (word.piece === piece ? [[at, at + 1]] : [])),
  ];
}

/** For each node, the number of branches to the nearest node in focus. Parents come first. */
function distancesFrom({ nodes }: Scene, focus: number[]): number[] {
  const distances = nodes.map(() => Infinity);
  for (const start of focus)
    for (let [node, steps] = [start, 0]; node >= 0; node = nodes[node].parent)
      distances[node] = Math.min(distances[node], steps++);
  nodes.forEach(({ parent }, node) => {
    if (parent >= 0) distances[node] = Math.min(distances[node], distances[parent] + 1);
  });
  return distances;
}

export class Fitter {
  constructor(
    private readonly scene: Scene,
    private readonly measure: Measure,
  ) {}

  widthOf(folds: WordSpan[]): number {
    return layOut(foldScene(this.scene, folds), this.measure).width;
  }

  /** Hides no node of `focus`, even if that leaves the drawing too wide. */
  fit(focus: number[], width: number): WordSpan[] {
    const { scene } = this;
    if (this.widthOf([]) <= width) return [];
    const all: WordSpan = [0, scene.words.length];
    const shown = focus.flatMap((node) => spansToShow(scene, node));
    const folds = cutAround([all], shown);
    return this.open(folds, all, focus.length > 0 ? focus : [0], Math.max(width, this.widthOf(folds)));
  }

  /** Opens one level of a fold, and more while the drawing grows by no more than `growth`. */
  unfold(folds: WordSpan[], fold: WordSpan, growth: number): WordSpan[] {
    const parts = partsOf(this.scene, fold).map(({ span }) => span);
    return this.open(cutAround(folds, parts), fold, [nodeOver(this.scene.nodes, fold)], this.widthOf(folds) + growth);
  }

  private open(start: WordSpan[], within: WordSpan, focus: number[], width: number): WordSpan[] {
    const distances = distancesFrom(this.scene, focus);
    const distanceOf = ({ node, isWord }: Part): number => distances[node] + Number(isWord);
    const tried = new Set<string>();
    for (let folds = start; ;) {
      const next = folds
        .filter((fold) => contains(within, fold) && !tried.has(String(fold)))
        .map((fold) => {
          const parts = partsOf(this.scene, fold);
          const [first, last] = [parts[0], parts[parts.length - 1]];
          return { fold, parts, nearest: distanceOf(last) < distanceOf(first) ? last : first };
        })
        .sort((a, b) => distanceOf(a.nearest) - distanceOf(b.nearest) || lengthOf(b.fold) - lengthOf(a.fold))
        .at(0);
      if (!next) return folds;
      const { fold, parts, nearest } = next;
      tried.add(String(fold));
      const isSubtree = isSameSpan(this.scene.nodes[nodeOver(this.scene.nodes, fold)].span, fold);
      const isLarge = parts.length > SMALL.children && lengthOf(fold) > SMALL.words;
      const spans = parts.map(({ span }) => span);
      const ways: WordSpan[][] = [];
      if (isSubtree) ways.push(cutAround(folds, spans));
      if (!isSubtree || isLarge) ways.push(cutAround(folds, [nearest.span]));
      folds = ways.find((opened) => this.widthOf(opened) <= width) ?? folds;
    }
  }
}
