import { closest } from 'fastest-levenshtein';
import { lineEnd, lineStart, type Span } from '../base/bytes';
import { isError, type CheckLevels, type Problem, type Severity } from '../base/diagnostics';
import type { Range, SourceText } from '../base/source-text';
import { slipBetween } from '../base/spelling';
import { quote } from '../base/wording';
import { CONFIGURABLE_CODES } from './registry';

export const IGNORE_MARK = 'treeloom-ignore';

const COMMENT = /^\s*(%|#|\/\/)/;
const IGNORE = new RegExp(`${COMMENT.source}+\\s*${IGNORE_MARK}\\b(.*)`);
/** Lines that continue a rule, a tree or an example. */
const CONTINUATION = /^(\s+\S|[=~!]>|@)/;
const LINES_SEARCHED = 200;
const LONGEST_COMMENT = 1000;

/** The first line of the rule, tree or example that holds a line. */
export function headLine(text: SourceText, line: number): number {
  const lineAt = (index: number): string => text.slice(text.lineSpan(index));
  let head = line;
  while (head > 0 && line - head < LINES_SEARCHED && CONTINUATION.test(lineAt(head)) && !COMMENT.test(lineAt(head - 1)))
    head--;
  return head;
}

/** The words that stand for codes in a comment that silences; nothing for any other line. */
function namedCodes(line: string): { name: string; index: number }[] | undefined {
  const [whole, , rest] = IGNORE.exec(line) ?? [];
  if (whole === undefined || rest === undefined) return undefined;
  return Array.from(rest.split(':')[0].matchAll(/[\w-]+/g), ({ 0: name, index }) => ({
    name,
    index: whole.length - rest.length + index,
  }));
}

function unknownCodesIn(line: string, lineOffset: number): Problem[] {
  // After the first code, plain words are a reason that lacks its colon.
  const named = (namedCodes(line) ?? []).filter(({ name }, position) => position === 0 || /\w-\w/.test(name));
  return named.flatMap(({ name, index }): Problem[] => {
    if (CONFIGURABLE_CODES.includes(name)) return [];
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

/** Whether one of the comment lines right above says to ignore the code, or names no code at all. */
function isSilenced(text: SourceText, line: number, code: string): boolean {
  for (let above = headLine(text, line) - 1; above >= 0; above--) {
    const comment = text.slice(text.lineSpan(above));
    if (!COMMENT.test(comment)) break;
    const codes = namedCodes(comment);
    if (codes?.length === 0 || codes?.some(({ name }) => name === code)) return true;
  }
  return false;
}

/** The diagnostic with the severity that the user chose; or nothing, if they turned it off or silenced it. */
export function asConfigured<Found extends { code: string; severity: Severity; range: Range }>(
  found: Found,
  text: SourceText,
  levels: CheckLevels,
): Found | undefined {
  if (isError(found)) return found;
  const severity = levels[found.code] ?? found.severity;
  return severity === 'off' || isSilenced(text, found.range.start.line, found.code)
    ? undefined
    : { ...found, severity };
}
