import type { Span } from './bytes';
import { CODES, type Code, type Severity } from './codes';
import type { Range } from './range';
import type { SourceText } from './source-text';

export interface Related {
  /** Absent for the diagnostic's own file. */
  file?: string;
  range: Range;
  message: string;
}

/** What a reader found, placed by byte offsets. */
export interface Problem extends Span {
  code: Code;
  message: string;
  related?: Span & { message: string };
  /** A related place that may lie in another file. */
  elsewhere?: Related;
  /** What a fix would put in place of the span. */
  suggestion?: string;
  /** Set where the cause lies in the file as a whole. Of the problems with one cause, only the first is shown. */
  cause?: string;
}

/** Lets through the problems of one file that say something new. */
export function firstOfEachCause(): (problem: Problem) => boolean {
  const seen = new Set<string>();
  return ({ cause }) => cause === undefined || seen.size < seen.add(cause).size;
}

/** A problem placed by line and column, as people and editors need it. */
export interface Diagnostic {
  code: Code;
  severity: Severity;
  message: string;
  range: Range;
  related?: Related;
  suggestion?: string;
}

/** A diagnostic that can be shown away from its file. */
export interface FileDiagnostic extends Diagnostic {
  file: string;
  sourceLine: string;
}

export function shiftProblem(problem: Problem, by: number): Problem {
  const shifted = { ...problem, start: problem.start + by, end: problem.end + by };
  if (problem.related)
    shifted.related = { ...problem.related, start: problem.related.start + by, end: problem.related.end + by };
  return shifted;
}

export function toDiagnostic(text: SourceText, problem: Problem): Diagnostic {
  const { code, message, related, elsewhere, suggestion } = problem;
  const diagnostic: Diagnostic = { code, severity: CODES[code].severity, message, range: text.rangeOf(problem) };
  if (related) diagnostic.related = { range: text.rangeOf(related), message: related.message };
  if (elsewhere) diagnostic.related = elsewhere;
  if (suggestion !== undefined) diagnostic.suggestion = suggestion;
  return diagnostic;
}

export function inFile(file: string, text: SourceText, diagnostic: Diagnostic): FileDiagnostic {
  return { ...diagnostic, file, sourceLine: text.lineAround(text.offsetAt(diagnostic.range.start)) };
}

export function toFileDiagnostic(file: string, text: SourceText, problem: Problem): FileDiagnostic {
  return { ...toDiagnostic(text, problem), file, sourceLine: text.lineAround(problem.start) };
}
