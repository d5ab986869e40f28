import { isSameFile } from '../project/discovery';
import type { ServerContext } from './context';
import { DiagnosticsPublisher } from './diagnostics';
import { OpenFile } from './open-files';

/** The one place where documents change. */
export function registerSync({ connection, workspace, engine, live }: ServerContext): void {
  const publisher = new DiagnosticsPublisher(connection, live);
  live.onUpdate((open) => publisher.schedule(open));
  const { openFiles } = workspace;

  async function applyDeclaredDialect(open: OpenFile): Promise<void> {
    if (open.kind !== 'rules') return;
    // An unreadable treeloom.json is reported when it keeps a translation from being made.
    const resolution = await workspace.resolve(open.uri).catch(() => undefined);
    const source = resolution?.found?.setup.grammars.find(({ file }) => isSameFile(file, open.file));
    if (openFiles.get(open.uri) === open && open.declareDialect(source?.dialect)) publisher.schedule(open);
  }

  function projectChanged(): void {
    live.refreshAll();
    for (const open of openFiles.values()) {
      if (open.kind === 'config') publisher.schedule(open);
      void applyDeclaredDialect(open);
    }
  }

  connection.onDidOpenTextDocument(({ textDocument }) => {
    const open = new OpenFile(textDocument);
    openFiles.set(open.uri, open);
    publisher.schedule(open);
    live.changed(open);
    void applyDeclaredDialect(open);
  });

  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    const open = openFiles.get(textDocument.uri);
    if (!open) return;
    open.change(contentChanges, textDocument.version);
    publisher.schedule(open);
    if (open.kind === 'config') projectChanged();
    else live.changed(open);
  });

  connection.onDidCloseTextDocument(({ textDocument }) => {
    const open = openFiles.get(textDocument.uri);
    if (!open) return;
    openFiles.delete(open.uri);
    engine.release(open.file);
    publisher.clear(open);
    live.closed(open);
  });

  connection.onDidChangeWatchedFiles(projectChanged);
}
