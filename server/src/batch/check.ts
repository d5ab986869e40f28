import { countLines } from '../base/bytes';
import { finish, TO_THE_END } from '../base/cancellation';
import type { CheckLevels } from '../base/codes';
import { inFile, type FileDiagnostic } from '../base/diagnostics';
import { displayName, FileError, UsageError } from '../base/errors';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import { listOf } from '../base/wording';
import type { GrammarSource } from '../compile/compile-layer';
import type { Document } from '../documents/document';
import type { CheckResult } from '../explain/report';
import { looksLikeArpa } from '../syntax/arpa';
import { chooseDialect, sampleLines } from '../syntax/dialects';
import { kindOfContent, kindOfName, type FileKind } from '../syntax/file-kinds';
import { openDocument } from '../validation/open-document';
import { GrammarIndexCache, type IndexSources } from '../workspace/checking/grammar-index-cache';
import { checkModel } from '../workspace/checking/model-check';
import { checkTable } from '../workspace/checking/table-check';
import { checkInSetup, validationContextOf } from '../workspace/checking/validation-context';
import { isSameFile } from '../workspace/files/file-identity';
import { absolute, isAbsolute, resolve } from '../workspace/files/paths';
import { asStream, isStream, readStart, readWhole, streamFile } from '../workspace/files/read';
import { decoderOf, GrammarCache } from '../workspace/loading/grammar-cache';
import { parseConfig, problemOfPath } from '../workspace/setups/config';
import { SetupFinder } from '../workspace/setups/discovery';
import { scanFolder, type Scan } from '../workspace/setups/folder-scan';
import { hintedGrammars, NO_SETUP, setupOfGrammar, type Setup } from '../workspace/setups/setup';
import { checkSetup, type SetupProblem } from '../workspace/setups/setup-check';
import { runJob, type JobArgument, type JobName, type JobResult } from '../workspace/worker/jobs';
import { withFoldersOpened } from './file-arguments';
import { withOptions, type DecodingOptions } from './options';
import { progressOf, type Reporter } from './reporter';
import { configuredSetup, levelsOf, resolveOnDisk } from './setup';

/** Checks files one by one, each within its setup. */
export class Checker implements IndexSources {
  private readonly loader = new GrammarIndexCache(this);
  private readonly grammarCache: GrammarCache;
  private readonly finder = new SetupFinder(readWhole);
  private readonly scans = new Map<string, Promise<Scan>>();
  private current: { file: string; document: Document; stamp: string } | undefined;

  /** `names` are all the files that will be checked. Without `given`, each is checked in the setup that serves it. */
  constructor(
    private readonly options: DecodingOptions,
    private readonly names: string[],
    private readonly reporter: Reporter,
    private readonly given?: Setup,
  ) {
    this.grammarCache = new GrammarCache(progressOf(reporter));
  }

  opened(file: string): typeof this.current {
    return this.current && isSameFile(file, this.current.file) ? this.current : undefined;
  }

  scan(root: string): Promise<Scan> {
    const scan = this.scans.get(root) ?? scanFolder({ root });
    this.scans.set(root, scan);
    return scan;
  }

  async run<Name extends JobName>(name: Name, setup: Setup, argument: JobArgument<Name>): Promise<JobResult<Name>> {
    const loaded = await this.grammarCache.load(setup);
    const decoder = decoderOf(loaded, setup);
    return (await runJob(
      name,
      {
        ...loaded,
        decoder,
        pace: (work) => Promise.resolve(finish(work)),
        within: () => TO_THE_END,
        decoderAfter: async (trial) =>
          decoderOf(await this.grammarCache.withTexts(trial.texts).load(trial.setup), trial.setup),
        startProgress: progressOf(this.reporter),
      },
      argument,
    )) as JobResult<Name>;
  }

