import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { onAnyEvent } from './file-watch';
import { createClient } from './language-client';
import { Preview } from './preview';
import { registerRuleLinks } from './rule-links';
import { CHOOSE_COMMAND, SetupPicker } from './setup-picker';
import { SetupStatus } from './status-bar';

/** The files whose coming or going can change which grammar serves a document. */
const PROJECT_FILES = '**/{treeloom.json,*.xrs,*.scfg,*.travatar,*.cdec,*.weights,*.gz}';

let running: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const projectFiles = vscode.workspace.createFileSystemWatcher(PROJECT_FILES);
  const client = (running = createClient(context, projectFiles));
  const picker = new SetupPicker(context, client);
  const status = new SetupStatus(picker);
  const preview = new Preview(context.extensionUri, client, picker);
  const setupsChanged = (): void => {
    void status.update();
    preview.refreshSoon();
  };

  context.subscriptions.push(
    projectFiles,
    status,
    preview,
    registerRuleLinks(client),
    onAnyEvent(projectFiles, setupsChanged),
    picker.onDidChoose(setupsChanged),
    vscode.window.onDidChangeActiveTextEditor(() => status.update()),
    vscode.workspace.onDidOpenTextDocument(
      (document) => document === vscode.window.activeTextEditor?.document && status.update(),
    ),
    vscode.commands.registerCommand('treeloom.translateSelection', () => {
      const editor = vscode.window.activeTextEditor;
      if (editor) return preview.translate(editor.document, editor.selection);
      return void vscode.window.showInformationMessage('Open a file and select a tree or a sentence to translate.');
    }),
    vscode.commands.registerCommand(CHOOSE_COMMAND, () => {
      const uri = vscode.window.activeTextEditor?.document.uri ?? preview.inputUri;
      return uri
        ? picker.choose(uri)
        : void vscode.window.showInformationMessage('Open the file to choose a grammar for.');
    }),
  );

  await client.start();
  await vscode.commands.executeCommand('setContext', 'treeloom.active', true);
  await status.update();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
