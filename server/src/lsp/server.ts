import {
  CodeActionRequest,
  DidChangeTextDocumentNotification,
  DidChangeWatchedFilesNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type CancellationToken,
  type Connection,
  type InitializeParams,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { version } from '../../../package.json';
import { loadLanguageService, UserError, type LanguageService, type Log, type Session, type Settings } from '../index';
import { APPLY_EDIT, capabilitiesFor, INCREMENTAL, schemesOf, WORD_LISTS } from './capabilities';
import { connect, type Transport } from './connection';
import { editorAt } from './editor';

// Which message of LSP goes to which function of the language service.

function cancellable<Params, Result>(handler: (params: Params, signal: AbortSignal) => Result) {
  return (params: Params, token: CancellationToken): Result => {
    const controller = new AbortController();
    if (token.isCancellationRequested) controller.abort();
    token.onCancellationRequested(() => controller.abort());
    return handler(params, controller.signal);
  };
}

function routeRequests(connection: Connection, service: LanguageService, { capabilities }: Session): void {
  connection.onHover(cancellable(service.hover));
  connection.onCompletion(cancellable(service.completion));
  connection.onDefinition(cancellable(service.definitions));
  connection.onReferences(cancellable(service.references));
  connection.onDocumentHighlight(cancellable(service.highlights));
  connection.onPrepareRename(cancellable(service.prepareRename));
  connection.onRenameRequest(cancellable(service.rename));
  connection.onDocumentSymbol(cancellable(service.documentSymbols));
  connection.onFoldingRanges(cancellable(service.folds));
  connection.onSelectionRanges(cancellable(service.selectionRanges));
  connection.onCodeLens(cancellable(service.codeLenses));
  connection.onDocumentFormatting(cancellable(service.formatting));
  connection.onDocumentRangeFormatting(cancellable(service.formatting));
  connection.languages.semanticTokens.on(cancellable(service.semanticTokens));
  connection.languages.semanticTokens.onRange(cancellable(service.semanticTokens));
  connection.languages.inlayHint.on(cancellable(service.inlayHints));
  connection.onWorkspaceSymbol(({ query }) => service.workspaceSymbols(query));
  connection.workspace.onWillRenameFiles(service.willRenameFiles);
  for (const [method, handler] of service.requests) connection.onRequest(method, cancellable(handler));

  const actions = cancellable(service.codeActions);
  if (capabilities.textDocument?.codeAction?.codeActionLiteralSupport) return void connection.onCodeAction(actions);
  // An old client takes only commands.
  connection.onCodeAction(async (params, token) =>
    (await actions(params, token))?.map(({ title, edit }) => ({ title, command: APPLY_EDIT, arguments: [edit] })),
  );
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== APPLY_EDIT) throw new UserError(`There is no command ${command}.`);
    if (capabilities.workspace?.applyEdit) await connection.workspace.applyEdit({ edit: edit as WorkspaceEdit });
    return edit as WorkspaceEdit;
  });
}

/** Word lists are other editors' files too, so the server asks only for their text, and to offer its fixes there. */
function followWordLists({ client }: Connection, { capabilities: { textDocument }, options }: Session, log: Log): void {
  if (!textDocument?.synchronization?.dynamicRegistration) return;
  const documentSelector = schemesOf(options).map((scheme) => ({ scheme, pattern: WORD_LISTS }));
  const registrations = [
    client.register(DidOpenTextDocumentNotification.type, { documentSelector }),
    client.register(DidChangeTextDocumentNotification.type, { documentSelector, syncKind: INCREMENTAL }),
    client.register(DidCloseTextDocumentNotification.type, { documentSelector }),
    textDocument.codeAction?.dynamicRegistration &&
      client.register(CodeActionRequest.type, { documentSelector, codeActionKinds: ['quickfix'] }),
  ];
  Promise.all(registrations.filter((registration) => typeof registration === 'object')).catch(
    log.unanswered('follow word lists'),
  );
}

function routeChanges(connection: Connection, { sync }: LanguageService, session: Session, log: Log): void {
  connection.onDidOpenTextDocument(sync.open);
  connection.onDidChangeTextDocument(sync.change);
  connection.onDidCloseTextDocument(sync.close);
  connection.onDidSaveTextDocument(sync.save);
  connection.onDidChangeWatchedFiles(({ changes }) => sync.changeFiles(changes.map(({ uri }) => uri)));
  connection.onDidChangeConfiguration(({ settings }: { settings?: { treeloom?: Settings } }) =>
    sync.configure(settings?.treeloom),
  );
  for (const [method, handler] of Object.entries(sync))
    if (method.startsWith('treeloom/')) connection.onNotification(method, handler);
  connection.onInitialized(() => {
    sync.start();
    const { didChangeWatchedFiles, workspaceFolders } = session.capabilities.workspace ?? {};
    if (didChangeWatchedFiles?.dynamicRegistration)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
        .catch(log.unanswered('watch files'));
    followWordLists(connection, session, log);
    if (workspaceFolders) connection.workspace.onDidChangeWorkspaceFolders(sync.changeFolders);
  });
}

function sessionOf(params: InitializeParams): Session {
  const root = params.rootUri ?? (params.rootPath && URI.file(params.rootPath).toString());
  const options = { ...(params.initializationOptions as Session['options'] | null) };
  return {
    options,
    capabilities: params.capabilities,
    folders: params.workspaceFolders ?? (root ? [{ uri: root }] : []),
  };
}

/** Serves LSP until the client ends it. */
export async function startServer(transport: Transport): Promise<void> {
  const createService = await loadLanguageService();
  const { connection, log } = connect(transport);
  connection.onInitialize((params) => {
    log.info(`Treeloom ${version}, ${transport.runtime}.`);
    const session = sessionOf(params);
    const service = createService(editorAt(connection, log, transport.bundle), session);
    routeChanges(connection, service, session, log);
    routeRequests(connection, service, session);
    return { serverInfo: { name: 'treeloom', version }, capabilities: capabilitiesFor(session, service) };
  });
  connection.listen();
}
