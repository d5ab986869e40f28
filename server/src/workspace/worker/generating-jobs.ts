import type { Work } from '../../base/cancellation';
import { UsageError } from '../../base/errors';
import type { Decoder } from '../../decode/decoder';
import { inputsOf, type InputText } from '../../explain/setup-inputs';
import { countOf } from '../../generate/all-pairs';
import { generate, wordsOfExamples, type Generation } from '../../generate/generate';
import { Language } from '../../generate/language';
import { nextWords, type NextWords } from '../../generate/next-words';
import type { Pair } from '../../generate/pair';
import type { Layer } from '../../model/grammar/layer';
import { readSentence } from '../../syntax/inputs/inputs';
import type { JobContext } from './job-context';

/** The last one is kept, since each key that is typed asks again. */
let kept: { layers: readonly Layer[]; key: string; language: Language } | undefined;

function sentencesOf({ ofSentences: decoder }: Decoder, examples: InputText[]): Language {
  const { layers, weights } = decoder.grammar;
  const words = layers.some(({ classes }) => classes.length > 0) ? wordsOfExamples(inputsOf(decoder, examples)) : [];
  const key = JSON.stringify([decoder.settings, words, [...(weights.given ?? [])]]);
  if (
    kept?.key !== key ||
    kept.layers.length !== layers.length ||
    kept.layers.some((layer, at) => layer !== layers[at])
  )
    kept = { layers, key, language: new Language(decoder, words) };
  return Object.assign(kept.language, { decoder });
}

/** The worker's jobs about all that a grammar derives. `examples` give open classes their words. */
export const generatingJobs = {
  async generate(
    { decoder, pace }: JobContext,
    { examples, ...generation }: Generation & { examples: InputText[] },
  ): Promise<{ pairs: Pair[]; notices: string[] }> {
    const [pairs, notices] = [new Array<Pair>(), new Array<string>()];
    function* gather(): Work<void> {
      for (const pair of generate(decoder, wordsOfExamples(inputsOf(decoder, examples)), generation, (message) =>
        notices.push(message),
      ))
        yield void pairs.push(pair);
    }
    await pace(gather());
    return { pairs, notices };
  },

  count: ({ decoder }: JobContext, { depth, sentences }: Omit<Generation, 'mode'>): string =>
    String(countOf(new Language(sentences ? decoder.ofSentences : decoder), depth) ?? 'infinite'),

  nextWords({ decoder }: JobContext, { text, examples }: { text: string; examples: InputText[] }): NextWords {
    const bytes = Buffer.from(text);
    const { words, problems } = readSentence(bytes, { start: 0, end: bytes.length });
    if (!words) throw new UsageError(problems[0].message);
    return nextWords(sentencesOf(decoder, examples), words);
  },
};
