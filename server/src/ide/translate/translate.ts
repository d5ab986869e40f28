import { limits } from '../../base/limits';
import { plural } from '../../base/wording';
import { plainPicture } from '../../explain/picture';
import { readPassages } from '../../syntax/inputs/input-slice';
import type { Selection } from '../../workspace/worker/jobs';
import {
  TRACE,
  TRANSLATE,
  TREES,
  type Notice,
  type SelectionParams,
  type TraceResponse,
  type TranslateParams,
  type TranslateResponse,
  type TreesResponse,
} from '../protocol';
import type { ServerContext } from '../session/context';
import { onSetupRequest, remarkNotices } from '../session/setup-request';
import { neighboursIn, selectInputs } from './selection';

const DEFAULT_K = 5;
const NO_INPUT = 'There is nothing to translate here. Select a tree or a sentence, or put the cursor in one.';
const NO_TREE = 'There is no tree here. Select one, or put the cursor in one.';

async function selectionOf(
  { workspace }: ServerContext,
  { textDocument, range, text }: SelectionParams,
  notices: Notice[],
): Promise<Selection> {
  const document = await workspace.documentAt(textDocument.uri, text);
  const passages = selectInputs(document, range);
  if (passages.length > limits.selectionInputs) {
    const message = `Of ${plural(passages.length, 'input')}, the first ${limits.selectionInputs} are shown. For all of them, run "treeloom translate".`;
    notices.push({ severity: 'info', message });
  }
  return { passages: passages.slice(0, limits.selectionInputs), neighbours: neighboursIn(document) };
}

/** The requests about the inputs that a range selects. */
export function registerSelections(context: ServerContext): void {
  onSetupRequest<TranslateParams, TranslateResponse>(
    context,
    TRANSLATE,
    () => ({ results: [], notices: [] }),
    async ({ params, response, setup, run }) => {
      const { passages, neighbours } = await selectionOf(context, params, response.notices);
      if (passages.length === 0) return void response.notices.push({ severity: 'info', message: NO_INPUT });
      setup.search.k = Math.max(1, Math.min(Math.floor(params.k ?? setup.search.k ?? DEFAULT_K), limits.editorK));
      const asked = passages.map((passage) => ({ ...passage, expected: params.expect ?? passage.expected }));
      const translated = await run('translate', { passages: asked, neighbours, picture: params.picture });
      response.results = translated.results;
      response.isLive = await context.live.covers(params.textDocument.uri, setup);
      response.notices.push(...remarkNotices(translated));
    },
  );

  onSetupRequest<SelectionParams, TraceResponse>(
    context,
    TRACE,
    () => ({ notices: [] }),
    async ({ params, response, run }) => {
      response.trace = await run('trace', await selectionOf(context, params, []));
      if (!response.trace) response.notices.push({ severity: 'error', message: NO_INPUT });
    },
  );

  context.connection.onRequest(TREES, async (params: SelectionParams): Promise<TreesResponse> => {
    const notices: Notice[] = [];
    const { passages } = await selectionOf(context, params, notices);
    const results = Array.from(readPassages(passages), plainPicture).filter(({ tree, failure }) => tree ?? failure);
    return { results, notices: results.length > 0 ? notices : [{ severity: 'info', message: NO_TREE }] };
  });
}
