import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { AddRulesParams, CauseFix, Range, ReadLinesParams, Skeleton } from '../../../server/src/ide/protocol';
import { reveal, toRange, uriOf } from '../connection/places';
import { request } from '../connection/requests';
import { documentParams } from '../connection/served';
import { checkedEdit } from './file-edits';

// The commands that go to a rule, add one or mend one.

export const OPEN_RULE_COMMAND = 'treeloom.openRule';
export const EXPLAIN_RULE_AT_COMMAND = 'treeloom.explainRuleAt';
export const ALIGNMENT_AT_COMMAND = 'treeloom.extractRulesAt';

const EXCERPT_SCHEME = 'treeloom-excerpt';
const LINES_AROUND = 50;

/** Goes to a rule's line. VS Code cannot open a gzipped table, so of that it shows the lines around the rule. */
export async function openRule(file: string, line: number, selection?: Range): Promise<void> {
  const lineStart = (index: number): vscode.Range => new vscode.Range(index, 0, index, 0);
  if (!file.endsWith('.gz')) return reveal(uriOf(file), selection ? toRange(selection) : lineStart(line - 1));
  const params: ReadLinesParams = { file, first: Math.max(1, line - LINES_AROUND), last: line + LINES_AROUND };
  const uri = vscode.Uri.from({
    scheme: EXCERPT_SCHEME,
    path: uriOf(file).path.slice(0, -'.gz'.length),
    query: JSON.stringify(params),
  });
  const headerLines = 1;
  return reveal(uri, lineStart(line - params.first + headerLines));
}

/** Puts rules into their grammar, unsaved, and goes there. */
export async function addRules(client: BaseLanguageClient, { file, text }: Skeleton): Promise<void> {
  const uri = uriOf(file);
  const params: AddRulesParams = {
    ...documentParams(await vscode.workspace.openTextDocument(uri)),
    rules: text.split('\n'),
  };
  const { edit, selection } = await request(client, 'treeloom/addRules', params);
  const change = new vscode.WorkspaceEdit();
  change.replace(uri, toRange(edit.range), edit.newText);
  if (await vscode.workspace.applyEdit(change)) await reveal(uri, toRange(selection));
}

/** Makes the edits of a cause, unsaved, and goes there. `input` is the document that has the example. */
export async function applyFix(client: BaseLanguageClient, input: vscode.Uri, fix: CauseFix): Promise<void> {
  const params = { ...documentParams(await vscode.workspace.openTextDocument(input)), fix };
  const { edit } = await request(client, 'treeloom/fix', params);
  const [changes, [{ file }]] = [checkedEdit(await client.protocol2CodeConverter.asWorkspaceEdit(edit)), fix.edits];
  if (await vscode.workspace.applyEdit(changes))
    await reveal(file === undefined ? input : uriOf(file), toRange(fix.selection));
}

export function registerRuleLinks(client: BaseLanguageClient): vscode.Disposable {
  async function provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const params = JSON.parse(uri.query) as ReadLinesParams;
    return `% A read-only excerpt of the gzipped table, from its line ${params.first}.\n${await request(client, 'treeloom/readLines', params)}`;
  }
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(EXCERPT_SCHEME, { provideTextDocumentContent }),
    vscode.commands.registerCommand(OPEN_RULE_COMMAND, openRule),
  );
}
