import { displayName, displayWidth, type FileDiagnostic } from '../index';

const CONTEXT = 80;

type Remark = Pick<FileDiagnostic, 'file' | 'range' | 'message' | 'sourceLine'> & { severity: string; code: string };

/** Control characters in a user's file must not reach the terminal as commands. */
export function printable(text: string): string {
  return text.replace(/\t/g, ' ').replace(/\p{Cc}/gu, '\ufffd');
}

/** A diagnostic as a compiler prints it: place, message, source line and caret. */
export function formatDiagnostic({ file, range, severity, message, code, sourceLine }: Remark): string {
  const { line, character: start } = range.start;
  const end = Math.min(range.end.line === line ? range.end.character : sourceLine.length, start + 2 * CONTEXT);
  const before = printable((start > CONTEXT ? '…' : '') + sourceLine.slice(Math.max(0, start - CONTEXT), start));
  const marked = printable(sourceLine.slice(start, end));
  const after = printable(sourceLine.slice(end, end + CONTEXT) + (sourceLine.length > end + CONTEXT ? '…' : ''));
  const gutter = String(line + 1).padStart(4);
  return [
    `${displayName(file)}:${line + 1}:${start + 1}: ${severity}: ${printable(message)} [${code}]`,
    `${gutter} | ${before}${marked}${after}`,
    `${' '.repeat(gutter.length)} | ${' '.repeat(displayWidth(before))}${'^'.padEnd(displayWidth(marked), '~')}\n`,
  ].join('\n');
}
