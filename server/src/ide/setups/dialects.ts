import { UserError } from '../../base/errors';
import { messageOf } from '../../base/wording';
import { RuleDocument } from '../../documents/rule-document';
import { assumptionAbout, DIALECT_NAMES, formsOf } from '../../syntax/dialects';
import { CONFIG_NAME } from '../../syntax/file-kinds';
import { isSameFile } from '../../workspace/files/file-identity';
import { dirname, join } from '../../workspace/files/paths';
import { exists } from '../../workspace/files/read';
import { importSetup } from '../../workspace/setups/imported-setup';
import { withSetup } from '../../workspace/setups/setup-edits';
import { toLsp } from '../diagnostics/publisher';
import { fileOf } from '../session/open-files';
import { remarkNotices, withGrammar, type Handler } from '../session/setup-request';
import { checkWritable } from '../session/workspace-edits';

// The requests about other tools' files.

export const dialectsRequest: Handler<'treeloom/dialects'> = () => ({
  dialects: DIALECT_NAMES.map((name) => ({ name, sample: formsOf(name)[0].sample })),
});

export const dialectRequest: Handler<'treeloom/dialect'> = async ({ workspace, validationCache }, { textDocument }) => {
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
};

export const convertRequest = withGrammar(
  'treeloom/convert',
  { notices: [] },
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

export const checkFileRequest = withGrammar(
  'treeloom/checkFile',
  { diagnostics: [], notices: [] },
  async ({
    context,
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

export const importConfigRequest: Handler<'treeloom/importConfig'> = async (context, { textDocument }) => {
  const source = fileOf(textDocument.uri);
  const file = join(dirname(source), CONFIG_NAME);
  try {
    checkWritable(file);
    const imported = await importSetup(source, await context.workspace.read(source));
    if (!imported) throw new UserError('This is not a travatar.ini, cdec.ini, joshua.config or moses.ini.');
    const old = (await exists(file)) ? await context.workspace.read(file) : Buffer.alloc(0);
    return {
      file,
      text: withSetup({ file, text: old.toString() }, imported.setup),
      notices: remarkNotices(imported),
    };
  } catch (error) {
    if (!(error instanceof UserError)) context.log.fault(error, 'importing a configuration');
    return { file, notices: [{ severity: 'error', message: messageOf(error) }] };
  }
};
