import * as vscode from 'vscode';

type Moves = vscode.FileRenameEvent['files'];

interface TextChange {
  document: vscode.Uri;
  from: string;
  to: string;
}

/** VS Code undoes the text of an open file itself, just after it has moved the other file back. */
const UNDO_MS = 200;

function keyOf(moves: Moves): string {
  return JSON.stringify(moves.map(({ oldUri, newUri }) => `${String(oldUri)} ${String(newUri)}`).sort());
}

/** Does nothing to a file that the user has changed since. */
async function repeat({ document: uri, from, to }: TextChange): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  if (document.getText() === from) {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(uri, new vscode.Range(document.positionAt(0), document.positionAt(from.length)), to);
    await vscode.workspace.applyEdit(edit);
  }
  if (document.getText() === to) await document.save();
}

/**
 * Saves the `treeloom.json` that has followed a file to its new name, since the old name is wrong on disk at once.
 * VS Code asks no server before it undoes or redoes a rename, so the texts are kept for that.
 */
export class FileRenames implements vscode.Disposable {
  private pending: { key: string; texts: Map<vscode.TextDocument, string> } | undefined;
  private readonly known = new Map<string, TextChange[]>();
  private readonly listener: vscode.Disposable;

  constructor(onError: (error: unknown) => void) {
    this.listener = vscode.workspace.onDidRenameFiles(({ files }) => this.renamed(files).catch(onError));
  }

  /** Call before the edit is applied. Files with unsaved edits are left to the user. */
  async expect(moves: Moves, edit: vscode.WorkspaceEdit | null | undefined): Promise<void> {
    const documents = await Promise.all((edit?.entries() ?? []).map(([uri]) => vscode.workspace.openTextDocument(uri)));
    const saved = documents.filter(({ isDirty }) => !isDirty);
    this.pending = { key: keyOf(moves), texts: new Map(saved.map((document) => [document, document.getText()])) };
  }

  dispose(): void {
    this.listener.dispose();
  }

  private async renamed(moves: Moves): Promise<void> {
    const [key, { pending }] = [keyOf(moves), this];
    if (pending?.key !== key) {
      await new Promise((resolve) => setTimeout(resolve, UNDO_MS));
      for (const change of this.known.get(key) ?? []) await repeat(change);
      return;
    }
    this.pending = undefined;
    // A file that has moved too is another document by now.
    const edited = [...pending.texts].filter(([{ isDirty, isClosed }]) => isDirty && !isClosed);
    const changes = edited.map(([document, from]) => ({ document: document.uri, from, to: document.getText() }));
    const undoing = keyOf(moves.map(({ oldUri, newUri }) => ({ oldUri: newUri, newUri: oldUri })));
    this.known.set(key, changes);
    this.known.set(
      undoing,
      changes.map(({ document, from, to }) => ({ document, from: to, to: from })),
    );
    for (const [document] of edited) await document.save();
  }
}
