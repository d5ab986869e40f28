import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { baseName } from '../connection/names';
import { fileOf, fileSchemes, isFile, toRange, uriOf } from '../connection/places';
import { addExample } from '../editing/add-example';
import { addRules, applyFix, openRule } from '../editing/rule-links';
import type { SetupPicker } from '../setups/setup-picker';
import { CursorFollower } from './cursor-follower';
import { FileWatch } from './file-watch';
import { InputDiagnostics } from './input-diagnostics';
import { Panel, PANEL_TYPE } from './panel';
import { columnBesideEditor, columnBesideRules } from './panel-column';
import type { FromPanel, PanelContent, PanelState, Range, Step, Tab } from './panel-messages';
import {
  filesBehind,
  queryAt,
  restoreQuery,
  runQuery,
  saveQuery,
  toggleLink,
  VIEW_TITLES,
  type PanelQuery,
} from './panel-query';
import { savedQueryIn } from './saved-query';
import { exportSvg } from './svg-export';
import { fixedText } from './typed-sentence';

/** Keeps the answer to one query in the panel, true to every edit. */
export class Preview implements vscode.Disposable {
  private panel: Panel | undefined;
  private query: PanelQuery | undefined;
  private status: PanelState['status'] = 'done';
  /** The latest answer, and the query that it is to. */
  private answered: { query: PanelQuery; content: PanelContent } | undefined;
  /** By the id of a debug session: its input, and the rule that it has stopped at. */
  private readonly debugged = new Map<string, { query: PanelQuery; step?: Step }>();
  private request: vscode.CancellationTokenSource | undefined;
  private refreshTimer: NodeJS.Timeout | undefined;
  /** The box keeps its sentence while other views are shown. */
  private typed = '';
  private edits = Promise.resolve();
  private readonly sources = new FileWatch(() => this.refreshSoon());
  private readonly diagnostics = new InputDiagnostics();
  private readonly cursor: CursorFollower;
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: (panel, state: unknown) => Promise.resolve(this.restore(panel, state)),
    }),
  );

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly client: BaseLanguageClient,
    private readonly picker: SetupPicker,
  ) {
    this.cursor = new CursorFollower(client, picker, {
      query: () => this.query,
      ranges: () => this.answeredRanges(),
      moveTo: (query) => this.moveTo(query),
    });
  }

  /** What the panel is about. */
  get subject(): PanelQuery | undefined {
    return this.query;
  }

  /** The panel opens in `column`, or moves there. By default it takes the column beside the active editor. */
  async ask(
    view: PanelQuery['view'],
    { document, selection }: Pick<vscode.TextEditor, 'document' | 'selection'>,
    expect?: string,
    column?: vscode.ViewColumn,
  ): Promise<PanelContent | undefined> {
    const { setup } = await this.picker.setupOf(document.uri);
    if (view !== 'trees' && !setup && !(await this.picker.choose(document.uri))) return undefined;
    await this.open(queryAt(view, document, selection, expect), column);
    this.sources.watch(setup?.files ?? []);
    return this.refresh();
  }

  /** Shows one of the views of the whole grammar that serves a document. */
  async showTab(tab: Tab, document: vscode.TextDocument, typed = this.typed): Promise<PanelContent | undefined> {
    if (!(await this.picker.setupOf(document.uri)).setup && !(await this.picker.choose(document.uri))) return undefined;
    await this.open({ ...queryAt(tab, document, new vscode.Range(0, 0, 0, 0)), typed: (this.typed = typed) });
    if (tab === 'sentence') this.panel?.focus();
    return this.refresh();
  }

  /** Shows the input of a debug session. */
  async startSteps(session: string, document: vscode.TextDocument, range: vscode.Range): Promise<void> {
    const query = queryAt('translation', document, range);
    this.debugged.set(session, { query });
    // VS Code opens each rule in the active column, where it would cover the panel.
    if (this.panel?.isActive) await this.cursor.reveal(document.uri, range);
    await this.open(query, this.panel?.isVisible ? undefined : await columnBesideRules());
    this.moveTo(query);
  }

  /** Comes back to the session's input if the panel has left it. A panel that the user has closed stays so. */
  showStep(session: string, step: Step): void {
    const debugged = this.debugged.get(session);
    if (!debugged) return;
    debugged.step = step;
    if (this.query === debugged.query) this.show();
    else if (this.panel) this.moveTo(debugged.query);
  }

  endSteps(session: string): void {
    if (this.debugged.delete(session)) this.show();
  }

  /** Waits for the next turn only, so that the edit reaches the server first. What the user cancelled stays so. */
  refreshSoon(): void {
    if (this.status === 'cancelled') return;
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => {
      this.refresh().catch((error: unknown) => this.client.error('The panel was not refreshed.', error, 'force'));
    });
  }

  dispose(): void {
    clearTimeout(this.refreshTimer);
    this.panel?.dispose();
    vscode.Disposable.from(this.sources, this.listeners, this.diagnostics, this.cursor).dispose();
  }

  private async open(query: PanelQuery, wanted?: vscode.ViewColumn): Promise<void> {
    const [title, beside] = [VIEW_TITLES[query.view], await columnBesideEditor()];
    // VS Code's own "beside" would add a third column.
    const column = wanted === vscode.ViewColumn.Beside ? beside : wanted;
    const place = { viewColumn: column ?? beside, preserveFocus: true };
    if (this.panel) this.panel.reveal(title, beside, column);
    else this.adopt(vscode.window.createWebviewPanel(PANEL_TYPE, title, place));
    this.query = query;
    this.answered = undefined;
    this.cursor.asked(query);
  }

  private restore(panel: vscode.WebviewPanel, state: unknown): void {
    const saved = savedQueryIn(state, fileSchemes());
    // A panel in a background tab is restored when it is first shown, and by then there may be another.
    if (!saved || this.panel) return void panel.dispose();
    const query = restoreQuery(saved);
    this.typed = query.typed ?? '';
    this.adopt(panel);
    this.cursor.asked(query);
    this.moveTo(query);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const onMessage = (message: FromPanel): void =>
      void this.handle(message).catch((error: unknown) =>
        this.client.error(`The panel's action "${message.type}" failed.`, error, 'force'),
      );
    this.panel = new Panel(panel, this.extensionUri, onMessage, () => this.closed());
  }

  private moveTo(query: PanelQuery): void {
    this.query = query;
    this.status = 'working';
    this.refreshSoon();
  }

  private edited(event: vscode.TextDocumentChangeEvent): void {
    if (event.contentChanges.length === 0) return;
    for (const { query } of this.debugged.values()) if (query !== this.query) query.place.follow(event);
    if (this.query?.place.follow(event)) this.refreshSoon();
  }

  private answeredRanges(): Range[] {
    const { query, content } = this.answered ?? {};
    const isCurrent = query === this.query && this.status === 'done';
    return isCurrent && content?.view === 'translation' ? content.results.map(({ range }) => range) : [];
  }

  private async refresh(): Promise<PanelContent | undefined> {
    const { query } = this;
    if (!query) return undefined;
    this.request?.cancel();
    const request = (this.request = new vscode.CancellationTokenSource());
    this.status = 'working';
    this.show();
    const content = await runQuery(this.client, query, request.token, (early) => {
      if (request !== this.request || query !== this.query) return;
      this.answered = { query, content: early };
      this.show();
    });
    if (request !== this.request || query !== this.query) return undefined;
    const { uri } = query.place;
    // With no setup, the input's own file may have gone, and may come back.
    if (content && !content.setup) this.sources.watch(isFile(uri) ? [fileOf(uri)] : []);
    if (content?.setup) this.sources.watch(filesBehind(content));
    this.diagnostics.show(uri, content?.view === 'translation' && !content.isLive ? content.results : []);
    this.status = content ? 'done' : 'cancelled';
    if (content) this.answered = { query, content };
    this.show();
    return content;
  }

  /** An answer is sent with its own query, so that it keeps its folds and its step until the next one is there. */
  private show(): void {
    const query = this.answered?.query ?? this.query;
    if (!query) return;
    this.panel?.show({
      query: saveQuery(query),
      inputName: baseName(query.place.uri.path),
      status: this.status,
      content: this.answered?.content,
      step: [...this.debugged.values()].findLast(
        (debugged) => String(debugged.query.place.uri) === String(query.place.uri),
      )?.step,
    });
  }

  private async handle(message: FromPanel): Promise<unknown> {
    const { query } = this;
    if (!query) return undefined;
    const { uri } = query.place;
    switch (message.type) {
      case 'error':
        return this.client.error('The panel met an error.', message.detail, false);
      case 'cancel':
        return this.request?.cancel();
      case 'choose-grammar':
        return this.picker.choose(uri);
      case 'open-rule':
        return openRule(message.file, message.line);
      case 'reveal-input':
        if (query.view === 'sentence') return undefined;
        return this.cursor.reveal(message.file === undefined ? uri : uriOf(message.file), toRange(message.range));
      case 'add-rule':
        return addRules(this.client, message.skeleton);
      case 'apply-fix':
        if (query.view === 'sentence' && message.fix.edits.every(({ file }) => file === undefined))
          return this.showTab(
            'sentence',
            await vscode.workspace.openTextDocument(uri),
            fixedText(this.typed, message.fix),
          );
        return applyFix(this.client, uri, message.fix);
      case 'tab':
        return this.showTab(message.tab, await vscode.workspace.openTextDocument(uri));
      case 'type':
        this.typed = message.typed;
        Object.assign(query, { typed: message.typed, isEntered: message.isEntered, expect: undefined });
        return this.refresh();
      case 'more-samples':
        query.seed = (query.seed ?? 1) + 1;
        return this.refresh();
      case 'add-example':
        return this.inTurn(() => addExample(this.client, uri, message.example).then(() => this.refreshSoon()));
      case 'toggle-link':
        return this.inTurn(() => toggleLink(this.client, query, message.link));
      case 'export':
        return exportSvg(this.client, uri, message.svg);
      case 'expect':
        query.expect = message.text.trim() || undefined;
        return this.refresh();
      default:
        return this.refresh();
    }
  }

  /** Edits are made one at a time, since each is worked out from the text that the last one left. */
  private inTurn(edit: () => Promise<void>): Promise<void> {
    const done = this.edits.then(edit);
    this.edits = done.catch(() => undefined);
    return done;
  }

  private closed(): void {
    this.request?.cancel();
    this.panel = this.query = this.answered = this.request = undefined;
    this.sources.watch([]);
    this.diagnostics.clear();
  }
}
