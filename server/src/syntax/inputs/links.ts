import type { Problem } from '../../base/diagnostics';
import { plural, quote } from '../../base/wording';
import type { Link } from '../../model/tree/alignment';
import type { Tree } from '../../model/tree/tree';

/** Hand-aligned corpora write a link that is only possible as `2?1` or `2p1`. It counts as any other. */
const LINK = /^(\d+)[-?p](\d+)$/;
const TELLING_PAIRS = 3;

export const FROM_ONE =
  'No link has the position 0, so the links seem to count from 1, but they are read as counting from 0.';

function rangeFault(position: number, length: number, side: string, first: number): string | undefined {
  if (position >= first && position < length + first) return undefined;
  return `The ${side} has ${plural(length, 'word')}, so it has no position ${position}. Positions count from ${first}, and the source comes first.`;
}

/** Reads tokens such as `2-1`. One that is no link, or is out of range, is reported and left out. */
export function readLinks(
  tokens: readonly Tree[],
  sourceLength: number,
  targetLength: number,
  report: (problem: Problem) => void,
  first = 0,
): Link[] {
  return tokens.flatMap(({ label, start, end }): Link[] => {
    const parts = LINK.exec(label);
    const link: Link = [Number(parts?.[1]), Number(parts?.[2])];
    const message = parts
      ? (rangeFault(link[0], sourceLength, 'source', first) ?? rangeFault(link[1], targetLength, 'translation', first))
      : label === '#' && tokens[1]?.label === 'Sentence'
        ? 'This is an A3 file of GIZA++, which is not read. Symmetrize it into one line of links for each pair, such as 0-1 1-0.'
        : `${quote(label)} is not a link. Write a source and a target position, counted from 0, such as 2-1.`;
    if (message === undefined) return [[link[0] - first, link[1] - first]];
    report({ code: 'bad-alignment', start, end, message });
    return [];
  });
}

/** Gathers the signs that a file's links count from 1. */
export class LinkTally {
  private pairs = 0;
  private hasZero = false;
  private passesEnd = false;

  get countsFromOne(): boolean {
    return !this.hasZero && (this.passesEnd || this.pairs >= TELLING_PAIRS);
  }

  add(tokens: readonly Tree[], sourceLength: number, targetLength: number): void {
    if (this.hasZero) return;
    const links = tokens
      .map(({ label }) => LINK.exec(label)?.slice(1).map(Number))
      .filter((link) => link !== undefined);
    this.pairs += Number(links.length > 0);
    this.hasZero = links.some((link) => link.includes(0));
    this.passesEnd ||= links.some(([source, target]) => source === sourceLength && target === targetLength);
  }
}

export function writeLinks(links: readonly Link[]): string {
  return links.map((link) => link.join('-')).join(' ');
}
