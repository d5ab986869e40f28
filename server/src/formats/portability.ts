import { Kind } from '../model/rule';
import { lineEnd, skipBlanks, trimEnd, type Span } from '../text/bytes';
import type { Portability } from './dialect';
import type { Draft } from './draft';

// What the dialects' checks of portability have in common.

/** For a comment or a blank line. */
export function abortsOnLine(bytes: Buffer, { start }: Span, decoder: string): Portability {
  const end = lineEnd(bytes, start);
  return {
    start,
    end: trimEnd(bytes, start, end),
    message: `${decoder} aborts on ${skipBlanks(bytes, start) === end ? 'a blank line' : 'a comment'}. Delete it.`,
  };
}

/** The first match among the features. Patterns see bytes, so that their indexes are offsets. */
export function featureMatching(
  { scanner, featuresStart, span }: Draft,
  pattern: RegExp,
  message: string,
): Portability | undefined {
  const found =
    featuresStart < 0 ? null : pattern.exec(scanner.bytes.toString('latin1', featuresStart, span.end).split(' |||')[0]);
  return found
    ? { start: featuresStart + found.index, end: featuresStart + found.index + found[0].length, message }
    : undefined;
}

export function plainProbability(decoder: string): [RegExp, string] {
  return [
    /(?<= )(prob|count)=\S+/,
    `${decoder} uses this value as it stands, where Treeloom makes a log probability of it. "treeloom convert" writes logprob, which both read alike.`,
  ];
}

/** The first source variable whose number is not its position, from 1. */
export function misnumbered({ source }: Draft, message: string): Portability | undefined {
  const index = source.indexesOf(Kind.Variable).find((at, position) => source.number(at) !== position + 1);
  return index === undefined ? undefined : { ...source.span(index), message };
}
