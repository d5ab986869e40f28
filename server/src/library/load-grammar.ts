import { isError } from '../base/codes';
import { inFile } from '../base/diagnostics';
import { Cancelled, UsageError } from '../base/errors';
import { SourceText } from '../base/source-text';
import { Checker, checkResultOf } from '../batch/check';
import { withFoldersOpened } from '../batch/file-arguments';
import type { Reporter } from '../batch/reporter';
import { levelsOf } from '../batch/setup';
import { testReportOf } from '../batch/test';
import { ExamplesDocument } from '../documents/examples-document';
import type { CheckResult, Explanation, FileCoverage, InputResult, TestOutcome } from '../explain/report';
import { kindOfName } from '../syntax/file-kinds';
import { diagnosticsOf } from '../validation/validate';
import { readWhole } from '../workspace/files/read';
import { inputFilesOf, scanFolder } from '../workspace/setups/folder-scan';
import { filesOf, NO_SETUP } from '../workspace/setups/setup';
import type { JobArgument, JobName, JobResult } from '../workspace/worker/jobs';
import { WorkerClient } from '../workspace/worker/worker-client';
import { setupOfInput, setupOfSettings, TEXT } from './setup';
import type { Cancellable, GrammarInput, LoadedGrammar, LoadOptions, TranslateOptions } from './types';

const SILENT = { report: () => undefined, done: () => undefined };

/** As `--json` prints it: a key with no value is left out. */
function asJson<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}

class OpenGrammar implements LoadedGrammar {
  readonly errors: CheckResult[] = [];
  readonly notices: string[] = [];
  private setup = NO_SETUP;
  private isClosed = false;
  private readonly workers = new WorkerClient({
    overlay: (file) => (file === TEXT && this.text ? { stamp: TEXT, bytes: this.text } : undefined),
    startProgress: () => SILENT,
    // The calls that were running reject.
    crashed: () => undefined,
  });
  private readonly reporter: Reporter = {
    print: () => Promise.resolve(),
    diagnostic: (diagnostic) => this.errors.push(checkResultOf(diagnostic)),
    notice: (message) => this.notices.push(message),
    line: () => undefined,
    progress: () => undefined,
  };

  constructor(private readonly text: Buffer | undefined) {}

  async load(input: GrammarInput, options: LoadOptions): Promise<void> {
    this.setup = await setupOfInput(input, options, this.reporter);
    const { errors, notices } = await this.run('load', undefined, options);
    this.errors.push(...errors.map(checkResultOf));
    this.notices.push(...notices);
  }

  async translate(input: string, options: TranslateOptions = {}): Promise<InputResult & { id: number }> {
    return asJson({ id: 0, ...(await this.run('translateText', { text: input }, options)) });
  }

  async explain(input: string, options: TranslateOptions & { expect?: string } = {}): Promise<Explanation> {
    return asJson(await this.run('explainText', { text: input, expected: options.expect }, options));
  }

  async check({ signal }: Cancellable = {}): Promise<CheckResult[]> {
    const files = filesOf(this.setup);
    const checker = new Checker({}, files, this.reporter, this.setup);
    const results: CheckResult[] = [];
    for (const file of files) {
      signal?.throwIfAborted();
      results.push(...(await checker.check(file, file === TEXT ? this.text : undefined)).map(checkResultOf));
    }
    return results;
  }

  async test(
    examples?: GrammarInput,
    options: Parameters<LoadedGrammar['test']>[1] = {},
  ): ReturnType<LoadedGrammar['test']> {
    const [byFile, coverage, errors] = [
      new Array<[string, TestOutcome[]]>(),
      new Array<FileCoverage>(),
      new Array<CheckResult>(),
    ];
    const levels = await levelsOf(this.setup);
    for (const [file, text] of await this.examplesIn(examples)) {
      const found = diagnosticsOf(new ExamplesDocument(text), [], levels).filter(isError);
      errors.push(...found.map((error) => checkResultOf(inFile(file, text, error))));
      const result = await this.run(
        'test',
        { text: text.toString(), kind: 'examples', coverage: options.coverage },
        options,
      );
      byFile.push([file, result.outcomes]);
      coverage.push(...(result.coverage ?? []));
    }
    return asJson({ ...testReportOf(byFile, options.coverage ? coverage : undefined), errors });
  }

  close(): void {
    this.isClosed = true;
    this.workers.close();
  }

  private async examplesIn(given: GrammarInput | undefined): Promise<[string, SourceText][]> {
    if (typeof given === 'object' && 'text' in given) return [[TEXT, new SourceText(given.text)]];
    const files =
      given === undefined
        ? (await inputFilesOf(this.setup, (root) => scanFolder({ root }))).filter(
            (file) => kindOfName(file) === 'examples',
          )
        : await withFoldersOpened([given].flat(), (kind) => kind === 'examples', this.reporter);
    if (files.length === 0) throw new UsageError('There is no .examples file to run.');
    return Promise.all(files.map(async (file) => [file, new SourceText(await readWhole(file))]));
  }

  private async run<Name extends JobName>(
    name: Name,
    argument: JobArgument<Name>,
    { k, signal }: TranslateOptions,
  ): Promise<JobResult<Name>> {
    const search = { ...this.setup.search, ...(k === undefined ? {} : setupOfSettings({ k }).search) };
    try {
      if (this.isClosed) throw new Cancelled();
      return await this.workers.run(name, { ...this.setup, search }, argument, signal);
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      throw signal?.aborted ? signal.reason : new UsageError('This grammar has been closed.');
    }
  }
}

export async function loadGrammar(input: GrammarInput, options: LoadOptions = {}): Promise<LoadedGrammar> {
  const { text } = Object(input) as { text?: unknown };
  const grammar = new OpenGrammar(
    typeof text === 'string' ? new SourceText(text.replace(/^\ufeff/, '')).bytes : undefined,
  );
  try {
    await grammar.load(input, options);
    return grammar;
  } catch (error) {
    grammar.close();
    const first = grammar.errors.at(0);
    if (first && error instanceof UsageError) error.message += ` Line ${first.line}: ${first.message}`;
    throw error;
  }
}
