import { lineEnd, skipBlanks, trimEnd, type Byte, type Span } from '../../base/bytes';
import { Kind } from '../../model/grammar/rule';
import type { ParsedRule } from '../rules/parsed-rule';
import type { Portability, Respelling } from './dialect';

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
  { scanner, featuresStart, span }: ParsedRule,
  pattern: RegExp,
  message: string,
): Portability | undefined {
  const found =
    featuresStart < 0 ? null : pattern.exec(scanner.bytes.toString('latin1', featuresStart, span.end).split(' |||')[0]);
  return found
    ? { start: featuresStart + found.index, end: featuresStart + found.index + found[0].length, message }
    : undefined;
}

export function plainProbability(parsed: ParsedRule, decoder: string): Portability | undefined {
  if (parsed.isLiteral) return undefined;
  return featureMatching(
    parsed,
    /(?<= )(prob|count)=\S+/,
    `${decoder} uses this value as it stands, where Treeloom makes a log probability of it. "treeloom convert" writes logprob, which both read alike.`,
  );
}

/** The first root or variable whose label has one of these marks, which are commas or square brackets. */
export function unreadableLabel(parsed: ParsedRule, decoder: string, marks: readonly Byte[]): Portability | undefined {
  const { scanner, source, rootSpan } = parsed;
  const isUnreadable = ({ start, end }: Span): boolean => {
    for (let at = start; at < end; at++) if (marks.includes(scanner.bytes[at])) return true;
    return false;
  };
  const span = [rootSpan, ...source.indexesOf(Kind.Variable).map((index) => source.symbolSpan(index))].find(
    isUnreadable,
  );
  if (!span) return undefined;
  const refusal = `cannot read a label with ${scanner.text(span).includes(',') ? 'a comma' : 'a square bracket'}`;
  return { ...span, message: `${decoder} ${refusal}. Rename it wherever it stands.`, refusal };
}

const NAMES_OF_MARKS = new Map(Object.entries({ ',': 'COMMA', '[': 'LSB', ']': 'RSB', '=': 'EQ' }));

/** An SCFG's labels match no input, so their `unreadable` parts can take names in the style of `-LRB-`. */
export function renamedLabels(decoder: string, unreadable: RegExp): Respelling {
  return {
    label: (text) => text.replace(unreadable, (part) => `-${NAMES_OF_MARKS.get(part) ?? part}-`),
    remark: (examples) => `${decoder} cannot read some labels, so they are written otherwise: ${examples}.`,
  };
}

/** The first target nonterminal that is not written as the decoder needs it. `spell` has its source side's label and number. */
export function misspelledLink(
  { scanner, source, target }: ParsedRule,
  isSound: (text: string) => boolean,
  spell: (number: number, label: string) => string,
  message: string,
): Portability | undefined {
  const index = target.indexesOf(Kind.Variable).find((at) => !isSound(scanner.text(target.span(at))));
  if (index === undefined) return undefined;
  const number = target.number(index);
  const partner = source.indexesOf(Kind.Variable).find((at) => source.number(at) === number) ?? 0;
  return { ...target.span(index), message, suggestion: spell(number, scanner.text(source.symbolSpan(partner))) };
}

/** The first source variable whose number is not its position, from 1. */
export function misnumbered({ source }: ParsedRule, message: string): Portability | undefined {
  const index = source.indexesOf(Kind.Variable).find((at, position) => source.number(at) !== position + 1);
  return index === undefined ? undefined : { ...source.span(index), message };
}
