import { lineEnd } from '../../base/bytes';
import type { SourceText } from '../../base/source-text';
import { pairOf } from '../../documents/aligned-example';
import type { Edit } from '../../documents/edits';
import type { Link } from '../../model/tree/alignment';
import { expectedBest, type Example } from '../../syntax/inputs/examples';
import { writeLinks } from '../../syntax/inputs/links';

/** Adds the link to the example's `@` line, or takes it out. Text on that line that is no link stays. */
export function togglingLink(text: SourceText, example: Example, link: Link): Edit | undefined {
  const pair = pairOf(example);
  if (!pair || !(link[0] in pair.source && link[1] in pair.target)) return undefined;
  const [{ alignment }, spelled] = [example, writeLinks([link])];
  if (!alignment) {
    const end = lineEnd(text.bytes, expectedBest(example)?.end ?? example.end);
    return { range: text.rangeOf({ start: end, end }), newText: `\n@ ${spelled}` };
  }
  const tokens = text
    .slice(alignment)
    .slice(1)
    .split(/[ \t]+/)
    .filter(Boolean);
  const compare = (token: string): number => {
    const [source, target] = token.split('-').map(Number);
    return source - link[0] || target - link[1];
  };
  const others = tokens.filter((token) => !/^\d+-\d+$/.test(token) || compare(token) !== 0);
  const next = others.findIndex((token) => compare(token) > 0);
  if (others.length === tokens.length) others.splice(next < 0 ? others.length : next, 0, spelled);
  return { range: text.rangeOf(alignment), newText: ['@', ...others].join(' ') };
}