  /** `given` is the text, if it is in no file. */
  async check(name: string, given?: Buffer): Promise<FileDiagnostic[]> {
    const { options } = this;
    const file = absolute(name);
    const { base, levels, setupProblems } = await this.baseOf(file);
    const isPart = base?.grammars.some((source) => isSameFile(source.file, file));
    const setupAs = (kind: FileKind | undefined): Setup => {
      const own = withOptions(kind === 'rules' && !isPart ? setupOfGrammar(file) : (base ?? NO_SETUP), options);
      return {
        ...own,
        grammars: withoutRepeats(own.grammars),
        weights: typeof own.weights === 'string' ? resolve(own.weights) : own.weights,
      };
    };
    const asRules = setupAs('rules');
    const [source] = hintedGrammars(asRules, await this.loader.weights(asRules)).filter((other) =>
      isSameFile(other.file, file),
    );
    const whole = given ?? ((await isStream(name)) ? await readWhole(name, source) : undefined);
    const start = whole ?? (await readStart(name, limits.checkedWholeBytes, source));
    if (looksLikeArpa(start)) return checkModel(name, whole ? asStream(whole) : streamFile(name, source));
    const kind = kindOfName(name) ?? ((source.dialect ?? given) ? 'rules' : kindOfContent(start));
    if (!whole && kind === 'rules' && isTooLarge(start))
      return (await checkTable({ ...source, file: name })).diagnostics;
    const text = new SourceText(whole ?? (await readWhole(name, source)));
    if (!kind && sampleLines(text.bytes).length > 0) {
      throw new FileError(
        name,
        'it looks like neither a grammar nor a treebank. Name it .xrs, .scfg, .trees, .examples, .transforms or .weights, or give --dialect',
      );
    }
    const document = openDocument(kind, text, {
      symbols: this.loader.symbols,
      dialect: () => chooseDialect(file, text.bytes, source),
      problemOfPath: (path) => problemOfPath(file, path),
    });
    this.current = { file, document, stamp: 'checked' };

    const setup = setupAs(kind);
    const isChecked = setup.grammars.length > 0 && (kind === 'rules' || kind === 'weights');
    const validation = await validationContextOf(this.loader, file, document, isChecked ? setup : undefined, levels);
    return checkInSetup(file, document, { ...validation, setupProblems }).map((diagnostic) =>
      inFile(name, text, diagnostic),
    );
  }

  private async baseOf(file: string): Promise<{ base?: Setup; levels: CheckLevels; setupProblems?: SetupProblem[] }> {
    if (this.given) return { base: this.given, levels: await levelsOf(this.given) };
    const { config } = this.options;
    if (config !== undefined) {
      const levels = parseConfig(config, await readWhole(config)).checks;
      return { base: await configuredSetup(resolve(config), this.options, file, this.reporter), levels };
    }
    if (!isAbsolute(file)) return { levels: {} };
    const resolution = await resolveOnDisk(file, this.finder);
    // A treeloom.json that is checked too reports its own mistakes.
    const isTold = (other: string): boolean =>
      this.names.some((name) => kindOfName(name) === 'config' && isSameFile(resolve(name), other));
    const setupProblems = (await checkSetup(resolution)).filter(({ place }) => place && !isTold(place.file));
    return { base: resolution.found?.setup, levels: resolution.checks, setupProblems };
  }
}

/** Whether a grammar that starts so is checked rule by rule. */
function isTooLarge(start: Buffer): boolean {
  return start.length >= limits.checkedWholeBytes || countLines(start, 0, start.length) > limits.checkedWholeLines;
}

function withoutRepeats(sources: GrammarSource[]): GrammarSource[] {
  const all = sources.map((source) => ({ ...source, file: absolute(source.file) }));
  return all.filter(({ file }, index) => all.findIndex((other) => isSameFile(other.file, file)) === index);
}

export function checkResultOf({ file, range: { start, end }, severity, code, message }: FileDiagnostic): CheckResult {
  const place = {
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
  return { file: displayName(file), ...place, severity, code, message };
}

/** Checks the files at or under some paths. `unusable` counts those that could not be read. */
export async function checkFiles(
  paths: string[],
  options: DecodingOptions,
  reporter: Reporter,
  onDiagnostics: (ofOneFile: FileDiagnostic[]) => void,
): Promise<{ checked: number; unusable: number }> {
  const files = await withFoldersOpened(paths, (kind) => kind !== undefined, reporter);
  if (files.length === 0) throw new UsageError(`There is no file to check in ${listOf(paths)}.`);
  const checker = new Checker(options, files, reporter);
  let unusable = 0;
  for (const file of files) {
    try {
      onDiagnostics(await checker.check(file));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      reporter.notice(error.message);
      unusable++;
    }
  }
  return { checked: files.length - unusable, unusable };
}
