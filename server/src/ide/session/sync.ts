import type {
  DidChangeTextDocumentParams,
  DidOpenTextDocumentParams,
  WorkspaceFoldersChangeEvent,
} from 'vscode-languageserver-protocol';
import { limits } from '../../base/limits';
import { RuleDocument } from '../../documents/rule-document';
import { kindOfName } from '../../syntax/file-kinds';
import { isSameFile } from '../../workspace/files/file-identity';
import { extname, isWithin, withSlashes } from '../../workspace/files/paths';
import { SENTENCE_EXTENSIONS } from '../../workspace/setups/folder-scan';
import { sourcesOf } from '../../workspace/setups/setup';
import { ClosedFiles } from '../diagnostics/closed-files';
import { DiagnosticsPublisher } from '../diagnostics/publisher';
import type { DocumentParams, Notifications, Settings } from '../protocol';
import type { ServerContext } from './context';
import { examineEncoding } from './encodings';
import { fileOf, OpenFile } from './open-files';

/** Opening a file again in another encoding reaches the server as an edit like this. */
function mayBeRecoding({ text }: { text: string }): boolean {
  return text.includes('\ufffd') || (text.length > 8 && /[^\0-\x7f]/.test(text));
}

/** The lines by which a grammar brings other files into its setup. */
function namedFiles({ document }: OpenFile): string {
  const lines = document instanceof RuleDocument ? (document.outline?.directives ?? []) : [];
  return lines
    .flatMap((line) => (line.name === 'include' || line.name === 'for' ? document.text.slice(line) : []))
    .join('\n');
}

type Sync = { [Method in keyof Notifications]: (params: Notifications[Method]) => void } & {
  start: () => void;
  open: (params: DidOpenTextDocumentParams) => void;
  change: (params: DidChangeTextDocumentParams) => void;
  close: (params: DocumentParams) => void;
  save: (params: DocumentParams) => void;
  changeFiles: (uris: string[]) => void;
  changeFolders: (event: WorkspaceFoldersChangeEvent) => void;
  configure: (settings: Settings | undefined) => void;
};

/** The one place where documents, files and settings change. */
export function createSync(context: ServerContext): Sync {
  const { workspace, workers, backgroundWorkers, live, validationCache, log } = context;
  const closed = new ClosedFiles(context, backgroundWorkers);
  const publisher = new DiagnosticsPublisher(context);
  const { openFiles } = workspace;
  live.onUpdate((open) => publisher.schedule(open));
  validationCache.onChange(() => {
    openFiles.forEach((open) => publisher.schedule(open));
    closed.schedule();
    publisher.ties.schedule();
  });

  /** The files of every setup that has been in use, whatever they are called. */
  const knownFiles = new Set<string>();

  function followSetup(open: OpenFile): void {
    examineEncoding(context, open);
    validationCache
      .followDialect(open)
      .then(
        (setup) => (setup ? sourcesOf(setup) : []).forEach((file) => knownFiles.add(file)),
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
    if (/\/(\.git|node_modules)\//.test(withSlashes(file))) return false;
    if (kindOfName(file) || ['', ...SENTENCE_EXTENSIONS].includes(extname(file))) return true;
    return [...knownFiles].some((known) => isSameFile(known, file) || isWithin(file, known));
  }

  return {
    open({ textDocument }) {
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
    },

    change({ textDocument, contentChanges }) {
      const open = openFiles.get(textDocument.uri);
      if (!open) return;
      const [{ document }, before] = [open, namedFiles(open)];
      open.change(contentChanges, textDocument.version);
      publisher.schedule(open);
      closed.schedule();
      publisher.ties.schedule();
      if (open.kind === 'config' || namedFiles(open) !== before) return setupsChanged();
      if (open.misreading ?? contentChanges.some(mayBeRecoding)) examineEncoding(context, open);
      live.changed(open);
      // A grammar index reads an open grammar as it is now, and a large input as it was saved.
      const isPlain = open.document === document && document instanceof RuleDocument && !document.outline;
      const isSeen =
        open.kind === 'rules' ? isPlain : open.kind !== 'list' && document.text.bytes.length > limits.quickInputBytes;
      if (!isSeen) validationCache.invalidate();
      else if (open.kind === 'rules') validationCache.grammarEdited();
    },

    close({ textDocument }) {
      const open = openFiles.get(textDocument.uri);
      if (!open) return;
      openFiles.delete(open.uri);
      workspace.confine();
      for (const each of [workers, backgroundWorkers]) each.releaseOverlays();
      publisher.clear(open);
      live.closed(open);
      if (open.kind === 'config') setupsChanged();
      else validationCache.invalidate();
    },

    // A client that watches no files still tells of those that it saves.
    save({ textDocument }) {
      validationCache.loader.changedOnDisk(fileOf(textDocument.uri));
      diskChanged();
    },
    changeFiles: filesChanged,

    'treeloom/chooseSetup'({ textDocument, choice }) {
      if (choice) workspace.choices.set(textDocument.uri, choice);
      else workspace.choices.delete(textDocument.uri);
      setupsChanged();
    },

    'treeloom/didGrantTrust'() {
      workspace.isTrusted = true;
      workspace.confine();
      setupsChanged();
    },

    'treeloom/chooseDialect'({ textDocument, dialect }) {
      workspace.chooseDialect(textDocument.uri, dialect);
      diskChanged();
    },

    configure(settings) {
      context.options.settings = settings ?? context.options.settings;
      validationCache.configure(context.options.settings?.checks);
    },

    changeFolders({ added, removed }) {
      workspace.changeFolders(added, removed);
      setupsChanged();
    },
    start: () => closed.schedule(),
  };
}
