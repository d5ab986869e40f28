import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { CheckFileResponse } from '../../../server/src/ide/protocol';
import { logging } from '../connection/faults';
import { isGrammarPath } from '../connection/languages';
import { baseName } from '../connection/names';
import { fileOf, isFile, withoutLinks } from '../connection/places';
import { request } from '../connection/requests';
import { linkCodes } from '../manual/code-links';
import { FileWatch } from '../translate/file-watch';

/** VS Code shows a larger file, but gives its text to no extension. */
const SYNCED_BYTES = 50 * 1024 * 1024;

function uriOfTab({ input }: vscode.Tab): vscode.Uri[] {
  return input instanceof vscode.TabInputText && isFile(input.uri) && isGrammarPath(input.uri.path) ? [input.uri] : [];
}

/** Checks, as they are on disk, the grammars that the server cannot have open: the huge and the gzipped. */
export class DiskChecks implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('treeloom.disk');
  /** By URI, for the huge files that have a tab. */
  private readonly watches = new Map<string, FileWatch>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly client: BaseLanguageClient) {
    this.listeners = vscode.Disposable.from(
      this.collection,
      vscode.window.tabGroups.onDidChangeTabs(
        ({ opened, closed }) => opened.length + closed.length > 0 && this.followTabs(),
      ),
      vscode.commands.registerCommand('treeloom.checkOnDisk', (clicked?: vscode.Uri) => this.checkAndTell(clicked)),
    );
    void this.followTabs();
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, ...this.watches.values()).dispose();
  }

  private async followTabs(): Promise<void> {
    const shown = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.flatMap(uriOfTab));
    for (const [key, watch] of this.watches) {
      if (shown.some((uri) => uri.toString() === key)) continue;
      watch.dispose();
      this.watches.delete(key);
      this.collection.delete(vscode.Uri.parse(key));
    }
    for (const uri of shown) {
      const size = await vscode.workspace.fs.stat(uri).then(
        (found) => found.size,
        () => 0,
      );
      const isSynced = vscode.workspace.textDocuments.some((document) => document.uri.toString() === uri.toString());
      if (size <= SYNCED_BYTES || isSynced || this.watches.has(uri.toString())) continue;
      const watch = new FileWatch(() => void this.check(uri));
      watch.watch([fileOf(uri)]);
      this.watches.set(uri.toString(), watch);
      void this.check(uri);
    }
  }

  /** Nothing, if the user cancels. */
  private async check(uri: vscode.Uri): Promise<CheckFileResponse | undefined> {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: withoutLinks(`Checking ${baseName(uri.path)}`),
      cancellable: true,
    };
    const response = await vscode.window.withProgress(options, (_, token) =>
      request(this.client, 'treeloom/checkFile', { textDocument: { uri: uri.toString() } }, token).catch(
        logging(this.client, 'checking a file on disk'),
      ),
    );
    if (response)
      this.collection.set(uri, linkCodes(await this.client.protocol2CodeConverter.asDiagnostics(response.diagnostics)));
    return response;
  }

  private async checkAndTell(clicked: vscode.Uri | undefined): Promise<void> {
    const uri = clicked ?? (await vscode.window.showOpenDialog({ title: 'Check Grammar on Disk' }))?.at(0);
    const response = uri && (await this.check(uri));
    if (!response) return;
    const { rules, diagnostics, notices } = response;
    if (rules === undefined) void vscode.window.showErrorMessage(withoutLinks(notices.at(-1)?.message ?? ''));
    else
      void vscode.window.showInformationMessage(
        `Usable rules: ${rules.toLocaleString('en-US')}. Problems: ${diagnostics.length}.`,
      );
  }
}
