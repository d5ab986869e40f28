import { lineEnd, nextLine, textOf, trimEnd, type Span } from '../../base/bytes';
import type { Example } from './examples';

/** A comment that names the examples below it. The span is the line that has the name. */
interface Heading extends Span {
  name: string;
}

interface CommentLine extends Span {
  /** Without its percent signs. */
  text: string;
}

/** An example that has been commented out, or an instruction to the checker. */
const NOT_PROSE = /^(\(\S+ +\(|[=~!]>|@ *\d|treeloom-ignore\b)/;
const HAS_WORD = /[\p{L}\p{N}]/u;
const RULING = /[-=*#%]{2,}/g;

/** The runs of comment lines in a gap between examples that have a blank line on both sides, or start the file. */
function blocksIn(bytes: Buffer, gap: Span): CommentLine[][] {
  const blocks: CommentLine[][] = [];
  let block: CommentLine[] | undefined = gap.start === 0 ? [] : undefined;
  for (let start = gap.start; lineEnd(bytes, start) < gap.end; start = nextLine(bytes, start)) {
    const end = trimEnd(bytes, start, lineEnd(bytes, start));
    const line = textOf(bytes, start, end).trim();
    if (line.startsWith('%')) block?.push({ start, end, text: line.replace(/^%+\s*/, '') });
    else {
      if (block?.length) blocks.push(block);
      block = [];
    }
  }
  return blocks;
}

function headingOf(block: CommentLine[]): Heading | undefined {
  const line = block.find(({ text }) => HAS_WORD.test(text));
  if (!line || block.some(({ text }) => NOT_PROSE.test(text))) return undefined;
  return { start: line.start, end: line.end, name: line.text.replace(RULING, '').trim() };
}

/** One line that is no sentence. */
function isTitle(block: CommentLine[]): boolean {
  return block.length === 1 && !/[.!?。]$/.test(block[0].text);
}

/**
 * For each example, the heading that it stands under. A heading is a comment with a blank line on both sides.
 * The comment that opens the file is its description, unless it is a title and other headings follow.
 */
export function headingsOf(bytes: Buffer, examples: Example[]): (Heading | undefined)[] {
  const gaps = examples.map(({ start }, index) =>
    blocksIn(bytes, { start: index === 0 ? 0 : nextLine(bytes, examples[index - 1].end), end: start }),
  );
  const opening = gaps.at(0)?.shift();
  const starting = gaps.map((blocks) => blocks.map(headingOf).findLast(Boolean));
  let current = opening && isTitle(opening) && starting.some(Boolean) ? headingOf(opening) : undefined;
  return starting.map((heading) => (current = heading ?? current));
}
