import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { Range } from '../../../server/src/ide/protocol';
import { INPUT_LANGUAGES } from '../connection/languages';
import { reveal, toRange } from '../connection/places';
import { request } from '../connection/requests';
import type { SetupPicker } from '../setups/setup-picker';
import { TABS } from './panel-messages';
import { queryAt, selectionParams, type PanelQuery } from './panel-query';

interface Followed {
  query(): PanelQuery | undefined;
  /** Of the inputs that answer the query, once it has been answered. */
  ranges(): Range[];
  moveTo(query: PanelQuery): void;
}

function holdsLine({ start, end }: Range, line: number): boolean {
  return start.line <= line && line <= end.line;
}

/** Moves the panel's query to the input under the cursor, however the cursor got there. */
export class CursorFollower implements vscode.Disposable {
  /** Most plain text is not input, so a file of it is followed only once it has been asked about. */
  private readonly askedFiles = new Set<string>();
  /** The selection that the panel itself has made. */
  private revealed: vscode.Location | undefined;
  private isRevealing = false;
  private isBusy = false;
  private hasMoved = false;
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(
      ({ textEditor }) => textEditor === vscode.window.activeTextEditor && void this.moved(),
    ),
    vscode.window.onDidChangeActiveTextEditor(() => void this.moved()),
  );

  constructor(
    private readonly client: BaseLanguageClient,
    private readonly picker: SetupPicker,
    private readonly followed: Followed,
  ) {}

  /** A query has been asked on purpose, which outranks any move that is still to be followed. */
  asked({ place }: PanelQuery): void {
    this.askedFiles.add(place.uri.toString());
    this.hasMoved = false;
  }

  /** Selects a range without following it. */
  async reveal(uri: vscode.Uri, range: vscode.Range): Promise<void> {
    this.revealed = new vscode.Location(uri, range);
    this.isRevealing = true;
    try {
      await reveal(uri, range);
    } finally {
      this.isRevealing = false;
    }
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** Of the moves that come while the server is asked about one, only the last counts. */
  private async moved(): Promise<void> {
    if (this.isRevealing) return;
    this.hasMoved = true;
    if (this.isBusy) return;
    this.isBusy = true;
    while (this.hasMoved) {
      this.hasMoved = false;
      await this.follow().catch((error: unknown) => this.client.error('The cursor was not followed.', error, false));
    }
    this.isBusy = false;
  }

  private async follow(): Promise<void> {
    const [query, editor] = [this.followed.query(), vscode.window.activeTextEditor];
    if (!query || !editor || !this.isFollowed(query, editor.document)) return;
    const [{ view, place }, { document, selection }] = [query, editor];
    if (this.revealed?.uri.toString() === document.uri.toString() && this.revealed.range.isEqual(selection)) return;
    this.revealed = undefined;

    const asked = place.isIn(document) ? place.rangeIn(document) : undefined;
    if (asked?.isEqual(selection)) return;
    // Only the answer tells how far an input in plain text reaches: a forest takes many lines.
    const isPlain = !INPUT_LANGUAGES.includes(document.languageId);
    const isShown = this.followed.ranges().some((range) => holdsLine(range, selection.active.line));
    if (asked?.isEmpty && isPlain && view === 'translation' && isShown) return;

    const [before, after, isServed] = await Promise.all([
      asked?.isEmpty ? this.inputStartAt(view, document, asked.start) : undefined,
      this.inputStartAt(view, document, selection.active),
      view === 'trees' || asked !== undefined || this.picker.setupOf(document.uri).then(({ setup }) => !!setup),
    ]);
    if (query !== this.followed.query() || !isServed || !after || before?.isEqual(after)) return;
    this.followed.moveTo(queryAt(view, document, new vscode.Range(selection.active, selection.active)));
  }

  /** A query about a selection stays with it, except in the preview of trees. */
  private isFollowed({ view, place }: PanelQuery, { languageId, uri }: vscode.TextDocument): boolean {
    if (view === 'rule' || view in TABS || (view !== 'trees' && !place.isCursor)) return false;
    if (view === 'alignment') return languageId === 'treeloom-examples';
    if (INPUT_LANGUAGES.includes(languageId)) return true;
    return this.askedFiles.has(uri.toString()) && (view === 'trees' || languageId === 'plaintext');
  }

  /** Where the example, tree or sentence at a position starts. No grammar is needed to tell. */
  private async inputStartAt(
    view: PanelQuery['view'],
    document: vscode.TextDocument,
    at: vscode.Position,
  ): Promise<vscode.Position | undefined> {
    const line = document.lineAt(at);
    const takesLines = view === 'translation' && !INPUT_LANGUAGES.includes(document.languageId);
    const sentence = takesLines && !line.isEmptyOrWhitespace ? line.range.start : undefined;
    if (takesLines && !/[()]/.test(line.text)) return sentence;

    const params = selectionParams(document, new vscode.Range(at, at));
    const inputs =
      document.languageId === 'treeloom-examples'
        ? (await request(this.client, 'treeloom/examples', params)).examples
        : (await request(this.client, 'treeloom/trees', params)).results;
    const found = inputs.find(({ range }) => holdsLine(range, at.line));
    return found ? toRange(found.range).start : sentence;
  }
}
