import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { ExamplesResponse } from '../../../server/src/ide/protocol';
import { isFile, toRange } from '../connection/places';
import { request } from '../connection/requests';
import { filesEndingIn } from '../connection/workspace-files';
import { literal } from '../setups/setup-picker';

const EXAMPLES_FILES = '**/*.examples';

type Listed = ExamplesResponse['examples'][number];

/** The item's file, its group if it has one, and the item itself. */
function lineageOf(item: vscode.TestItem): vscode.TestItem[] {
  return item.parent ? [...lineageOf(item.parent), item] : [item];
}

function isExamples({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === 'treeloom-examples' && (isFile(uri) || uri.scheme === 'untitled');
}

/** Keeps an item for each `.examples` file, and under it one for each example, grouped by their headings. */
export class TestTree implements vscode.Disposable {
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly client: BaseLanguageClient,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher(EXAMPLES_FILES, false, false, true);
    // A folder that is deleted is reported alone, without its files.
    const deletions = vscode.workspace.createFileSystemWatcher('**', true, true, false);
    // On the next turn, so that the server has heard of the change.
    const follow = (document: vscode.TextDocument): void => {
      if (isExamples(document)) setTimeout(() => void this.update(document.uri));
    };
    this.listeners = vscode.Disposable.from(
      watcher,
      watcher.onDidCreate((uri) => this.update(uri)),
      watcher.onDidChange((uri) => this.update(uri)),
      deletions,
      deletions.onDidDelete((uri) => this.forget(uri)),
      vscode.workspace.onDidOpenTextDocument(follow),
      vscode.workspace.onDidCloseTextDocument((document) =>
        document.isUntitled ? controller.items.delete(document.uri.toString()) : follow(document),
      ),
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && follow(document),
      ),
    );
    vscode.workspace.textDocuments.forEach(follow);
  }

  async discover(): Promise<void> {
    const found = await filesEndingIn(['.examples']);
    const known = [...this.controller.items].flatMap(([, { uri }]) => uri ?? []);
    await Promise.all([...found, ...known].map((uri) => this.update(uri)));
  }

  /** Answers with the file's examples, in order. A file that cannot be read loses its item. */
  async update(uri: vscode.Uri): Promise<vscode.TestItem[]> {
    const { controller } = this;
    const id = uri.toString();
    const response = await request(this.client, 'treeloom/examples', { textDocument: { uri: id } }).catch(
      (error: unknown) => this.client.error(`The examples of ${id} could not be listed.`, error, false),
    );
    if (!response) {
      controller.items.delete(id);
      return [];
    }
    const file =
      controller.items.get(id) ?? controller.createTestItem(id, literal(vscode.workspace.asRelativePath(uri)), uri);
    controller.items.add(file);
    return this.fill(file, response.examples);
  }

  /** The files that a request has examples of. */
  filesOf({ include }: vscode.TestRunRequest): vscode.Uri[] {
    const files = include?.map((item) => lineageOf(item)[0]) ?? [...this.controller.items].map(([, item]) => item);
    return [...new Set(files)].flatMap(({ uri }) => uri ?? []);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** Removes the item of a file, or those of all the files under a folder. */
  private forget(uri: vscode.Uri): void {
    const { items } = this.controller;
    const prefix = `${uri.toString()}/`;
    for (const [id] of [...items]) if (`${id}/`.startsWith(prefix)) items.delete(id);
  }

  /** Answers with the items of the examples, in order. */
  private fill(file: vscode.TestItem, examples: Listed[]): vscode.TestItem[] {
    const children = new Map<vscode.TestItem, vscode.TestItem[]>([[file, []]]);
    const seen = new Map<string, number>();
    // An item is known by its words, so that it keeps its result when lines move.
    const add = (parent: vscode.TestItem, kind: 'group' | 'example', { name, range }: Listed): vscode.TestItem => {
      const words = JSON.stringify([parent.id, kind, name]);
      seen.set(words, (seen.get(words) ?? 0) + 1);
      const id = JSON.stringify([kind, name, seen.get(words)]);
      const item = parent.children.get(id) ?? this.controller.createTestItem(id, literal(name), file.uri);
      item.range = toRange(range);
      children.get(parent)?.push(item);
      return item;
    };

    let parent = file;
    const items = examples.map(({ heading, ...example }) => {
      if (heading && heading.range.start.line !== parent.range?.start.line) {
        parent = add(file, 'group', heading);
        children.set(parent, []);
      }
      return add(parent, 'example', example);
    });
    for (const [item, own] of children) item.children.replace(own);
    return items;
  }
}

export function isRequested({ include, exclude = [] }: vscode.TestRunRequest, example: vscode.TestItem): boolean {
  const covers = (item: vscode.TestItem): boolean => lineageOf(example).includes(item);
  return (include?.some(covers) ?? true) && !exclude.some(covers);
}
