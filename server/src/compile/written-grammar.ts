import type { Diagnostic } from '../base/diagnostics';
import { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import type { SymbolTable } from '../model/grammar/symbols';
import type { Weights } from '../model/grammar/weights';
import type { Dialect } from '../syntax/dialects/dialect';
import type { CompiledFile } from './authoring/compile-file';

/** A grammar file that is small enough to be edited. */
export interface WrittenFile {
  file: string;
  bytes: Buffer;
  dialect: Dialect;
  /** Set for version 2. */
  compiled?: CompiledFile;
  /** The first few. */
  errors: Diagnostic[];
}

/** A grammar with the texts of its files, so that edits of them can be tried out. */
export class WrittenGrammar extends Grammar {
  constructor(
    symbols: SymbolTable,
    layers: readonly Layer[],
    weights: Weights,
    readonly files: WrittenFile[],
  ) {
    super(symbols, layers, weights);
  }
}
