import { listExamples } from '../../testing/example-list';
import { bleuOfOutcomes } from '../../testing/references';
import {
  EXAMPLES,
  TEST,
  type DocumentParams,
  type ExamplesResponse,
  type TestParams,
  type TestResponse,
} from '../protocol';
import type { ServerContext } from '../session/context';
import { onSetupRequest, remarkNotices } from '../session/setup-request';

export function registerTests(context: ServerContext): void {
  const { connection, workspace } = context;

  connection.onRequest(EXAMPLES, async ({ textDocument }: DocumentParams): Promise<ExamplesResponse> => {
    return { examples: listExamples(await workspace.documentAt(textDocument.uri)) };
  });

  onSetupRequest<TestParams, TestResponse>(
    context,
    TEST,
    () => ({ outcomes: [], notices: [] }),
    async ({ params: { textDocument, only, coverage, mostMs }, response, run }) => {
      const { text } = await workspace.documentAt(textDocument.uri);
      const result = await run('test', { text: text.toString(), kind: 'examples', only, coverage, mostMs });
      Object.assign(response, {
        outcomes: result.outcomes,
        unfinished: mostMs === undefined ? undefined : result.unfinished,
        bleu: bleuOfOutcomes(result.outcomes),
        coverage: result.coverage,
      });
      response.notices.push(...remarkNotices(result));
    },
  );
}
