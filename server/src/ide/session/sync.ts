import { extname, sep } from 'node:path';
import {
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { limits } from '../../base/limits';
import { kindOfName } from '../../syntax/file-kinds';
import { isSameFile } from '../../workspace/files/file-identity';
import { SENTENCE_EXTENSIONS } from '../../workspace/setups/folder-scan';
import { filesOf } from '../../workspace/setups/setup';
import { ClosedFiles } from '../diagnostics/closed-files';
import { DiagnosticsPublisher } from '../diagnostics/publisher';
import {
  CHOOSE_DIALECT,
  CHOOSE_SETUP,
  DID_GRANT_TRUST,
  type ChooseDialectParams,
  type ChooseSetupParams,
  type Settings,
} from '../protocol';
import type { ServerContext } from './context';
import { examineEncoding } from './encodings';
import { fileOf, OpenFile } from './open-files';

/** Opening a file again in another encoding reaches the server as an edit like this. */
function mayBeRecoding({ text }: { text: string }): boolean {
  return text.includes('\ufffd') || (text.length > 8 && /[^\0-\x7f]/.test(text));
}

/** The one place where documents, files and settings change. */
export function registerSync(context: ServerContext): ServerCapabilities {
  const { connection, workspace, workers, backgroundWorkers, live, validationCache, log } = context;
  const closed = new ClosedFiles(context, backgroundWorkers);
  const publisher = new DiagnosticsPublisher(context);
  const { openFiles } = workspace;
  live.onUpdate((open) => publisher.schedule(open));
  validationCache.onChange(() => {
    openFiles.forEach((open) => publisher.schedule(open));
    closed.schedule();
  });

  /** The files of every setup that has been in use, whatever they are called. */
  const knownFiles = new Set<string>();

  function followSetup(open: OpenFile): void {
    examineEncoding(context, open);
    validationCache
      .followDialect(open)
      .then(
        (setup) => (setup ? filesOf(setup) : []).forEach((file) => knownFiles.add(file)),
        log.recovering('finding a setup', undefined),
      );
  }

  function diskChanged(): void {
    workspace.forgetEncodings();
    validationCache.scans.recheck();
    for (const open of openFiles.values()) followSetup(open);
    live.refreshAll();
    validationCache.invalidate();
  }

  /** For a change that the disk does not show. */
  function setupsChanged(): void {
    validationCache.scans.forget();
    diskChanged();
  }

  function filesChanged(uris: string[]): void {
    const files = uris.map(fileOf);
    for (const file of files) validationCache.loader.changedOnDisk(file);
    if (files.some(matters)) diskChanged();
  }

  /** A name with no extension may be a folder's, and a folder that is moved reports nothing of its files. */
  function matters(file: string): boolean {
    if (file.includes(`${sep}.git${sep}`) || file.includes(`${sep}node_modules${sep}`)) return false;
    if (kindOfName(file) || ['', ...SENTENCE_EXTENSIONS].includes(extname(file))) return true;
    return [...knownFiles].some((known) => isSameFile(known, file) || known.startsWith(file + sep));
  }

  connection.onDidOpenTextDocument(({ textDocument }) => {
    const open = new OpenFile(textDocument, validationCache.loader.symbols);
    openFiles.set(open.uri, open);
    workspace.confine();
    closed.opened(open.file, open.uri);
    publisher.schedule(open);
    if (open.kind === 'config') return setupsChanged();
    followSetup(open);
    live.changed(open);
    validationCache.scans.recheck();
    validationCache.invalidate();
  });

  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    const open = openFiles.get(textDocument.uri);
    if (!open) return;
    const { document } = open;
    open.change(contentChanges, textDocument.version);
    publisher.schedule(open);
    closed.schedule();
    if (open.kind === 'config') return setupsChanged();
    if (open.misreading ?? contentChanges.some(mayBeRecoding)) examineEncoding(context, open);
    live.changed(open);
    // A grammar index reads an open grammar as it is now, and a large input as it was saved.
    const isSeen =
      open.kind === 'rules' ? open.document === document : document.text.bytes.length > limits.quickInputBytes;
    if (!isSeen) validationCache.invalidate();
    else if (open.kind === 'rules') validationCache.grammarEdited();
  });

  connection.onDidCloseTextDocument(({ textDocument }) => {
    const open = openFiles.get(textDocument.uri);
    if (!open) return;
    openFiles.delete(open.uri);
    workspace.confine();
    for (const each of [workers, backgroundWorkers]) each.releaseOverlays();
    publisher.clear(open);
    live.closed(open);
    if (open.kind === 'config') setupsChanged();
    else validationCache.invalidate();
  });

  // A client that watches no files still tells of those that it saves.
  connection.onDidSaveTextDocument(({ textDocument }) => {
    validationCache.loader.changedOnDisk(fileOf(textDocument.uri));
    diskChanged();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => filesChanged(changes.map(({ uri }) => uri)));

  connection.onNotification(CHOOSE_SETUP, ({ textDocument, choice }: ChooseSetupParams) => {
    if (choice) workspace.choices.set(textDocument.uri, choice);
    else workspace.choices.delete(textDocument.uri);
    setupsChanged();
  });

  connection.onNotification(DID_GRANT_TRUST, () => {
    workspace.isTrusted = true;
    workspace.confine();
    setupsChanged();
  });

  connection.onNotification(CHOOSE_DIALECT, ({ textDocument, dialect }: ChooseDialectParams) => {
    workspace.chooseDialect(textDocument.uri, dialect);
    diskChanged();
  });

  connection.onDidChangeConfiguration(({ settings }: { settings?: { treeloom?: Settings } }) => {
    context.options.settings = settings?.treeloom ?? context.options.settings;
    validationCache.configure(context.options.settings?.checks);
  });

  connection.onInitialized(() => {
    closed.schedule();
    const { didChangeWatchedFiles, workspaceFolders } = context.capabilities.workspace ?? {};
    if (didChangeWatchedFiles?.dynamicRegistration)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
        .catch(log.unanswered('watch files'));
    if (!workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      workspace.changeFolders(added, removed);
      setupsChanged();
    });
  });
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
