import type { Work } from '../../base/cancellation';
import { UsageError } from '../../base/errors';
import { seededRandom } from '../../base/random';
import { SourceText } from '../../base/source-text';
import type { Decoder } from '../../decode/decoder';
import { isHandWritten } from '../../explain/causes/candidate-rules';
import type { JudgedPair, RulePlace, Tie } from '../../explain/report';
import { inputsOf, type InputText } from '../../explain/setup-inputs';
import { countOf } from '../../generate/all-pairs';
import { ShortPairs } from '../../generate/cover';
import { generate, languageOf, wordsOfExamples, type Generation } from '../../generate/generate';
import { Language } from '../../generate/language';
import { nextWords, type NextWords } from '../../generate/next-words';
import type { Pair } from '../../generate/pair';
import { Sampler } from '../../generate/sampler';
import type { Layer } from '../../model/grammar/layer';
import { readSentence } from '../../syntax/inputs/inputs';
import { samplesOf } from '../../testing/samples';
import { tiesOf } from '../../testing/ties';
import { isSameFile } from '../files/file-identity';
import type { JobContext } from './job-context';

/** The last one is kept, since each key that is typed asks again, and each hover. */
let kept: { layers: readonly Layer[]; key: string; language: Language; short?: ShortPairs } | undefined;

function sentencesOf({ ofSentences: decoder }: Decoder, examples: InputText[]): NonNullable<typeof kept> {
  const { layers, weights } = decoder.grammar;
  const words = layers.some(({ classes }) => classes.length > 0) ? wordsOfExamples(inputsOf(decoder, examples)) : [];
  const key = JSON.stringify([decoder.settings, words, [...(weights.given ?? [])]]);
  if (
    kept?.key !== key ||
    kept.layers.length !== layers.length ||
    kept.layers.some((layer, at) => layer !== layers[at])
  )
    kept = { layers, key, language: new Language(decoder, words) };
  kept.language.decoder = decoder;
  return kept;
}

const PAIRS_OF_A_RULE = 3;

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
    return nextWords(sentencesOf(decoder, examples).language, words);
  },

  /** A few short sentences that use a rule. They are the same each time. */
  pairsOfRule({ decoder }: JobContext, { file, line, examples }: RulePlace & { examples: InputText[] }): Pair[] {
    const own = sentencesOf(decoder, examples);
    const layer = own.layers.find((each) => isSameFile(each.file ?? '', file));
    if (!layer || own.language.isEmpty) return [];
    const sampler = new Sampler(own.language, seededRandom(line));
    return (own.short ??= new ShortPairs(own.language)).using(`${line - 1} ${layer.file}`, sampler, PAIRS_OF_A_RULE);
  },

  async samples(
    { decoder, pace }: JobContext,
    { count, seed, examples }: { count: number; seed: number; examples: InputText[] },
  ): Promise<{ samples: JudgedPair[]; derivations: string }> {
    const language = languageOf(decoder, wordsOfExamples(inputsOf(decoder, examples)));
    const texts = examples.map(({ bytes }) => new SourceText(Buffer.from(bytes)));
    return {
      samples: await pace(samplesOf(language, count, seed, texts)),
      derivations: String(countOf(language) ?? 'infinite'),
    };
  },

  /** None for a table, whose ties nobody would mend by hand. */
  async ties({ decoder, pace }: JobContext): Promise<Tie[]> {
    const language = isHandWritten(decoder.grammar) ? new Language(decoder) : undefined;
    return language && !language.isEmpty ? pace(tiesOf(language)) : [];
  },
};
