import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { withoutLinks } from '../connection/places';
import { request } from '../connection/requests';
import type { NewExample } from '../translate/panel-messages';
import { saverOf } from './file-edits';

/** Writes an expectation into the examples of the grammar that serves a document, and saves it unless it had other edits. */
export async function addExample(client: BaseLanguageClient, uri: vscode.Uri, example: NewExample): Promise<void> {
  const { edit, notices } = await request(client, 'treeloom/addExample', {
    textDocument: { uri: uri.toString() },
    ...example,
  });
  if (!edit) return void vscode.window.showErrorMessage(withoutLinks(notices.map(({ message }) => message).join(' ')));
  const changes = await client.protocol2CodeConverter.asWorkspaceEdit(edit);
  const save = saverOf(changes);
  if (await vscode.workspace.applyEdit(changes)) await save();
}
