import { lineEnd, lineStart } from '../../base/bytes';
import { UserError } from '../../base/errors';
import type { Excerpt } from '../../base/source-text';
import { plural, withLines } from '../../base/wording';
import { ExamplesDocument } from '../../documents/examples-document';
import { writeWeights } from '../../syntax/weights-file';
import { writeSteps } from '../../training/transform/learner';
import type { DocumentParams } from '../protocol';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { withGrammar } from '../session/setup-request';
import { textEdits } from '../session/workspace-edits';
import { confirmed, editOfSetupFile } from '../setups/setup-files';
import { exampleTextsOf } from './alignment-consistency';
import { togglingLink } from './link-edits';

// The requests that learn from examples. None writes a file: each answers with an edit.

const NO_EXAMPLE = 'Put the cursor in an example that has a "=>" line.';

async function examplesAt({ workspace }: ServerContext, { textDocument }: DocumentParams): Promise<ExamplesDocument> {
  const document = await workspace.documentAt(textDocument.uri);
  if (document instanceof ExamplesDocument) return document;
  throw new UserError('This works on an .examples file.');
}

export const alignmentRequest = withGrammar(
  'treeloom/alignment',
  { notices: [] },
  async ({ context, params, response, run }) => {
    const document = await examplesAt(context, params);
    const { text } = document;
    const offset = text.offsetAt(params.range.start);
    const [example] = document.touching({ start: lineStart(text.bytes, offset), end: lineEnd(text.bytes, offset) });
    if (example && params.toggle) {
      const edit = togglingLink(text, example, params.toggle);
      response.edit = edit && (await textEdits(context, fileOf(params.textDocument.uri), [edit]))[0];
      return;
    }
    response.report = example && (await run('alignment', text.excerpt(example)));
    if (!response.report) response.notices.push({ severity: 'info', message: NO_EXAMPLE });
  },
);

export const tuneRequest = withGrammar(
  'treeloom/tune',
  { notices: [] },
  async ({ context, params, response, setup, run }) => {
    const { text } = await examplesAt(context, params);
    const whole: Excerpt = text.excerpt({ start: 0, end: text.bytes.length });
    const place = await confirmed(context, { setup, key: 'weights', input: fileOf(params.textDocument.uri) });
    const { weights, before, after } = await run('tune', {
      ...whole,
      method: params.method === 'grid' ? 'grid' : 'mert',
    });
    const message =
      after > before
        ? `BLEU went from ${before.toFixed(2)} to ${after.toFixed(2)}.`
        : `No weights were found that beat the BLEU of ${before.toFixed(2)}.`;
    response.notices.push({ severity: 'info', message });
    if (after > before)
      Object.assign(response, await editOfSetupFile(context, place, (old) => writeWeights(weights, old)));
  },
);

export const learnTransformationsRequest = withGrammar(
  'treeloom/learnTransformations',
  { notices: [] },
  async ({ context, params, response, setup, run }) => {
    const input = fileOf(params.textDocument.uri);
    const place = await confirmed(context, { setup, key: 'transforms', input });
    const texts = await exampleTextsOf(context, setup, input);
    const { steps, sentences } = await run(
      'learnTransformations',
      texts.map((text) => text.excerpt({ start: 0, end: text.bytes.length })),
    );
    if (sentences === 0) throw new UserError('No example has a tree, a "=>" line and an "@" line of links.');
    const gain = steps.reduce((sum, step) => sum + step.gain, 0);
    const found =
      steps.length > 0
        ? `Learnt ${plural(steps.length, 'transformation')}, raising by ${gain}`
        : 'No transformation raises';
    response.notices.push({
      severity: 'info',
      message: `${found} the alignment consistency of ${plural(sentences, 'example')}.`,
    });
    if (steps.length > 0)
      Object.assign(response, await editOfSetupFile(context, place, (old) => withLines(old, writeSteps(steps))));
  },
);
