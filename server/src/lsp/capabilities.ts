import type { ServerCapabilities } from 'vscode-languageserver';
import type { LanguageService, Session } from '../index';

export const APPLY_EDIT = 'treeloom.applyEdit';
const ACTION_KINDS = ['quickfix', 'refactor.extract', 'refactor.inline', 'refactor.rewrite'];
export const INCREMENTAL = 2;

export function schemesOf({ fileSchemes = ['file'] }: Session['options']): string[] {
  return fileSchemes;
}

export function capabilitiesFor(
  { capabilities: { textDocument }, options }: Session,
  { tokenTypes, completionTriggers }: LanguageService,
): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: INCREMENTAL, save: true },
    hoverProvider: true,
    completionProvider: { triggerCharacters: completionTriggers },
    ...(textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionProvider: { codeActionKinds: ACTION_KINDS } }
      : { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_EDIT] } }),
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
    selectionRangeProvider: true,
    semanticTokensProvider: {
      legend: { tokenTypes, tokenModifiers: [] },
      range: true,
      ...(options.visibleTokensOnly ? {} : { full: true }),
    },
    inlayHintProvider: true,
    codeLensProvider: {},
    documentFormattingProvider: true,
    documentRangeFormattingProvider: true,
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: {
        willRename: { filters: schemesOf(options).map((scheme) => ({ scheme, pattern: { glob: '**/*' } })) },
      },
    },
  };
}

export const WORD_LISTS = '**/*.{csv,tsv,CSV,TSV}';
