import type { Problem } from '../base/diagnostics';
import type { Range } from '../base/range';
import type { Edit, SourceText } from '../base/source-text';

/** A text and what is known about it, kept true under edits. This class by itself is plain text, with no checks. */
export class Document {
  constructor(readonly text: SourceText) {}

  edit(range: Range, replacement: string): void {
    const edit = this.text.replace(range, replacement);
    this.edited?.(edit);
  }

  /** What reading it has found. `diagnosticsOf` adds the other checks, and sorts them. */
  problems(): Problem[] {
    return [];
  }

  protected edited?(edit: Edit): void;
}
