import { orAfter } from '../../workspace/host';
import { code } from '../hover/markdown';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { askBriefly } from '../session/requests';
import { allExamples, remarkNotices, withGrammar } from '../session/setup-request';

const USUAL_COUNT = 25;
const MOST_COUNT = 1000;
/** A hover is shown without its sentences, if they take longer. */
const HOVER_MS = 1500;

export const samplesRequest = withGrammar(
  'treeloom/samples',
  { samples: [], ties: [], inputFiles: [], notices: [] },
  async ({ context, params: { count = USUAL_COUNT, seed = 1 }, response, setup, run }) => {
    const examples = await allExamples(context, setup);
    response.inputFiles = examples.map(({ file }) => file);
    response.notices.push(...remarkNotices(await run('load', undefined)));
    Object.assign(response, await run('samples', { count: Math.min(count, MOST_COUNT), seed: seed >>> 0, examples }));
    response.ties = await run('ties', undefined);
  },
);

/** Markdown for the hover on a rule of a hand-written grammar. `line` counts from 0. */
export async function sentencesOfRule(
  context: ServerContext,
  open: OpenFile,
  line: number,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { setup, grammarIndex } = await context.validationCache.of(open);
  if (!grammarIndex.isHandWritten || (setup.lm ?? setup.treebank) !== undefined) return undefined;
  const asked = { file: open.file, line: line + 1, examples: await allExamples(context, setup) };
  const pairs = await orAfter(askBriefly(context, setup, 'pairsOfRule', asked, signal), HOVER_MS, []);
  if (typeof pairs === 'string' || pairs.length === 0) return undefined;
  return ['**Used in**', ...pairs.map(({ source, target }) => `${code(source)} → ${code(target)}`)].join('  \n');
}
