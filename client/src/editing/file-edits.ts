import * as vscode from 'vscode';
import { baseName } from '../connection/names';
import { isServed } from '../connection/served';

// The editor's side of edits that reach into files which the user is not looking at.

function documentsOf(edit: vscode.WorkspaceEdit): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter(({ uri }) => edit.has(uri));
}

/** The server has not seen the unsaved text of a plain text file, so its edit would land in the wrong places. */
export function checkedEdit<Edit extends vscode.WorkspaceEdit | null | undefined>(edit: Edit): Edit {
  const unseen = edit && documentsOf(edit).find((document) => document.isDirty && !isServed(document));
  if (unseen) throw new Error(`Save ${baseName(unseen.fileName)} first, since it would be edited too.`);
  return edit;
}

/** Call before an edit is applied. The function that it gives saves its files, but not those that had unsaved edits. */
export function saverOf(edit: vscode.WorkspaceEdit): () => Promise<void> {
  const unsaved = documentsOf(edit).filter(({ isDirty }) => isDirty);
  return async () => {
    for (const document of documentsOf(edit))
      if (document.isDirty && !unsaved.includes(document)) await document.save();
  };
}
