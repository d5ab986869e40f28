import * as vscode from 'vscode';
import { GRAMMAR_LANGUAGES } from '../connection/languages';

/** What `vscode.getEditorLayout` answers. The direction alternates with each level of `groups`. */
interface EditorLayout {
  orientation?: number;
  groups?: EditorLayout[];
}

const SIDE_BY_SIDE = 0;

function groupCount({ groups }: EditorLayout): number {
  return groups?.reduce((sum, group) => sum + groupCount(group), 0) ?? 1;
}

/** The column next to the active editor's: to its right, else to its left. A new one only if there is no other. */
export async function columnBesideEditor(): Promise<vscode.ViewColumn> {
  const { orientation, groups = [] } = await vscode.commands.executeCommand<EditorLayout>('vscode.getEditorLayout');
  const columns = orientation === SIDE_BY_SIDE ? groups : groups.length === 1 ? (groups[0].groups ?? []) : [];
  // VS Code numbers the groups in the order of the layout, so a column of two stacked editors takes two numbers.
  const firsts = columns.map((_, index) => 1 + groupCount({ groups: columns.slice(0, index) }));
  const own = firsts.findLastIndex((first) => first <= vscode.window.tabGroups.activeTabGroup.viewColumn);
  return firsts[own + 1] ?? firsts[own - 1] ?? vscode.ViewColumn.Beside;
}

/** The debugger brings the grammar to the front of its column, so the panel takes the input's if that is the other. */
export async function columnBesideRules(): Promise<vscode.ViewColumn> {
  const beside = await columnBesideEditor();
  const hasRules = vscode.window.visibleTextEditors.some(
    ({ viewColumn, document }) => viewColumn === beside && GRAMMAR_LANGUAGES.includes(document.languageId),
  );
  return hasRules ? vscode.window.tabGroups.activeTabGroup.viewColumn : beside;
}
