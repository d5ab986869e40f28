import * as vscode from 'vscode';
import { partsOfVirtualPath, virtualPathOf, type Range } from '../../../server/src/ide/protocol';

// Converts between the server's paths and ranges and VS Code's.

/** Where a browser keeps a file that was opened with no folder. */
const BROWSER_SCHEMES = ['tmp', 'vscode-vfs', 'vscode-remote'];

let isVirtual = false;
let schemes = ['file'];

/**
 * Call once, before the server starts. It reads from disk if it can and every folder is there. Otherwise this answers with
 * the schemes of the files that it is to read through the editor.
 */
export function chooseFileSystem(hasDisk: boolean): string[] | undefined {
  const own = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme);
  isVirtual = !hasDisk || own.some((scheme) => scheme !== 'file');
  schemes = [...new Set(['file', ...own, ...(hasDisk ? [] : BROWSER_SCHEMES)])];
  return isVirtual ? schemes : undefined;
}

export function hasVirtualFiles(): boolean {
  return isVirtual;
}

/** Of the documents that are files of the user's, unlike a diff's old side or an untitled buffer. */
export function fileSchemes(): string[] {
  return schemes;
}

export function isFile({ scheme }: vscode.Uri): boolean {
  return schemes.includes(scheme);
}

/** The server names a file by its path, and an untitled buffer by its URI. */
export function uriOf(file: string): vscode.Uri {
  const parts = isVirtual && partsOfVirtualPath(file);
  if (parts) return vscode.Uri.from(parts);
  if (!/^([a-z]:)?[\\/]/i.test(file)) return vscode.Uri.parse(file);
  // In launch.json, ${file} is a bare path even in a virtual workspace.
  const folder = isVirtual ? vscode.workspace.workspaceFolders?.at(0)?.uri : undefined;
  return folder?.with({ path: vscode.Uri.file(file).path }) ?? vscode.Uri.file(file);
}

export function fileOf(uri: vscode.Uri): string {
  if (isVirtual) return uri.scheme === 'untitled' ? uri.toString() : virtualPathOf(uri);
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
