import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { InitializationOptions } from '../../server/src/lsp/protocol';
import { codeOf, linkCodes } from './code-links';
import { rememberedDialects } from './dialects';
import { LoadNotices } from './load-notices';
import { ALIGNMENT_AT_COMMAND, EXPLAIN_RULE_AT_COMMAND, OPEN_RULE_COMMAND } from './rule-links';
import { SERVED_DOCUMENTS } from './served';
import { rememberedChoices } from './setup-picker';

export function createClient(context: vscode.ExtensionContext): LanguageClient {
  const notices = new LoadNotices((token) => void client.sendNotification('window/workDoneProgress/cancel', { token }));
  const client: LanguageClient = new LanguageClient(
    'treeloom',
    'Treeloom',
    { module: context.asAbsolutePath('dist/treeloom.js'), args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: SERVED_DOCUMENTS,
      initializationOptions: (): InitializationOptions => ({
        choices: rememberedChoices(context),
        dialects: rememberedDialects(context),
        openRuleCommand: OPEN_RULE_COMMAND,
        explainRuleCommand: EXPLAIN_RULE_AT_COMMAND,
        alignmentCommand: ALIGNMENT_AT_COMMAND,
        suggestCommand: 'editor.action.triggerSuggest',
        visibleTokensOnly: true,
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
        // VS Code already checks treeloom.json against its schema.
        handleDiagnostics: (uri, diagnostics, next) =>
          next(uri, linkCodes(diagnostics.filter((diagnostic) => codeOf(diagnostic) !== 'bad-config'))),
      },
    },
  );
  return client;
}
