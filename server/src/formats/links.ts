import type { Link } from '../model/alignment';
import type { Tree } from '../model/tree';
import type { Problem } from '../text/diagnostics';
import { plural, quote } from '../text/wording';

function rangeFault(position: number, length: number, side: string): string | undefined {
  if (position < length) return undefined;
  return `The ${side} has ${plural(length, 'word')}, so it has no position ${position}. Positions count from 0, and the source comes first.`;
}

/** Reads tokens such as `2-1`. One that is no link, or is out of range, is reported and left out. */
export function readLinks(
  tokens: readonly Tree[],
  sourceLength: number,
  targetLength: number,
  report: (problem: Problem) => void,
): Link[] {
  return tokens.flatMap(({ label, start, end }): Link[] => {
    const parts = /^(\d+)-(\d+)$/.exec(label);
    const link: Link = [Number(parts?.[1]), Number(parts?.[2])];
    const message = parts
      ? (rangeFault(link[0], sourceLength, 'source') ?? rangeFault(link[1], targetLength, 'translation'))
      : `${quote(label)} is not a link. Write a source and a target position, counted from 0, such as 2-1.`;
    if (message === undefined) return [link];
    report({ code: 'bad-alignment', start, end, message });
    return [];
  });
}

export function writeLinks(links: readonly Link[]): string {
  return links.map((link) => link.join('-')).join(' ');
}
