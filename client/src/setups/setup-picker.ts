import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { Choice, ChooseSetupParams, SetupResponse } from '../../../server/src/ide/protocol';
import { logging } from '../connection/faults';
import { GRAMMAR_EXTENSIONS, GRAMMAR_LANGUAGES } from '../connection/languages';
import { baseName } from '../connection/names';
import { fileOf, uriOf } from '../connection/places';
import { notify, request } from '../connection/requests';
import { filesEndingIn } from '../connection/workspace-files';

export const CHOOSE_COMMAND = 'treeloom.chooseGrammar';

const CHOICES_KEY = 'choices';
const GRAMMAR_ENDINGS = GRAMMAR_EXTENSIONS.flatMap((extension) => [extension, `${extension}.gz`]);
const MOST_LISTED = 200;

interface Item extends vscode.QuickPickItem {
  pick: Choice | 'browse' | 'automatic';
}

export function rememberedChoices(context: vscode.ExtensionContext): Record<string, Choice> {
  return context.workspaceState.get(CHOICES_KEY, {});
}

/** Labels read `$(name)` as an icon. */
export function literal(text: string): string {
  return text.replaceAll('$(', '\\$(');
}

function itemFor(choice: Choice): Item {
  const label =
    choice.setup === undefined ? `$(file) ${literal(baseName(choice.file))}` : `$(settings) ${literal(choice.setup)}`;
  return { label, description: literal(vscode.workspace.asRelativePath(uriOf(choice.file))), pick: choice };
}

/** Asks the server which grammar serves a file, and lets the user overrule it. */
export class SetupPicker {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChoose = this.changed.event;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly client: BaseLanguageClient,
  ) {}

  setupOf(uri: vscode.Uri): Promise<SetupResponse> {
    return request(this.client, 'treeloom/setup', { textDocument: { uri: uri.toString() } });
  }

  /** Answers whether the user picked something. */
  async choose(uri: vscode.Uri): Promise<boolean> {
    const title = `Grammar for ${baseName(uri.path)}`;
    const item = await vscode.window.showQuickPick(this.items(uri), {
      title,
      placeHolder: 'The choice is remembered',
      matchOnDescription: true,
    });
    if (!item) return false;
    if (item.pick !== 'browse') {
      await this.remember(uri, item.pick === 'automatic' ? undefined : item.pick);
      return true;
    }
    const file = (await vscode.window.showOpenDialog({ title, openLabel: 'Use Grammar' }))?.at(0);
    if (file) await this.remember(uri, { file: fileOf(file) });
    return file !== undefined;
  }

  private async items(uri: vscode.Uri): Promise<Item[]> {
    const { setup, choices } = await this.setupOf(uri);
    const open = vscode.workspace.textDocuments.filter(
      (document) => document.isUntitled && GRAMMAR_LANGUAGES.includes(document.languageId),
    );
    const found = await filesEndingIn(GRAMMAR_ENDINGS, MOST_LISTED).then(
      undefined,
      (error: unknown) => logging(this.client, 'looking for grammars')(error) ?? [],
    );
    const others = [...open.map((document) => document.uri), ...found]
      .map(fileOf)
      .filter((file) => !choices.some((choice) => choice.file === file));
    const items = [...choices, ...others.sort().map((file) => ({ file }))].map(itemFor);
    items.push({ label: '$(folder-opened) Browse…', pick: 'browse' });
    if (setup?.reason === 'chosen')
      items.push({
        label: '$(discard) Forget my choice',
        description: 'find the grammar automatically',
        pick: 'automatic',
      });
    return items;
  }

  private async remember(uri: vscode.Uri, choice: Choice | undefined): Promise<void> {
    const key = uri.toString();
    const others = Object.entries(rememberedChoices(this.context)).filter(([other]) => other !== key);
    await this.context.workspaceState.update(
      CHOICES_KEY,
      Object.fromEntries(choice ? [...others, [key, choice]] : others),
    );
    const params: ChooseSetupParams = { textDocument: { uri: key }, choice };
    await notify(this.client, 'treeloom/chooseSetup', params);
    this.changed.fire();
  }
}
