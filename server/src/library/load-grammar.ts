import { isError } from '../base/codes';
import { inFile } from '../base/diagnostics';
import { Cancelled, UsageError } from '../base/errors';
import { SourceText } from '../base/source-text';
import { Checker, checkResultOf } from '../batch/check';
import { withFoldersOpened } from '../batch/file-arguments';
import { otherExamplesOnDisk } from '../batch/other-examples';
import { progressOf, type Reporter } from '../batch/reporter';
import { testReportOf } from '../batch/test';
import { ExamplesDocument } from '../documents/examples-document';
import { needsCauses } from '../explain/needs-causes';
import type { CheckResult, Explanation, FileCoverage, InputResult, TestOutcome } from '../explain/report';
import type { InputText } from '../explain/setup-inputs';
import { generationOf } from '../generate/generate';
import { kindOfName } from '../syntax/file-kinds';
import { diagnosticsOf } from '../validation/validate';
import { inspect, readWhole } from '../workspace/files/read';
import { host } from '../workspace/host';
import { inputFilesOf, scanFolder } from '../workspace/setups/folder-scan';
import { filesOf, NO_SETUP, type Setup } from '../workspace/setups/setup';
import type { JobArgument, JobName, JobResult } from '../workspace/worker/jobs';
import { WorkerClient } from '../workspace/worker/worker-client';
import { checkOptions, textOrPaths, withoutMark } from './arguments';
import { setupOfInput, setupOfSettings, TEXT } from './setup';
import type {
  Cancellable,
  CountOptions,
  GenerateOptions,
  GrammarInput,
  LoadedGrammar,
  LoadOptions,
  TranslateOptions,
} from './types';

const ignore = (): void => undefined;
const SILENT: Reporter = {
  print: () => Promise.resolve(),
  diagnostic: ignore,
  notice: ignore,
  line: ignore,
  progress: ignore,
};

/** As `--json` prints it: a key with no value is left out. */
function asJson<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}

async function stampOf({ config }: Setup): Promise<string | undefined> {
  return config && (await inspect(config)).stamp;
}

async function examplesIn(given: GrammarInput | undefined, setup: Setup): Promise<[string, SourceText][]> {
  const input = given === undefined ? undefined : textOrPaths(given);
  if (input instanceof SourceText) return [[TEXT, input]];
  const files = input
    ? await withFoldersOpened(input, (kind) => kind === 'examples', SILENT)
    : (await inputFilesOf(setup, (root) => scanFolder({ root }))).filter((file) => kindOfName(file) === 'examples');
  if (files.length === 0) throw new UsageError('There is no .examples file to run.');
  return Promise.all(files.map(async (file) => [file, new SourceText(await readWhole(file))]));
}

class OpenGrammar implements LoadedGrammar {
  readonly errors: CheckResult[] = [];
  readonly notices: string[] = [];
  private setup = NO_SETUP;
  private configStamp: string | undefined;
  private isClosed = false;
  private examples: Promise<InputText[]> | undefined;
  private readonly workers = new WorkerClient({
    overlay: (file) => (file === TEXT && this.text ? { stamp: TEXT, bytes: this.text } : undefined),
    startProgress: progressOf(SILENT),
    // The calls that were running reject.
    crashed: ignore,
  });
  private readonly reporter: Reporter = {
    ...SILENT,
    diagnostic: (diagnostic) => this.errors.push(checkResultOf(diagnostic)),
    notice: (message) => this.notices.push(message),
  };

  private readonly text: Buffer | undefined;
  private readonly overrides: Setup;

  constructor(
    private readonly input: SourceText | string[],
    private readonly options: LoadOptions,
  ) {
    this.text = Array.isArray(input) ? undefined : input.bytes;
    this.overrides = setupOfSettings(options.settings ?? {});
  }

  async load(): Promise<void> {
    await this.findSetup(this.reporter);
    const { errors, notices } = await this.run('load', undefined, this.options);
    this.errors.push(...errors.map(checkResultOf));
    this.notices.push(...notices);
  }

  async translate(input: string, options: TranslateOptions = {}): Promise<InputResult & { id: number }> {
    checkOptions(options, 'k');
    return asJson({ id: 0, ...(await this.run('translateText', { text: withoutMark(input) }, options)) });
  }

  async explain(input: string, options: TranslateOptions & { expect?: string } = {}): Promise<Explanation> {
    checkOptions(options, 'k', 'expect');
    const given = { text: withoutMark(input), expected: options.expect };
    const quick = await this.run('explainText', { ...given, isQuick: true }, options);
    return asJson(
      needsCauses(quick)
        ? await this.run('explainText', { ...given, others: await otherExamplesOnDisk(this.setup) }, options)
        : quick,
    );
  }

