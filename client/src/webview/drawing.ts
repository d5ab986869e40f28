import type { Link } from '../panel-messages';
import { layOut, ROW, type Box, type Layout, type Measure } from './layout';
import type { Scene } from './scene';

const SVG = 'http://www.w3.org/2000/svg';
const FONT_SIZES = { label: 12, word: 14 };
const HUES = 5;
const HALF_HEIGHT = 10;
const PADDING = 5;

export interface Drawing {
  svg: SVGSVGElement;
  /** One for each piece of the scene. */
  groups: SVGGElement[];
  /** The label at the top of each piece. */
  tops: SVGElement[];
  width: number;
}

/** Text is only ever set as text. */
export function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...content: (Node | string)[]
): SVGElementTagNameMap[Tag] {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes))
    node.setAttribute(name, typeof value === 'number' ? value.toFixed(1) : value);
  node.append(...content);
  return node;
}

function textMeasure(): Measure {
  const context = document.createElement('canvas').getContext('2d');
  const { fontFamily } = getComputedStyle(document.body);
  return (text, kind) => {
    if (context) context.font = `${FONT_SIZES[kind]}px ${fontFamily}`;
    return Math.max(context?.measureText(text).width ?? text.length * FONT_SIZES[kind], 6);
  };
}

/** Neighbours in the list get different hues, and so do a piece and its parent. */
export function huesOf({ pieces }: Scene): number[] {
  const hues: number[] = [];
  let next = 0;
  for (const { parent, look } of pieces) {
    if (look === 'rule' && next % HUES === hues[parent]) next++;
    hues.push(look === 'rule' ? next++ % HUES : -1);
  }
  return hues;
}

function point(x: number, y: number): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

function curve(from: { x: number; y: number }, to: { x: number; y: number }): string {
  const middle = (from.y + to.y) / 2;
  return `M${point(from.x, from.y)}C${point(from.x, middle)} ${point(to.x, middle)} ${point(to.x, to.y)}`;
}

/** The stretches of adjacent words that belong to a piece, each as one box. */
function runsOf(words: { piece: number }[], boxes: Box[], piece: number): Box[] {
  const runs: Box[][] = [];
  words.forEach((word, at) => {
    if (word.piece !== piece) return;
    if (words[at - 1]?.piece !== piece) runs.push([]);
    runs[runs.length - 1].push(boxes[at]);
  });
  return runs.map((run) => {
    const [left, right] = [
      Math.min(...run.map(({ x, width }) => x - width / 2)),
      Math.max(...run.map(({ x, width }) => x + width / 2)),
    ];
    return { x: (left + right) / 2, y: run[0].y, width: right - left };
  });
}

/** Joins a piece's source words to its target words. One with no source words joins its top node, when it is lit. */
function linksOf(scene: Scene, layout: Layout, piece: number): SVGElement[] {
  const edge = HALF_HEIGHT + 3;
  const sources = runsOf(scene.words, layout.words, piece).map((run) => ({ ...run, y: run.y + edge }));
  const targets = runsOf(scene.target, layout.target, piece).map((run) => ({ ...run, y: run.y - edge }));
  if (targets.length === 0) return [];
  const top = layout.nodes[scene.pieces[piece].node];
  const bars = [...sources, ...targets].map(({ x, y, width }) => `M${point(x - width / 2, y)}h${width.toFixed(1)}`);
  const origins = sources.length > 0 ? sources : [{ x: top.x, y: top.y + HALF_HEIGHT }];
  const curves = origins.flatMap((origin) => targets.map((target) => curve(origin, target)));
  return [
    shape('path', { class: 'link-line', d: bars.join('') }),
    shape('path', { class: sources.length > 0 ? 'link-line' : 'link-line inserted', d: curves.join('') }),
  ];
}

/** The links of a piece's own words, and the one that spoils it. */
function wordLinksOf({ words, pieces }: Scene, links: Link[], layout: Layout, piece: number): SVGElement[] {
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

export function draw(scene: Scene): Drawing {
  const layout = layOut(scene, textMeasure());
  const hues = huesOf(scene);
  const parts = scene.pieces.map(() => ({
    tint: shape('g', { class: 'tint' }),
    lines: new Array<SVGElement>(),
    texts: new Array<SVGElement>(),
  }));

  const addText = (piece: number, kind: string, text: string, { x, y, width }: Box): SVGElement => {
    const pill = {
      x: x - width / 2 - PADDING,
      y: y - HALF_HEIGHT,
      width: width + 2 * PADDING,
      height: 2 * HALF_HEIGHT,
      rx: 6,
    };
    const size = kind === 'node-label' ? FONT_SIZES.label : FONT_SIZES.word;
    // Under an alignment, colour says something of nodes alone.
    if (!scene.links || kind === 'node-label') parts[piece].tint.append(shape('rect', pill));
    const outline = shape('rect', { ...pill, class: 'outline' });
    parts[piece].texts.push(outline, shape('text', { class: kind, x, y, 'font-size': size }, text));
    return outline;
  };
  const addBranch = (piece: number, parent: number, box: Box): void => {
    const from = layout.nodes[parent];
    // It slants for one row and then drops, so that it never crosses a taller sibling.
    const reach = HALF_HEIGHT - 1;
    const d = `M${point(from.x, from.y + reach)}L${point(box.x, from.y + ROW - reach)}V${(box.y - reach).toFixed(1)}`;
    const above = scene.nodes[parent].piece;
    const isCut = above !== piece && scene.pieces[piece].look === 'rule';
    parts[above].lines.push(shape('path', { class: isCut ? 'branch cut' : 'branch', d }));
    if (above === piece && !scene.links) parts[piece].tint.append(shape('path', { d }));
  };

  const outlines = scene.nodes.map(({ label, parent, piece }, index) => {
    if (parent >= 0) addBranch(piece, parent, layout.nodes[index]);
    return addText(piece, 'node-label', label, layout.nodes[index]);
  });
  scene.words.forEach(({ text, parent, piece }, at) => {
    addBranch(piece, parent, layout.words[at]);
    addText(piece, 'source-word', text, layout.words[at]);
  });
  scene.target.forEach(({ text, piece }, at) => addText(piece, 'target-word', text, layout.target[at]));

  const tops = scene.pieces.map(({ node }) => outlines[node]);
  for (const top of tops) top.classList.add('top');
  const groups = scene.pieces.map(({ title, look }, piece) => {
    const { tint, lines, texts } = parts[piece];
    const attributes = { class: `piece ${look}-piece hue-${hues[piece]}`, role: 'button', 'aria-label': title };
    return shape(
      'g',
      attributes,
      shape('title', {}, title),
      tint,
      ...lines,
      ...(scene.links ? wordLinksOf(scene, scene.links, layout, piece) : linksOf(scene, layout, piece)),
      ...texts,
    );
  });
  const { width, height } = layout;
  return {
    svg: shape(
      'svg',
      { class: 'drawing', width, height, viewBox: `0 0 ${point(width, height)}`, role: 'group' },
      ...groups,
    ),
    groups,
    tops,
    width,
  };
}
