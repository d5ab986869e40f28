import type { Command } from 'commander';
import {
  listOf,
  plural,
  shortPath,
  testFiles,
  type DecodingOptions,
  type FileCoverage,
  type SourceText,
  type TestOutcome,
} from '../index';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { formatCauses, formatClaim, lines, placeOf } from './report-text';
import { printJson, tell, terminal } from './terminal';

interface TestOptions extends DecodingOptions {
  json?: boolean;
  coverage?: boolean;
  accept?: boolean;
}

/** `others` fail for the same cause. */
function formatFailure(
  file: string,
  text: SourceText,
  { name, range, actual, failures }: TestOutcome,
  others: TestOutcome[],
): string {
  const details = failures.map((failure) => {
    const { code, expected, causes } = failure;
    const sides =
      expected === undefined ? [] : [`  expected: ${expected}`, `  actual:   ${actual ?? '(no translation)'}`];
    const isToldByCauses = causes.length > 0 && (code === 'no-translation' || code === 'wrong-translation');
    return lines(...sides) + (isToldByCauses ? formatCauses(file, text, causes) : formatClaim(file, text, failure));
  });
  const same = others.map((other) => `FAIL ${placeOf(file, other.range)}: ${other.name}  (the same cause)`);
  return `${lines(`FAIL ${placeOf(file, range)}: ${name}`)}${details.join('')}${lines(...same)}\n`;
}

function formatCoverage({ file, rules, used, lines: entries }: FileCoverage): string {
  const unused = entries.filter(({ uses }) => uses === 0).map(({ line }) => String(line));
  const share = rules === 0 ? 100 : Math.floor((100 * used) / rules);
  const gaps = unused.length > 0 ? ` Unused: ${unused.length === 1 ? 'line' : 'lines'} ${listOf(unused, 40)}.` : '';
  return lines(`${shortPath(file)}: ${used} of ${plural(rules, 'rule')} used (${share}%).${gaps}`);
}

async function test(paths: string[], options: TestOptions): Promise<void> {
  const { report, isFine, unusable } = await testFiles(
    paths.length > 0 ? paths : ['.'],
    options,
    terminal,
    (file, text, outcome, all) => {
      if (options.json || outcome.sameCauseAs) return;
      const isSame = ({ sameCauseAs }: TestOutcome): boolean => sameCauseAs === outcome.range;
      if (!outcome.passed) process.stdout.write(formatFailure(file, text, outcome, all.filter(isSame)));
      else if (outcome.tie !== undefined)
        tell(
          `${placeOf(file, outcome.range)}: passes by a tie with "${outcome.tie}". Give the loser's rule a lower score.`,
        );
    },
  );
  const { passed, failed, bleu, coverage = [] } = report;
  const summary = `${bleu === undefined ? '' : `BLEU ${bleu.toFixed(2)}.\n`}${passed} passed, ${failed} failed.\n`;
  if (options.json) printJson(report);
  else process.stdout.write(coverage.map(formatCoverage).join('') + summary);
  exitBy(isFine, unusable);
}

export function registerTest(program: Command): void {
  const command = program
    .command('test')
    .description('check the expectations of .examples files')
    .argument('[file...]', 'files, or folders to search (default: this folder); - is standard input')
    .option('--json', 'print JSON')
    .option('--coverage', 'say which rules the examples use')
    .option('--accept', 'first write the current translations into the files, as their expectations');
  addDecodingOptions(command).action(test);
}
