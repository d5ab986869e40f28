import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { EXAMPLES, type ExamplesResponse } from '../../../server/src/lsp/protocol';
import { toRange } from '../places';
import { literal } from '../setup-picker';

const EXAMPLES_FILES = '**/*.examples';

function isExamples({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === 'treeloom-examples' && ['file', 'untitled'].includes(uri.scheme);
}

/** Keeps an item for each `.examples` file, and under it one for each example. */
export class TestTree implements vscode.Disposable {
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly client: LanguageClient,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher(EXAMPLES_FILES);
    // On the next turn, so that the server has heard of the change.
    const follow = (document: vscode.TextDocument): void => {
      if (isExamples(document)) setTimeout(() => void this.update(document.uri));
    };
    this.listeners = vscode.Disposable.from(
      watcher,
      watcher.onDidCreate((uri) => this.update(uri)),
      watcher.onDidChange((uri) => this.update(uri)),
      watcher.onDidDelete((uri) => controller.items.delete(uri.toString())),
      vscode.workspace.onDidOpenTextDocument(follow),
      vscode.workspace.onDidCloseTextDocument(follow),
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && follow(document),
      ),
    );
    vscode.workspace.textDocuments.forEach(follow);
  }

  async discover(): Promise<void> {
    const found = await vscode.workspace.findFiles(EXAMPLES_FILES, '**/node_modules/**');
    const known = [...this.controller.items].flatMap(([, { uri }]) => uri ?? []);
    await Promise.all([...found, ...known].map((uri) => this.update(uri)));
  }

  /** Answers with the file's examples, in order. A file that cannot be read loses its item. */
  async update(uri: vscode.Uri): Promise<vscode.TestItem[]> {
    const { controller } = this;
    const id = uri.toString();
    const response = await this.client
      .sendRequest<ExamplesResponse>(EXAMPLES, { textDocument: { uri: id } })
      .catch(() => undefined);
    if (!response) {
      controller.items.delete(id);
      return [];
    }
    const file =
      controller.items.get(id) ?? controller.createTestItem(id, literal(vscode.workspace.asRelativePath(uri)), uri);
    controller.items.add(file);

    // An example is known by its words, so that it keeps its result when lines move.
    const seen = new Map<string, number>();
    const items = response.examples.map(({ name, range }) => {
      seen.set(name, (seen.get(name) ?? 0) + 1);
      const key = JSON.stringify([name, seen.get(name)]);
      const item = file.children.get(key) ?? controller.createTestItem(key, literal(name), uri);
      item.range = toRange(range);
      return item;
    });
    file.children.replace(items);
    return items;
  }

  /** The files that a request has examples of. */
  filesOf({ include }: vscode.TestRunRequest): vscode.Uri[] {
    const files = include?.map((item) => item.parent ?? item) ?? [...this.controller.items].map(([, item]) => item);
    return [...new Set(files)].flatMap(({ uri }) => uri ?? []);
  }

  dispose(): void {
    this.listeners.dispose();
  }
}

export function isRequested({ include, exclude = [] }: vscode.TestRunRequest, example: vscode.TestItem): boolean {
  const covers = (item: vscode.TestItem): boolean => item === example || item === example.parent;
  return (include?.some(covers) ?? true) && !exclude.some(covers);
}
