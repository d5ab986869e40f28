import { draw, shape } from './drawing';
import type { Scene } from './scene';

const PAINT = [
  'fill',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linecap',
  'stroke-linejoin',
  'stroke-opacity',
  'opacity',
];
const TYPE = ['fill', 'font-family', 'font-weight', 'text-anchor', 'dominant-baseline', 'unicode-bidi'];

/** Characters that XML cannot hold, even escaped. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** The scene as an SVG file that needs no style sheet, in the colours of the current theme. */
export function svgText(scene: Scene): string {
  const { svg } = draw(scene);
  document.body.append(svg);
  const nodes = [...svg.querySelectorAll('g, path, rect, text')];
  const looks = nodes.map((node) => {
    const style = getComputedStyle(node);
    return (node.tagName === 'text' ? TYPE : PAINT).map((name) => [name, style.getPropertyValue(name)]);
  });
  const background = getComputedStyle(svg).backgroundColor;
  svg.remove();

  nodes.forEach((node, index) => {
    if (node.matches('.outline')) return node.remove();
    for (const [name, value] of looks[index]) node.setAttribute(name, value);
    for (const name of ['class', 'role', 'aria-label']) node.removeAttribute(name);
  });
  svg.prepend(shape('rect', { width: '100%', height: '100%', fill: background }));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg).replace(NOT_XML, '\ufffd')}\n`;
}
