import { ExamplesDocument } from '../analysis/examples-document';
import { bleuOfOutcomes } from '../analysis/references';
import { nameOf } from '../analysis/run-examples';
import { onSetupRequest, remarkNotices } from './answer';
import type { ServerContext } from './context';
import {
  EXAMPLES,
  TEST,
  type DocumentParams,
  type ExamplesResponse,
  type TestParams,
  type TestResponse,
} from './protocol';

export function registerTests(context: ServerContext): void {
  const { connection, workspace } = context;

  connection.onRequest(EXAMPLES, async ({ textDocument }: DocumentParams): Promise<ExamplesResponse> => {
    const document = await workspace.documentAt(textDocument.uri);
    const examples = document instanceof ExamplesDocument ? document.examples : [];
    return {
      examples: examples.map((example) => ({
        name: nameOf(example, document.text),
        range: document.text.rangeOf(example),
      })),
    };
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
