import * as vscode from 'vscode';

/** A selection that moves with the edits of its document. */
export class TrackedRange {
  constructor(
    readonly uri: vscode.Uri,
    private start: number,
    private end: number,
  ) {}

  static of(document: vscode.TextDocument, range: vscode.Range): TrackedRange {
    return new TrackedRange(document.uri, document.offsetAt(range.start), document.offsetAt(range.end));
  }

  get offsets(): { start: number; end: number } {
    return { start: this.start, end: this.end };
  }

  get isCursor(): boolean {
    return this.start === this.end;
  }

  isIn(document: vscode.TextDocument): boolean {
    return document.uri.toString() === this.uri.toString();
  }

  /** Answers whether the event was about this document. */
  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): boolean {
    if (!this.isIn(document)) return false;
    for (const { rangeOffset: from, rangeLength, text } of contentChanges) {
      const to = from + rangeLength;
      const shift = text.length - rangeLength;
      const { isCursor } = this;
      this.start = this.start >= to ? this.start + shift : Math.min(this.start, from);
      if (isCursor) this.end = this.start;
      else if (this.end > from) this.end = Math.max(this.end, to) + shift;
    }
    return true;
  }

  rangeIn(document: vscode.TextDocument): vscode.Range {
    return new vscode.Range(document.positionAt(this.start), document.positionAt(this.end));
  }
}
