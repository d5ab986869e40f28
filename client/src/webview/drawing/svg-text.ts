import { draw } from './drawing';
import { foldScene } from './folded-scene';
import { withCurrent, type Scene } from './scene';
import { shape } from './shapes';

const PAINT = [
  'fill',
  'fill-opacity',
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

/** The whole scene, with no fold, as an SVG file that needs no style sheet, in the colours of the current theme. */
export function svgText(scene: Scene): string {
  const { svg } = draw(foldScene(withCurrent(scene, -1), []));
  for (const handle of svg.querySelectorAll('.handle')) handle.remove();
  document.body.append(svg);
  const nodes = [...svg.querySelectorAll('g, path, rect, circle, text')];
  const looks = nodes.map((node) => {
    const style = getComputedStyle(node);
    return (node.tagName === 'text' ? TYPE : PAINT).map((name) => [name, style.getPropertyValue(name)]);
  });
  const background = getComputedStyle(svg).backgroundColor;
  svg.remove();

  nodes.forEach((node, index) => {
    for (const [name, value] of looks[index]) node.setAttribute(name, value);
    for (const name of ['class', 'role', 'aria-label']) node.removeAttribute(name);
  });
  svg.prepend(shape('rect', { width: '100%', height: '100%', fill: background }));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg).replace(NOT_XML, '\ufffd')}\n`;
}
