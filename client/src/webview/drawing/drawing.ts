import type { WordSpan } from '../../translate/panel-messages';
import type { FoldedScene, Leaf, ShownNode } from './folded-scene';
import { lengthOf } from './folds';
import { huesOf } from './hues';
import { layOut, LINE, ROW, type Box, type Layout } from './layout';
import { foldLinksOf, linksOf, wordLinksOf } from './link-lines';
import { FONT_SIZES, HALF_HEIGHT, pill, point, shape, sign, textMeasure } from './shapes';

export interface Drawing {
  svg: SVGSVGElement;
  /** One for each piece of the scene. That of a hidden piece may be empty. */
  groups: SVGGElement[];
  /** One for each node that shows. */
  nodes: SVGElement[];
  /** One for each fold. */
  blocks: SVGGElement[];
  /** What to click to fold each subtree. */
  handles: { handle: SVGElement; span: WordSpan }[];
}

/** The layers of a piece, from the back. */
interface Layers {
  tint: SVGGElement;
  lines: SVGElement[];
  texts: SVGElement[];
}

const REACH = HALF_HEIGHT - 1;

function textsOf(kind: string, { x, y, lines }: Box): SVGElement[] {
  const size = kind === 'node-label' ? FONT_SIZES.label : FONT_SIZES.word;
  return lines.map((line, at) => shape('text', { class: kind, x, y: y + at * LINE, 'font-size': size }, line));
}

/** A culprit, and the debugger's place, differ in shape as well as in colour. */
function nodeShape({ mark, isCurrent, values }: ShownNode, box: Box, isTop: boolean): SVGGElement {
  const { x, y, width } = box;
  const node = shape('g', {
    class: ['node', mark && `${mark}-node`, isCurrent && 'current-node'].filter(Boolean).join(' '),
  });
  if (isCurrent) {
    const d = `M${point(x - width / 2 - 10, y)}l-10 -7v14z`;
    node.append(pill(box, 'halo', 3), shape('path', { class: 'pointer', d }));
  }
  const [label] = textsOf('node-label', box);
  if (values) label.append(shape('tspan', { class: 'values' }, ` ${values}`));
  node.append(pill(box, isTop ? 'outline top' : 'outline'), label);
  if (mark === 'culprit') node.append(sign('error-sign', { x: x - width / 2 - 9, y: y - HALF_HEIGHT }, 'cross'));
  return node;
}

/** A fold is drawn as linguists draw a phrase whose inside does not matter: a triangle over its words. */
function blockShape(scene: FoldedScene, layout: Layout, fold: number, hue: number): SVGGElement {
  const { node, span, isBlocked } = scene.folds[fold];
  const isOwn = (leaf: Leaf): boolean => leaf.fold === fold;
  const at = scene.words.findIndex(isOwn);
  const [source, top] = [layout.words[at], layout.nodes[node]];
  const targets = layout.target.filter((_, index) => isOwn(scene.target[index]));
  const [apex, base] = [top.y + (scene.nodes[node].isAdded ? 0 : HALF_HEIGHT), source.y - HALF_HEIGHT];
  const triangle = `M${point(top.x, apex)}L${point(source.x - source.width / 2, base)}h${source.width.toFixed(1)}z`;
  const title = `${scene.words[at].words.join(' ')}\n\nClick to unfold these ${lengthOf(span)} words.`;
  return shape(
    'g',
    { class: `fold hue-${hue}${isBlocked ? ' blocked-fold' : ''}`, role: 'button', 'aria-expanded': 'false' },
    shape('title', {}, title),
    ...foldLinksOf(scene, layout, fold),
    shape('path', { class: 'triangle', d: triangle }),
    pill(source, 'block source-block'),
    ...textsOf('source-words', source),
    ...targets.flatMap((box) => [pill(box, 'block'), ...textsOf('target-words', box)]),
    sign('opener', { x: source.x, y: base - 8 }, 'plus'),
  );
}

