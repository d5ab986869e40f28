import type { Command } from 'commander';
import { formatNumber, plural } from '../base/wording';
import { inStep, readSentencesFile } from '../batch/strict-input';
import { charactersOf, describeBleu, References, sumOfCounts, type Bleu } from '../training/bleu';
import { seededRandom } from '../training/random';
import { intervalOf, pairedBootstrap, resampled, signTest } from '../training/significance';
import { displayName } from '../workspace/files/read';
import { printJson, tell, UsageError } from './exit';
import { addMetricOptions, checkOneStdin, collect, encodingOption, seedOption, wholeNumber } from './options';
import { lines } from './report-text';

interface BleuOptions {
  order: number;
  characters?: boolean;
  encoding?: string;
  ref: string[];
  baseline?: string;
  samples: number;
  seed: number;
  json?: boolean;
}

function summary({
  bleu,
  precisions,
  brevityPenalty,
  length,
  referenceLength,
  interval,
}: Bleu & { interval: number[] }): string {
  const fixed = (values: number[], between: string): string => values.map((value) => value.toFixed(2)).join(between);
  return `${bleu.toFixed(2)} (95%: ${fixed(interval, ' to ')}), precisions ${fixed(precisions, '/')}, brevity penalty ${brevityPenalty.toFixed(3)} (${length}/${referenceLength})`;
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

async function evaluate(file: string, options: BleuOptions): Promise<void> {
  const { ref, baseline, order, encoding } = options;
  checkOneStdin([file, baseline, ...ref]);
  const names = [...ref, file, ...(baseline === undefined ? [] : [baseline])];
  const texts = await Promise.all(names.map((name) => readSentencesFile(name, encoding)));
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
  if (lacking) tell(lacking);
  if (options.json) return printJson({ ...own, order, ...comparison });
  process.stdout.write(lines(`BLEU-${order} ${summary(own)}`));
  if (!comparison) return;
  const { wins, losses, p } = comparison.signTest;
  process.stdout.write(
    lines(
      `Baseline ${summary(other)}`,
      `Paired bootstrap: p = ${formatNumber(comparison.bootstrap.p, 2)} that it is no better than the baseline`,
      `Sign test: better at ${plural(wins, 'sentence')}, worse at ${losses}, p = ${formatNumber(p, 2)}`,
    ),
  );
}

export function registerBleu(program: Command): void {
  const command = program
    .command('bleu')
    .description('score translations against references')
    .argument('<hypotheses>', 'one tokenized translation a line; - is standard input')
    .requiredOption('--ref <file>', 'reference translations; repeat it for several', collect)
    .option('--baseline <file>', "another system's translations, to test the difference")
    .option('--samples <number>', 'how often the bootstrap resamples', wholeNumber(1_000_000), 1000)
    .addOption(seedOption())
    .option('--json', 'print JSON')
    .addOption(encodingOption());
  addMetricOptions(command).action(evaluate);
}
