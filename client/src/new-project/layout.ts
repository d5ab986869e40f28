import * as vscode from 'vscode';
import type { Preview } from '../translate/preview';
import type { MainFiles } from './template';

const { executeCommand } = vscode.commands;

/** VS Code numbers these groups down the left column first, so the right one is the third. */
const TWO_COLUMNS = { orientation: 0, groups: [{ size: 0.55, groups: [{}, {}] }, { size: 0.45 }] };

/** Long lines wrap until the file is closed. No setting is changed. */
async function showWrapped(uri: vscode.Uri, viewColumn: vscode.ViewColumn): Promise<vscode.TextEditor> {
  const editor = await vscode.window.showTextDocument(uri, { viewColumn, preview: false });
  if (vscode.workspace.getConfiguration('editor', editor.document).get('wordWrap') === 'off')
    await executeCommand('editor.action.toggleWordWrap');
  return editor;
}

/** Shows the grammar above its examples, and the translation of the first example beside them. */
export async function showProject(preview: Preview, folder: vscode.Uri, files: MainFiles): Promise<void> {
  // With the side bars open, a laptop's screen is too narrow for a rule beside a drawing.
  await executeCommand('workbench.action.closeSidebar');
  await executeCommand('workbench.action.closeAuxiliaryBar');
  await executeCommand('vscode.setEditorLayout', TWO_COLUMNS);
  await showWrapped(vscode.Uri.joinPath(folder, files.grammar), vscode.ViewColumn.One);
  const editor = await showWrapped(vscode.Uri.joinPath(folder, files.examples), vscode.ViewColumn.Two);
  const firstExample = editor.document.positionAt(editor.document.getText().search(/^[^%\s]/m));
  const selection = (editor.selection = new vscode.Selection(firstExample, firstExample));
  await preview.ask('translation', { document: editor.document, selection }, undefined, vscode.ViewColumn.Three);
}
