import { UNINTERRUPTED } from '../../base/cancellation';
import type { FileDiagnostic } from '../../base/diagnostics';
import { withFullHead } from '../../base/encoding';
import { Cancelled, FileError } from '../../base/errors';
import { spellingsOf } from '../../base/escapes';
import { SourceText } from '../../base/source-text';
import type { CompiledFile } from '../../compile/authoring/compile-file';
import { compileLayer, type CompiledLayer, type GrammarSource } from '../../compile/compile-layer';
import { ErrorLog } from '../../compile/error-log';
import { reversedLayers } from '../../compile/reversed-layer';
import { unifiedLayers } from '../../compile/unified-spellings';
import { WrittenGrammar, type WrittenFile } from '../../compile/written-grammar';
import { Decoder, type Models } from '../../decode/decoder';
import { withSpellings } from '../../lm/ngram-builder';
import type { NgramModel } from '../../lm/ngram-model';
import type { Grammar } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import { SymbolTable } from '../../model/grammar/symbols';
import type { Weights } from '../../model/grammar/weights';
import { searchSettings } from '../../model/settings';
import { shorterForms } from '../../model/tree/labels';
import { isVersion2 } from '../../syntax/authoring/directives';
import { conventionsOf, SAMPLE_BYTES, weightsUnder } from '../../syntax/dialects';
import { readTransformations } from '../../syntax/transforms-file';
import { readWeights } from '../../syntax/weights-file';
import { basename } from '../files/paths';
import { asStream, inspect, isStream, readWhole, streamFile } from '../files/read';
import { filesOf, hintedGrammars, type Setup } from '../setups/setup';
import { AuthoredCache, logsOf } from './authored-cache';
import { estimatePcfg, loadNgrams } from './load-models';

/** An editor's text of a file, which stands in for what is on disk. */
export interface Overlay {
  stamp: string;
  bytes: Uint8Array;
  /** For a buffer whose name says nothing, the extension that its language has. */
  extension?: string;
}

export interface LoadProgress {
  report(fraction: number): void;
  done(): void;
}

export interface LoadedSetup extends Remarks {
  grammar: Grammar;
  models: Models;
  /** The first few of each file, of those that reading a line by itself finds. */
  warnings: FileDiagnostic[];
  /** Whether a table was filtered to the words that were asked for. */
  isFiltered: boolean;
}

/** What the user should know of the files of a setup. */
export interface Remarks {
  /** The first few of each file. What they spoil is left out of the grammar. */
  errors: FileDiagnostic[];
  errorCount: number;
  notices: string[];
}

export interface Demand {
  /** The words of the inputs. A table that is too large to keep whole is filtered to them. */
  words?: () => Iterable<string>;
  mostBytes?: number;
}

interface Entry {
  key: string;
  loaded: Promise<CompiledLayer>;
}

interface ModelEntry<Model> {
  key: string;
  log: ErrorLog;
  loaded: Promise<Model>;
}

/** Files below this size load before a progress notice could be read. */
const NOTICEABLE_BYTES = 1024 * 1024;
const SPARE_LAYERS = 8;

function bufferOf({ bytes }: Overlay): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function writtenFiles(
  plain: CompiledLayer[],
  authored: Map<string, CompiledFile>,
  errors: FileDiagnostic[],
): WrittenFile[] {
  return [
    ...Array.from(authored, ([file, compiled]) => ({
      file,
      compiled,
      bytes: compiled.file.text.bytes,
      dialect: compiled.file.dialect,
    })),
    ...plain.flatMap(({ layer: { file = '' }, written }) => (written ? { file, ...written } : [])),
  ]
    .filter(({ file, dialect }) => !file.endsWith('.gz') && dialect.hasPlainVariables && !dialect.foreign)
    .map((written) => ({
      ...written,
      errors: errors.filter(({ file }) => file === written.file),
    }));
}

/** Loads grammars, and keeps each file's layer until that file changes. */
export class GrammarCache {
  readonly overlays = new Map<string, Overlay>();
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();
  /** A stream whose start has been looked at. */
  private readonly peeked = new Map<string, AsyncIterable<Buffer> | undefined>();
  private respelled: { model: NgramModel; key: unknown; result: NgramModel } | undefined;
  private lastGrammar: Grammar | undefined;
  private lastModels: { [Kind in keyof Models]: ModelEntry<Models[Kind]> } = {};

  /** `startProgress` is given the means to abort the load. */
  constructor(
    private readonly startProgress: (title: string, abort: () => void) => LoadProgress,
    private readonly symbols = new SymbolTable(),
    private readonly authored = new AuthoredCache(symbols),
  ) {}