  async check(options: Cancellable = {}): Promise<CheckResult[]> {
    checkOptions(options);
    const setup = await this.currentSetup(options);
    const checker = new Checker({}, filesOf(setup), SILENT, setup);
    const results: CheckResult[] = [];
    for (const file of filesOf(setup)) {
      results.push(
        ...(await checker.checkWithParts(file, file === TEXT ? this.text : undefined)).flat().map(checkResultOf),
      );
      await host.nextTurn();
      this.stopIfEnded(options);
    }
    return results;
  }

  async test(
    examples?: GrammarInput,
    options: Cancellable & { coverage?: boolean } = {},
  ): ReturnType<LoadedGrammar['test']> {
    checkOptions(options, 'coverage');
    const [byFile, coverage, errors] = [
      new Array<[string, TestOutcome[]]>(),
      new Array<FileCoverage>(),
      new Array<CheckResult>(),
    ];
    const files = await examplesIn(examples, await this.currentSetup(options));
    for (const [file, text] of files) {
      const others = files.flatMap(([other, { bytes }]) => (other === file ? [] : { file: other, bytes }));
      const found = diagnosticsOf(new ExamplesDocument(text)).filter(isError);
      errors.push(...found.map((error) => checkResultOf(inFile(file, text, error))));
      const result = await this.run(
        'test',
        { text: text.toString(), kind: 'examples', coverage: options.coverage, others },
        options,
      );
      byFile.push([file, result.outcomes]);
      coverage.push(...(result.coverage ?? []));
    }
    return asJson({ ...testReportOf(byFile, options.coverage ? coverage : undefined), errors });
  }

  async generate(options: GenerateOptions): ReturnType<LoadedGrammar['generate']> {
    checkOptions(options, 'n', 'seed', 'all', 'cover', 'depth', 'sentences');
    const generation = generationOf(options, (name) => name);
    return (await this.run('generate', { ...generation, examples: await this.ownExamples() }, options)).pairs;
  }

  async count(options: CountOptions = {}): Promise<string> {
    checkOptions(options, 'depth', 'sentences');
    const { depth, sentences } = generationOf({ ...options, all: true }, (name) => name);
    return this.run('count', { depth, sentences }, options);
  }

  async complete(start: string, options: Cancellable = {}): Promise<string[]> {
    checkOptions(options);
    return (await this.run('nextWords', { text: withoutMark(start), examples: await this.ownExamples() }, options))
      .words;
  }

  close(): void {
    this.isClosed = true;
    this.workers.close();
  }

  /** Read once: they only give open classes their words. */
  private ownExamples(): Promise<InputText[]> {
    return (this.examples ??= otherExamplesOnDisk(this.setup));
  }

  private stopIfEnded({ signal }: Cancellable): void {
    signal?.throwIfAborted();
    if (this.isClosed) throw new UsageError('This grammar has been closed.');
  }

  private async findSetup(reporter: Reporter): Promise<void> {
    const setup = await setupOfInput(this.input, this.options, this.overrides, reporter);
    [this.setup, this.configStamp] = [setup, await stampOf(setup)];
  }

  private async currentSetup(options: Cancellable): Promise<Setup> {
    if ((await stampOf(this.setup)) !== this.configStamp) await this.findSetup(SILENT);
    this.stopIfEnded(options);
    return this.setup;
  }

  private async run<Name extends JobName>(
    name: Name,
    argument: JobArgument<Name>,
    options: TranslateOptions,
  ): Promise<JobResult<Name>> {
    const [{ k, signal }, setup] = [options, await this.currentSetup(options)];
    const search = { ...setup.search, ...(k === undefined ? {} : setupOfSettings({ k }).search) };
    try {
      this.stopIfEnded(options);
      // A signal of its own, since Node warns when many calls listen to one.
      return await this.workers.run(name, { ...setup, search }, argument, signal && AbortSignal.any([signal]));
    } catch (error) {
      if (error instanceof Cancelled) this.stopIfEnded(options);
      throw error;
    }
  }
}

export async function loadGrammar(input: GrammarInput, options: LoadOptions = {}): Promise<LoadedGrammar> {
  checkOptions(options, 'setup', 'dialect', 'encoding', 'settings');
  const grammar = new OpenGrammar(textOrPaths(input), options);
  try {
    await grammar.load();
    return grammar;
  } catch (error) {
    grammar.close();
    const place = grammar.errors.slice(0, 1).map(({ line, message }) => ` Line ${line}: ${message}`);
    if (error instanceof UsageError)
      error.message = error.message.replace('--setup', 'the option setup as') + place.join();
    throw error;
  }
}
