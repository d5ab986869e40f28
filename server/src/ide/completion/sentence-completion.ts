import { lineStart } from '../../base/bytes';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { askBriefly } from '../session/requests';
import { allExamples, withGrammar } from '../session/setup-request';
import type { Suggestions } from './suggestions';
import { typedAt } from './what-comes-next';

// The words that can come next in a sentence.

/** A comment, an expectation, links or a tree. */
const NO_SENTENCE = /^\s*([%(]|[=~!]>|@(\s|\d|$))/;

export const nextWordsRequest = withGrammar(
  'treeloom/nextWords',
  { words: [], classes: [], isSentence: false, notices: [] },
  async ({ context, params: { input }, response, setup, run }) => {
    if (!(await context.validationCache.loader.load(setup, false)).isWhole)
      return void response.notices.push({ severity: 'info', message: 'Next words are not sought in a large table.' });
    Object.assign(response, await run('nextWords', { text: input, examples: await allExamples(context, setup) }));
  },
);

/** In an `.examples` file. Nothing, if the line is no sentence. */
export async function completeSentence(
  context: ServerContext,
  open: OpenFile,
  offset: number,
  signal: AbortSignal,
): Promise<Suggestions | undefined> {
  const { text } = open.document;
  const first = lineStart(text.bytes, offset);
  const line = text.slice({ start: first, end: offset });
  if (open.kind !== 'examples' || NO_SENTENCE.test(line) || /[()]/.test(line)) return undefined;
  const { setup, grammarIndex } = await context.validationCache.of(open);
  if (setup.grammars.length === 0 || !grammarIndex.isWhole) return undefined;
  const span = typedAt(text.bytes, offset, false);
  const asked = { text: text.slice({ start: first, end: span.start }), examples: await allExamples(context, setup) };
  const next = await askBriefly(context, setup, 'nextWords', asked, signal);
  if (typeof next === 'string') return undefined;
  // The user has begun the word with a capital, and is to keep it.
  const hasCapital = asked.text.trim() === '' && /^\p{Lu}/u.test(line.trim()) && next.takesCapital;
  const words = hasCapital
    ? next.words.map((word) => word.replace(/^./u, (letter) => letter.toUpperCase()))
    : next.words;
  return { span, items: [...new Set(words)].map((label) => ({ label, kind: 'word' })) };
}