  /** A cache in which some files have other texts. It starts with all that this one has loaded, and changes none of it. */
  withTexts(texts: Map<string, Uint8Array>): GrammarCache {
    const grammarCache = new GrammarCache(this.startProgress, this.symbols, this.authored);
    for (const [file, entry] of this.entries) grammarCache.entries.set(file, entry);
    for (const [file, overlay] of this.overlays) grammarCache.overlays.set(file, overlay);
    for (const [file, bytes] of texts)
      grammarCache.overlays.set(file, { ...this.overlays.get(file), stamp: 'trial', bytes });
    grammarCache.lastModels = this.lastModels;
    return grammarCache;
  }

  async load(setup: Setup, wanted: Demand = {}): Promise<LoadedSetup> {
    const logs: ErrorLog[] = [];
    // Small files first, so that a mistake in one shows before a long load.
    const weights = await this.weights(setup, logs);
    for (const file of filesOf({ ...setup, config: undefined })) if (!this.overlays.has(file)) await inspect(file);
    const models = await this.models(setup, logs);
    // Filtering goes by source words, which are not the input's when the rules run backwards.
    const demand = setup.search.reverse ? { mostBytes: wanted.mostBytes } : wanted;
    const sources = hintedGrammars(setup, weights.given);
    for (const source of sources) await this.peek(source);
    const authored = await this.authored.compile(sources, (file) => {
      const overlay = this.overlays.get(file);
      return overlay && { bytes: bufferOf(overlay), extension: overlay.extension };
    });
    const [loaded, written]: [CompiledLayer[], Layer[]] = [[], []];
    for (const source of authored.grammars) {
      const own = authored.files.get(source.file)?.layers;
      for (const layer of own ?? []) layer.spanLimit = source.spanLimit;
      if (!own) loaded.push(await this.layer(source, demand));
      written.push(...(own ?? [loaded[loaded.length - 1].layer]));
    }
    const partial = loaded.find(({ keptWords }) => keptWords && !demand.words)?.layer.file;
    if (partial) throw new FileError(partial, 'it is too large to keep whole');
    for (const file of [...this.entries.keys()].slice(0, -loaded.length - SPARE_LAYERS)) this.entries.delete(file);

    logs.push(...loaded.map(({ log }) => log), ...logsOf(authored));
    const notices = loaded.flatMap((layer) => layer.notices);
    const directed = setup.search.reverse ? reversedLayers(written, notices) : written;
    const layers = conventionsOf(setup.search).foldsSpellings ? unifiedLayers(directed, this.symbols) : directed;
    const errors = logs.flatMap((log) => log.errors);
    const files = setup.search.reverse ? [] : writtenFiles(loaded, authored.files, errors);
    this.lastGrammar = new WrittenGrammar(this.symbols, layers, weights, files).inherit(this.lastGrammar);
    return {
      grammar: this.lastGrammar,
      models: { ...models, ngrams: models.ngrams && this.spelledFor(setup, layers, models.ngrams) },
      errors,
      warnings: logs.flatMap(({ warnings }) => warnings),
      isFiltered: loaded.some(({ keptWords }) => keptWords),
      errorCount: logs.reduce((sum, { errorCount }) => sum + errorCount, 0),
      notices,
    };
  }

  private async textOf(file: string, encoding?: string): Promise<SourceText> {
    const overlay = this.overlays.get(file);
    return new SourceText(overlay ? bufferOf(overlay) : await readWhole(file, { encoding }));
  }

  private async weights({ weights: source, search }: Setup, logs: ErrorLog[]): Promise<Weights> {
    if (typeof source !== 'string') return weightsUnder(search, source);
    const [text, log] = [await this.textOf(source), new ErrorLog(source)];
    const { weights, problems } = readWeights(text.bytes);
    for (const problem of problems) log.note(problem, text);
    logs.push(log);
    return weightsUnder(search, weights);
  }

  private async models({ lm, treebank, transforms, grammars }: Setup, logs: ErrorLog[]): Promise<Models> {
    const encoding = grammars.at(0)?.encoding;
    const models: Models = {};
    if (lm !== undefined)
      models.ngrams = await this.model('ngrams', { file: lm, encoding }, logs, (log) =>
        this.streamed({ file: lm, encoding }, (chunks) => loadNgrams(lm, chunks, this.symbols, log)),
      );
    if (treebank !== undefined)
      models.pcfg = await this.model('pcfg', { file: treebank, encoding }, logs, async (log) =>
        estimatePcfg(treebank, await this.textOf(treebank, encoding), log),
      );
    if (transforms !== undefined)
      models.transformations = await this.model('transformations', { file: transforms }, logs, async (log) => {
        const text = await this.textOf(transforms);
        const { transformations, problems } = readTransformations(text.bytes);
        for (const problem of problems) log.note(problem, text);
        return transformations;
      });
    return models;
  }