export function draw(scene: FoldedScene, layout = layOut(scene, textMeasure())): Drawing {
  const hues = huesOf(scene);
  const layers = scene.pieces.map((): Layers => ({ tint: shape('g', { class: 'tint' }), lines: [], texts: [] }));
  const handles: Drawing['handles'] = [];

  const addBranch = (
    { piece, parent, skipsNodes }: Pick<ShownNode, 'piece' | 'parent' | 'skipsNodes'>,
    box: Box,
    isAdded?: boolean,
  ): void => {
    const from = layout.nodes[parent];
    // It slants for one row and then drops, so that it never crosses a taller sibling.
    const end = box.y - (isAdded ? 0 : REACH);
    const d = `M${point(from.x, from.y + REACH)}L${point(box.x, from.y + ROW - REACH)}V${end.toFixed(1)}`;
    const above = scene.nodes[parent].piece;
    const kind = skipsNodes || isAdded ? 'skip' : above === piece ? 'own' : hues[piece] >= 0 ? 'cut' : '';
    layers[above].lines.push(shape('path', { class: `branch ${kind}`, d }));
    if (kind === 'own' && !scene.links) layers[piece].tint.append(shape('path', { d }));
  };
  const addWord = (kind: string, { piece }: Leaf, box: Box): void => {
    // Under an alignment, colour says something of nodes alone.
    if (!scene.links) layers[piece].tint.append(pill(box, ''));
    layers[piece].texts.push(pill(box, scene.links ? 'outline bare' : 'outline'), ...textsOf(kind, box));
  };

  const nodes = scene.nodes.map((node, index) => {
    const [box, { tint, texts }] = [layout.nodes[index], layers[node.piece]];
    if (node.parent >= 0) addBranch(node, box, node.isAdded);
    const drawn = nodeShape(node, box, scene.pieces[node.piece].node === index);
    if (node.isAdded) return drawn;
    tint.append(pill(box, ''));
    texts.push(drawn);
    if (lengthOf(node.span) > 1 && !scene.links) {
      const handle = sign('handle', { x: box.x + box.width / 2 + 9, y: box.y }, 'minus');
      handle.append(shape('title', {}, 'Fold'));
      handles.push({ handle: drawn.appendChild(handle), span: node.wholeSpan });
    }
    return drawn;
  });
  scene.words.forEach((word, at) => {
    if (word.fold !== undefined) return;
    addBranch(word, layout.words[at]);
    addWord('source-word', word, layout.words[at]);
  });
  scene.target.forEach((word, at) => word.fold === undefined && addWord('target-word', word, layout.target[at]));

  const groups = scene.pieces.map(({ title, look, node }, piece) => {
    const { tint, lines, texts } = layers[piece];
    if (texts.length === 0) return shape('g', {});
    const isOwn = (leaf: Leaf): boolean => leaf.piece === piece && leaf.fold === undefined;
    const links = scene.links
      ? wordLinksOf(scene, scene.links, layout, piece)
      : linksOf(scene, layout, isOwn, layout.nodes[node]);
    const attributes = { class: `piece ${look}-piece hue-${hues[piece]}`, role: 'button', 'aria-label': title };
    const group = shape('g', attributes, shape('title', {}, title), tint, ...lines, ...links, ...texts);
    if (scene.nodes[node]?.isCurrent) group.setAttribute('aria-current', 'step');
    return group;
  });
  const blocks = scene.folds.map(({ node }, fold) =>
    blockShape(scene, layout, fold, scene.nodes[node].isAdded ? -1 : hues[scene.nodes[node].piece]),
  );
  const { width, height } = layout;
  const frame = { class: 'drawing', width, height, viewBox: `0 0 ${point(width, height)}`, role: 'group' };
  return { svg: shape('svg', frame, ...blocks, ...groups), groups, nodes, blocks, handles };
}
