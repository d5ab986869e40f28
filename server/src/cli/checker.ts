import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Document } from '../analysis/document';
import { openDocument } from '../analysis/open-document';
import { Decoder } from '../decode/decoder';
import { finish, UNINTERRUPTED } from '../decode/interruption';
import { chooseDialect, sampleLines } from '../formats/dialects';
import { kindOfContent, kindOfName } from '../formats/file-kinds';
import { searchSettings } from '../model/settings';
import { isSameFile, parseConfig, type Resolution } from '../project/discovery';
import { FileError, readWhole, STDIN } from '../project/files';
import { runJob, type JobArgument, type JobName, type JobResult } from '../project/jobs';
import { Library } from '../project/library';
import { checkInProject, surroundingsOf } from '../project/project-checks';
import { ProjectLoader, type ProjectHost } from '../project/project-loader';
import { setupOfGrammar, type GrammarSource, type Setup } from '../project/setup';
import type { CheckLevels, FileDiagnostic } from '../text/diagnostics';
import { SourceText } from '../text/source-text';
import { configuredSetup, resolveOnDisk, withOptions, type DecodingOptions } from './decoding';
import { startLoadBar } from './progress';

/** Checks files one by one, each within its project. */
export class Checker implements ProjectHost {
  private readonly loader = new ProjectLoader(this);
  private readonly library = new Library(startLoadBar);
  private current: { file: string; document: Document; stamp: string } | undefined;

  constructor(private readonly options: DecodingOptions) {}

  opened(file: string): typeof this.current {
    return this.current && isSameFile(file, this.current.file) ? this.current : undefined;
  }

  resolve(file: string): Promise<Resolution> {
    return resolveOnDisk(file);
  }

  async run<Name extends JobName>(name: Name, setup: Setup, argument: JobArgument<Name>): Promise<JobResult<Name>> {
    const loaded = await this.library.load(setup);
    const decoder = new Decoder(loaded.grammar, searchSettings(setup.search), UNINTERRUPTED);
    return (await runJob(
      name,
      { ...loaded, decoder, pace: (work) => Promise.resolve(finish(work)) },
      argument,
    )) as JobResult<Name>;
  }

  async check(name: string): Promise<FileDiagnostic[]> {
    const { options } = this;
    const file = name === STDIN ? name : resolve(name);
    const { base, levels } = await this.baseOf(file);
    const declared = base?.grammars.find((source) => isSameFile(source.file, file));
    const dialect = options.dialect ?? declared?.dialect;
    const text = new SourceText(await readWhole(name, { encoding: declared?.encoding ?? options.encoding }));
    const kind = kindOfName(name) ?? (dialect ? 'rules' : kindOfContent(text.bytes));
    if (!kind && sampleLines(text.bytes).length > 0) {
      throw new FileError(
        name,
        'it looks like neither a grammar nor a treebank. Name it .xrs, .scfg, .trees, .examples or .weights, or give --dialect',
      );
    }
    const document = openDocument(kind, text, {
      symbols: this.loader.symbols,
      dialect: () => chooseDialect(file, text.bytes, dialect),
      exists: (path) => existsSync(resolve(dirname(file), path)),
    });
    this.current = { file, document, stamp: 'checked' };

    let setup = withOptions(
      kind === 'rules' && !declared ? setupOfGrammar(file) : (base ?? { name: '', grammars: [], search: {} }),
      options,
    );
    setup = {
      ...setup,
      grammars: withoutRepeats(setup.grammars),
      weights: typeof setup.weights === 'string' ? resolve(setup.weights) : setup.weights,
    };
    const isChecked = setup.grammars.length > 0 && (kind === 'rules' || kind === 'weights');
    const surroundings = await surroundingsOf(this.loader, file, document, isChecked ? setup : undefined, levels);
    return checkInProject(file, document, surroundings).map((diagnostic) => ({
      ...diagnostic,
      file: name,
      sourceLine: text.lineAround(text.offsetAt(diagnostic.range.start)),
    }));
  }

  private async baseOf(file: string): Promise<{ base?: Setup; levels: CheckLevels }> {
    const { config, setup: name } = this.options;
    if (config !== undefined) {
      const levels = parseConfig(config, await readWhole(config)).checks;
      return { base: await configuredSetup(resolve(config), name, file), levels };
    }
    const { found, checks = {} } = file === STDIN ? {} : await resolveOnDisk(file);
    return { base: found?.setup, levels: checks };
  }
}

function withoutRepeats(sources: GrammarSource[]): GrammarSource[] {
  const absolute = sources.map((source) => ({ ...source, file: source.file === STDIN ? STDIN : resolve(source.file) }));
  return absolute.filter(({ file }, index) => absolute.findIndex((other) => isSameFile(other.file, file)) === index);
}
