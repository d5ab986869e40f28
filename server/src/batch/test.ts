import { finish } from '../base/cancellation';
import { displayName, FileError, STDIN, UsageError, WriteError } from '../base/errors';
import { SourceText } from '../base/source-text';
import { listOf, plural } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { applied, replacing } from '../documents/edits';
import { canBeRepaired } from '../explain/repair/cause-finder';
import type { FileCoverage, TestOutcome, TestReport } from '../explain/report';
import { inputsOf } from '../explain/setup-inputs';
import { kindOfName } from '../syntax/file-kinds';
import { inputOfExample, readExamples } from '../syntax/inputs/examples';
import { acceptanceOfAll } from '../testing/acceptance';
import { Coverage, mergeCoverage } from '../testing/coverage';
import { bleuOfOutcomes } from '../testing/references';
import { runExamples } from '../testing/run-examples';
import { readWhole } from '../workspace/files/read';
import { host } from '../workspace/host';
import { decoderOf, GrammarCache, type Demand } from '../workspace/loading/grammar-cache';
import type { Setup } from '../workspace/setups/setup';
import { withFoldersOpened } from './file-arguments';
import { InputFile } from './input-file';
import type { DecodingOptions } from './options';
import { otherExamplesOnDisk } from './other-examples';
import { progressOf, type Reporter } from './reporter';
import { demandFor, levelsOf, loadDecoder, setupFrom } from './setup';

export function testReportOf(byFile: [string, TestOutcome[]][], coverage?: FileCoverage[]): TestReport {
  const tests = byFile.flatMap(([file, outcomes]) =>
    outcomes.map((outcome) => ({ file: displayName(file), line: outcome.range.start.line + 1, ...outcome })),
  );
  const failed = tests.filter(({ passed }) => !passed).length;
  return {
    passed: tests.length - failed,
    failed,
    bleu: bleuOfOutcomes(tests),
    tests,
    coverage: coverage && mergeCoverage(coverage),
  };
}

/** Writes the current translations into the file as its expectations, and answers with its new text. */
async function accepted(
  decoder: Decoder,
  file: string,
  text: SourceText,
  { encoding }: DecodingOptions,
  reporter: Reporter,
): Promise<SourceText> {
  if (file === STDIN) throw new UsageError('--accept needs a file to write to, and not standard input.');
  const { examples } = readExamples(text.bytes);
  const { edits, kept } = acceptanceOfAll(
    text,
    examples,
    finish(runExamples(decoder, text, examples, { isQuick: true })),
  );
  for (const { start, alignment } of kept)
    reporter.line(
      `${displayName(file)}:${text.lineOf(start) + 1}: not accepted, since the example ${alignment ? 'has links to its old translation' : 'forbids its translation'}.`,
    );
  if (edits.length === 0) return text;
  const bytes = applied(
    text.bytes,
    edits.map(({ range, newText }) => replacing(text.spanOf(range), newText)),
  );
  await host.rewriteFile(file, text.bytes, bytes, encoding);
  reporter.notice(`${displayName(file)}: accepted ${plural(edits.length, 'translation')}.`);
  return new SourceText(bytes);
}

/** Runs the `.examples` files at or under some paths. `unusable` counts those that could not be run. */
export async function testFiles(
  paths: string[],
  options: DecodingOptions & { coverage?: boolean; accept?: boolean },
  reporter: Reporter,
  onOutcome: (file: string, text: SourceText, outcome: TestOutcome, all: TestOutcome[]) => void,
): Promise<{ report: TestReport; isFine: boolean; unusable: number }> {
  const files = await withFoldersOpened(paths, (kind) => kind === 'examples', reporter);
  if (files.length === 0)
    throw new UsageError(`There is no .examples file in ${paths[0] === '.' ? 'or under this folder' : listOf(paths)}.`);
  const [grammarCache, reported] = [new GrammarCache(progressOf(reporter)), new Set<string>()];
  const [byFile, coverages] = [new Array<[string, TestOutcome[]]>(), new Array<Coverage>()];
  let [hasErrors, unusable] = [false, 0];

  /** Files that share a setup hear of its errors once. */
  async function load(setup: Setup, demand: Demand): Promise<Decoder> {
    if (reported.has(JSON.stringify(setup))) return decoderOf(await grammarCache.load(setup, demand), setup);
    const loaded = await loadDecoder(setup, reporter, demand, grammarCache);
    hasErrors ||= loaded.hasErrors;
    reported.add(JSON.stringify(setup));
    return loaded.decoder;
  }

  for (const file of files) {
    try {
      if (kindOfName(file) === 'rules')
        throw new UsageError(`${file} is a grammar. Name its .examples file, or their folder.`);
      let text = new SourceText(await readWhole(file, { encoding: options.encoding }));
      const setup = await setupFrom(options, file, reporter);
      const decoder = await load(setup, demandFor(text, options, setup));
      // What a grammar with errors gives is not what its author meant.
      if (options.accept && hasErrors)
        reporter.notice(`${displayName(file)} is left as it is, until the errors are mended.`);
      else if (options.accept) text = await accepted(decoder, file, text, options, reporter);
      const [source, coverage] = [
        new InputFile(file, text, await levelsOf(setup), reporter),
        new Coverage(decoder.grammar),
      ];
      const examples = source.examples();
      const outcomes = finish(runExamples(decoder, text, examples, { coverage, isQuick: true }));
      const failed = [...outcomes.keys()].filter((index) => !outcomes[index].passed);
      if (failed.length > 0) {
        const others = canBeRepaired(decoder) ? await otherExamplesOnDisk(setup, file) : [];
        const neighbours = [
          ...examples.map((example) => ({ input: inputOfExample(example, text), text })),
          ...inputsOf(decoder, others),
        ];
        const explained = finish(
          runExamples(
            decoder,
            text,
            failed.map((index) => examples[index]),
            { neighbours },
          ),
        );
        failed.forEach((index, at) => (outcomes[index] = explained[at]));
      }
      hasErrors ||= source.hasErrors;
      byFile.push([file, outcomes]);
      coverages.push(coverage);
      for (const outcome of outcomes) onOutcome(file, text, outcome, outcomes);
    } catch (error) {
      if (!(error instanceof FileError || error instanceof UsageError || error instanceof WriteError)) throw error;
      reporter.notice(error.message);
      unusable++;
    }
  }
  const report = testReportOf(byFile, options.coverage ? coverages.flatMap((coverage) => coverage.files()) : undefined);
  return { report, isFine: report.failed === 0 && !hasErrors, unusable };
}
