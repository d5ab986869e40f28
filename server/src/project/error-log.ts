import { isError, toFileDiagnostic, type FileDiagnostic, type Problem } from '../text/diagnostics';
import type { SourceText } from '../text/source-text';

/** Counts a file's errors, and keeps the first few. */
export class ErrorLog {
  readonly errors: FileDiagnostic[] = [];
  errorCount = 0;

  constructor(
    private readonly file: string,
    private readonly most = 20,
  ) {}

  note(problem: Problem, text: SourceText): void {
    if (isError(problem) && this.errorCount++ < this.most) this.errors.push(toFileDiagnostic(this.file, text, problem));
  }
}
