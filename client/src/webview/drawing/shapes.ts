import { lastLineOf, type Box, type Measure } from './layout';

const SVG = 'http://www.w3.org/2000/svg';

export const FONT_SIZES = { label: 12, word: 13.5 };
/** Of the outline of one line of text. */
export const HALF_HEIGHT = 10;
const PADDING = 5;

export interface Point {
  x: number;
  y: number;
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

export function point(x: number, y: number): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** The outline of a box. */
export function pill(box: Box, className: string, spread = 0): SVGRectElement {
  const [halfWidth, above] = [box.width / 2 + PADDING + spread, HALF_HEIGHT + spread];
  const size = { width: 2 * halfWidth, height: lastLineOf(box) - box.y + 2 * above };
  return shape('rect', { class: className, x: box.x - halfWidth, y: box.y - above, ...size, rx: 6 + spread });
}

/** A disc with a plus, a minus or a cross in it. Signs are paths, so that all text in a drawing is the user's. */
export function sign(className: string, { x, y }: Point, kind: 'plus' | 'minus' | 'cross'): SVGGElement {
  const strokes = { minus: 'm-3 0h6', plus: 'm-3 0h6m-3 -3v6', cross: 'm-2.8 -2.8l5.6 5.6m0 -5.6l-5.6 5.6' };
  return shape(
    'g',
    { class: `sign ${className}` },
    shape('circle', { cx: x, cy: y, r: kind === 'cross' ? 7.5 : 6 }),
    shape('path', { d: `M${point(x, y)}${strokes[kind]}` }),
  );
}

/** Fitting lays a scene out many times, so each text is measured once. */
export function textMeasure(): Measure {
  const context = document.createElement('canvas').getContext('2d');
  const { fontFamily } = getComputedStyle(document.body);
  const known = { label: new Map<string, number>(), word: new Map<string, number>() };
  return (text, kind) => {
    let width = known[kind].get(text);
    if (width !== undefined) return width;
    if (context) context.font = `${FONT_SIZES[kind]}px ${fontFamily}`;
    width = Math.max(context?.measureText(text).width ?? text.length * FONT_SIZES[kind], 6);
    known[kind].set(text, width);
    return width;
  };
}
