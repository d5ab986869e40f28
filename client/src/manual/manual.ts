import * as vscode from 'vscode';

export const OPEN_MANUAL_COMMAND = 'treeloom.openManual';

/** `page` is a file of docs/ without its extension, and `heading` is an anchor in it. */
async function openManual(extensionUri: vscode.Uri, page = 'index', heading = ''): Promise<void> {
  const uri = vscode.Uri.joinPath(extensionUri, 'docs', `${page}.md`);
  // The text that the user is asking about stays in view. A preview opens beside whatever is active, so that must be it.
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find((each) => each?.viewColumn);
  if (editor) await vscode.window.showTextDocument(editor.document, editor.viewColumn);
  const command = editor ? 'markdown.showPreviewToSide' : 'markdown.showPreview';
  // The preview may run in another extension host, so only trying tells whether it is there.
  await vscode.commands
    .executeCommand(command, uri.with({ fragment: heading }))
    .then(undefined, () => openAsText(uri, heading));
}

/** For a user who has disabled VS Code's Markdown preview. */
async function openAsText(uri: vscode.Uri, heading: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const start = document.positionAt(document.getText().indexOf(`# ${heading}`));
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(start, start) });
}

export function registerManual(extensionUri: vscode.Uri): vscode.Disposable {
  return vscode.commands.registerCommand(OPEN_MANUAL_COMMAND, (page?: string, heading?: string) =>
    openManual(extensionUri, page, heading),
  );
}
