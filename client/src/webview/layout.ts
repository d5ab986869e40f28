import { cluster, hierarchy } from 'd3-hierarchy';
import type { Scene } from './scene';

/** The centre of a label or word, and its width. */
export interface Box {
  x: number;
  y: number;
  width: number;
}

export interface Layout {
  width: number;
  height: number;
  nodes: Box[];
  words: Box[];
  target: Box[];
}

export type Measure = (text: string, kind: 'label' | 'word') => number;

export const ROW = 36;
const GAP = 16;
const MARGIN = 18;
const LINK_BAND = { least: 64, most: 130, perPixel: 0.06 };

interface Item {
  box: Box;
  /** The width that it needs to itself. */
  room: number;
  start: number;
  children: Item[];
}

const RIGHT_TO_LEFT =
  /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}\p{Script=Adlam}]/u;

function readsRightToLeft(words: { text: string }[]): boolean {
  const lettered = words.filter(({ text }) => /\p{L}/u.test(text));
  return 2 * lettered.filter(({ text }) => RIGHT_TO_LEFT.test(text)).length > lettered.length;
}

/** Words stand on one line, each node over its children, and the target below. A row in a right-to-left script is mirrored. */
export function layOut(scene: Scene, measure: Measure): Layout {
  const itemOf = (width: number, start: number): Item => ({
    box: { x: 0, y: 0, width },
    room: width,
    start,
    children: [],
  });
  const nodes = scene.nodes.map(({ label, span }) => itemOf(measure(label, 'label'), span[0]));
  const words = scene.words.map(({ text }, at) => itemOf(measure(text, 'word'), at));
  scene.nodes.forEach(({ parent, span }, index) => {
    nodes[parent]?.children.push(nodes[index]);
    for (const word of words.slice(...span)) word.room = Math.max(word.room, nodes[index].room / (span[1] - span[0]));
  });
  scene.words.forEach(({ parent }, at) => nodes[parent].children.push(words[at]));

  const root = hierarchy(nodes[0]).sort((a, b) => a.data.start - b.data.start);
  const placed = cluster<Item>()
    .nodeSize([1, ROW])
    .separation((a, b) => (a.data.room + b.data.room) / 2 + GAP)(root);
  placed.each(({ data, x, y }) => Object.assign(data.box, { x, y: y + MARGIN }));
  const boxes = [...nodes, ...words].map(({ box }) => box);
  const left = Math.min(...boxes.map(({ x, width }) => x - width / 2));
  const treeWidth = Math.max(...boxes.map(({ x, width }) => x + width / 2)) - left;

  const target = scene.target.map(({ text }): Box => ({ x: 0, y: 0, width: measure(text, 'word') }));
  const textWidth = target.reduce((sum, { width }) => sum + width, 0);
  const inner = Math.max(treeWidth, textWidth + GAP * (target.length - 1));
  for (const box of boxes) box.x += MARGIN - left + (inner - treeWidth) / 2;

  // Spread to the tree's width, so that links slant only where the order changes.
  const gap = target.length > 1 ? Math.min((inner - textWidth) / (target.length - 1), 5 * GAP) : 0;
  const band = Math.min(LINK_BAND.least + inner * LINK_BAND.perPixel, LINK_BAND.most);
  const bottom = words[0].box.y + (target.length > 0 ? band : 0);
  let x = MARGIN + (inner - textWidth - gap * (target.length - 1)) / 2;
  for (const box of target) {
    Object.assign(box, { x: x + box.width / 2, y: bottom });
    x += box.width + gap;
  }

  const width = inner + 2 * MARGIN;
  for (const box of [
    ...(readsRightToLeft(scene.words) ? boxes : []),
    ...(readsRightToLeft(scene.target) ? target : []),
  ])
    box.x = width - box.x;
  return {
    width,
    height: bottom + MARGIN,
    nodes: nodes.map(({ box }) => box),
    words: words.map(({ box }) => box),
    target,
  };
}
