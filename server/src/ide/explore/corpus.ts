import { limits } from '../../base/limits';
import type { InputText } from '../../explain/setup-inputs';
import { kindOfName } from '../../syntax/file-kinds';
import { isSameFile } from '../../workspace/files/file-identity';
import { commitLogOf, textsAtRevision } from '../../workspace/setups/revisions';
import { sourcesOf, type Setup } from '../../workspace/setups/setup';
import type { CoverageResponse, DiffResponse, Notice } from '../protocol';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { remarkNotices, withGrammar } from '../session/setup-request';

// The requests that run a whole corpus.

const MOST_LISTED = 200;
const NO_INPUTS =
  'This grammar has no inputs. Put an .examples file or a treebank beside it, or open a file of sentences and ask from there.';

/** A treebank or a text is a corpus by itself. Any other document stands for all the inputs of its setup. */
async function corpusOf(
  { workspace, validationCache }: ServerContext,
  uri: string,
  setup: Setup,
  response: CoverageResponse | DiffResponse,
): Promise<InputText[]> {
  const file = fileOf(uri);
  const kind = workspace.openFiles.get(uri)?.kind ?? kindOfName(file);
  const isCorpus = (kind ?? 'treebank') === 'treebank' && !sourcesOf(setup).some((source) => isSameFile(source, file));
  response.inputFiles = isCorpus ? [file] : await validationCache.loader.inputFiles(setup);
  const inputs = await workspace.readInputs(response.inputFiles);
  if (inputs.length === 0) response.notices.push({ severity: 'info', message: NO_INPUTS });
  return inputs;
}

function cutNotices(inputs: InputText[], count: number, command: string): Notice[] {
  const isCut = count >= limits.setupInputs || inputs.some(({ bytes }) => bytes.length >= limits.documentBytes);
  const message = `Only the first ${count} inputs are used here. For all of them, run "treeloom ${command}".`;
  return isCut ? [{ severity: 'info', message }] : [];
}

export const diffRequest = withGrammar(
  'treeloom/diff',
  { inputFiles: [], notices: [] },
  async ({ context, params: { textDocument, against = 'HEAD' }, response, setup, run }) => {
    const texts = await textsAtRevision(
      setup,
      against,
      `There is no ${against === 'HEAD' ? 'last commit' : 'such revision'} to compare with:`,
    );
    response.commitLog = await commitLogOf(setup);
    const inputs = await corpusOf(context, textDocument.uri, setup, response);
    if (inputs.length === 0) return;
    response.notices.push(...remarkNotices(await run('load', undefined)));
    const { inputs: count, changed } = await run('diff', { old: { setup, texts }, inputs });
    response.report = { inputs: count, changed: changed.slice(0, MOST_LISTED) };
    response.changedCount = changed.length;
    response.notices.push(...cutNotices(inputs, count, 'diff'));
  },
);

export const coverageRequest = withGrammar(
  'treeloom/coverage',
  { inputFiles: [], notices: [] },
  async ({ context, params, response, setup, run }) => {
    const inputs = await corpusOf(context, params.textDocument.uri, setup, response);
    if (inputs.length === 0) return;
    response.notices.push(...remarkNotices(await run('load', undefined)));
    const { report, file } = await run('coverage', inputs);
    response.report = { ...report, missing: report.missing.slice(0, MOST_LISTED) };
    response.missingCount = report.missing.length;
    response.file = file;
    response.notices.push(...cutNotices(inputs, report.inputs, 'coverage'));
  },
);
