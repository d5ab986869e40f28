import { cluster, hierarchy } from 'd3-hierarchy';
import type { FoldedScene, Leaf } from './folded-scene';
import { wrap } from './wrap';

/** A label, a word or a block of words: the centre of its first line, and its width. */
export interface Box {
  x: number;
  y: number;
  width: number;
  lines: string[];
}

export interface Layout {
  width: number;
  height: number;
  nodes: Box[];
  words: Box[];
  target: Box[];
  /** The centre of the lowest line of source words. */
  lastLine: number;
}

export type Measure = (text: string, kind: 'label' | 'word') => number;

export const ROW = 34;
export const LINE = 16;
/** The width to which the words of a fold are wrapped, unless there is room to spare. */
export const BLOCK_WIDTH = 64;
/** The words stand this much lower where there are folds, to give their triangles some height. */
const TRIANGLE_ROOM = 10;
const GAP = 14;
const MARGIN = { x: 10, y: 20 };
/** On each side of a marked node's label, for its sign. */
const SIGN_ROOM = 16;
const LINK_BAND = { least: 64, most: 130, perPixel: 0.04 };

interface Item {
  box: Box;
  /** The width that it needs to itself. */
  room: number;
  start: number;
  children: Item[];
}

const RIGHT_TO_LEFT =
  /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}\p{Script=Adlam}]/u;

function readsRightToLeft(leaves: Leaf[]): boolean {
  const lettered = leaves.flatMap(({ words }) => words).filter((text) => /\p{L}/u.test(text));
  return 2 * lettered.filter((text) => RIGHT_TO_LEFT.test(text)).length > lettered.length;
}

/** The centre of a box's last line. */
export function lastLineOf({ y, lines }: Box): number {
  return y + (lines.length - 1) * LINE;
}

/** Words stand on one line, each node over its children, and the target below. A row in a right-to-left script is mirrored. */
export function layOut(scene: FoldedScene, measure: Measure, blockWidth = BLOCK_WIDTH): Layout {
  const boxOf = (lines: string[], kind: 'label' | 'word'): Box => ({
    x: 0,
    y: 0,
    width: Math.max(...lines.map((line) => measure(line, kind))),
    lines,
  });
  const leafBox = ({ words, fold }: Leaf): Box =>
    boxOf(fold === undefined ? words : wrap(words, blockWidth, (text) => measure(text, 'word')), 'word');
  const itemOf = (box: Box, start: number, extra = 0): Item => ({ box, room: box.width + extra, start, children: [] });
  const nodes = scene.nodes.map(({ label, values, span, mark, isCurrent }) =>
    itemOf(
      { ...boxOf([label], 'label'), width: measure(values ? `${label} ${values}` : label, 'label') },
      span[0],
      mark === 'culprit' || isCurrent ? 2 * SIGN_ROOM : 0,
    ),
  );
  const words = scene.words.map((leaf, at) => itemOf(leafBox(leaf), at));
  scene.nodes.forEach(({ parent, span }, index) => {
    nodes[parent]?.children.push(nodes[index]);
    for (const word of words.slice(...span)) word.room = Math.max(word.room, nodes[index].room / (span[1] - span[0]));
  });
  scene.words.forEach(({ parent }, at) => nodes[parent].children.push(words[at]));

  const root = hierarchy(nodes[0]).sort((a, b) => a.data.start - b.data.start);
  const placed = cluster<Item>()
    .nodeSize([1, ROW])
    .separation((a, b) => (a.data.room + b.data.room) / 2 + GAP)(root);
  placed.each(({ data, x, y }) => Object.assign(data.box, { x, y: y + MARGIN.y }));
  if (scene.folds.length > 0) for (const { box } of words) box.y += TRIANGLE_ROOM;
  const items = [...nodes, ...words];
  const boxes = items.map(({ box }) => box);
  const left = Math.min(...items.map(({ box, room }) => box.x - room / 2));
  const treeWidth = Math.max(...items.map(({ box, room }) => box.x + room / 2)) - left;

  const target = scene.target.map(leafBox);
  const textWidth = target.reduce((sum, { width }) => sum + width, 0);
  const inner = Math.max(treeWidth, textWidth + GAP * (target.length - 1));
  for (const box of boxes) box.x += MARGIN.x - left + (inner - treeWidth) / 2;

  // Spread to the tree's width, so that links slant only where the order changes.
  const gap = target.length > 1 ? Math.min((inner - textWidth) / (target.length - 1), 5 * GAP) : 0;
  const band = Math.min(LINK_BAND.least + inner * LINK_BAND.perPixel, LINK_BAND.most);
  const lastLine = Math.max(...boxes.map(lastLineOf));
  let x = MARGIN.x + (inner - textWidth - gap * (target.length - 1)) / 2;
  for (const box of target) {
    Object.assign(box, { x: x + box.width / 2, y: lastLine + band });
    x += box.width + gap;
  }

  const width = inner + 2 * MARGIN.x;
  for (const box of [
    ...(readsRightToLeft(scene.words) ? boxes : []),
    ...(readsRightToLeft(scene.target) ? target : []),
  ])
    box.x = width - box.x;
  return {
    width,
    height: Math.max(lastLine, ...target.map(lastLineOf)) + MARGIN.y,
    lastLine,
    nodes: nodes.map(({ box }) => box),
    words: words.map(({ box }) => box),
    target,
  };
}
