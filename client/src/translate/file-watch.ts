import * as vscode from 'vscode';
import { baseName } from '../connection/names';
import { isFile, uriOf } from '../connection/places';

export function onAnyEvent(watcher: vscode.FileSystemWatcher, listener: (uri: vscode.Uri) => void): vscode.Disposable {
  return vscode.Disposable.from(
    watcher.onDidChange(listener),
    watcher.onDidCreate(listener),
    watcher.onDidDelete(listener),
  );
}

/** Tells of any change to a set of files: typed, discarded on closing, or made on disk, inside the workspace or not. */
export class FileWatch implements vscode.Disposable {
  private uris = new Set<string>();
  private watchers: vscode.Disposable[] = [];
  private readonly listeners: vscode.Disposable;

  constructor(private readonly onChange: () => void) {
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && this.changed(document.uri),
      ),
      vscode.workspace.onDidCloseTextDocument((document) => this.changed(document.uri)),
    );
  }

  watch(files: string[]): void {
    const uris = files.map(uriOf);
    if (uris.length === this.uris.size && uris.every((uri) => this.uris.has(uri.toString()))) return;
    this.uris = new Set(uris.map(String));
    vscode.Disposable.from(...this.watchers).dispose();
    const own = uris
      .filter(isFile)
      .map(
        (uri) =>
          new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), baseName(uri.path).replace(/[[\]{}*]/g, '?')),
      )
      .map((pattern) => vscode.workspace.createFileSystemWatcher(pattern));
    // A folder that comes or goes reports nothing of its files.
    const all = own.length > 0 ? [...own, vscode.workspace.createFileSystemWatcher('**', false, true, false)] : [];
    this.watchers = all.flatMap((watcher) => [watcher, onAnyEvent(watcher, (uri) => this.changed(uri))]);
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, ...this.watchers).dispose();
  }

  private changed(uri: vscode.Uri): void {
    const path = `${uri.toString()}/`;
    if ([...this.uris].some((watched) => `${watched}/`.startsWith(path))) this.onChange();
  }
}
