import { displayName, UsageError } from '../base/errors';
import { seededRandom } from '../base/random';
import { plural } from '../base/wording';
import { charactersOf, describeBleu, References, sumOfCounts, type Bleu } from '../training/bleu';
import { intervalOf, pairedBootstrap, resampled, signTest } from '../training/significance';
import { checkOneStdin } from './options';
import type { Reporter } from './reporter';
import { inStep, readSentencesFile } from './strict-input';

export type BleuWithInterval = Bleu & { interval: number[] };

/** What `bleu --json` prints. The last three are there if a baseline was given. */
interface BleuReport extends BleuWithInterval {
  order: number;
  baseline?: BleuWithInterval;
  bootstrap?: { p: number };
  signTest?: ReturnType<typeof signTest>;
}

export interface BleuOptions {
  order: number;
  characters?: boolean;
  encoding?: string;
  ref: string[];
  baseline?: string;
  samples: number;
  seed: number;
  json?: boolean;
}

/** Where no line is long enough for an n-gram of the highest order, BLEU is 0 whatever the words are. */
function lackOfWords(sentences: string[][], { order, characters }: BleuOptions): string | undefined {
  const words = sentences.flat();
  const isUnsegmented = (word: string): boolean =>
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]{5}/u.test(word);
  if (!characters && 2 * words.filter(isUnsegmented).length > words.length)
    return 'The text has no spaces between its words, so whole phrases are compared. Give --characters, or tokenize it.';
  const longest = sentences.reduce((most, line) => Math.max(most, (characters ? charactersOf(line) : line).length), 0);
  if (longest >= order || longest === 0) return undefined;
  const advice =
    characters || words.every((word) => /^[ -ӿ]*$/.test(word)) ? '' : ', or for text with no spaces --characters';
  return `No line has ${plural(order, characters ? 'character' : 'word')}, so BLEU-${order} is 0 whatever the text. Give --order ${longest}${advice}.`;
}

export async function scoreTranslations(file: string, options: BleuOptions, reporter: Reporter): Promise<BleuReport> {
  const { ref, baseline, order, encoding } = options;
  checkOneStdin([file, baseline, ...ref]);
  const names = [...ref, file, ...(baseline === undefined ? [] : [baseline])];
  const texts = await Promise.all(names.map((name) => readSentencesFile(name, encoding, reporter)));
  // Blank lines at the end of every file are no sentences.
  const lengths = texts.map((sentences) => sentences.findLastIndex(({ length }) => length > 0) + 1);
  const count = Math.max(...lengths);
  if (lengths.slice(0, ref.length).every((length) => length === 0))
    throw new UsageError(`${displayName(ref[0])} has no sentence.`);
  const longest = { file: names[lengths.indexOf(count)], count };
  const parallel = texts.map((sentences, at) => inStep(names[at], sentences, longest));
  const [all, outputs] = [parallel.slice(0, ref.length), parallel.slice(ref.length)];
  const unitsOf = options.characters ? charactersOf : (words: string[]): string[] => words;
  const rows = all[0].map((_, at) => {
    const references = new References(
      all.map((sentences) => unitsOf(sentences[at])),
      order,
    );
    return outputs.map((sentences) => references.countsOf(unitsOf(sentences[at])));
  });
  const systems = outputs.map((_, system) => rows.map((row) => row[system]));

  const samples = resampled(systems, order, options.samples, seededRandom(options.seed));
  const [own, other] = systems.map((sentences, system) => ({
    ...describeBleu(sumOfCounts(sentences, order)),
    interval: intervalOf(samples[system]),
  }));
  const comparison =
    baseline === undefined
      ? undefined
      : {
          baseline: other,
          bootstrap: { p: pairedBootstrap(samples[0], samples[1]) },
          signTest: signTest(systems[0], systems[1], order),
        };
  const lacking = lackOfWords(outputs[0], options);
  if (lacking) reporter.notice(lacking);
  return { ...own, order, ...comparison };
}
