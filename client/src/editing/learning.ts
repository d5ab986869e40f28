import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError, type BaseLanguageClient } from 'vscode-languageclient';
import type { TuneParams } from '../../../server/src/ide/protocol';
import { baseName } from '../connection/names';
import { uriOf, withoutLinks } from '../connection/places';
import { request } from '../connection/requests';
import { editorCommand } from '../translate/commands';
import { checkedEdit, saverOf } from './file-edits';

// Tuning and learning transformations. The server shows the progress, and the result is an edit that can be undone.

const OPEN_EXAMPLES = 'Open an .examples file first.';

const METHODS: (vscode.QuickPickItem & Pick<TuneParams, 'method'>)[] = [
  { label: 'All weights', description: 'minimum error rate training', method: 'mert' },
  { label: "The language model's weight and the length bonus", description: 'for rescoring', method: 'grid' },
];

async function learn(
  client: BaseLanguageClient,
  method: 'treeloom/tune' | 'treeloom/learnTransformations',
  params: TuneParams,
): Promise<void> {
  const response = await request(client, method, params).catch((error: unknown) => {
    if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled) return undefined;
    throw error;
  });
  if (!response) return;
  const { edit, file, notices } = response;
  const message = withoutLinks(notices.map((notice) => notice.message).join(' '));
  if (notices.some(({ severity }) => severity === 'error')) void vscode.window.showErrorMessage(message);
  else void vscode.window.showInformationMessage(message);
  if (!edit || file === undefined) return;
  const changes = checkedEdit(await client.protocol2CodeConverter.asWorkspaceEdit(edit));
  const save = saverOf(changes);
  if (!(await vscode.workspace.applyEdit(changes))) throw new Error(`${baseName(file)} could not be edited.`);
  await save();
  await vscode.window.showTextDocument(uriOf(file), { viewColumn: vscode.ViewColumn.Beside, preview: false });
}

export function registerLearning(client: BaseLanguageClient): vscode.Disposable {
  const about = ({ document }: vscode.TextEditor): TuneParams => ({ textDocument: { uri: document.uri.toString() } });
  return vscode.Disposable.from(
    editorCommand('treeloom.tune', OPEN_EXAMPLES, async (editor) => {
      const picked = await vscode.window.showQuickPick(METHODS, { title: 'Tune Weights on These Examples' });
      if (picked) await learn(client, 'treeloom/tune', { ...about(editor), method: picked.method });
    }),
    editorCommand('treeloom.learnTransformations', OPEN_EXAMPLES, (editor) =>
      learn(client, 'treeloom/learnTransformations', about(editor)),
    ),
  );
}
