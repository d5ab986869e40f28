import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { Reason } from '../../../server/src/ide/protocol';
import { logging } from '../connection/faults';
import { GRAMMAR_LANGUAGES, INPUT_LANGUAGES } from '../connection/languages';
import { uriOf } from '../connection/places';
import { codeOf } from '../manual/code-links';
import { CHOOSE_COMMAND, literal, type SetupPicker } from './setup-picker';

const REASONS: Record<Reason, string> = {
  chosen: 'You chose it for this file.',
  config: 'It is a setup of treeloom.json.',
  self: 'This file is the grammar.',
  included: 'That grammar includes this file, or reads it as a word list.',
  stem: 'It has the same name as this file.',
  folder: 'It is the only grammar in this folder.',
};

const ALWAYS_SHOWN_FOR = [...GRAMMAR_LANGUAGES, ...INPUT_LANGUAGES];

/** Shows which grammar serves the active file, and whether its setup is broken. */
export class SetupStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('treeloom.setup', vscode.StatusBarAlignment.Right, 100);
  private updates = 0;
  /** The `broken-setup` diagnostics that the active file had when it was last looked at. */
  private seen = '';
  private readonly listener = vscode.languages.onDidChangeDiagnostics(() => this.followDiagnostics());

  constructor(
    private readonly client: BaseLanguageClient,
    private readonly picker: SetupPicker,
  ) {
    this.item.name = 'Treeloom Grammar';
    this.item.command = CHOOSE_COMMAND;
  }

  async update(): Promise<void> {
    const update = ++this.updates;
    const document = vscode.window.activeTextEditor?.document;
    const isOurs = ALWAYS_SHOWN_FOR.includes(document?.languageId ?? '');
    if (!document || (!isOurs && document.languageId !== 'plaintext')) return this.item.hide();
    const response = await this.picker.setupOf(document.uri).catch(logging(this.client, 'finding the grammar'));
    const { setup, problems } = response ?? {
      problems: ['The language server does not answer. See Output, Treeloom.'],
    };
    if (update !== this.updates) return;
    if (!setup && !isOurs) return this.item.hide();

    const files = setup?.files.map((file) => vscode.workspace.asRelativePath(uriOf(file))).join('\n');
    this.item.text = setup ? `$(type-hierarchy-sub) ${literal(setup.name)}` : '$(warning) No grammar';
    this.item.tooltip = setup
      ? `Treeloom translates with ${setup.name}. ${REASONS[setup.reason]}\n\n${files}\n\nClick to change.`
      : 'Click to choose a grammar for this file.';
    this.item.backgroundColor =
      problems.length > 0 ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
    if (problems.length > 0) {
      this.item.text = `$(error) ${setup ? `${literal(setup.name)}: broken setup` : 'Broken setup'}`;
      this.item.tooltip = `${problems.join('\n')}\n\nClick to choose another grammar.`;
    }
    this.item.show();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, this.listener).dispose();
  }

  private followDiagnostics(): void {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const broken = (uri ? vscode.languages.getDiagnostics(uri) : []).filter(
      (diagnostic) => codeOf(diagnostic) === 'broken-setup',
    );
    const seen = broken.map(({ message }) => message).join();
    if (seen !== this.seen) void this.update();
    this.seen = seen;
  }
}
