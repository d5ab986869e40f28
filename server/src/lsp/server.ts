import type { InitializeParams, InitializeResult, ServerCapabilities } from 'vscode-languageserver';
import { version } from '../../../package.json';
import { registerCodeLens } from '../ide/annotations/code-lens';
import { registerInlayHints } from '../ide/annotations/inlay-hints';
import { registerSemanticTokens } from '../ide/annotations/semantic-tokens';
import { registerCompletion } from '../ide/completion/completion';
import { registerAddRules } from '../ide/fixes/add-rules';
import { registerCodeActions } from '../ide/fixes/code-actions';
import { registerFormatting } from '../ide/formatting/formatting';
import { registerHover } from '../ide/hover/hover';
import { registerLearning } from '../ide/learning/learning';
import { registerNavigation } from '../ide/navigation/navigation';
import { registerStructure } from '../ide/navigation/symbols';
import type { InitializationOptions } from '../ide/protocol';
import { registerRename } from '../ide/refactor/rename';
import type { ServerContext } from '../ide/session/context';
import { Workspace } from '../ide/session/editor-workspace';
import { LiveResults } from '../ide/session/live-results';
import { uriOf } from '../ide/session/open-files';
import { registerSync } from '../ide/session/sync';
import { ValidationCache } from '../ide/session/validation-cache';
import { registerDialects } from '../ide/setups/dialects';
import { registerFileRenames } from '../ide/setups/file-renames';
import { registerSetups } from '../ide/setups/setups';
import { registerExplainRule } from '../ide/translate/explain-rule';
import { registerTests } from '../ide/translate/tests';
import { registerSelections } from '../ide/translate/translate';
import { WorkerClient } from '../workspace/worker/worker-client';
import type { WorkerListener } from '../workspace/worker/worker-thread';
import { connect, type Transport } from './connection';
import { startProgress } from './progress';

/** Each sets its handlers, and answers with what it adds to the capabilities. */
const FEATURES: ((context: ServerContext) => ServerCapabilities | void)[] = [
  registerSync,
  registerHover,
  registerCompletion,
  registerCodeActions,
  registerNavigation,
  registerRename,
  registerFileRenames,
  registerStructure,
  registerSemanticTokens,
  registerInlayHints,
  registerCodeLens,
  registerFormatting,
  registerSetups,
  registerSelections,
  registerExplainRule,
  registerTests,
  registerDialects,
  registerLearning,
  registerAddRules,
];

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): { uri: string }[] {
  const root = rootUri ?? (rootPath && uriOf(rootPath));
  return workspaceFolders ?? (root ? [{ uri: root }] : []);
}

/** Serves LSP until the client ends it. */
export function startServer(transport: Transport): void {
  const { connection, log } = connect(transport);
  const workspace = new Workspace();
  const host: WorkerListener = {
    overlay: (file) => workspace.standIn(file)?.overlay,
    startProgress: (title, abort) => startProgress(connection, log, title, abort),
    crashed: (error) => log.fault(error, 'decoding'),
  };
  const script = new URL('./worker.js', import.meta.url);
  const [workers, backgroundWorkers] = [new WorkerClient(script, host), new WorkerClient(script, host, 0)];
  const [live, validationCache] = [
    new LiveResults(workspace, workers, log),
    new ValidationCache(workspace, workers, log),
  ];
  const context: ServerContext = {
    connection,
    log,
    workspace,
    workers,
    backgroundWorkers,
    live,
    validationCache,
    options: {},
    capabilities: {},
  };

  connection.onInitialize((params): InitializeResult => {
    const { node, electron } = process.versions;
    log.info(`Treeloom ${version}, on Node ${node}${electron ? ` in Electron ${electron}` : ''}, ${process.platform}.`);
    const options = (context.options = { ...(params.initializationOptions as InitializationOptions | null) });
    context.capabilities = params.capabilities;
    validationCache.configure(options.settings?.checks);
    for (const [uri, choice] of Object.entries(options.choices ?? {})) workspace.choices.set(uri, choice);
    for (const [uri, dialect] of Object.entries(options.dialects ?? {})) workspace.chooseDialect(uri, dialect);
    workspace.isTrusted = options.isTrusted !== false;
    workspace.changeFolders(foldersOf(params), []);
    const capabilities = FEATURES.map((register) => register(context) ?? {}).reduce((all, more) => ({
      ...all,
      ...more,
      workspace: { ...all.workspace, ...more.workspace },
    }));
    return { serverInfo: { name: 'treeloom', version }, capabilities };
  });
  connection.listen();
}
