import { isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import type { Range } from '../../../server/src/ide/protocol';

// Converts between the server's paths and ranges and VS Code's.

/** The server names a file by its path, and an untitled buffer by its URI. */
export function uriOf(file: string): vscode.Uri {
  return isAbsolute(file) ? vscode.Uri.file(file) : vscode.Uri.parse(file);
}

export function fileOf(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function fromRange({ start, end }: vscode.Range): Range {
  return { start: { line: start.line, character: start.character }, end: { line: end.line, character: end.character } };
}

/** Uses the editor that already shows the document, and otherwise stays clear of the panel's column. */
export async function reveal(uri: vscode.Uri, selection: vscode.Range): Promise<void> {
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const editor = editors.find(({ document }) => document.uri.toString() === uri.toString()) ?? editors.at(0);
  await vscode.window.showTextDocument(uri, { selection, viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One });
}

/** A notification reads [text](target) as a link. */
export function withoutLinks(message: string): string {
  return message.replaceAll('](', '] (');
}
