import type { WordSpan } from '../../translate/panel-messages';
import { contains, hides, lengthOf, nodeOver, overlaps } from './folds';
import { isSameSpan, type Scene, type SceneNode } from './scene';

export interface Fold {
  /** In the words of the whole scene. */
  span: WordSpan;
  /** The node that it hangs from, in the folded scene. */
  node: number;
  /** Whether it holds a node at which translation is blocked. */
  isBlocked: boolean;
}

export interface ShownNode extends SceneNode {
  /** Its span in the whole scene. */
  wholeSpan: WordSpan;
  /** Set for the node that is added over a fold which is no subtree. */
  isAdded?: boolean;
  /** Whether hidden nodes lie between it and its parent. */
  skipsNodes?: boolean;
}

/** A word, or the words of a fold. */
export interface Leaf {
  words: string[];
  piece: number;
  /** An index among the folds. */
  fold?: number;
}

/** What is left to draw. Spans count leaves, and a hidden piece has the node -1. */
export interface FoldedScene extends Pick<Scene, 'pieces' | 'links'> {
  nodes: ShownNode[];
  words: (Leaf & { parent: number; skipsNodes: boolean })[];
  target: Leaf[];
  folds: Fold[];
}

/** The target words of hidden rules are gathered too, in a block for each stretch that comes from one fold. */
function foldTarget(scene: Scene, folds: WordSpan[], holders: number[]): Leaf[] {
  const leaves: Leaf[] = [];
  for (const { text, piece } of scene.target) {
    const { span } = scene.nodes[scene.pieces[piece].node];
    const takes = (fold: WordSpan, index: number): boolean =>
      hides([fold], span) || (isSameSpan(fold, span) && scene.nodes[holders[index]].piece === piece);
    const last = leaves.at(-1);
    // A rule that reaches into several folds joins the one before it.
    if (last?.fold !== undefined && takes(folds[last.fold], last.fold)) last.words.push(text);
    else {
      const fold = folds.findIndex(takes);
      leaves.push({ words: [text], piece, fold: fold < 0 ? undefined : fold });
    }
  }
  return leaves;
}

export function foldScene(scene: Scene, spans: WordSpan[]): FoldedScene {
  const holders = spans.map((span) => nodeOver(scene.nodes, span));
  /** For each word, and for the end, the number of its leaf. */
  const leafAt = [0];
  scene.words.forEach((_, at) =>
    leafAt.push(leafAt[at] + Number(!spans.some(([start, end]) => start <= at && at + 1 < end))),
  );
  const leavesOf = ([start, end]: WordSpan): WordSpan => [leafAt[start], leafAt[end]];

  const nodes: ShownNode[] = [];
  /** For each node, its number among those shown, or -1; and that of the nearest one that is shown, at it or above. */
  const [own, nearest]: number[][] = [[], []];
  scene.nodes.forEach((node, index) => {
    const { span, parent } = node;
    const isUnderFold = (): boolean =>
      own[parent] < 0 || spans.some((fold) => contains(fold, scene.nodes[parent].span));
    const isHidden = parent >= 0 && (hides(spans, span) || (lengthOf(span) === 0 && isUnderFold()));
    own.push(isHidden ? -1 : nodes.length);
    nearest.push(isHidden ? nearest[parent] : own[index]);
    const place = { parent: nearest[parent] ?? -1, skipsNodes: own[parent] < 0 };
    if (!isHidden) nodes.push({ ...node, ...place, span: leavesOf(span), wholeSpan: span });
  });

  const folds = spans.map((span, index): Fold => {
    const isBlocked = scene.nodes.some((node, at) => node.mark && own[at] < 0 && contains(span, node.span));
    const parent = nearest[holders[index]];
    if (isSameSpan(nodes[parent].wholeSpan, span)) return { span, node: parent, isBlocked };
    const { piece } = nodes[parent];
    nodes.push({ label: '', parent, span: leavesOf(span), wholeSpan: span, piece, isAdded: true });
    return { span, node: nodes.length - 1, isBlocked };
  });

  const words = scene.words.flatMap(({ text, parent, piece }, at): FoldedScene['words'] => {
    const fold = spans.findIndex((span) => overlaps(span, [at, at + 1]));
    if (fold < 0) return [{ words: [text], parent: nearest[parent], piece, skipsNodes: own[parent] < 0 }];
    if (at > spans[fold][0]) return [];
    const { node } = folds[fold];
    const texts = scene.words.slice(...spans[fold]).map((word) => word.text);
    return [{ words: texts, parent: node, piece: nodes[node].piece, fold, skipsNodes: false }];
  });
  const pieces = scene.pieces.map((piece) => ({ ...piece, node: own[piece.node] }));
  return { nodes, words, target: foldTarget(scene, spans, holders), pieces, folds, links: scene.links };
}
