import * as vscode from 'vscode';
import { STARTERS, type Starter } from './starters';

async function exists(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

async function parentFolder(): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 1) return folders[0].uri;
  if (folders.length > 1) return (await vscode.window.showWorkspaceFolderPick())?.uri;
  const options = { canSelectFolders: true, canSelectFiles: false, title: 'Where to Put the Project' };
  return (await vscode.window.showOpenDialog(options))?.at(0);
}

function askForName(parent: vscode.Uri): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: 'New Grammar Project',
    prompt: 'The name of its folder and its files',
    value: 'my-grammar',
    ignoreFocusOut: true,
    async validateInput(name) {
      if (!/^[^\s.\\/:*?"<>|]([^\\/:*?"<>|]*[^\s.\\/:*?"<>|])?$/.test(name))
        return 'A name cannot have any of \\ / : * ? " < > |, or a space or a dot at either end.';
      return (await exists(vscode.Uri.joinPath(parent, name)))
        ? 'There is a file or folder of this name already.'
        : undefined;
    },
  });
}

/** The folder is new, so nothing of the user's is overwritten. */
async function create(folder: vscode.Uri, name: string, { files }: Starter): Promise<void> {
  const [grammar, examples] = Object.keys(files).map((extension) => `${name}.${extension}`);
  const config = `${JSON.stringify({ setups: { [name]: { grammars: [grammar] } } }, undefined, 2)}\n`;
  const texts = Object.entries(files).map(([extension, text]) => [`${name}.${extension}`, text]);
  for (const [file, text] of [...texts, ['treeloom.json', config]])
    await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(folder, file), Buffer.from(text));
  // The Test Explorer sees only the files of a workspace.
  if (!vscode.workspace.getWorkspaceFolder(folder)) return vscode.commands.executeCommand('vscode.openFolder', folder);
  await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, grammar), {
    viewColumn: vscode.ViewColumn.One,
    preview: false,
  });
  await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, examples), {
    viewColumn: vscode.ViewColumn.Two,
    preview: false,
  });
}

export function registerNewProject(): vscode.Disposable {
  return vscode.commands.registerCommand('treeloom.newProject', async () => {
    // In a new profile, the Welcome page takes the focus at about this time.
    const starter = await vscode.window.showQuickPick(STARTERS, { title: 'New Grammar Project', ignoreFocusOut: true });
    const parent = starter && (await parentFolder());
    const name = parent && (await askForName(parent));
    if (name) await create(vscode.Uri.joinPath(parent, name), name, starter);
  });
}
