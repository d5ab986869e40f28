import { Option, type Command } from 'commander';
import { readSentences, wordsOfInput } from '../formats/inputs';
import { charactersOf, describeBleu, References, sumOfCounts, USUAL_ORDER, type Bleu } from '../learn/bleu';
import { seededRandom } from '../learn/random';
import { intervalOf, pairedBootstrap, resampled, signTest } from '../learn/significance';
import { CorpusError } from '../project/corpus';
import { displayName, readWhole } from '../project/files';
import { toFileDiagnostic } from '../text/diagnostics';
import { SourceText } from '../text/source-text';
import { formatNumber, plural } from '../text/wording';
import { formatDiagnostic } from './caret';
import { checkOneStdin } from './corpus-run';
import { printJson, UsageError } from './exit';
import { collect, encodingOption, seedOption, wholeNumber } from './options';
import { lines } from './report-text';

export interface MetricOptions {
  order: number;
  characters?: boolean;
  encoding?: string;
}

interface BleuOptions extends MetricOptions {
  ref: string[];
  baseline?: string;
  samples: number;
  seed: number;
  json?: boolean;
}

export function addMetricOptions(command: Command): Command {
  return command
    .option('--order <number>', "BLEU's longest n-grams", wholeNumber(32), USUAL_ORDER)
    .addOption(new Option('--characters', 'count characters, not words'));
}

/** The words of each line. */
export async function readLinesOf(file: string, encoding?: string): Promise<string[][]> {
  const text = new SourceText(await readWhole(file, { encoding }));
  const inputs = [...readSentences(text.bytes)];
  const [problem] = inputs.flatMap(({ problems }) => problems);
  if (problem) {
    process.stderr.write(formatDiagnostic(toFileDiagnostic(file, text, problem)));
    throw new UsageError(`Mend ${displayName(file)} first.`);
  }
  return inputs.map(wordsOfInput);
}

/** The sentences of a file that must have as many as another. */
export function inStep(file: string, sentences: string[][], parallel: { file: string; count: number }): string[][] {
  while (sentences.length > parallel.count && sentences.at(-1)?.length === 0) sentences.pop();
  if (sentences.length === parallel.count) return sentences;
  throw new CorpusError(
    `The files diverge at line ${Math.min(sentences.length, parallel.count) + 1}: ${displayName(file)} has ${plural(sentences.length, 'sentence')}, and ${displayName(parallel.file)} has ${parallel.count}.`,
  );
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

async function evaluate(file: string, options: BleuOptions): Promise<void> {
  const { ref, baseline, order, encoding } = options;
  checkOneStdin([file, baseline, ...ref]);
  const names = [...ref, file, ...(baseline === undefined ? [] : [baseline])];
  const texts = await Promise.all(names.map((name) => readLinesOf(name, encoding)));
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
