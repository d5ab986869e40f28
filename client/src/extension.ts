import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { createClient, type ExtensionHost } from './connection/language-client';
import { GRAMMAR_EXTENSIONS } from './connection/languages';
import { notify } from './connection/requests';
import { registerDebugger } from './debug/launch';
import { registerForeignFiles } from './dialects/conversion';
import { DialectStatus } from './dialects/dialect-status';
import { registerEncodings } from './dialects/encodings';
import { DiskChecks } from './editing/disk-checks';
import { registerLearning } from './editing/learning';
import { registerRuleLinks } from './editing/rule-links';
import { registerManual } from './manual/manual';
import { ProjectCommands } from './new-project/commands';
import { SetupPicker } from './setups/setup-picker';
import { SetupStatus } from './setups/status-bar';
import { registerTests } from './testing/controller';
import { registerPanelCommands } from './translate/commands';
import { onAnyEvent } from './translate/file-watch';
import { Preview } from './translate/preview';

/** The files whose coming or going can change which grammar serves a document. */
const PROJECT_FILES = `**/{treeloom.json,*${[...GRAMMAR_EXTENSIONS, '.weights', '.gz'].join(',*')}}`;

let running: BaseLanguageClient | undefined;

export async function activateWith(context: vscode.ExtensionContext, host: ExtensionHost): Promise<void> {
  const projectFiles = vscode.workspace.createFileSystemWatcher(PROJECT_FILES);
  const client = (running = createClient(context, host));
  const picker = new SetupPicker(context, client);
  const status = new SetupStatus(client, picker);
  const preview = new Preview(context.extensionUri, client, picker);
  const dialect = new DialectStatus(context, client, () => preview.refreshSoon());
  const setupsChanged = (): void => {
    void dialect.update();
    void status.update();
    preview.refreshSoon();
  };
  // The next turn, so that the server hears of the change first.
  const followConfig = ({ uri }: vscode.TextDocument): unknown =>
    uri.path.endsWith('/treeloom.json') && setTimeout(setupsChanged);

  context.subscriptions.push(
    projectFiles,
    status,
    preview,
    dialect,
    registerEncodings(client),
    registerForeignFiles(client),
    registerLearning(client),
    registerManual(context.extensionUri),
    new ProjectCommands(context, client, preview),
    registerRuleLinks(client),
    onAnyEvent(projectFiles, setupsChanged),
    vscode.workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && followConfig(document),
    ),
    vscode.workspace.onDidCloseTextDocument(followConfig),
    picker.onDidChoose(setupsChanged),
    vscode.workspace.onDidGrantWorkspaceTrust(() => notify(client, 'treeloom/didGrantTrust').then(setupsChanged)),
    vscode.window.onDidChangeActiveTextEditor(() => status.update()),
    vscode.workspace.onDidOpenTextDocument(
      (document) => document === vscode.window.activeTextEditor?.document && status.update(),
    ),
    registerPanelCommands(preview, picker),
    registerDebugger(client, picker, preview),
  );

  await client.start();
  context.subscriptions.push(registerTests(client, picker), new DiskChecks(client));
  await vscode.commands.executeCommand('setContext', 'treeloom.active', true);
  await Promise.all([status.update(), dialect.update()]);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
