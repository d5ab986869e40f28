import {
  CodeActionKind,
  createConnection,
  TextDocumentSyncKind,
  type InitializeResult,
} from 'vscode-languageserver/node';
import { Engine } from '../project/engine';
import { registerCodeActions } from './code-actions';
import type { ServerContext } from './context';
import { registerExplainRule } from './explain-rule';
import { registerHover } from './hover';
import { registerInlayHints } from './inlay-hints';
import { LiveResults } from './live-results';
import { fileOf } from './open-files';
import { startLoadProgress } from './progress';
import type { InitializationOptions } from './protocol';
import { registerSelections } from './selections';
import { registerSetups } from './setups';
import { registerSync } from './sync';
import { registerTests } from './tests';
import { Workspace } from './workspace';

const FEATURES = [
  registerSync,
  registerHover,
  registerSetups,
  registerSelections,
  registerExplainRule,
  registerTests,
  registerInlayHints,
  registerCodeActions,
];

/** Serves LSP on standard input and output, until the client ends it. */
export function startServer(workerScript: URL, version: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  const workspace = new Workspace();
  const engine = new Engine(workerScript, {
    overlay: (file) => workspace.find(file)?.overlay,
    startProgress: (file, abort) => startLoadProgress(connection, file, abort),
  });
  const context: ServerContext = {
    connection,
    workspace,
    engine,
    live: new LiveResults(workspace, engine),
    options: {},
    capabilities: {},
  };

  connection.onInitialize((params): InitializeResult => {
    context.options = (params.initializationOptions as InitializationOptions | null | undefined) ?? {};
    context.capabilities = params.capabilities;
    for (const [uri, choice] of Object.entries(context.options.choices ?? {})) workspace.choices.set(uri, choice);
    const folder = params.workspaceFolders?.at(0)?.uri;
    if (folder?.startsWith('file:')) workspace.firstFolder = fileOf(folder);
    return {
      serverInfo: { name: 'treeloom', version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        hoverProvider: true,
        inlayHintProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      },
    };
  });
  for (const register of FEATURES) register(context);
  connection.listen();
}
