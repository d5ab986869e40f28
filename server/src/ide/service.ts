import type { ClientCapabilities, RenameFilesParams } from 'vscode-languageserver-protocol';
import { WorkerClient } from '../workspace/worker/worker-client';
import type { WorkerListener } from '../workspace/worker/worker-thread';
import { codeLenses } from './annotations/code-lens';
import { inlayHints } from './annotations/inlay-hints';
import { semanticTokens, TOKEN_TYPES } from './annotations/semantic-tokens';
import { AUTHORING_TRIGGERS, completion } from './completion/completion';
import { nextWordsRequest } from './completion/sentence-completion';
import { useEditorFiles } from './editor-files/relay';
import { addExampleRequest } from './explore/add-example';
import { coverageRequest, diffRequest } from './explore/corpus';
import { samplesRequest } from './explore/samples';
import { addRulesRequest } from './fixes/add-rules';
import { codeActions } from './fixes/code-actions';
import { fixRequest } from './fixes/proved-fixes';
import { formatting } from './formatting/formatting';
import { hover } from './hover/hover';
import { alignmentRequest, learnTransformationsRequest, tuneRequest } from './learning/learning';
import { definitions, highlights, references } from './navigation/navigation';
import { foldsOf } from './navigation/outline';
import { documentSymbols, selectionRanges, workspaceSymbols } from './navigation/symbols';
import type { InitializationOptions, Requests } from './protocol';
import { prepareRename, rename } from './rename/rename';
import type { Editor, ServerContext } from './session/context';
import { Workspace } from './session/editor-workspace';
import { LiveResults } from './session/live-results';
import { forOpenFile, refresher } from './session/requests';
import { otherExamples, type Handler } from './session/setup-request';
import { createSync } from './session/sync';
import { ValidationCache } from './session/validation-cache';
import {
  checkFileRequest,
  convertRequest,
  dialectRequest,
  dialectsRequest,
  importConfigRequest,
} from './setups/dialects';
import { willRenameFiles } from './setups/file-renames';
import { readLinesRequest, setupRequest } from './setups/setups';
import { examplesRequest, testRequest } from './testing/test-requests';
import { explainRuleRequest } from './translate/explain-rule';
import { traceRequest, translateRequest, treesRequest } from './translate/translate';

// The language service: all that an editor can tell and ask, with no connection.

export interface Session {
  options: InitializationOptions;
  capabilities: ClientCapabilities;
  folders: { uri: string }[];
}

export const REQUESTS: { [Method in keyof Requests]: Handler<Method> } = {
  'treeloom/translate': translateRequest,
  'treeloom/trees': treesRequest,
  'treeloom/trace': traceRequest,
  'treeloom/explainRule': explainRuleRequest,
  'treeloom/nextWords': nextWordsRequest,
  'treeloom/samples': samplesRequest,
  'treeloom/addExample': addExampleRequest,
  'treeloom/diff': diffRequest,
  'treeloom/coverage': coverageRequest,
  'treeloom/examples': examplesRequest,
  'treeloom/test': testRequest,
  'treeloom/alignment': alignmentRequest,
  'treeloom/addRules': addRulesRequest,
  'treeloom/fix': fixRequest,
  'treeloom/tune': tuneRequest,
  'treeloom/learnTransformations': learnTransformationsRequest,
  'treeloom/dialect': dialectRequest,
  'treeloom/dialects': dialectsRequest,
  'treeloom/convert': convertRequest,
  'treeloom/importConfig': importConfigRequest,
  'treeloom/checkFile': checkFileRequest,
  'treeloom/setup': setupRequest,
  'treeloom/readLines': readLinesRequest,
};

function createContext(editor: Editor, { options, capabilities, folders }: Session): ServerContext {
  if (options.fileSchemes) useEditorFiles(editor.askFile);
  const [{ log }, workspace] = [editor, new Workspace()];
  const listener: WorkerListener = {
    overlay: (file) => workspace.standIn(file)?.overlay,
    startProgress: (title, abort) => editor.startProgress(title, abort),
    crashed: (error) => log.fault(error, 'decoding'),
  };
  const [workers, backgroundWorkers] = [new WorkerClient(listener), new WorkerClient(listener, 0)];
  const validationCache = new ValidationCache(workspace, workers, log);
  const live = new LiveResults(workspace, workers, log, (setup, file) =>
    otherExamples({ workspace, validationCache }, setup, file),
  );
  validationCache.configure(options.settings?.checks);
  for (const [uri, choice] of Object.entries(options.choices ?? {})) workspace.choices.set(uri, choice);
  for (const [uri, dialect] of Object.entries(options.dialects ?? {})) workspace.chooseDialect(uri, dialect);
  workspace.isTrusted = options.isTrusted !== false;
  workspace.changeFolders(folders, []);
  return { editor, log, workspace, workers, backgroundWorkers, live, validationCache, options, capabilities };
}

export type LanguageService = ReturnType<typeof createLanguageService>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- each feature states its own types
export function createLanguageService(editor: Editor, session: Session) {
  const context = createContext(editor, session);
  const sync = createSync(context);
  const [refreshHints, refreshLenses] = [refresher(context, 'inlayHint'), refresher(context, 'codeLens')];
  context.live.onUpdate(({ kind }) => kind === 'examples' && refreshHints());
  for (const refresh of [refreshHints, refreshLenses]) context.validationCache.onChange(refresh);
  return {
    sync,
    tokenTypes: TOKEN_TYPES,
    completionTriggers: ['(', ':', '[', ...AUTHORING_TRIGGERS],
    hover: forOpenFile(context, hover),
    completion: forOpenFile(context, completion),
    codeActions: forOpenFile(context, codeActions),
    definitions: forOpenFile(context, definitions),
    references: forOpenFile(context, references),
    highlights: forOpenFile(context, highlights),
    prepareRename: forOpenFile(context, prepareRename),
    rename: forOpenFile(context, rename),
    documentSymbols: forOpenFile(context, documentSymbols),
    selectionRanges: forOpenFile(context, selectionRanges),
    semanticTokens: forOpenFile(context, semanticTokens),
    inlayHints: forOpenFile(context, inlayHints),
    codeLenses: forOpenFile(context, codeLenses),
    formatting: forOpenFile(context, formatting),
    folds: forOpenFile(context, (_, { document }) => foldsOf(document)),
    workspaceSymbols: (query: string) => workspaceSymbols(context, query),
    willRenameFiles: (params: RenameFilesParams) => willRenameFiles(context, params),
    /** Treeloom's own, by method. */
    requests: Object.entries(REQUESTS).map(
      ([method, handler]) =>
        [method, (params: never, signal: AbortSignal): unknown => handler(context, params, signal)] as const,
    ),
  };
}
