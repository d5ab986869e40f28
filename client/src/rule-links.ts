import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { READ_LINES, type ReadLinesParams, type Skeleton } from '../../server/src/lsp/protocol';
import { reveal, uriOf } from './places';

export const OPEN_RULE_COMMAND = 'treeloom.openRule';
export const EXPLAIN_RULE_AT_COMMAND = 'treeloom.explainRuleAt';
export const ALIGNMENT_AT_COMMAND = 'treeloom.extractRulesAt';

const EXCERPT_SCHEME = 'treeloom-excerpt';
const LINES_AROUND = 50;

/** Goes to a rule's line. VS Code cannot open a gzipped table, so of that it shows the lines around the rule. */
export async function openRule(file: string, line: number): Promise<void> {
  const lineStart = (index: number): vscode.Range => new vscode.Range(index, 0, index, 0);
  if (!file.endsWith('.gz')) return reveal(uriOf(file), lineStart(line - 1));
  const params: ReadLinesParams = { file, first: Math.max(1, line - LINES_AROUND), last: line + LINES_AROUND };
  const uri = vscode.Uri.from({
    scheme: EXCERPT_SCHEME,
    path: uriOf(file).path.slice(0, -'.gz'.length),
    query: JSON.stringify(params),
  });
  const headerLines = 1;
  return reveal(uri, lineStart(line - params.first + headerLines));
}

/** Puts a rule at the end of its grammar, unsaved, with the cursor after it. */
export async function addRule({ file, text }: Skeleton): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uriOf(file));
  const { end } = document.lineAt(document.lineCount - 1).range;
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, end, `${end.character > 0 ? '\n' : ''}${text}\n`);
  if (!(await vscode.workspace.applyEdit(edit))) return;
  const after = document.lineAt(document.lineCount - 2).range.end;
  await reveal(document.uri, new vscode.Range(after, after));
}

export function registerRuleLinks(client: LanguageClient): vscode.Disposable {
  async function provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const params = JSON.parse(uri.query) as ReadLinesParams;
    return `% A read-only excerpt of the gzipped table, from its line ${params.first}.\n${await client.sendRequest<string>(READ_LINES, params)}`;
  }
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(EXCERPT_SCHEME, { provideTextDocumentContent }),
    vscode.commands.registerCommand(OPEN_RULE_COMMAND, openRule),
  );
}
