import { finish } from '../../base/cancellation';
import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import type { Segment } from '../../compile/authoring/segment';
import type { GrammarSource } from '../../compile/compile-layer';
import type { Document } from '../../documents/document';
import { GrammarIndex, type GrammarFile } from '../../documents/grammar-index';
import { factsOfInputs, type InputFacts } from '../../documents/input-facts';
import { LabelUsage, traitsOf } from '../../documents/label-usage';
import { RuleDocument } from '../../documents/rule-document';
import { Rule } from '../../model/grammar/rule';
import { SymbolTable } from '../../model/grammar/symbols';
import { searchSettings } from '../../model/settings';
import type { Binarization } from '../../model/tree/binarize';
import { chooseDialect, weightsUnder } from '../../syntax/dialects';
import type { FileKind } from '../../syntax/file-kinds';
import { readWeights } from '../../syntax/weights-file';
import { openDocument } from '../../validation/open-document';
import { isAbsolute } from '../files/paths';
import { inspect, readWhole, unlessUnreadable, unpackedSize } from '../files/read';
import { AuthoredCache } from '../loading/authored-cache';
import { inputFilesOf, type Scan } from '../setups/folder-scan';
import { hintedGrammars, NO_SETUP, type Setup } from '../setups/setup';
import type { JobArgument, JobName, JobResult } from '../worker/jobs';

export interface IndexSources {
  /** The document that stands in for a file on disk. Its stamp changes with every edit. */
  opened(file: string): { document: Document; stamp: string } | undefined;
  /** May answer with a scan that it has kept. */
  scan(root: string): Promise<Scan>;
  run<Name extends JobName>(name: Name, setup: Setup, argument: JobArgument<Name>): Promise<JobResult<Name>>;
  /** If set, a grammar index does not wait for its large files, and this is called when one has been read. */
  arrived?(): void;
  /** Called instead if that fails. */
  failed?(error: unknown): void;
}

interface Entry {
  stamp: string;
  done: Promise<unknown>;
  value?: unknown;
}

const FILES_KEPT = 2000;

const variedUsages = new WeakMap<Segment, LabelUsage>();

function variedUsage(segment: Segment, symbols: SymbolTable): LabelUsage {
  let usage = variedUsages.get(segment);
  if (usage) return usage;
  const rule = new Rule();
  variedUsages.set(segment, (usage = new LabelUsage()));
  for (const address of segment.varied) usage.tally(traitsOf(segment.layer.store.unpack(address, rule), symbols), 1);
  return usage;
}

/** Gathers the files of a setup into a grammar index, and keeps what it has made of each until that file changes. */
export class GrammarIndexCache {
  readonly symbols = new SymbolTable();
  private readonly authored = new AuthoredCache(this.symbols);
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();
  /** The inputs that have been summed up together, and how often one of them has changed. */
  private readonly summed = { files: new Set<string>(), changes: 0 };

  constructor(private readonly host: IndexSources) {}

  changedOnDisk(file: string): void {
    if (this.summed.files.has(file)) this.summed.changes++;
  }

  async inputFiles(setup: Setup): Promise<string[]> {
    return (await inputFilesOf(setup, (root) => this.host.scan(root))).slice(0, limits.inputFiles);
  }

  /** Without `readsTables`, large grammars stay unknown, and no long load is started. */
  async load(setup: Setup, readsTables = true): Promise<GrammarIndex> {
    const settings = searchSettings(setup.search);
    const weights = await this.weights(setup);
    const authored = await this.authored.compile(hintedGrammars(setup, weights), (file) => {
      const document = this.host.opened(file)?.document;
      return (
        document && {
          bytes: document.text.bytes,
          extension: document instanceof RuleDocument ? document.dialect.extensions.at(0) : undefined,
        }
      );
    });
    const load = async (source: GrammarSource): Promise<GrammarFile> => {
      const compiled = authored.files.get(source.file);
      const own = await this.grammar(source, readsTables, compiled && Infinity).catch(unlessUnreadable);
      return {
        file: source.file,
        ...own,
        compiled,
        varied: compiled?.segments.map((segment) => variedUsage(segment, this.symbols)),
      };
    };
    const [grammars, inputs] = await Promise.all([
      Promise.all(authored.grammars.map(load)),
      this.inputs(setup, settings.binarize),
    ]);
    const hasLanguageModel = setup.lm !== undefined;
    return new GrammarIndex({
      symbols: this.symbols,
      grammars,
      lists: authored.lists,
      settings,
      weights: weightsUnder(settings, weights, authored.files.size > 0),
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

  private async grammar(source: GrammarSource, readsTables: boolean, mostBytes?: number): Promise<GrammarFile> {
    const { file } = source;
    const document = await this.document(source, 'rules', mostBytes);
    if (document instanceof RuleDocument) return { file, document, usage: document.index.usage };
    if (!readsTables) return { file };
    const summarize = async (): Promise<LabelUsage> =>
      LabelUsage.from(await this.host.run('labelUsage', { ...NO_SETUP, grammars: [source] }, undefined), this.symbols);
    return { file, usage: await this.cached(`usage ${file}`, (await inspect(file)).stamp, summarize, true) };
  }

  /** A file of inputs that cannot be read is left out. */
  private async inputs(setup: Setup, binarize: Binarization): Promise<GrammarIndex['parts']['inputs']> {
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
          ? this.host.run('inputFacts', NO_SETUP, { files: [file], binarize })
          : finish(factsOfInputs(file, open?.document.text.bytes ?? (await readWhole(file)), binarize));
      return { file, facts: await this.cached(`facts ${binarize} ${file}`, stamp, gather, isLarge) };
    };
    const files = await this.inputFiles(setup);
    const [first, rest] = [files.slice(0, limits.closelyReadInputFiles), files.slice(limits.closelyReadInputFiles)];
    const inputs = await Promise.all(first.map((file) => read(file).catch(unlessUnreadable)));
    if (rest.length > 0) inputs.push({ file: rest[0], facts: await this.summedFacts(rest, binarize) });
    return inputs.filter((input) => input !== undefined);
  }

  /** They count as they were last saved, so that an edit does not look at each again. */
  private summedFacts(files: string[], binarize: Binarization): Promise<InputFacts | undefined> {
    const gather = (): Promise<InputFacts> => {
      for (const file of files) this.summed.files.add(file);
      return this.host.run('inputFacts', NO_SETUP, { files, binarize });
    };
    return this.cached(`facts ${binarize} from ${files[0]}`, [this.summed.changes, ...files].join('\0'), gather, true);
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
          (error: unknown) => host.failed?.(error),
        );
      entry = fresh;
    }
    entries.delete(key);
    entries.set(key, entry);
    for (const old of entries.keys()) if (entries.size <= FILES_KEPT || !entries.delete(old)) break;
    if (!isSlow || !host.arrived) await entry.done;
    return entry.value as Value | undefined;
  }
}
