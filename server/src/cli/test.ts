import type { Command } from 'commander';
import { finish } from '../base/cancellation';
import { SourceText } from '../base/source-text';
import { listOf, plural } from '../base/wording';
import { withFoldersOpened } from '../batch/file-arguments';
import { InputFile } from '../batch/input-file';
import { decoderOf, demandFor, levelsOf, loadDecoder, setupFrom } from '../batch/setup';
import type { Decoder } from '../decode/decoder';
import type { FileCoverage, TestOutcome } from '../explain/report';
import { kindOfName } from '../syntax/file-kinds';
import { Coverage, mergeCoverage } from '../testing/coverage';
import { bleuOfOutcomes } from '../testing/references';
import { runExamples } from '../testing/run-examples';
import { displayName, FileError, readWhole } from '../workspace/files/read';
import { GrammarCache } from '../workspace/loading/grammar-cache';
import type { Setup } from '../workspace/setups/setup';
import { addDecodingOptions, type DecodingOptions } from './decoding-options';
import { Exit, printJson, tell, UsageError } from './exit';
import { startBar } from './progress';
import { formatCauses, lines, placeOf, shortPath } from './report-text';

interface TestOptions extends DecodingOptions {
  json?: boolean;
  coverage?: boolean;
}

async function examplesFiles(paths: string[]): Promise<string[]> {
  const files = await withFoldersOpened(paths, (kind) => kind === 'examples');
  if (files.length === 0)
    throw new UsageError(`There is no .examples file in ${paths[0] === '.' ? 'or under this folder' : listOf(paths)}.`);
  return files;
}

function formatFailure(file: string, text: SourceText, { name, range, actual, failures }: TestOutcome): string {
  const details = failures.map(({ code, message, range: claim, expected, causes }) => {
    const sides =
      expected === undefined ? [] : [`  expected: ${expected}`, `  actual:   ${actual ?? '(no translation)'}`];
    const isToldByCauses = causes.length > 0 && (code === 'no-translation' || code === 'wrong-translation');
    return (
      lines(...sides, ...(isToldByCauses ? [] : [`${placeOf(file, claim)}: ${message} [${code}]`])) +
      (isToldByCauses ? formatCauses(file, text, causes) : '')
    );
  });
  return `${lines(`FAIL ${placeOf(file, range)}: ${name}`)}${details.join('')}\n`;
}

function formatCoverage({ file, rules, used, lines: entries }: FileCoverage): string {
  const unused = entries.filter(({ uses }) => uses === 0).map(({ line }) => String(line));
  const share = rules === 0 ? 100 : Math.floor((100 * used) / rules);
  const gaps = unused.length > 0 ? ` Unused: ${unused.length === 1 ? 'line' : 'lines'} ${listOf(unused, 40)}.` : '';
  return lines(`${shortPath(file)}: ${used} of ${plural(rules, 'rule')} used (${share}%).${gaps}`);
}

class TestRun {
  readonly tests: (TestOutcome & { file: string; line: number })[] = [];
  hasErrors = false;
  private readonly grammarCache = new GrammarCache(startBar);
  private readonly reported = new Set<string>();
  private readonly coverages: Coverage[] = [];

  constructor(private readonly options: TestOptions) {}

  get coverage(): FileCoverage[] {
    return mergeCoverage(this.coverages.flatMap((coverage) => coverage.files()));
  }

  async runFile(file: string): Promise<void> {
    if (kindOfName(file) === 'rules')
      throw new UsageError(`${file} is a grammar. Name its .examples file, or their folder.`);
    const text = new SourceText(await readWhole(file, { encoding: this.options.encoding }));
    const setup = await setupFrom(this.options, file, true);
    const decoder = await this.load(setup, text);
    const coverage = new Coverage(decoder.grammar);
    this.coverages.push(coverage);
    const source = new InputFile(file, text, await levelsOf(setup));
    const examples = source.examples();
    this.hasErrors ||= source.hasErrors;
    for (const outcome of finish(runExamples(decoder, text, examples, { coverage }))) {
      this.tests.push({ file: displayName(file), line: outcome.range.start.line + 1, ...outcome });
      if (this.options.json) continue;
      if (!outcome.passed) process.stdout.write(formatFailure(file, text, outcome));
      else if (outcome.tie !== undefined)
        tell(
          `${placeOf(file, outcome.range)}: passes by a tie with "${outcome.tie}". Give the loser's rule a lower score.`,
        );
    }
  }

  /** Files that share a setup hear of its errors once. */
  private async load(setup: Setup, text: SourceText): Promise<Decoder> {
    const demand = demandFor(text, this.options, setup);
    const key = JSON.stringify(setup);
    if (this.reported.has(key)) return decoderOf(await this.grammarCache.load(setup, demand), setup);
    const { decoder, hasErrors } = await loadDecoder(setup, demand, this.grammarCache);
    this.hasErrors ||= hasErrors;
    this.reported.add(key);
    return decoder;
  }
}

async function test(paths: string[], options: TestOptions): Promise<Exit> {
  const run = new TestRun(options);
  let unusable = 0;
  for (const file of await examplesFiles(paths.length > 0 ? paths : ['.'])) {
    try {
      await run.runFile(file);
    } catch (error) {
      if (!(error instanceof FileError || error instanceof UsageError)) throw error;
      tell(error.message);
      unusable++;
    }
  }
  const { tests } = run;
  const failed = tests.filter(({ passed }) => !passed).length;
  const coverage = options.coverage ? run.coverage : undefined;
  const bleu = bleuOfOutcomes(tests);
  if (options.json) printJson({ passed: tests.length - failed, failed, bleu, tests, coverage });
  else
    process.stdout.write(
      `${coverage?.map(formatCoverage).join('') ?? ''}${bleu === undefined ? '' : `BLEU ${bleu.toFixed(2)}.\n`}${tests.length - failed} passed, ${failed} failed.\n`,
    );
  if (unusable > 0) return Exit.Unusable;
  return failed > 0 || run.hasErrors ? Exit.Problems : Exit.Fine;
}

export function registerTest(program: Command): void {
  const command = program
    .command('test')
    .description('check the expectations of .examples files')
    .argument('[file...]', 'files, or folders to search (default: this folder); - is standard input')
    .option('--json', 'print JSON')
    .option('--coverage', 'say which rules the examples use');
  addDecodingOptions(command).action(async (paths: string[], options: TestOptions) => {
    process.exitCode = await test(paths, options);
  });
}
