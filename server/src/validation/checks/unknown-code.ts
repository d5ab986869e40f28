import { closest } from 'fastest-levenshtein';
import { lineEnd, lineStart, type Span } from '../../base/bytes';
import { CONFIGURABLE_CODES, isError, type Code } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';
import { slipBetween } from '../../base/spelling';
import { quote } from '../../base/wording';
import { ExamplesDocument } from '../../documents/examples-document';
import type { Check } from '../check';
import { IGNORE_MARK, namedCodes } from '../levels';

const LONGEST_COMMENT = 1000;

function unknownCodesIn(line: string, lineOffset: number): Problem[] {
  // After the first code, plain words are a reason that lacks its colon.
  const named = (namedCodes(line) ?? []).filter(({ name }, position) => position === 0 || /\w-\w/.test(name));
  return named.flatMap(({ name, index }): Problem[] => {
    if (CONFIGURABLE_CODES.includes(name as Code)) return [];
    const start = lineOffset + Buffer.byteLength(line.slice(0, index));
    const place = { code: 'unknown-code', start, end: start + name.length } as const;
    if (isError({ code: name }))
      return [{ ...place, message: `${name} is an error, which cannot be ignored. Mend it, or comment the line out.` }];
    const nearest = closest(name, CONFIGURABLE_CODES);
    const suggestion = slipBetween(name, nearest) && nearest;
    const advice = suggestion ? `Did you mean ${suggestion}?` : 'Write a code, and any reason after a colon.';
    return [
      { ...place, message: `No check has the code ${quote(name)}, so it silences nothing. ${advice}`, suggestion },
    ];
  });
}

/** In the comments among some whole lines. */
export function unknownCodes(bytes: Buffer, span: Span): Problem[] {
  const lines = bytes.subarray(span.start, span.end);
  const problems: Problem[] = [];
  for (let at = lines.indexOf(IGNORE_MARK); at >= 0; at = lines.indexOf(IGNORE_MARK, lineEnd(lines, at))) {
    const start = lineStart(lines, at);
    const line = lines.toString('utf8', start, Math.min(lineEnd(lines, at), start + LONGEST_COMMENT));
    problems.push(...unknownCodesIn(line, span.start + start));
  }
  return problems;
}

export const unknownCode: Check = {
  code: 'unknown-code',
  inFile: (document) =>
    document instanceof ExamplesDocument
      ? unknownCodes(document.text.bytes, { start: 0, end: document.text.bytes.length })
      : [],
};
