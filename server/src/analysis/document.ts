import { toDiagnostic, type Diagnostic, type Problem } from '../text/diagnostics';
import { limits } from '../text/limits';
import type { Edit, Range, SourceText } from '../text/source-text';
import { plural } from '../text/wording';

/** A text and what is known about it, kept true under edits. This class by itself is plain text, with no checks. */
export class Document {
  constructor(readonly text: SourceText) {}

  edit(range: Range, replacement: string): void {
    const edit = this.text.replace(range, replacement);
    this.edited?.(edit);
  }

  /** In order of position. Past the limit, errors are kept before warnings. */
  diagnostics(): Diagnostic[] {
    const all = this.problems()
      .sort((a, b) => a.start - b.start)
      .map((problem) => toDiagnostic(this.text, problem));
    const most = limits.diagnosticsPerFile;
    if (all.length <= most) return all;

    const isError = (diagnostic: Diagnostic): number => Number(diagnostic.severity === 'error');
    const ranked = all.toSorted((a, b) => isError(b) - isError(a));
    const shown = new Set(ranked.slice(0, most));
    const message = `${plural(all.length - most, 'more problem')} from here on ${all.length - most === 1 ? 'is' : 'are'} not shown.`;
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
