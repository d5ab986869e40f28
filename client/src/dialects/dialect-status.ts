import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { ChooseDialectParams, DialectName, DialectResponse } from '../../../server/src/ide/protocol';
import { logging } from '../connection/faults';
import { GRAMMAR_LANGUAGES } from '../connection/languages';
import { baseName } from '../connection/names';
import { notify, request } from '../connection/requests';
import { editorCommand } from '../translate/commands';

const CHOOSE_COMMAND = 'treeloom.chooseDialect';
const DIALECTS_KEY = 'dialects';
const QUIET_MS = 50;

export const OPEN_A_GRAMMAR = 'Open a grammar first.';

type DialectItem = vscode.QuickPickItem & { dialect?: DialectName };

export async function dialectItems(client: BaseLanguageClient): Promise<DialectItem[]> {
  const { dialects } = await request(client, 'treeloom/dialects', {});
  return dialects.map(({ name, sample }) => ({ label: name, description: sample, dialect: name }));
}

export function rememberedDialects(context: vscode.ExtensionContext): Record<string, DialectName> {
  return context.workspaceState.get(DIALECTS_KEY, {});
}

export function dialectOf(client: BaseLanguageClient, uri: vscode.Uri): Promise<DialectResponse | null | undefined> {
  return request(client, 'treeloom/dialect', { textDocument: { uri: uri.toString() } }).catch(
    logging(client, 'asking for the dialect'),
  );
}

/** Shows the dialect of the active grammar, and lets the user overrule it. */
export class DialectStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('treeloom.dialect', vscode.StatusBarAlignment.Right, 101);
  private readonly listeners: vscode.Disposable;
  private updates = 0;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly client: BaseLanguageClient,
    private readonly onChoice: () => void,
  ) {
    Object.assign(this.item, { name: 'Treeloom Dialect', command: CHOOSE_COMMAND });
    // A moment later, so that the server has heard of the document, and a burst of keys asks once.
    let timer: NodeJS.Timeout | undefined;
    const follow = (document?: vscode.TextDocument): void => {
      if (document !== vscode.window.activeTextEditor?.document) return;
      clearTimeout(timer);
      timer = setTimeout(() => void this.update(), QUIET_MS);
    };
    this.listeners = vscode.Disposable.from(
      this.item,
      editorCommand(CHOOSE_COMMAND, OPEN_A_GRAMMAR, ({ document }) => this.choose(document.uri)),
      vscode.window.onDidChangeActiveTextEditor((editor) => follow(editor?.document)),
      vscode.workspace.onDidOpenTextDocument(follow),
      vscode.workspace.onDidSaveTextDocument(follow),
      // Only the first lines tell the dialect.
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) =>
          contentChanges.some(({ range }) => range.start.line < 100) && follow(document),
      ),
    );
  }

  async update(): Promise<void> {
    const update = ++this.updates;
    const document = vscode.window.activeTextEditor?.document;
    const dialect =
      document && GRAMMAR_LANGUAGES.includes(document.languageId) ? await dialectOf(this.client, document.uri) : null;
    if (update !== this.updates) return;
    if (!document || !dialect) return this.item.hide();
    const { title, hasTrees, isChosen, assumption } = dialect;
    this.item.text = assumption ? '$(question) cdec or Joshua' : title;
    this.item.tooltip = `${assumption ?? `This file is read as ${title}${isChosen ? ', as you chose' : ''}.`}\n\nClick to change.`;
    this.item.show();
    // A table with no extension gets the highlighting of its content.
    const language = hasTrees ? 'xrs' : 'scfg';
    if (!document.isUntitled && !/.\./.test(baseName(document.uri.path)) && document.languageId !== language)
      await vscode.languages.setTextDocumentLanguage(document, language);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private async choose(uri: vscode.Uri): Promise<void> {
    const items: DialectItem[] = [...(await dialectItems(this.client)), { label: 'Detect it from the content' }];
    const item = await vscode.window.showQuickPick(items, {
      title: `Dialect of ${baseName(uri.path)}`,
      placeHolder: 'The choice is remembered',
    });
    if (!item) return;
    const params: ChooseDialectParams = { textDocument: { uri: uri.toString() }, dialect: item.dialect };
    await this.context.workspaceState.update(DIALECTS_KEY, {
      ...rememberedDialects(this.context),
      [uri.toString()]: item.dialect,
    });
    await notify(this.client, 'treeloom/chooseDialect', params);
    this.onChoice();
    await this.update();
  }
}
