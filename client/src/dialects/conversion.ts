import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { ConvertParams, Notice } from '../../../server/src/ide/protocol';
import { baseName } from '../connection/names';
import { uriOf, withoutLinks } from '../connection/places';
import { request } from '../connection/requests';
import { editorCommand } from '../translate/commands';
import { dialectItems, dialectOf, OPEN_A_GRAMMAR } from './dialect-status';

// Converting grammars and importing decoders' configurations. Each result opens unsaved, for the user to keep or not.

const CONFIG_NAMES = /\.(ini|config)$/;

function show(notices: Notice[]): void {
  const text = withoutLinks(
    notices.map(({ message, line }) => (line === undefined ? message : `Line ${line}: ${message}`)).join(' '),
  );
  if (notices.some(({ severity }) => severity === 'error')) void vscode.window.showErrorMessage(text);
  else if (notices.length > 0) void vscode.window.showWarningMessage(text);
}

async function convert(client: BaseLanguageClient, { uri }: vscode.TextDocument): Promise<void> {
  const to = (await vscode.window.showQuickPick(dialectItems(client), { title: `Convert ${baseName(uri.path)} To` }))
    ?.dialect;
  if (!to) return;
  const params: ConvertParams = { textDocument: { uri: uri.toString() }, to };
  const { text, notices } = await request(client, 'treeloom/convert', params);
  show(notices);
  if (!text) return;
  const language = (await dialectOf(client, uri))?.hasTrees === false ? 'scfg' : 'xrs';
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: text, language }));
}

async function importConfig(client: BaseLanguageClient, clicked: vscode.Uri | undefined): Promise<void> {
  const active = vscode.window.activeTextEditor?.document.uri;
  const uri =
    clicked ??
    (active && CONFIG_NAMES.test(active.path)
      ? active
      : (await vscode.window.showOpenDialog({ title: 'Import Decoder Configuration' }))?.at(0));
  if (!uri) return;
  const { file, text, notices } = await request(client, 'treeloom/importConfig', {
    textDocument: { uri: uri.toString() },
  });
  show(notices);
  if (text === undefined) return;
  const edit = new vscode.WorkspaceEdit();
  edit.createFile(uriOf(file), { ignoreIfExists: true });
  await vscode.workspace.applyEdit(edit);
  const editor = await vscode.window.showTextDocument(uriOf(file));
  await editor.edit((builder) => builder.replace(new vscode.Range(0, 0, editor.document.lineCount, 0), text));
}

export function registerForeignFiles(client: BaseLanguageClient): vscode.Disposable {
  return vscode.Disposable.from(
    editorCommand('treeloom.convert', OPEN_A_GRAMMAR, ({ document }) => convert(client, document)),
    vscode.commands.registerCommand('treeloom.importConfig', (clicked?: vscode.Uri) => importConfig(client, clicked)),
  );
}
