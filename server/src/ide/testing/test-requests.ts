import { listExamples } from '../../testing/example-list';
import { bleuOfOutcomes } from '../../testing/references';
import { fileOf } from '../session/open-files';
import { otherExamples, remarkNotices, withGrammar, type Handler } from '../session/setup-request';

export const examplesRequest: Handler<'treeloom/examples'> = async ({ workspace }, { textDocument }) => {
  return { examples: listExamples(await workspace.documentAt(textDocument.uri)) };
};

export const testRequest = withGrammar(
  'treeloom/test',
  { outcomes: [], notices: [] },
  async ({ context, params: { textDocument, only, coverage, mostMs }, response, setup, run }) => {
    const { text } = await context.workspace.documentAt(textDocument.uri);
    const others = await otherExamples(context, setup, fileOf(textDocument.uri));
    const result = await run('test', { text: text.toString(), kind: 'examples', only, coverage, mostMs, others });
    Object.assign(response, {
      outcomes: result.outcomes,
      unfinished: mostMs === undefined ? undefined : result.unfinished,
      bleu: bleuOfOutcomes(result.outcomes),
      coverage: result.coverage,
    });
    response.notices.push(...remarkNotices(result));
  },
);
