import { Readable } from 'node:stream';
import { spellingsOf } from '../decode/tree-fitting';
import { readWeights } from '../formats/weights-file';
import { Grammar } from '../model/grammar';
import { shorterForms } from '../model/labels';
import { SymbolTable } from '../model/symbols';
import { Weights } from '../model/weights';
import { isError, toFileDiagnostic, type FileDiagnostic } from '../text/diagnostics';
import { SourceText } from '../text/source-text';
import { FileError, inspect, readWhole, streamFile } from './files';
import { loadLayer, type LoadedLayer } from './load-layer';
import { hintedGrammars, type GrammarSource, type Setup } from './setup';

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

export interface LoadedSetup {
  grammar: Grammar;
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
  loaded: Promise<LoadedLayer>;
}

/** Files below this size load before a progress notice could be read. */
const NOTICEABLE_BYTES = 1024 * 1024;
const SPARE_LAYERS = 8;

function bufferOf({ bytes }: Overlay): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Loads grammars, and keeps each file's layer until that file changes. */
export class Library {
  readonly overlays = new Map<string, Overlay>();
  private readonly symbols = new SymbolTable();
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();

  /** `startProgress` is given the means to abort the load. */
  constructor(private readonly startProgress: (file: string, abort: () => void) => LoadProgress) {}

  async load(setup: Setup, demand: Demand = {}): Promise<LoadedSetup> {
    // Small files first, so that a mistake in one shows before a long load.
    const { weights, errors } = await this.weights(setup.weights);
    for (const { file } of setup.grammars) if (!this.overlays.has(file)) await inspect(file);
    const layers: LoadedLayer[] = [];
    for (const source of hintedGrammars(setup, weights.given)) layers.push(await this.layer(source, demand));
    const partial = layers.find(({ keptWords }) => keptWords && !demand.words)?.layer.file;
    if (partial) throw new FileError(partial, 'it is too large to keep whole');
    for (const file of [...this.entries.keys()].slice(0, -layers.length - SPARE_LAYERS)) this.entries.delete(file);

    return {
      grammar: new Grammar(
        this.symbols,
        layers.map(({ layer }) => layer),
        weights,
      ),
      errors: [...errors, ...layers.flatMap((layer) => layer.errors)],
      errorCount: layers.reduce((sum, layer) => sum + layer.errorCount, errors.length),
      notices: layers.flatMap((layer) => layer.notices),
    };
  }

  private async weights(source: Setup['weights']): Promise<{ weights: Weights; errors: FileDiagnostic[] }> {
    if (typeof source !== 'string') return { weights: new Weights(source), errors: [] };
    const overlay = this.overlays.get(source);
    const text = new SourceText(overlay ? bufferOf(overlay) : await readWhole(source));
    const { weights, problems } = readWeights(text.bytes);
    return {
      weights: new Weights(weights),
      errors: problems.filter(isError).map((problem) => toFileDiagnostic(source, text, problem)),
    };
  }

  private async layer(source: GrammarSource, demand: Demand): Promise<LoadedLayer> {
    const { file } = source;
    const overlay = this.overlays.get(file);
    const { size, stamp } = overlay ? { size: 0, stamp: overlay.stamp } : await inspect(file);
    const key = JSON.stringify([stamp, source]);
    let entry = this.entries.get(file);
    this.entries.delete(file);
    if (entry?.key !== key)
      entry = { key, loaded: overlay ? this.fromOverlay(source, overlay) : this.fromDisk(source, size, demand) };
    this.entries.set(file, entry);
    try {
      const loaded = await entry.loaded;
      const { keptWords } = loaded;
      if (!keptWords || !demand.words || [...this.symbolsOf(demand.words())].every((word) => keptWords.has(word)))
        return loaded;
      // The inputs have new words, so the table is read again, for those and the old.
      const words = [...demand.words(), ...Array.from(keptWords, (word) => this.symbols.text(word))];
      this.entries.set(file, (entry = { key, loaded: this.fromDisk(source, size, { ...demand, words: () => words }) }));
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

  private fromOverlay(source: GrammarSource, overlay: Overlay): Promise<LoadedLayer> {
    return loadLayer({ ...source, extension: overlay.extension }, Readable.from([bufferOf(overlay)]), this.symbols);
  }

  private async fromDisk(source: GrammarSource, size: number, { words, mostBytes }: Demand): Promise<LoadedLayer> {
    const controller = new AbortController();
    const progress = size >= NOTICEABLE_BYTES ? this.startProgress(source.file, () => controller.abort()) : undefined;
    const chunks = streamFile(source.file, {
      encoding: source.encoding,
      onBytes: (read) => progress?.report(read / size),
    });
    try {
      return await loadLayer(source, chunks, this.symbols, {
        signal: controller.signal,
        mostBytes,
        inputWords: words && (() => this.symbolsOf(words())),
      });
    } finally {
      progress?.done();
    }
  }
}
