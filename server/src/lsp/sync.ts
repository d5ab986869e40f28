import { extname, sep } from 'node:path';
import {
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { kindOfName } from '../formats/file-kinds';
import { isSameFile } from '../project/discovery';
import { SENTENCE_EXTENSIONS } from '../project/input-files';
import { filesOf } from '../project/setup';
import { limits } from '../text/limits';
import type { ServerContext } from './context';
import { DiagnosticsPublisher } from './diagnostics';
import { fileOf, OpenFile } from './open-files';
import { CHOOSE_DIALECT, type ChooseDialectParams, type Settings } from './protocol';

/** The one place where documents, files and settings change. */
export function registerSync(context: ServerContext): ServerCapabilities {
  const { connection, workspace, engine, live, projects } = context;
  const publisher = new DiagnosticsPublisher(context);
  const { openFiles } = workspace;
  live.onUpdate((open) => publisher.schedule(open));
  projects.onChange(() => openFiles.forEach((open) => publisher.schedule(open)));

  /** The files of every setup that has been in use, whatever they are called. */
  const knownFiles = new Set<string>();

  async function followSetup(open: OpenFile): Promise<void> {
    const setup = await projects.followDialect(open);
    for (const file of setup ? filesOf(setup) : []) knownFiles.add(file);
  }

  function projectChanged(): void {
    live.refreshAll();
    projects.invalidate(true);
    for (const open of openFiles.values()) void followSetup(open);
  }

  /** A name with no extension may be a folder's, and a folder that is moved reports nothing of its files. */
  function matters(file: string): boolean {
    if (file.includes(`${sep}.git${sep}`) || file.includes(`${sep}node_modules${sep}`)) return false;
    if (kindOfName(file) || ['', ...SENTENCE_EXTENSIONS].includes(extname(file))) return true;
    return [...knownFiles].some((known) => isSameFile(known, file) || known.startsWith(file + sep));
  }

  connection.onDidOpenTextDocument(({ textDocument }) => {
    const open = new OpenFile(textDocument, projects.loader.symbols);
    openFiles.set(open.uri, open);
    publisher.schedule(open);
    live.changed(open);
    projects.invalidate(true);
    void followSetup(open);
  });

  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    const open = openFiles.get(textDocument.uri);
    if (!open) return;
    const { document } = open;
    open.change(contentChanges, textDocument.version);
    publisher.schedule(open);
    if (open.kind === 'config') return projectChanged();
    live.changed(open);
    // A project reads an open grammar as it is now, and a large input as it was saved.
    const isSeen =
      open.kind === 'rules' ? open.document === document : document.text.bytes.length > limits.quickInputBytes;
    if (!isSeen) projects.invalidate();
    else if (open.kind === 'rules') projects.grammarEdited();
  });

  connection.onDidCloseTextDocument(({ textDocument }) => {
    const open = openFiles.get(textDocument.uri);
    if (!open) return;
    openFiles.delete(open.uri);
    engine.release(open.file);
    publisher.clear(open);
    live.closed(open);
    if (open.kind === 'config') projectChanged();
    else projects.invalidate();
  });

  // A client that watches no files still tells of those that it saves.
  connection.onDidSaveTextDocument(projectChanged);
  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (changes.some(({ uri }) => matters(fileOf(uri)))) projectChanged();
  });

  connection.onNotification(CHOOSE_DIALECT, ({ textDocument, dialect }: ChooseDialectParams) => {
    workspace.chooseDialect(textDocument.uri, dialect);
    projectChanged();
  });

  connection.onDidChangeConfiguration(({ settings }: { settings?: { treeloom?: Settings } }) => {
    context.options.settings = settings?.treeloom ?? context.options.settings;
    projects.configure(context.options.settings?.checks);
  });

  connection.onInitialized(() => {
    const { didChangeWatchedFiles, workspaceFolders } = context.capabilities.workspace ?? {};
    if (didChangeWatchedFiles?.dynamicRegistration)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
        .catch(() => undefined);
    if (!workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      workspace.changeFolders(added, removed);
      projectChanged();
    });
  });
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