  /** The last model of each kind is kept. */
  private async model<Kind extends keyof Models>(
    kind: Kind,
    { file, encoding }: GrammarSource,
    logs: ErrorLog[],
    read: (log: ErrorLog) => Promise<Models[Kind]>,
  ): Promise<Models[Kind]> {
    const key = `${(this.overlays.get(file) ?? (await inspect(file))).stamp} ${encoding} ${file}`;
    const log = new ErrorLog(file);
    const kept: ModelEntry<Models[Kind]> | undefined = this.lastModels[kind];
    const entry = kept?.key === key ? kept : { key, log, loaded: read(log) };
    this.lastModels = { ...this.lastModels, [kind]: entry };
    logs.push(entry.log);
    try {
      return await entry.loaded;
    } catch (error) {
      entry.key = '';
      throw error;
    }
  }

  /** A decoder whose escapes are undone in the rules made its model from escaped text too. */
  private spelledFor({ search }: Setup, layers: Layer[], model: NgramModel): NgramModel {
    const unescape = layers.find(({ dialect }) => dialect?.unescape)?.dialect?.unescape;
    const key = conventionsOf(search).foldsSpellings ? spellingsOf : unescape;
    if (!key) return model;
    if (this.respelled?.model !== model || this.respelled.key !== key)
      this.respelled = { model, key, result: withSpellings(model, this.symbols, (text) => [key(text)].flat()) };
    return this.respelled.result;
  }

  /** A stream can be read only once, so one in version 2 is kept as if an editor had it open. */
  private async peek(source: GrammarSource): Promise<void> {
    const { file } = source;
    if (this.overlays.has(file) || this.peeked.has(file) || !(await isStream(file))) return;
    const chunks = withFullHead(streamFile(file, source), SAMPLE_BYTES);
    const first = await chunks.next();
    const parts = [first.done ? Buffer.alloc(0) : first.value];
    async function* whole(): AsyncGenerator<Buffer> {
      yield parts[0];
      yield* chunks;
    }
    if (!isVersion2(parts[0].subarray(0, SAMPLE_BYTES))) return void this.peeked.set(file, whole());
    for await (const chunk of chunks) parts.push(chunk);
    this.overlays.set(file, { stamp: '', bytes: Buffer.concat(parts) });
  }

  private async layer(source: GrammarSource, demand: Demand): Promise<CompiledLayer> {
    const { file } = source;
    const { stamp } = this.overlays.get(file) ?? (await inspect(file));
    const key = JSON.stringify([stamp, source]);
    let entry = this.entries.get(file);
    this.entries.delete(file);
    if (entry?.key !== key) entry = { key, loaded: this.read(source, demand) };
    this.entries.set(file, entry);
    try {
      const loaded = await entry.loaded;
      const { keptWords } = loaded;
      if (!keptWords || !demand.words || [...this.symbolsOf(demand.words())].every((word) => keptWords.has(word)))
        return loaded;
      // The inputs have new words, so the table is read again, for those and the old.
      const words = [...demand.words(), ...Array.from(keptWords, (word) => this.symbols.text(word))];
      this.entries.set(file, (entry = { key, loaded: this.read(source, { ...demand, words: () => words }) }));
      return await entry.loaded;
    } catch (error) {
      if (this.entries.get(file) === entry) this.entries.delete(file);
      throw error;
    }
  }

  /** With every form in which a rule may have the word. */
  private symbolsOf(words: Iterable<string>): Set<number> {
    const forms = ['<s>', '</s>', ...new Set(words)].flatMap((word) => [
      ...spellingsOf(word),
      ...shorterForms(word),
      `"${word}"`,
    ]);
    return new Set(forms.map((form) => this.symbols.intern(form)));
  }

  private read(source: GrammarSource, { words, mostBytes }: Demand): Promise<CompiledLayer> {
    const extension = this.overlays.get(source.file)?.extension ?? source.extension;
    const inputWords = words && ((): Set<number> => this.symbolsOf(words()));
    return this.streamed(source, (chunks) =>
      compileLayer({ ...source, extension }, chunks, this.symbols, { mostBytes, inputWords }),
    );
  }

  /** From the editor's text, or else from disk, with progress that the user can abort. */
  private async streamed<Result>(
    { file, encoding }: GrammarSource,
    read: (chunks: AsyncIterable<Buffer>) => Promise<Result>,
  ): Promise<Result> {
    const overlay = this.overlays.get(file);
    const begun = overlay ? asStream(bufferOf(overlay)) : this.peeked.get(file);
    if (begun) return read(begun);
    const { size } = await inspect(file);
    const controller = new AbortController();
    const progress =
      size >= NOTICEABLE_BYTES ? this.startProgress(`Loading ${basename(file)}`, () => controller.abort()) : undefined;
    async function* chunks(): AsyncGenerator<Buffer> {
      for await (const chunk of streamFile(file, { encoding, onBytes: (done) => progress?.report(done / size) })) {
        if (controller.signal.aborted) throw new Cancelled();
        yield chunk;
      }
    }
    try {
      return await read(chunks());
    } finally {
      progress?.done();
    }
  }
}

export function decoderOf({ grammar, models }: LoadedSetup, { search }: Setup, checkpoint = UNINTERRUPTED): Decoder {
  return new Decoder(grammar, searchSettings(search), checkpoint, models);
}
