import type { Span } from './bytes';
import type { Range, SourceText } from './source-text';

export type Severity = 'error' | 'warning' | 'info' | 'hint';

/**
 * Codes are a public contract: add to them, never rename. An error takes its rule or tree out of use.
 * A check of the whole grammar has its code in its row of `analysis/checks/table.ts`.
 */
export const severities = {
  'unclosed-bracket': 'error',
  'extra-bracket': 'error',
  'empty-node': 'error',
  'missing-label': 'error',
  'stray-text': 'error',
  'failed-parse': 'warning',
  'foreign-format': 'error',
  'skipped-text': 'warning',
  'untagged-word': 'warning',
  'missing-arrow': 'error',
  'extra-arrow': 'error',
  'missing-field': 'error',
  'empty-source': 'error',
  'bad-quote': 'error',
  'unquoted-bracket': 'error',
  'unbound-variable': 'error',
  'unused-variable': 'error',
  'repeated-variable': 'error',
  'missing-link': 'error',
  'label-mismatch': 'error',
  'joined-nonterminals': 'error',
  'bad-feature': 'error',
  'bad-number': 'error',
  'bad-probability': 'error',
  'ignored-feature': 'warning',
  'duplicate-rule': 'warning',
  'unary-cycle': 'warning',
  'rule-too-long': 'error',
  'input-too-long': 'error',
  'not-portable': 'warning',
  'stray-expectation': 'error',
  'repeated-expectation': 'error',
  'bad-alignment': 'error',
  'unused-weight': 'warning',
  'unmatched-inputs': 'warning',
  'look-alike': 'warning',
  'trailing-comment': 'warning',
  'capital-variable': 'warning',
  'label-as-word': 'warning',
  'stray-weight': 'warning',
  'stray-mark': 'warning',
  'stray-quote': 'warning',
  'nonterminal-in-word': 'warning',
  'links-from-one': 'warning',
  'duplicate-ngram': 'warning',
  'mistyped-mark': 'warning',
  'undefined-goal': 'warning',
  'unknown-code': 'warning',
  'no-translation': 'warning',
  'wrong-translation': 'warning',
  'not-derivable': 'warning',
  'forbidden-translation': 'warning',
  'bad-weight': 'error',
  'duplicate-weight': 'warning',
  'bad-encoding': 'error',
  'bad-config': 'error',
  'bad-model': 'error',
  'bad-forest': 'error',
  'bad-transformation': 'error',
  'words-differ': 'error',
  'not-extractable': 'hint',
  'missing-file': 'error',
  'untrusted-path': 'error',
  'broken-setup': 'error',
  'wrong-encoding': 'error',
  'too-many-problems': 'info',
} as const satisfies Record<string, Severity>;

export type Code = keyof typeof severities;

/** The severities that a user has chosen. An error's cannot be changed, since it takes its line out of use. */
export type CheckLevels = Partial<Record<string, Severity | 'off'>>;

export const CHECK_LEVELS = ['error', 'warning', 'info', 'hint', 'off'] as const;

export interface Related {
  /** Absent for the diagnostic's own file. */
  file?: string;
  range: Range;
  message: string;
}

/** What a reader found, placed by byte offsets. */
export interface Problem<OwnCode extends string = Code> extends Span {
  code: OwnCode;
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
  code: string;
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

/** By its code, whatever severity the user has chosen to show it with. */
export function isError({ code }: { code: string }): boolean {
  return severities[code as Code] === 'error';
}

export function shiftProblem(problem: Problem, by: number): Problem {
  const shifted = { ...problem, start: problem.start + by, end: problem.end + by };
  if (problem.related)
    shifted.related = { ...problem.related, start: problem.related.start + by, end: problem.related.end + by };
  return shifted;
}

export function withSeverity(text: SourceText, problem: Problem<string>, severity: Severity): Diagnostic {
  const { code, message, related, elsewhere, suggestion } = problem;
  const diagnostic: Diagnostic = { code, severity, message, range: text.rangeOf(problem) };
  if (related) diagnostic.related = { range: text.rangeOf(related), message: related.message };
  if (elsewhere) diagnostic.related = elsewhere;
  if (suggestion !== undefined) diagnostic.suggestion = suggestion;
  return diagnostic;
}

export function toDiagnostic(text: SourceText, problem: Problem): Diagnostic {
  return withSeverity(text, problem, severities[problem.code]);
}

export function inFile(file: string, text: SourceText, diagnostic: Diagnostic): FileDiagnostic {
  return { ...diagnostic, file, sourceLine: text.lineAround(text.offsetAt(diagnostic.range.start)) };
}

export function toFileDiagnostic(file: string, text: SourceText, problem: Problem): FileDiagnostic {
  return { ...toDiagnostic(text, problem), file, sourceLine: text.lineAround(problem.start) };
}
