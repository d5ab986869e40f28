import { Byte, isSpace, lineEnd, skipBlanks, trimEnd } from '../../base/bytes';
import { LOG_PROB } from '../../model/grammar/weights';
import type { Dialect, FieldSyntax, Portability } from '../dialects/dialect';
import type { ParsedRule } from './parsed-rule';

// Most decoders cut a line at " ||| ", spaces included. So two separators cannot share a space, and the last needs one.

const BARS = '|||';

/** A table of no declared dialect may be Joshua's, so it keeps as many spaces as can matter there. */
const WIDEST = { empty: 3, last: 2 };

/** One space between tokens, and in an empty field what the decoder needs. `line` has its trailing blanks. */
export function tidyFields(line: string, fields: FieldSyntax | undefined): string {
  const { empty, last } = fields ?? WIDEST;
  const parts = line.split(/([\0- ]+)/);
  if (fields && parts.at(-1) === BARS) parts.push(' ', '');
  const widthAt = (at: number): number => {
    const { length } = parts[at];
    if (parts[at + 1] === '') return parts[at - 1] === BARS ? Math.min(length, last) : 0;
    if (parts[at - 1] !== BARS || parts[at + 1] !== BARS) return 1;
    return fields && length === 1 ? empty : Math.min(length, empty);
  };
  return parts.map((part, at) => (at % 2 === 0 ? part : ' '.repeat(widthAt(at)))).join('');
}

/** Completes a line of `write`. Where the decoder needs a feature and there is none, it gets one that changes no score. */
export function withFeatures({ fields, needsFeature, featureLead }: Dialect, sides: string, features: string): string {
  const needsOne = needsFeature === true || (fields !== undefined && sides.endsWith(` ${BARS}`));
  if (features === '' && !needsOne) return sides;
  const line = sides + featureLead + (features || `${LOG_PROB}=0`);
  return fields ? line.replace(` ${BARS} ${BARS} `, ` ${BARS}${' '.repeat(fields.empty)}${BARS} `) : line;
}

function isSeparator({ scanner }: ParsedRule, at: number): boolean {
  const { bytes } = scanner;
  const isBars = bytes[at] === Byte.Bar && bytes[at + 1] === Byte.Bar && bytes[at + 2] === Byte.Bar;
  return isBars && isSpace(bytes[at - 1]) && scanner.endsToken(at + BARS.length);
}

/** Where the separators start, up to the one that ends the features. */
function separatorsOf(parsed: ParsedRule): number[] {
  const { span, source, targetStart, featuresStart } = parsed;
  const found: number[] = [];
  for (let at = span.start, end = source.start(0); at < end; at++) if (isSeparator(parsed, at)) found.push(at);
  found.push(targetStart - BARS.length);
  if (featuresStart < 0) return found;
  found.push(featuresStart - BARS.length);
  let at = featuresStart;
  while (at < span.end && !isSeparator(parsed, at)) at++;
  return at < span.end ? [...found, at] : found;
}

/** The first separator that the decoder would miss, or would take with a stray blank. */
export function misspaced(
  bytes: Buffer,
  lineStart: number,
  parsed: ParsedRule,
  fields: FieldSyntax,
): Portability | undefined {
  const { decoder, empty, takesTabs, hasExactHead, hasExactStarts } = fields;
  if (hasExactHead && lineStart < parsed.span.start) {
    const message = `${decoder} takes the indentation for part of the rule. Delete it.`;
    return { start: lineStart, end: parsed.span.start, message, suggestion: '' };
  }
  const isBlank = (at: number): boolean => bytes[at] === Byte.Space || (takesTabs === true && bytes[at] === Byte.Tab);
  const separators = separatorsOf(parsed);
  for (const [index, at] of separators.entries()) {
    const after = at + BARS.length;
    const [start, end] = [trimEnd(bytes, lineStart, at), skipBlanks(bytes, after)];
    const isEmpty = end === separators[index + 1];
    if (isEmpty && end - after < empty) {
      const message = `${decoder} needs ${empty} spaces in an empty field, and would not read this line as it is meant.`;
      return { start: at, end: end + BARS.length, message, suggestion: BARS + ' '.repeat(empty) + BARS };
    }
    const startsField = !isEmpty && end < parsed.span.end && (parsed.featuresStart < 0 || at < parsed.featuresStart);
    const isLoose =
      (hasExactHead && index === 0 && at - start > 1) || (hasExactStarts && startsField && end - after > 1);
    if (isLoose || !isBlank(at - 1) || !isBlank(after)) {
      const message = `${decoder} needs one space on each side of "${BARS}", also at the end of a line.`;
      return { start, end, message, suggestion: ` ${BARS} ` };
    }
  }
  return undefined;
}

/** What follows an offset on its line, trailing blanks included. */
export function restOfLine(bytes: Buffer, at: number): string {
  return bytes.toString('latin1', at, lineEnd(bytes, at));
}

/** For a rule that has too few fields for the decoder, and no features. */
export function lacksFeatures(parsed: ParsedRule, { decoder, empty }: FieldSyntax): Portability {
  const { scanner, targetStart, featuresStart, span } = parsed;
  const target = scanner.text({ start: targetStart, end: featuresStart < 0 ? span.end : featuresStart - BARS.length });
  const field = target.trim() === '' ? ' '.repeat(empty) : ` ${target.replace(/^[\0- ]+|[\0- ]+$/g, '')} `;
  return {
    start: targetStart - BARS.length,
    end: span.end,
    message: `${decoder} aborts on a rule with no field of features.`,
    suggestion: `${BARS}${field}${BARS} ${LOG_PROB}=0`,
  };
}
