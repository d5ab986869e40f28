import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { ALIGNMENT, EXAMPLES, EXPLAIN_RULE, TRANSLATE, TREES } from '../../server/src/lsp/protocol';
import type {
  AlignmentResponse,
  ExamplesResponse,
  ExplainRuleParams,
  Link,
  SelectionParams,
  TranslateParams,
  TreesResponse,
} from '../../server/src/lsp/protocol';
import type { PanelContent } from './panel-messages';
import { fromRange, toRange } from './places';
import { documentParams } from './served';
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
  return { ...documentParams(document), range: fromRange(range) };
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

/** Where the tree or example at a position starts. No grammar is needed to tell. */
export async function inputStartAt(
  client: LanguageClient,
  document: vscode.TextDocument,
  at: vscode.Position,
): Promise<vscode.Position | undefined> {
  const params = selectionParams(document, new vscode.Range(at, at));
  const inputs =
    document.languageId === 'treeloom-examples'
      ? (await client.sendRequest<ExamplesResponse>(EXAMPLES, params)).examples
      : (await client.sendRequest<TreesResponse>(TREES, params)).results;
  const found = inputs.find(({ range }) => range.start.line <= at.line && at.line <= range.end.line);
  return found && toRange(found.range).start;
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
