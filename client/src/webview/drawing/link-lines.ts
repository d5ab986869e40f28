import type { Link } from '../../translate/panel-messages';
import type { FoldedScene, Leaf } from './folded-scene';
import { lastLineOf, type Box, type Layout } from './layout';
import { HALF_HEIGHT, point, shape, type Point } from './shapes';

// The lines between the source words and the target words.

const EDGE = HALF_HEIGHT + 3;

/** It drops straight to `level` first, past any taller block beside it. */
function curve(from: Point, to: Point, level = from.y): string {
  const middle = (level + to.y) / 2;
  return `M${point(from.x, from.y)}V${level.toFixed(1)}C${point(from.x, middle)} ${point(to.x, middle)} ${point(to.x, to.y)}`;
}

/** The stretches of adjacent leaves that pass a test, each as one box. */
function runsOf(leaves: Leaf[], boxes: Box[], isOwn: (leaf: Leaf) => boolean): Box[] {
  const runs: Box[][] = [];
  leaves.forEach((leaf, at) => {
    if (!isOwn(leaf)) return;
    if (at === 0 || !isOwn(leaves[at - 1])) runs.push([]);
    runs[runs.length - 1].push(boxes[at]);
  });
  return runs.map((run) => {
    const left = Math.min(...run.map(({ x, width }) => x - width / 2));
    const right = Math.max(...run.map(({ x, width }) => x + width / 2));
    return { ...run[0], x: (left + right) / 2, width: right - left };
  });
}

/** Joins the source and target leaves of a piece. With no source leaves, `top` is joined, while it is lit. */
export function linksOf(scene: FoldedScene, layout: Layout, isOwn: (leaf: Leaf) => boolean, top?: Box): SVGElement[] {
  const sources = runsOf(scene.words, layout.words, isOwn).map((run) => ({ ...run, y: lastLineOf(run) + EDGE }));
  const targets = runsOf(scene.target, layout.target, isOwn).map((run) => ({ ...run, y: run.y - EDGE }));
  if (targets.length === 0) return [];
  const bars = [...sources, ...targets].map(({ x, y, width }) => `M${point(x - width / 2, y)}h${width.toFixed(1)}`);
  const curves =
    sources.length > 0
      ? sources.flatMap((source) => targets.map((target) => curve(source, target, layout.lastLine + EDGE)))
      : targets.flatMap((target) => (top ? curve({ x: top.x, y: top.y + HALF_HEIGHT }, target) : []));
  return [
    shape('path', { class: 'link-line', d: bars.join('') }),
    shape('path', { class: sources.length > 0 ? 'link-line' : 'link-line inserted', d: curves.join('') }),
  ];
}

/** A block has an outline of its own, so its links need no bars. */
export function foldLinksOf({ words, target }: FoldedScene, layout: Layout, fold: number): SVGElement[] {
  const source = layout.words[words.findIndex((leaf) => leaf.fold === fold)];
  const from = { x: source.x, y: lastLineOf(source) + HALF_HEIGHT };
  const curves = layout.target
    .filter((_, at) => target[at].fold === fold)
    .map(({ x, y }) => curve(from, { x, y: y - HALF_HEIGHT }, layout.lastLine + EDGE));
  return curves.length > 0 ? [shape('path', { class: 'link-line', d: curves.join('') })] : [];
}

/** Under an alignment: the links of a piece's own words, and the one that spoils it. */
export function wordLinksOf(
  { words, pieces }: FoldedScene,
  links: Link[],
  layout: Layout,
  piece: number,
): SVGElement[] {
  const path = (kind: string, [source, target]: Link): SVGElement => {
    const [from, to] = [layout.words[source], layout.target[target]];
    return shape('path', {
      class: kind,
      d: curve({ ...from, y: from.y + HALF_HEIGHT }, { ...to, y: to.y - HALF_HEIGHT }),
    });
  };
  const { spoiler } = pieces[piece];
  const own = links.filter(([source]) => words[source].piece === piece).map((link) => path('word-link', link));
  return spoiler ? [...own, path('spoiler', spoiler)] : own;
}
