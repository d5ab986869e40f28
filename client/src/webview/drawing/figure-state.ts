import type { WordSpan } from '../../translate/panel-messages';
import { fieldsOf, isIndex } from '../../translate/saved-query';

/** How a drawing is folded, zoomed and panned. */
export interface FigureState {
  folds: WordSpan[];
  /** The words that the folds were made for. */
  words: string[];
  /** The tree and the width that they were fitted to. Absent once the user has changed them. */
  fittedTo?: string;
  /** Absent until the user zooms. */
  scale?: number;
  left: number;
  /** The culprit or the debugger's rule that was last brought into view, so that a refresh does not do it again. */
  shown?: string;
}

function areFolds(value: unknown, wordCount: number): boolean {
  let reached = 0;
  const follows = (fold: unknown): boolean => {
    const [start, end] = Array.isArray(fold) ? (fold as unknown[]) : [];
    if (!isIndex(start) || !isIndex(end) || start < reached || end < start + 2) return false;
    return (reached = end) <= wordCount;
  };
  return Array.isArray(value) && value.every(follows);
}

export function isFigureState(value: unknown): value is FigureState {
  const { folds, words, fittedTo = '', scale = 1, left, shown = '' } = fieldsOf(value);
  if (!Array.isArray(words) || !areFolds(folds, words.length) || !isIndex(left)) return false;
  const texts: unknown[] = [fittedTo, shown, ...(words as unknown[])];
  return texts.every((text) => typeof text === 'string') && typeof scale === 'number' && scale > 0;
}
