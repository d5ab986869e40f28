import type * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { activateWith } from '../extension';

// The extension's entry on the desktop, where the server is a process.

export { deactivate } from '../extension';

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  return activateWith(context, {
    hasDisk: true,
    clientFor: (options) => new LanguageClient('treeloom', 'Treeloom', server, options),
  });
}
