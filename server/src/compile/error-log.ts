import { isError } from '../base/codes';
import { firstOfEachCause, toFileDiagnostic, type FileDiagnostic, type Problem } from '../base/diagnostics';
import type { SourceText } from '../base/source-text';

/** Counts a file's errors, and keeps the first few. Its warnings are kept apart. */
export class ErrorLog {
  readonly errors: FileDiagnostic[] = [];
  readonly warnings: FileDiagnostic[] = [];
  errorCount = 0;
  private readonly isNew = firstOfEachCause();

  constructor(
    private readonly file: string,
    private readonly most = 20,
  ) {}

  note(problem: Problem, text: SourceText): void {
    if (!this.isNew(problem)) return;
    const kept = isError(problem) ? this.errors : this.warnings;
    this.errorCount += Number(isError(problem));
    if (kept.length < this.most) kept.push(toFileDiagnostic(this.file, text, problem));
  }
}
