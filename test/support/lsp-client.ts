import assert from 'node:assert/strict';
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { AS_ELECTRON } from './electron';
import { unmark } from './marked';
import { COMMAND, folderWith } from './scratch';
import { edited } from './setup';

const LANGUAGES = {
  xrs: 'xrs',
  scfg: 'scfg',
  trees: 'treebank',
  json: 'json',
  weights: 'treeloom-weights',
  examples: 'treeloom-examples',
  transforms: 'treeloom-transforms',
};

/** What a full editor declares. */
const CAPABILITIES = {
  window: { workDoneProgress: true },
  workspace: {
    inlayHint: { refreshSupport: true },
    workspaceFolders: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ['create'] },
  },
  textDocument: {
    completion: { completionItem: { snippetSupport: true }, completionItemKind: { valueSet: [22] } },
    hover: { contentFormat: ['markdown'] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, disabledSupport: true },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1] } },
    rename: { prepareSupport: true },
  },
};

/** Always with Electron's properties set. `preload` is a script that the server and its workers load first. */
export function startServer({ transport = 'stdio', preload } = {}) {
  const execArgv = [...AS_ELECTRON, ...(preload ? ['--require', preload] : [])];
  if (transport === 'ipc') {
    // As the library of VS Code's clients forks a server.
    const args = ['--node-ipc', `--clientProcessId=${process.pid}`];
    const server = fork(join(dirname(COMMAND), 'server.js'), args, { execArgv });
    return { server, connection: createMessageConnection(new IPCMessageReader(server), new IPCMessageWriter(server)) };
  }
  const server = spawn(process.execPath, [...execArgv, COMMAND, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const [reader, writer] = [new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin)];
  return { server, connection: createMessageConnection(reader, writer) };
}

/** An LSP client in a folder with these files. `root` is the folder under it that is the workspace. */
export async function startSession(files = {}, initializationOptions, options = {}) {
  const { capabilities = CAPABILITIES, root = '', folder = folderWith(files) } = options;
  const { server, connection } = startServer(options);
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
  connection.onRequest((method, params) => {
    record(method, params);
    return options.answers?.[method]?.(params) ?? null;
  });
  connection.listen();

  const workspaceFolders = [{ uri: uriOf(root), name: 'test' }];
  const initialized = await connection.sendRequest('initialize', {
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
    notifications,
    serverCapabilities: initialized.capabilities,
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
    /** Waits until a file that is not open has diagnostics with these codes. */
    async closedDiagnostics(name, codes) {
      const isWanted = ({ uri, diagnostics }) =>
        uri === uriOf(name) && `${diagnostics.map(({ code }) => code)}` === `${codes}`;
      return (await session.next('textDocument/publishDiagnostics', isWanted)).diagnostics;
    },
    changedOnDisk: (name, type = 2) =>
      connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [{ uri: uriOf(name), type }] }),
    /** By name: the text of each file that an edit changes. `texts` stand in for what is on disk. */
    applied({ changes, documentChanges = [] }, texts = {}) {
      const edits =
        changes ??
        Object.fromEntries(
          documentChanges.flatMap((change) => (change.edits ? [[change.textDocument.uri, change.edits]] : [])),
        );
      return Object.fromEntries(
        Object.entries(edits).map(([uri, some]) => {
          const file = URI.parse(uri).fsPath;
          const name = relative(folder, file).replaceAll(sep, '/');
          return [name, edited(texts[name] ?? (existsSync(file) ? readFileSync(file, 'utf8') : ''), some)];
        }),
      );
    },
    async stop() {
      await connection.sendRequest('shutdown');
      const exited = once(server, 'exit');
      await connection.sendNotification('exit');
      const [code] = await exited;
      connection.dispose();
      const faults = notifications.filter(({ method, params }) => method === 'window/logMessage' && params.type === 1);
      assert.deepEqual(options.hasFaults ? [] : faults, [], 'The server logged a fault.');
      return code;
    },
  };
  return session;
}

export function rangeAt(line, start, end = start) {
  return { start: { line, character: start }, end: { line, character: end } };
}
