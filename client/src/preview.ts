import { basename } from 'node:path';
import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError, type LanguageClient } from 'vscode-languageclient/node';
import { TRANSLATE, type TranslateParams, type TranslateResponse } from '../../server/src/lsp/protocol';
import { FileWatch } from './file-watch';
import { isServed } from './language-client';
import { Panel } from './panel';
import type { FromPanel, PanelState } from './panel-messages';
import { fromRange, reveal, toRange } from './places';
import { openRule } from './rule-links';
import type { SetupPicker } from './setup-picker';
import { TrackedRange } from './tracked-range';

/** Translate Selection: keeps one selection's translation in the panel, true to every edit. */
export class Preview implements vscode.Disposable {
  private panel: Panel | undefined;
  private input: TrackedRange | undefined;
  private state: PanelState = { selection: 0, inputName: '', status: 'done' };
  private request: vscode.CancellationTokenSource | undefined;
  private refreshTimer: NodeJS.Timeout | undefined;
  private readonly sources = new FileWatch(() => this.refreshSoon());
  private readonly edits = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.contentChanges.length > 0 && this.input?.follow(event)) this.refreshSoon();
  });

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly client: LanguageClient,
    private readonly picker: SetupPicker,
  ) {}

  /** The document whose translation is shown. */
  get inputUri(): vscode.Uri | undefined {
    return this.input?.uri;
  }

  async translate(document: vscode.TextDocument, range: vscode.Range): Promise<TranslateResponse | undefined> {
    const { setup } = await this.picker.setupOf(document.uri);
    if (!setup && !(await this.picker.choose(document.uri))) return undefined;
    this.input = new TrackedRange(document, range);
    this.state = { selection: this.state.selection + 1, inputName: basename(document.uri.path), status: 'working' };
    if (this.panel) this.panel.reveal();
    else
      this.panel = new Panel(
        this.extensionUri,
        (message) => void this.handle(message),
        () => this.closed(),
      );
    this.sources.watch(setup?.files ?? []);
    return this.refresh();
  }

  /** Waits for the next turn only, so that the edit reaches the server first. */
  refreshSoon(): void {
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => void this.refresh());
  }

  dispose(): void {
    vscode.Disposable.from(this.sources, this.edits).dispose();
    this.panel?.dispose();
  }

  private async refresh(): Promise<TranslateResponse | undefined> {
    const { input } = this;
    if (!input) return undefined;
    this.request?.cancel();
    const request = (this.request = new vscode.CancellationTokenSource());
    this.show({ status: 'working' });
    const response = await this.ask(input, request.token);
    if (request !== this.request) return undefined;
    if (response?.setup) this.sources.watch(response.setup.files);
    this.show(response ? { status: 'done', response } : { status: 'cancelled' });
    return response;
  }

  /** Answers nothing if the request was cancelled. */
  private async ask(input: TrackedRange, token: vscode.CancellationToken): Promise<TranslateResponse | undefined> {
    try {
      const document = await vscode.workspace.openTextDocument(input.uri);
      const params: TranslateParams = {
        textDocument: { uri: input.uri.toString() },
        range: fromRange(input.rangeIn(document)),
        text: isServed(document) ? undefined : document.getText(),
      };
      return await this.client.sendRequest<TranslateResponse>(TRANSLATE, params, token);
    } catch (error) {
      if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled) return undefined;
      return {
        results: [],
        notices: [{ severity: 'error', message: error instanceof Error ? error.message : String(error) }],
      };
    }
  }

  private show(change: Partial<PanelState>): void {
    this.state = { ...this.state, ...change };
    this.panel?.show(this.state);
  }

  private async handle(message: FromPanel): Promise<void> {
    if (!this.input) return;
    if (message.type === 'cancel') this.request?.cancel();
    else if (message.type === 'retry') await this.refresh();
    else if (message.type === 'choose-grammar') await this.picker.choose(this.input.uri);
    else if (message.type === 'open-rule') await openRule(message.file, message.line);
    else if (message.type === 'reveal-input') await reveal(this.input.uri, toRange(message.range));
  }

  private closed(): void {
    this.request?.cancel();
    this.panel = this.input = this.request = undefined;
    this.sources.watch([]);
  }
}
