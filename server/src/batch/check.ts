import { countLines } from '../base/bytes';
import { finish, TO_THE_END } from '../base/cancellation';
import type { CheckLevels } from '../base/codes';
import { inFile, type FileDiagnostic } from '../base/diagnostics';
import { displayName, FileError, orIfUserError, UsageError } from '../base/errors';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import { listOf } from '../base/wording';
import type { GrammarSource } from '../compile/compile-layer';
import type { Document } from '../documents/document';
import { RuleDocument } from '../documents/rule-document';
import type { CheckResult } from '../explain/report';
import { looksLikeArpa } from '../syntax/arpa';
import { chooseDialect, sampleLines } from '../syntax/dialects';
import { kindOfContent, kindOfName, type FileKind } from '../syntax/file-kinds';
import { openDocument } from '../validation/open-document';
import { GrammarIndexCache, type IndexSources } from '../workspace/checking/grammar-index-cache';
import { checkModel } from '../workspace/checking/model-check';
import { checkTable } from '../workspace/checking/table-check';
import { checkInSetup, setupToSeekTiesIn, validationContextOf } from '../workspace/checking/validation-context';
import { isSameFile } from '../workspace/files/file-identity';
import { absolute, isAbsolute, resolve, shortPath } from '../workspace/files/paths';
import {
  asStream,
  exists,
  isStream,
  readStart,
  readWhole,
  streamFile,
  unlessUnreadable,
} from '../workspace/files/read';
import { decoderOf, GrammarCache } from '../workspace/loading/grammar-cache';
import { parseConfig } from '../workspace/setups/config';
import { SetupFinder } from '../workspace/setups/discovery';
import { scanFolder, type Scan } from '../workspace/setups/folder-scan';
import { referencesOf, type OpenText } from '../workspace/setups/references';
import { allGrammarsOf, hintedGrammars, NO_SETUP, setupOfGrammar, type Setup } from '../workspace/setups/setup';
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
  /** The grammar whose parts are being checked. It may have come from a stream. */
  private pinned: typeof this.current;
  /** That of the file that was last checked. */
  private last: Setup | undefined;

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
    return [this.current, this.pinned].find((open) => open && isSameFile(file, open.file));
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

  /** A grammar, and then the files that it includes and its word lists, unless they have been checked or will be. */
  async checkWithParts(name: string, given?: Buffer): Promise<FileDiagnostic[][]> {
    const results = [await this.check(name, given)];
    const { current, last } = this;
    if (!(current?.document instanceof RuleDocument) || !current.document.outline || !last) return results;
    const opened: OpenText = (file) => (file === current.file ? { bytes: current.document.text.bytes } : undefined);
    const { included, lists } = await referencesOf([{ file: current.file }], opened);
    this.pinned = current;
    for (const part of [...included, ...lists]) {
      if (!(await exists(part)) || this.names.some((other) => isSameFile(absolute(other), part))) continue;
      this.names.push(part);
      const shown = isAbsolute(name) ? part : shortPath(part);
      results.push(
        (await this.check(shown, undefined, { setup: last, isList: lists.includes(part) }).catch(unlessUnreadable)) ??
          [],
      );
    }
    return results;
  }

  /** `given` is the text, if it is in no file. `within` is set for a part of another file's setup. */
  private async check(
    name: string,
    given?: Buffer,
    within?: { setup: Setup; isList: boolean },
  ): Promise<FileDiagnostic[]> {
    const { options } = this;
    const file = absolute(name);
    const { base, levels, setupProblems } = {
      ...(await this.baseOf(file)),
      ...(within && { base: within.setup, setupProblems: [] }),
    };
    const isPart = within ?? (base && allGrammarsOf(base).some((source) => isSameFile(source.file, file)));
    const isList = within?.isList ?? base?.lists?.some((list) => isSameFile(list, file));
    this.current = undefined;
    const setupAs = (kind: FileKind | undefined): Setup => {
      const own = withOptions(kind === 'rules' && !isPart ? setupOfGrammar(file) : (base ?? NO_SETUP), options);
      return {
        ...own,
        grammars: withoutRepeats(own.grammars),
        weights: typeof own.weights === 'string' ? resolve(own.weights) : own.weights,
      };
    };
    const asRules = setupAs('rules');
    const sources = hintedGrammars(asRules, await this.loader.weights(asRules));
    const source = sources.find((other) => isSameFile(other.file, file)) ?? {
      file,
      encoding: isList ? undefined : sources.at(0)?.encoding,
    };
    const whole = given ?? ((await isStream(name)) ? await readWhole(name, source) : undefined);
    const start = whole ?? (await readStart(name, limits.checkedWholeBytes, source));
    if (looksLikeArpa(start)) return checkModel(name, whole ? asStream(whole) : streamFile(name, source));
    const named = kindOfName(name) === 'list' ? undefined : kindOfName(name);
    const kind = isList ? 'list' : (named ?? ((source.dialect ?? given ?? within) ? 'rules' : kindOfContent(start)));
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
    });
    this.current = { file, document, stamp: 'checked' };

    const setup = (this.last = setupAs(kind));
    const isChecked = setup.grammars.length > 0 && (kind === 'rules' || kind === 'weights' || kind === 'list');
    const validation = await validationContextOf(this.loader, file, document, isChecked ? setup : undefined, levels);
    // A stream or a given text cannot be read again.
    const tied =
      whole || (this.pinned && !(await exists(this.pinned.file))) ? undefined : setupToSeekTiesIn(document, validation);
    const ties = tied && (await this.run('ties', tied, undefined).catch(orIfUserError([])));
    return checkInSetup(file, document, { ...validation, setupProblems, ties }).map((diagnostic) =>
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
  const files = await withFoldersOpened(paths, (kind) => kind !== undefined && kind !== 'list', reporter);
  if (files.length === 0) throw new UsageError(`There is no file to check in ${listOf(paths)}.`);
  const checker = new Checker(options, [...files], reporter);
  let [checked, unusable] = [0, 0];
  for (const file of files) {
    try {
      for (const diagnostics of await checker.checkWithParts(file)) {
        onDiagnostics(diagnostics);
        checked++;
      }
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      reporter.notice(error.message);
      unusable++;
    }
  }
  return { checked, unusable };
}
