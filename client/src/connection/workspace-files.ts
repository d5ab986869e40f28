import * as vscode from 'vscode';
import { hasVirtualFiles } from './places';

const MOST_FOLDERS = 5000;

/** A virtual workspace need not have a search of its own, and VS Code would wait for one. */
async function walk(endings: string[], most: number): Promise<vscode.Uri[]> {
  const [folders, found] = [(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri), new Array<vscode.Uri>()];
  for (const folder of folders)
    for (const [name, type] of await vscode.workspace.fs.readDirectory(folder).then(undefined, () => [])) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      const uri = vscode.Uri.joinPath(folder, name);
      if (type === vscode.FileType.Directory && folders.length < MOST_FOLDERS) folders.push(uri);
      if (type & vscode.FileType.File && endings.some((ending) => name.endsWith(ending)) && found.push(uri) === most)
        return found;
    }
  return found;
}

/** The workspace's files whose names end in one of some ways. */
export async function filesEndingIn(endings: string[], most?: number): Promise<vscode.Uri[]> {
  if (hasVirtualFiles()) return walk(endings, most ?? Infinity);
  return vscode.workspace.findFiles(
    endings.length === 1 ? `**/*${endings[0]}` : `**/*{${endings.join()}}`,
    '**/node_modules/**',
    most,
  );
}
