import { isAbsolute } from 'node:path';
import type { Document } from '../analysis/document';
import { factsOfInputs, type InputFacts } from '../analysis/input-facts';
import { LabelUsage } from '../analysis/label-usage';
import { openDocument } from '../analysis/open-document';
import { Project, type GrammarFile } from '../analysis/project';
import { RuleDocument } from '../analysis/rule-document';
import { finish } from '../decode/interruption';
import { chooseDialect } from '../formats/dialects';
import type { FileKind } from '../formats/file-kinds';
import { readWeights } from '../formats/weights-file';
import type { Binarization } from '../model/binarize';
import { searchSettings } from '../model/settings';
import { SymbolTable } from '../model/symbols';
import { Weights } from '../model/weights';
import { limits } from '../text/limits';
import { SourceText } from '../text/source-text';
import type { Resolution } from './discovery';
import { FileError, inspect, readWhole } from './files';
import { inputFilesOf } from './input-files';
import type { JobArgument, JobName, JobResult } from './jobs';
import { hintedGrammars, type GrammarSource, type Setup } from './setup';

export interface ProjectHost {
  /** The document that stands in for a file on disk. Its stamp changes with every edit. */
  opened(file: string): { document: Document; stamp: string } | undefined;
  resolve(file: string): Promise<Resolution>;
  run<Name extends JobName>(name: Name, setup: Setup, argument: JobArgument<Name>): Promise<JobResult<Name>>;
  /** If set, a project does not wait for its large files, and this is called when one has been read. */
  arrived?(): void;
}

interface Entry {
  stamp: string;
  done: Promise<unknown>;
  value?: unknown;
}

const FILES_KEPT = 500;

/** Gzip makes a table about a tenth of its size. */
function unpackedSize(file: string, size: number): number {
  return file.endsWith('.gz') ? size * 10 : size;
}

function unlessUnreadable(error: unknown): undefined {
  if (error instanceof FileError) return undefined;
  throw error;
}

/** Gathers the files of a setup into a project, and keeps what it has made of each until that file changes. */
export class ProjectLoader {
  readonly symbols = new SymbolTable();
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();
  private readonly inputLists = new Map<string, Promise<string[]>>();

  constructor(private readonly host: ProjectHost) {}

  /** Call when files come or go, or may be served by another setup. */
  forgetInputLists(): void {
    this.inputLists.clear();
  }

  inputFiles(setup: Setup): Promise<string[]> {
    const key = JSON.stringify([setup.config, setup.name, setup.grammars.at(0)?.file]);
    const files = this.inputLists.get(key) ?? inputFilesOf(setup, (file) => this.host.resolve(file));
    this.inputLists.set(key, files);
    return files;
  }

  /** Without `readsTables`, large grammars stay unknown, and no long load is started. */
  async load(setup: Setup, readsTables = true): Promise<Project> {
    const settings = searchSettings(setup.search);
    const weights = await this.weights(setup);
    const load = async (source: GrammarSource): Promise<GrammarFile> =>
      (await this.grammar(source, readsTables).catch(unlessUnreadable)) ?? { file: source.file };
    const [grammars, inputs] = await Promise.all([
      Promise.all(hintedGrammars(setup, weights).map(load)),
      this.inputs(setup, settings.binarize),
    ]);
    const hasLanguageModel = setup.lm !== undefined;
    return new Project({
      symbols: this.symbols,
      grammars,
      settings,
      weights: new Weights(weights),
      hasLanguageModel,
      hasTransformations: setup.transforms !== undefined,
      inputs,
    });
  }

  /** The open document, or else the file's, if that is no larger than `mostBytes`. */
  async document(
    source: GrammarSource,
    kind: FileKind | undefined,
    mostBytes: number = limits.documentBytes,
  ): Promise<Document | undefined> {
    const { file, encoding } = source;
    const open = this.host.opened(file)?.document;
    if (open || !isAbsolute(file)) return open;
    const { size, stamp } = await inspect(file);
    if (unpackedSize(file, size) > mostBytes) return undefined;
    const read = async (): Promise<Document> => {
      const text = new SourceText(await readWhole(file, { encoding }));
      return openDocument(kind, text, {
        symbols: this.symbols,
        dialect: () => chooseDialect(file, text.bytes, source),
        exists: () => true,
      });
    };
    return size > limits.documentBytes
      ? read()
      : this.cached(`document ${file}`, JSON.stringify([stamp, kind, source]), read, false);
  }

  /** Nothing if it has none, or they cannot be read. */
  async weights({ weights }: Setup): Promise<Map<string, number> | undefined> {
    if (typeof weights !== 'string') return weights;
    const bytes = this.host.opened(weights)?.document.text.bytes ?? (await readWhole(weights).catch(unlessUnreadable));
    return bytes && readWeights(bytes).weights;
  }

  private async grammar(source: GrammarSource, readsTables: boolean): Promise<GrammarFile> {
    const { file } = source;
    const document = await this.document(source, 'rules');
    if (document instanceof RuleDocument) return { file, document, usage: document.index.usage };
    if (!readsTables) return { file };
    const summarize = async (): Promise<LabelUsage> =>
      LabelUsage.from(
        await this.host.run('labelUsage', { name: '', grammars: [source], search: {} }, undefined),
        this.symbols,
      );
    return { file, usage: await this.cached(`usage ${file}`, (await inspect(file)).stamp, summarize, true) };
  }

  /** A file of inputs that cannot be read is left out. */
  private async inputs(setup: Setup, binarize: Binarization): Promise<Project['parts']['inputs']> {
    const read = async (file: string): Promise<{ file: string; facts?: InputFacts }> => {
      const open = this.host.opened(file);
      const { size, stamp } =
        open && open.document.text.bytes.length <= limits.quickInputBytes
          ? { size: 0, stamp: open.stamp }
          : await inspect(file);
      // A large file counts as it was last saved, so that typing in it starts no work.
      const isLarge = unpackedSize(file, size) > limits.quickInputBytes;
      const gather = async (): Promise<InputFacts> =>
        isLarge
          ? this.host.run('inputFacts', { name: '', grammars: [], search: {} }, { file, binarize })
          : finish(factsOfInputs(file, open?.document.text.bytes ?? (await readWhole(file)), binarize));
      return { file, facts: await this.cached(`facts ${binarize} ${file}`, stamp, gather, isLarge) };
    };
    const inputs = await Promise.all((await this.inputFiles(setup)).map((file) => read(file).catch(unlessUnreadable)));
    return inputs.filter((input) => input !== undefined);
  }

  /** Slow work that fails, or that the user cancels, is not tried again until its file changes. */
  private async cached<Value>(
    key: string,
    stamp: string,
    make: () => Promise<Value>,
    isSlow: boolean,
  ): Promise<Value | undefined> {
    const { host, entries } = this;
    let entry = entries.get(key);
    if (entry?.stamp !== stamp) {
      const fresh: Entry = { stamp, done: make().then((value) => (fresh.value = value)) };
      if (isSlow && host.arrived)
        fresh.done.then(
          () => host.arrived?.(),
          () => undefined,
        );
      entry = fresh;
    }
    entries.delete(key);
    entries.set(key, entry);
    for (const old of [...entries.keys()].slice(0, -FILES_KEPT)) entries.delete(old);
    if (!isSlow || !host.arrived) await entry.done;
    return entry.value as Value | undefined;
  }
}
