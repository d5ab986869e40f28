import { dirname, join } from 'node:path';
import { UserError } from '../../base/errors';
import { messageOf } from '../../base/wording';
import { RuleDocument } from '../../documents/rule-document';
import { assumptionAbout, DIALECT_NAMES, formsOf } from '../../syntax/dialects';
import { CONFIG_NAME } from '../../syntax/file-kinds';
import { isSameFile } from '../../workspace/files/file-identity';
import { exists } from '../../workspace/files/read';
import { importSetup } from '../../workspace/setups/imported-setup';
import { withSetup } from '../../workspace/setups/setup-edits';
import { toLsp } from '../diagnostics/publisher';
import {
  CHECK_FILE,
  CONVERT,
  DIALECT,
  DIALECTS,
  IMPORT_CONFIG,
  type CheckFileResponse,
  type ConvertParams,
  type ConvertResponse,
  type DialectResponse,
  type DialectsResponse,
  type DocumentParams,
  type ImportResponse,
} from '../protocol';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { onSetupRequest, remarkNotices } from '../session/setup-request';
import { checkWritable } from '../session/workspace-edits';

/** The requests about other tools' files. */
export function registerDialects(context: ServerContext): void {
  const { connection, workspace, validationCache } = context;

  connection.onRequest(DIALECTS, (): DialectsResponse => ({
    dialects: DIALECT_NAMES.map((name) => ({ name, sample: formsOf(name)[0].sample })),
  }));

  connection.onRequest(DIALECT, async ({ textDocument }: DocumentParams): Promise<DialectResponse | null> => {
    const open = workspace.openFiles.get(textDocument.uri);
    if (!open) return null;
    await validationCache.followDialect(open);
    const { document, file } = open;
    if (!(document instanceof RuleDocument)) return null;
    const { name, title, hasTrees } = document.dialect;
    const assumption = assumptionAbout(file, document.text.bytes, document.dialect);
    return {
      name,
      title,
      hasTrees,
      isChosen: workspace.dialects.has(open.uri),
      assumption: assumption && `This file ${assumption}`,
    };
  });

  onSetupRequest<ConvertParams, ConvertResponse>(
    context,
    CONVERT,
    () => ({ notices: [] }),
    async ({ params: { textDocument, to }, response, setup, run }) => {
      const own = setup.grammars.filter(({ file }) => isSameFile(file, fileOf(textDocument.uri)));
      Object.assign(setup, {
        grammars: own.length > 0 ? own : [{ file: fileOf(textDocument.uri) }],
        weights: undefined,
        search: { ...setup.search, decoder: undefined },
      });
      const { text, ...remarks } = await run('convert', to);
      response.text = text;
      response.notices.push(...remarkNotices(remarks));
    },
  );

  onSetupRequest<DocumentParams, CheckFileResponse>(
    context,
    CHECK_FILE,
    () => ({ diagnostics: [], notices: [] }),
    async ({
      params: {
        textDocument: { uri },
      },
      response,
      setup,
      run,
    }) => {
      const source = setup.grammars.find(({ file }) => isSameFile(file, fileOf(uri))) ?? { file: fileOf(uri) };
      Object.assign(setup, { grammars: [], weights: undefined, lm: undefined, treebank: undefined });
      const { diagnostics, rules } = await run('checkTable', source);
      Object.assign(response, { rules, diagnostics: diagnostics.map((diagnostic) => toLsp(context, uri, diagnostic)) });
    },
  );

  connection.onRequest(IMPORT_CONFIG, async ({ textDocument }: DocumentParams): Promise<ImportResponse> => {
    const source = fileOf(textDocument.uri);
    const file = join(dirname(source), CONFIG_NAME);
    try {
      checkWritable(file);
      const imported = await importSetup(source, await workspace.read(source));
      if (!imported) throw new UserError('This is no travatar.ini, cdec.ini, joshua.config or moses.ini.');
      const old = exists(file) ? await workspace.read(file) : Buffer.alloc(0);
      return {
        file,
        text: withSetup({ file, text: old.toString() }, imported.setup),
        notices: remarkNotices(imported),
      };
    } catch (error) {
      if (!(error instanceof UserError)) context.log.fault(error, 'importing a configuration');
      return { file, notices: [{ severity: 'error', message: messageOf(error) }] };
    }
  });
}
