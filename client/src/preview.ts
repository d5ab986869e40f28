import { basename } from 'node:path';
import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError, type LanguageClient } from 'vscode-languageclient/node';
import { FileWatch } from './file-watch';
import { InputDiagnostics } from './input-diagnostics';
import { INPUT_LANGUAGES } from './languages';
import { Panel } from './panel';
import type { FromPanel, PanelContent, PanelState } from './panel-messages';
import { reveal, toRange, uriOf } from './places';
import { askAbout, inputStartAt, toggleLink, VIEW_TITLES, type Question } from './questions';
import { addRules, openRule } from './rule-links';
import type { SetupPicker } from './setup-picker';
import { exportSvg } from './svg-export';
import { TrackedRange } from './tracked-range';

/** Keeps the answer to one question in the panel, true to every edit. */
export class Preview implements vscode.Disposable {
  private panel: Panel | undefined;
  private question: Question | undefined;
  private state: PanelState = { selection: 0, inputName: '', status: 'done' };
  private request: vscode.CancellationTokenSource | undefined;
  private refreshTimer: NodeJS.Timeout | undefined;
  private moves = 0;
  private toggles = Promise.resolve();
  private readonly sources = new FileWatch(() => this.refreshSoon());
  private readonly diagnostics = new InputDiagnostics();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => {
      if (event.contentChanges.length > 0 && this.question?.place.follow(event)) this.refreshSoon();
    }),
    vscode.window.onDidChangeTextEditorSelection((event) => void this.followCursor(event)),
  );

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly client: LanguageClient,
    private readonly picker: SetupPicker,
  ) {}

  /** What the panel is about. */
  get subject(): Question | undefined {
    return this.question;
  }

  async ask(
    view: Question['view'],
    { document, selection }: Pick<vscode.TextEditor, 'document' | 'selection'>,
    expect?: string,
  ): Promise<PanelContent | undefined> {
    const { setup } = await this.picker.setupOf(document.uri);
    if (view !== 'trees' && !setup && !(await this.picker.choose(document.uri))) return undefined;
    this.question = { view, place: new TrackedRange(document, selection), expect };
    this.state = { selection: this.state.selection + 1, inputName: basename(document.uri.path), status: 'working' };
    this.panel ??= new Panel(
      this.extensionUri,
      (message) => void this.handle(message),
      () => this.closed(),
    );
    this.panel.reveal(VIEW_TITLES[view]);
    this.sources.watch(setup?.files ?? []);
    return this.refresh();
  }

  /** Waits for the next turn only, so that the edit reaches the server first. What the user cancelled stays so. */
  refreshSoon(): void {
    if (this.state.status === 'cancelled') return;
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => void this.refresh());
  }

  dispose(): void {
    vscode.Disposable.from(this.sources, this.listeners, this.diagnostics).dispose();
    this.panel?.dispose();
  }

  /** A question that was asked at the cursor moves with it to another input of the same file. */
  private async followCursor(event: vscode.TextEditorSelectionChangeEvent): Promise<void> {
    const [{ question }, { document }, { active }] = [this, event.textEditor, event.selections[0]];
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    if ((event.kind !== Keyboard && event.kind !== Mouse) || !question?.place.isIn(document)) return;
    const isFollowed =
      question.view === 'trees' || (question.place.isCursor && INPUT_LANGUAGES.includes(document.languageId));
    if (!isFollowed) return;

    const move = ++this.moves;
    const [before, after] = await Promise.all(
      [question.place.rangeIn(document).start, active].map((at) =>
        inputStartAt(this.client, document, at).catch(() => undefined),
      ),
    );
    if (move !== this.moves || question !== this.question || after === undefined) return;
    if (before?.isEqual(after) && question.place.isCursor) return;
    this.question = { view: question.view, place: new TrackedRange(document, new vscode.Range(active, active)) };
    this.state.selection++;
    this.refreshSoon();
  }

  private async refresh(): Promise<PanelContent | undefined> {
    const { question } = this;
    if (!question) return undefined;
    this.request?.cancel();
    const request = (this.request = new vscode.CancellationTokenSource());
    this.show({ status: 'working' });
    const content = await this.answer(question, request.token);
    if (request !== this.request) return undefined;
    if (content?.setup)
      this.sources.watch([...content.setup.files, ...(content.view === 'rule' ? content.inputFiles : [])]);
    this.diagnostics.show(
      question.place.uri,
      content?.view === 'translation' && !content.isLive ? content.results : [],
    );
    this.show(content ? { status: 'done', content } : { status: 'cancelled' });
    return content;
  }

  /** Nothing, if the request was cancelled. */
  private async answer(question: Question, token: vscode.CancellationToken): Promise<PanelContent | undefined> {
    try {
      return await askAbout(this.client, question, token);
    } catch (error) {
      if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled) return undefined;
      const message = error instanceof Error ? error.message : String(error);
      return { view: 'trees', results: [], notices: [{ severity: 'error', message }] };
    }
  }

  private show(change: Partial<PanelState>): void {
    this.state = { ...this.state, ...change };
    this.panel?.show(this.state);
  }

  private handle(message: FromPanel): unknown {
    const { question } = this;
    if (!question) return undefined;
    const { uri } = question.place;
    switch (message.type) {
      case 'cancel':
        return this.request?.cancel();
      case 'choose-grammar':
        return this.picker.choose(uri);
      case 'open-rule':
        return openRule(message.file, message.line);
      case 'reveal-input':
        return reveal(message.file === undefined ? uri : uriOf(message.file), toRange(message.range));
      case 'add-rule':
        return addRules(this.client, message.skeleton);
      case 'toggle-link':
        // One at a time, since each is worked out from the text that the last one left.
        return (this.toggles = this.toggles
          .then(() => toggleLink(this.client, question, message.link))
          .catch(() => undefined));
      case 'export':
        return exportSvg(uri, message.svg);
      case 'expect':
        question.expect = message.text.trim() || undefined;
        return this.refresh();
      default:
        return this.refresh();
    }
  }

  private closed(): void {
    this.request?.cancel();
    this.panel = this.question = this.request = undefined;
    this.sources.watch([]);
    this.diagnostics.clear();
  }
}
