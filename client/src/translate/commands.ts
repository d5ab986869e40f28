import * as vscode from 'vscode';
import { ALIGNMENT_AT_COMMAND, EXPLAIN_RULE_AT_COMMAND } from '../editing/rule-links';
import { CHOOSE_COMMAND, type SetupPicker } from '../setups/setup-picker';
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
