import * as vscode from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import { ASK_FILE, type InitializationOptions } from '../../../server/src/ide/protocol';
import { rememberedDialects } from '../dialects/dialect-status';
import { checkedEdit } from '../editing/file-edits';
import { ALIGNMENT_AT_COMMAND, EXPLAIN_RULE_AT_COMMAND, OPEN_RULE_COMMAND } from '../editing/rule-links';
import { linkCodes } from '../manual/code-links';
import { FileRenames } from '../setups/file-renames';
import { rememberedChoices } from '../setups/setup-picker';
import { answerAboutFile } from './file-answers';
import { LoadNotices } from './load-notices';
import { chooseFileSystem } from './places';
import { servedDocuments } from './served';

/** What differs between the extension's two entries. */
export interface ExtensionHost {
  hasDisk: boolean;
  clientFor(options: LanguageClientOptions): BaseLanguageClient;
}

export function createClient(context: vscode.ExtensionContext, host: ExtensionHost): BaseLanguageClient {
  const fileSchemes = chooseFileSystem(host.hasDisk);
  const notices = new LoadNotices((token) => void client.sendNotification('window/workDoneProgress/cancel', { token }));
  const renames = new FileRenames((error) => client.error('treeloom.json did not follow a rename.', error, 'force'));
  context.subscriptions.push(renames);
  const client: BaseLanguageClient = host.clientFor({
    documentSelector: servedDocuments(),
    initializationOptions: (): InitializationOptions => ({
      choices: rememberedChoices(context),
      dialects: rememberedDialects(context),
      openRuleCommand: OPEN_RULE_COMMAND,
      explainRuleCommand: EXPLAIN_RULE_AT_COMMAND,
      alignmentCommand: ALIGNMENT_AT_COMMAND,
      suggestCommand: 'editor.action.triggerSuggest',
      visibleTokensOnly: true,
      isTrusted: vscode.workspace.isTrusted,
      opensInEncoding: true,
      fileSchemes,
      settings: vscode.workspace.getConfiguration().get('treeloom'),
    }),
    markdown: { isTrusted: { enabledCommands: [OPEN_RULE_COMMAND] } },
    synchronize: { configurationSection: 'treeloom' },
    middleware: {
      handleWorkDoneProgress(token, params, next) {
        notices.handle(token, params);
        // The library must see the end, to let go of the token.
        if (params.kind === 'end') next(token, params);
      },
      provideRenameEdits: async (document, position, name, token, next) =>
        checkedEdit(await next(document, position, name, token)),
      workspace: {
        async willRenameFiles(event, next) {
          const edit = await next(event);
          await renames.expect(event.files, edit);
          return edit;
        },
      },
      handleDiagnostics: (uri, diagnostics, next) => next(uri, linkCodes(diagnostics)),
    },
  });
  context.subscriptions.push(client.onRequest(ASK_FILE, answerAboutFile));
  return client;
}
