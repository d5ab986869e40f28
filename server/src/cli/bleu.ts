import type { Command } from 'commander';
import { formatNumber, plural, scoreTranslations, type BleuOptions, type BleuWithInterval } from '../index';
import { addMetricOptions, collect, encodingOption, seedOption, wholeNumber } from './options';
import { lines } from './report-text';
import { printJson, terminal } from './terminal';

function summary({ bleu, precisions, brevityPenalty, length, referenceLength, interval }: BleuWithInterval): string {
  const fixed = (values: number[], between: string): string => values.map((value) => value.toFixed(2)).join(between);
  return `${bleu.toFixed(2)} (95%: ${fixed(interval, ' to ')}), precisions ${fixed(precisions, '/')}, brevity penalty ${brevityPenalty.toFixed(3)} (${length}/${referenceLength})`;
}

async function evaluate(file: string, options: BleuOptions): Promise<void> {
  const report = await scoreTranslations(file, options, terminal);
  const { order, baseline, bootstrap, signTest } = report;
  if (options.json) return printJson(report);
  process.stdout.write(lines(`BLEU-${order} ${summary(report)}`));
  if (!baseline || !bootstrap || !signTest) return;
  process.stdout.write(
    lines(
      `Baseline ${summary(baseline)}`,
      `Paired bootstrap: p = ${formatNumber(bootstrap.p, 2)} that it is no better than the baseline`,
      `Sign test: better at ${plural(signTest.wins, 'sentence')}, worse at ${signTest.losses}, p = ${formatNumber(signTest.p, 2)}`,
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
