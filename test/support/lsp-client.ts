import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { unmark } from './marked';
import { COMMAND, folderWith } from './scratch';

const LANGUAGES = {
  xrs: 'xrs',
  scfg: 'scfg',
  trees: 'treebank',
  json: 'json',
  weights: 'treeloom-weights',
  examples: 'treeloom-examples',
};

/** A plain LSP client on `treeloom lsp --stdio`, in a folder with these files. */
export async function startSession(files = {}, initializationOptions) {
  const folder = folderWith(files);
  const server = spawn(process.execPath, [COMMAND, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  // As VS Code spells it: on Windows, file:///c%3A/.
  const uriOf = (name) => (name.startsWith('untitled:') ? name : URI.file(join(folder, name)).toString());

  const notifications = [];
  let wake = () => {};
  const record = (method, params) => {
    notifications.push({ method, params });
    wake();
  };
  connection.onNotification(record);
  connection.onUnhandledProgress((params) => record('$/progress', params));
  connection.onRequest(() => null);
  connection.listen();

  const capabilities = {
    window: { workDoneProgress: true },
    workspace: { inlayHint: { refreshSupport: true }, workspaceFolders: true },
    textDocument: { completion: { completionItem: { snippetSupport: true } } },
  };
  const workspaceFolders = [{ uri: uriOf(''), name: 'test' }];
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    workspaceFolders,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});

  const versions = new Map();
  const session = {
    folder,
    connection,
    pid: server.pid,
    uriOf,
    /** Waits for a notification, and takes it off the record. */
    async next(method, wanted = () => true) {
      for (;;) {
        const index = notifications.findIndex((entry) => entry.method === method && wanted(entry.params));
        if (index >= 0) return notifications.splice(index, 1)[0].params;
        await new Promise((resolve) => (wake = resolve));
      }
    },
    /** Answers with the ranges marked in the text. */
    async open(name, marked = files[name], languageId = LANGUAGES[name.split('.').pop()] ?? 'plaintext') {
      const { text, ranges } = unmark(marked);
      versions.set(name, 1);
      await connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri: uriOf(name), languageId, version: 1, text },
      });
      return ranges;
    },
    change(name, ...contentChanges) {
      versions.set(name, versions.get(name) + 1);
      return connection.sendNotification('textDocument/didChange', {
        textDocument: { uri: uriOf(name), version: versions.get(name) },
        contentChanges,
      });
    },
    close: (name) => connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(name) } }),
    async diagnostics(name, wanted = () => true) {
      const isCurrent = ({ uri, version, diagnostics }) =>
        uri === uriOf(name) && version === versions.get(name) && wanted(diagnostics);
      return (await session.next('textDocument/publishDiagnostics', isCurrent)).diagnostics;
    },
    request: (method, name, params, ...token) =>
      connection.sendRequest(method, { textDocument: { uri: uriOf(name) }, ...params }, ...token),
    translate: (name, range = rangeAt(0, 0), ...token) =>
      session.request('treeloom/translate', name, { range }, ...token),
    /** The translations of each input, as text. */
    texts: async (name, range) =>
      (await session.translate(name, range)).results.map(({ translations }) => translations.map(({ text }) => text)),
    hover: async (name, position) => (await session.request('textDocument/hover', name, { position }))?.contents.value,
    async stop() {
      await connection.sendRequest('shutdown');
      const exited = once(server, 'exit');
      await connection.sendNotification('exit');
      const [code] = await exited;
      connection.dispose();
      return code;
    },
  };
  return session;
}

export function rangeAt(line, start, end = start) {
  return { start: { line, character: start }, end: { line, character: end } };
}
