import { isError, type CheckLevels, type Severity } from '../base/codes';
import type { Range } from '../base/range';
import type { SourceText } from '../base/source-text';

// The severities that users choose, and the comments that silence a check.

export const IGNORE_MARK = 'treeloom-ignore';

const COMMENT = /^\s*(%|#|\/\/)/;
const IGNORE = new RegExp(`${COMMENT.source}+\\s*${IGNORE_MARK}\\b(.*)`);
/** Lines that continue a rule, a tree or an example. */
const CONTINUATION = /^(\s+\S|[=~!]>|@)/;
const LINES_SEARCHED = 200;

/** The first line of the rule, tree or example that holds a line. */
export function headLine(text: SourceText, line: number): number {
  const lineAt = (index: number): string => text.slice(text.lineSpan(index));
  let head = line;
  while (head > 0 && line - head < LINES_SEARCHED && CONTINUATION.test(lineAt(head)) && !COMMENT.test(lineAt(head - 1)))
    head--;
  return head;
}

/** The words that stand for codes in a comment that silences; nothing for any other line. */
export function namedCodes(line: string): { name: string; index: number }[] | undefined {
  const [whole, , rest] = IGNORE.exec(line) ?? [];
  if (whole === undefined || rest === undefined) return undefined;
  return Array.from(rest.split(':')[0].matchAll(/[\w-]+/g), ({ 0: name, index }) => ({
    name,
    index: whole.length - rest.length + index,
  }));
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
