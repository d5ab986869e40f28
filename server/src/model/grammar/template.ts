import type { Span } from '../../base/bytes';

// Text with holes, and the rows that fill them.

export interface Hole extends Span {
  /** In the form of `holeName`. */
  name: string;
  /** What stands in for an empty cell. */
  fallback?: Piece[];
}

export type Piece = string | Hole;

/** A row of a word list, or one value of `@for NAME in ...`, within those of the templates around it. */
export interface Binding {
  columns: ReadonlyMap<string, number>;
  cells: readonly string[];
  /** The word list, and the row's line from 0. */
  file?: string;
  separator?: string;
  line: number;
  outer?: Binding;
}

/** Headers and holes match in any case, and whether words are parted by spaces or underscores. */
export function holeName(written: string): string {
  return written
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_]+/g, '_');
}

export function bindingOf(name: string, innermost: Binding | undefined): Binding | undefined {
  let binding = innermost;
  while (binding && !binding.columns.has(name)) binding = binding.outer;
  return binding;
}

export function cellOf(name: string, innermost: Binding | undefined): string {
  const binding = bindingOf(name, innermost);
  return binding?.cells[binding.columns.get(name) ?? -1] ?? '';
}

/** Nothing, if a hole has an empty cell and no default. */
export function filled(pieces: readonly Piece[], binding: Binding | undefined): string | undefined {
  let text = '';
  for (const piece of pieces) {
    const part =
      typeof piece === 'string'
        ? piece
        : cellOf(piece.name, binding) || (piece.fallback && filled(piece.fallback, binding));
    if (part === undefined) return undefined;
    text += part;
  }
  return text;
}

/** Those of defaults too. */
export function holesIn(pieces: readonly Piece[]): Hole[] {
  return pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece, ...holesIn(piece.fallback ?? [])]));
}

/** The text, if it has no hole. */
export function literalOf(pieces: readonly Piece[]): string | undefined {
  return pieces.every((piece) => typeof piece === 'string') ? pieces.join('') : undefined;
}
