import type { Command } from 'commander';
import { coverageOfFiles, plural, type CorpusOptions, type CoverageReport } from '../index';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { inputKindOption, wholeNumber } from './options';
import { lines } from './report-text';
import { printJson, terminal } from './terminal';

const SHOWN = 20;

function formatCoverage({ inputs, translated, missing }: CoverageReport, most: number): string {
  const rows = missing
    .slice(0, most)
    .map(({ rule, inputs: count, unlocks }) => `${String(unlocks).padStart(9)} ${String(count).padStart(9)}  ${rule}`);
  return lines(
    `${translated} of ${plural(inputs, 'input')} translated${inputs === 0 ? '' : ` (${Math.floor((100 * translated) / inputs)}%)`}.`,
    ...(rows.length > 0 ? ['completes needed by  rule to write', ...rows] : []),
    ...(missing.length === 0 && translated < inputs
      ? ['No new rule would help the others. "treeloom explain" gives their causes.']
      : []),
    ...(missing.length > most
      ? [`and ${plural(missing.length - most, 'more rule')}. Give --top or --json to see them.`]
      : []),
  );
}

export function registerCoverage(program: Command): void {
  const command = program
    .command('coverage')
    .description('say how much of a corpus is translated, and which rules to write next')
    .argument('[input...]', "trees, sentences or examples (default: the grammar's own); - is standard input")
    .option('--top <number>', `how many rules to list (default: ${SHOWN}; with --json, all)`, wholeNumber())
    .option('--json', 'print JSON')
    .addOption(inputKindOption());
  addDecodingOptions(command).action(
    async (paths: string[], options: CorpusOptions & { json?: boolean; top?: number }) => {
      const { report, isFine } = await coverageOfFiles(paths, options, terminal);
      if (options.json) printJson({ ...report, missing: report.missing.slice(0, options.top) });
      else process.stdout.write(formatCoverage(report, options.top ?? SHOWN));
      exitBy(isFine);
    },
  );
}
