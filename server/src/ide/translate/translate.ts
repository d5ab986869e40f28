import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import { plural } from '../../base/wording';
import { Document } from '../../documents/document';
import { needsCauses } from '../../explain/needs-causes';
import { plainPicture } from '../../explain/picture';
import { readSlices } from '../../syntax/inputs/input-slice';
import type { Selection } from '../../workspace/worker/jobs';
import type { Notice, SelectionParams } from '../protocol';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { otherExamples, remarkNotices, withGrammar, type Handler } from '../session/setup-request';
import { neighboursIn, selectInputs } from './selection';

// The requests about the inputs that a range selects.

const DEFAULT_K = 5;
const NO_INPUT = 'There is nothing to translate here. Select a tree or a sentence, or put the cursor in one.';
const NO_TREE = 'There is no tree here. Select one, or put the cursor in one.';

async function selectionOf(
  { workspace }: ServerContext,
  { textDocument, range, text }: SelectionParams,
  notices: Notice[],
): Promise<Selection> {
  const document = await workspace.documentAt(textDocument.uri, text);
  const slices = selectInputs(document, range);
  if (slices.length > limits.selectionInputs) {
    const message = `Of ${plural(slices.length, 'input')}, the first ${limits.selectionInputs} are shown. For all of them, run "treeloom translate".`;
    notices.push({ severity: 'info', message });
  }
  return { slices: slices.slice(0, limits.selectionInputs), neighbours: neighboursIn(document) };
}

function typedSelection(input: string): Selection {
  const text = new SourceText(input);
  const slices = selectInputs(new Document(text), text.rangeOf({ start: 0, end: text.bytes.length }));
  return { slices: slices.slice(0, limits.selectionInputs), neighbours: [] };
}

export const translateRequest = withGrammar(
  'treeloom/translate',
  { results: [], notices: [] },
  async ({ context, params, response, setup, run }) => {
    const { input } = params;
    const { slices, neighbours } =
      input === undefined ? await selectionOf(context, params, response.notices) : typedSelection(input);
    if (slices.length === 0) return void response.notices.push({ severity: 'info', message: NO_INPUT });
    setup.search.k = Math.max(1, Math.min(Math.floor(params.k ?? setup.search.k ?? DEFAULT_K), limits.editorK));
    const asked = slices.map((slice) => ({ ...slice, expected: params.expect ?? slice.expected }));
    const selection = { slices: asked, neighbours, picture: params.picture };
    let translated = await run('translate', { ...selection, isQuick: true });
    if (params.causes !== false && translated.results.some(needsCauses))
      translated = await run('translate', {
        ...selection,
        others: await otherExamples(context, setup, input === undefined ? fileOf(params.textDocument.uri) : ''),
      });
    response.results = translated.results;
    response.isLive = input === undefined && (await context.live.covers(params.textDocument.uri, setup));
    response.notices.push(...remarkNotices(translated));
  },
);

export const traceRequest = withGrammar(
  'treeloom/trace',
  { notices: [] },
  async ({ context, params, response, run }) => {
    response.trace = await run('trace', await selectionOf(context, params, []));
    if (!response.trace) response.notices.push({ severity: 'error', message: NO_INPUT });
  },
);

export const treesRequest: Handler<'treeloom/trees'> = async (context, params) => {
  const notices: Notice[] = [];
  const { slices } = await selectionOf(context, params, notices);
  const results = Array.from(readSlices(slices), plainPicture).filter(({ tree, failure }) => tree ?? failure);
  return { results, notices: results.length > 0 ? notices : [{ severity: 'info', message: NO_TREE }] };
};
