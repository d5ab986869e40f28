import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { ALIGNMENT, EXPLAIN_RULE, TRANSLATE, TREES } from '../../server/src/lsp/protocol';
import type {
  AlignmentResponse,
  ExplainRuleParams,
  Link,
  SelectionParams,
  TranslateParams,
} from '../../server/src/lsp/protocol';
import { isServed } from './language-client';
import type { PanelContent } from './panel-messages';
import { fromRange, toRange } from './places';
import type { TrackedRange } from './tracked-range';

export interface Question {
  view: PanelContent['view'];
  place: TrackedRange;
  /** The translation that the user asks about. */
  expect?: string;
}

export const VIEW_TITLES: Record<Question['view'], string> = {
  translation: 'Translation',
  trees: 'Tree',
  rule: 'Rule',
  alignment: 'Alignment',
};

export function selectionParams(document: vscode.TextDocument, range: vscode.Range): SelectionParams {
  const text = isServed(document) ? undefined : document.getText();
  return { textDocument: { uri: document.uri.toString() }, range: fromRange(range), text };
}

export async function askAbout(
  client: LanguageClient,
  { view, place, expect }: Question,
  token: vscode.CancellationToken,
): Promise<PanelContent> {
  const document = await vscode.workspace.openTextDocument(place.uri);
  const selection = selectionParams(document, place.rangeIn(document));
  const translation: TranslateParams = { ...selection, expect, picture: true };
  const rule: ExplainRuleParams = { textDocument: selection.textDocument, position: selection.range.start };
  const [method, params] = (
    {
      translation: [TRANSLATE, translation],
      trees: [TREES, selection],
      rule: [EXPLAIN_RULE, rule],
      alignment: [ALIGNMENT, selection],
    } as const
  )[view];
  return { view, ...(await client.sendRequest<object>(method, params, token)) } as PanelContent;
}

export async function toggleLink(client: LanguageClient, { place }: Question, toggle: Link): Promise<void> {
  const document = await vscode.workspace.openTextDocument(place.uri);
  const { version } = document;
  const { edit } = await client.sendRequest<AlignmentResponse>(ALIGNMENT, {
    ...selectionParams(document, place.rangeIn(document)),
    toggle,
  });
  if (!edit || document.version !== version) return;
  const change = new vscode.WorkspaceEdit();
  change.replace(document.uri, toRange(edit.range), edit.newText);
  await vscode.workspace.applyEdit(change);
}
