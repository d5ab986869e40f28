import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { countLines } from '../base/bytes';
import { finish, TO_THE_END } from '../base/cancellation';
import type { CheckLevels } from '../base/codes';
import { inFile, type FileDiagnostic } from '../base/diagnostics';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import type { DecodingOptions } from '../cli/decoding-options';
import { startBar } from '../cli/progress';
import type { Document } from '../documents/document';
import { looksLikeArpa } from '../syntax/arpa';
import { chooseDialect, sampleLines } from '../syntax/dialects';
import { kindOfContent, kindOfName, type FileKind } from '../syntax/file-kinds';
import { openDocument } from '../validation/open-document';
import { GrammarIndexCache, type IndexSources } from '../workspace/checking/grammar-index-cache';
import { checkModel } from '../workspace/checking/model-check';
import { checkTable } from '../workspace/checking/table-check';
import { checkInSetup, validationContextOf } from '../workspace/checking/validation-context';
import { isSameFile } from '../workspace/files/file-identity';
import { FileError, isStream, readStart, readWhole, STDIN, streamFile } from '../workspace/files/read';
import { GrammarCache } from '../workspace/loading/grammar-cache';
import { parseConfig, problemOfPath } from '../workspace/setups/config';
import { scanFolder, type Scan } from '../workspace/setups/folder-scan';
import { hintedGrammars, NO_SETUP, setupOfGrammar, type GrammarSource, type Setup } from '../workspace/setups/setup';
import { checkSetup, type SetupProblem } from '../workspace/setups/setup-check';
import { runJob, type JobArgument, type JobName, type JobResult } from '../workspace/worker/jobs';
import { configuredSetup, decoderOf, resolveOnDisk, withOptions } from './setup';

/** Checks files one by one, each within its setup. */
export class Checker implements IndexSources {
  private readonly loader = new GrammarIndexCache(this);
  private readonly grammarCache = new GrammarCache(startBar);
  private readonly scans = new Map<string, Promise<Scan>>();
  private current: { file: string; document: Document; stamp: string } | undefined;

  /** `names` are all the files that will be checked. */
  constructor(
    private readonly options: DecodingOptions,
    private readonly names: string[],
  ) {}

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
        startProgress: startBar,
      },
      argument,
    )) as JobResult<Name>;
  }

  async check(name: string): Promise<FileDiagnostic[]> {
    const { options } = this;
    const file = name === STDIN ? name : resolve(name);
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
    const whole = (await isStream(name)) ? await readWhole(name, source) : undefined;
    const start = whole ?? (await readStart(name, limits.checkedWholeBytes, source));
    if (looksLikeArpa(start)) return checkModel(name, whole ? Readable.from([whole]) : streamFile(name, source));
    const kind = kindOfName(name) ?? (source.dialect ? 'rules' : kindOfContent(start));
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
    const { config } = this.options;
    if (config !== undefined) {
      const levels = parseConfig(config, await readWhole(config)).checks;
      return { base: await configuredSetup(resolve(config), this.options, file), levels };
    }
    if (file === STDIN) return { levels: {} };
    const resolution = await resolveOnDisk(file);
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
  const absolute = sources.map((source) => ({ ...source, file: source.file === STDIN ? STDIN : resolve(source.file) }));
  return absolute.filter(({ file }, index) => absolute.findIndex((other) => isSameFile(other.file, file)) === index);
}
