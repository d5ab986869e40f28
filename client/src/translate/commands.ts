import * as vscode from 'vscode';
import { filesEndingIn } from '../connection/workspace-files';
import { ALIGNMENT_AT_COMMAND, EXPLAIN_RULE_AT_COMMAND } from '../editing/rule-links';
import { CHOOSE_COMMAND, literal, type SetupPicker } from '../setups/setup-picker';
import type { Tab } from './panel-messages';
import type { PanelQuery } from './panel-query';
import type { Preview } from './preview';

export function editorCommand(
  name: string,
  lacksEditor: string,
  run: (editor: vscode.TextEditor) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(name, () => {
    const editor = vscode.window.activeTextEditor;
    return editor ? run(editor) : void vscode.window.showInformationMessage(lacksEditor);
  });
}

export const SELECT_AN_INPUT = 'Open a file and select a tree or a sentence.';

async function explainTranslation(preview: Preview, editor: vscode.TextEditor): Promise<unknown> {
  const prompt = 'The translation that you expected for the selected input';
  const expect = await vscode.window.showInputBox({ title: 'Why Not This Translation?', prompt });
  return expect === undefined ? undefined : preview.ask('translation', editor, expect.trim() || undefined);
}

const TAB_COMMANDS: Record<Tab, string> = {
  sentence: 'treeloom.trySentence',
  samples: 'treeloom.showSamples',
  changes: 'treeloom.showChanges',
  missing: 'treeloom.showMissingRules',
};

/** The active file, or the panel's, if a grammar serves it. Otherwise a grammar of the workspace. */
async function servedDocument(preview: Preview, picker: SetupPicker): Promise<vscode.TextDocument | undefined> {
  for (const uri of [vscode.window.activeTextEditor?.document.uri, preview.subject?.place.uri])
    if (uri && (await picker.setupOf(uri)).setup) return vscode.workspace.openTextDocument(uri);
  const grammars = await filesEndingIn(['.xrs', '.scfg']);
  if (grammars.length === 0)
    return void vscode.window.showInformationMessage('Open a grammar, or a file of its inputs.');
  const items = grammars
    .map((uri) => ({ label: literal(vscode.workspace.asRelativePath(uri)), uri }))
    .sort((a, b) => a.label.localeCompare(b.label));
  const picked = items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { title: 'Which Grammar?' });
  return picked && vscode.workspace.openTextDocument(picked.uri);
}

export function registerPanelCommands(preview: Preview, picker: SetupPicker): vscode.Disposable {
  const lensCommand = (name: string, view: PanelQuery['view']): vscode.Disposable =>
    vscode.commands.registerCommand(name, async (uri: string, line: number) => {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      return preview.ask(view, { document, selection: new vscode.Selection(line, 0, line, 0) });
    });
  return vscode.Disposable.from(
    editorCommand('treeloom.translateSelection', SELECT_AN_INPUT, (editor) => preview.ask('translation', editor)),
    editorCommand('treeloom.explainTranslation', SELECT_AN_INPUT, (editor) => explainTranslation(preview, editor)),
    editorCommand('treeloom.previewTree', 'Open a treebank and put the cursor in a tree.', (editor) =>
      preview.ask('trees', editor),
    ),
    editorCommand('treeloom.explainRule', 'Open a grammar and put the cursor in a rule.', (editor) =>
      preview.ask('rule', editor),
    ),
    editorCommand('treeloom.extractRules', 'Open an .examples file and put the cursor in an example.', (editor) =>
      preview.ask('alignment', editor),
    ),
    ...Object.entries(TAB_COMMANDS).map(([tab, name]) =>
      vscode.commands.registerCommand(name, async () => {
        const document = await servedDocument(preview, picker);
        return document && preview.showTab(tab as Tab, document);
      }),
    ),
    lensCommand(EXPLAIN_RULE_AT_COMMAND, 'rule'),
    lensCommand(ALIGNMENT_AT_COMMAND, 'alignment'),
    vscode.commands.registerCommand(CHOOSE_COMMAND, () => {
      const uri = vscode.window.activeTextEditor?.document.uri ?? preview.subject?.place.uri;
      return uri
        ? picker.choose(uri)
        : void vscode.window.showInformationMessage('Open the file to choose a grammar for.');
    }),
  );
}
