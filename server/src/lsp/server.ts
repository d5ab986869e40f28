import {
  createConnection,
  MessageType,
  ShowMessageNotification,
  type InitializeResult,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import { Engine } from '../project/engine';
import { registerAddRules } from './add-rules';
import { registerCodeActions } from './code-actions';
import { registerCodeLens } from './code-lens';
import { registerCompletion } from './completion';
import type { ServerContext } from './context';
import { registerDialects } from './dialects';
import { registerExplainRule } from './explain-rule';
import { registerFormatting } from './formatting';
import { registerHover } from './hover';
import { registerInlayHints } from './inlay-hints';
import { registerLearning } from './learning';
import { LiveResults } from './live-results';
import { registerNavigation } from './navigation';
import { startProgress } from './progress';
import { Projects } from './projects';
import type { InitializationOptions } from './protocol';
import { registerRename } from './rename';
import { registerSelections } from './selections';
import { registerSemanticTokens } from './semantic-tokens';
import { registerSetups } from './setups';
import { registerStructure } from './structure';
import { registerSync } from './sync';
import { registerTests } from './tests';
import { Workspace } from './workspace';

/** Each sets its handlers, and answers with what it adds to the capabilities. */
const FEATURES: ((context: ServerContext) => ServerCapabilities | void)[] = [
  registerSync,
  registerHover,
  registerCompletion,
  registerCodeActions,
  registerNavigation,
  registerRename,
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

/** Serves LSP on standard input and output, until the client ends it. */
export function startServer(workerScript: URL, version: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  const workspace = new Workspace();
  const engine = new Engine(workerScript, {
    overlay: (file) => workspace.find(file)?.overlay,
    startProgress: (title, abort) => startProgress(connection, title, abort),
    crashed: (message) =>
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message }),
  });
  const [live, projects] = [new LiveResults(workspace, engine), new Projects(workspace, engine)];
  const context: ServerContext = { connection, workspace, engine, live, projects, options: {}, capabilities: {} };

  connection.onInitialize((params): InitializeResult => {
    const options = (context.options = { ...(params.initializationOptions as InitializationOptions | null) });
    context.capabilities = params.capabilities;
    projects.configure(options.settings?.checks);
    for (const [uri, choice] of Object.entries(options.choices ?? {})) workspace.choices.set(uri, choice);
    for (const [uri, dialect] of Object.entries(options.dialects ?? {})) workspace.chooseDialect(uri, dialect);
    workspace.changeFolders(params.workspaceFolders ?? (params.rootUri ? [{ uri: params.rootUri }] : []), []);
    const capabilities = FEATURES.reduce<ServerCapabilities>((all, register) => ({ ...all, ...register(context) }), {});
    return { serverInfo: { name: 'treeloom', version }, capabilities };
  });
  connection.listen();
}
