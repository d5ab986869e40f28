import { firstOfEachCause, toDiagnostic, type CheckLevels, type Diagnostic, type Problem } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { Edit, Range, SourceText } from '../base/source-text';
import { asConfigured } from '../validation/levels';

/** A text and what is known about it, kept true under edits. This class by itself is plain text, with no checks. */
export class Document {
  constructor(readonly text: SourceText) {}

  edit(range: Range, replacement: string): void {
    const edit = this.text.replace(range, replacement);
    this.edited?.(edit);
  }

  /** Its own problems and `more`, in order of position. Past the limit, errors are kept before warnings. */
  diagnostics(more: Diagnostic[] = [], levels: CheckLevels = {}): Diagnostic[] {
    // Positions are found fastest in order.
    const own = this.problems()
      .toSorted((a, b) => a.start - b.start)
      .filter(firstOfEachCause())
      .map((problem) => toDiagnostic(this.text, problem));
    const all = [...own, ...more]
      .sort(({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character)
      .flatMap((diagnostic) => asConfigured(diagnostic, this.text, levels) ?? []);
    const most = limits.diagnosticsPerFile;
    if (all.length <= most) return all;

    const isError = (diagnostic: Diagnostic): number => Number(diagnostic.severity === 'error');
    const ranked = all.toSorted((a, b) => isError(b) - isError(a));
    const shown = new Set(ranked.slice(0, most));
    const message = 'More problems from here on are not shown.';
    return [
      ...all.filter((diagnostic) => shown.has(diagnostic)),
      { code: 'too-many-problems', severity: 'info', message, range: ranked[most].range },
    ];
  }

  protected edited?(edit: Edit): void;

  protected problems(): Problem[] {
    return [];
  }
}
