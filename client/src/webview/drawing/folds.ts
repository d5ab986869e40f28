import type { WordSpan } from '../../translate/panel-messages';
import { isSameSpan, type Scene } from './scene';

// A fold is a span of two or more words that is drawn as one block. It hides each node that overlaps it without
// containing it, so it can stand for a subtree, a run of siblings, or all that lies to one side of a deep node.
// A list of folds is in order, and no two overlap.

/** A largest subtree within a fold, or a word with no node of its own there. */
export interface Part {
  span: WordSpan;
  /** The subtree's top, or the word's parent. */
  node: number;
  isWord: boolean;
}

export function lengthOf([start, end]: WordSpan): number {
  return end - start;
}

export function contains(outer: WordSpan, inner: WordSpan): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}

export function overlaps(a: WordSpan, b: WordSpan): boolean {
  return a[0] < b[1] && b[0] < a[1];
}

export function hides(folds: WordSpan[], span: WordSpan): boolean {
  return folds.some((fold) => overlaps(fold, span) && !contains(span, fold));
}

/** The lowest node over all the words of a span. */
export function nodeOver(nodes: { span: WordSpan }[], span: WordSpan): number {
  return Math.max(
    0,
    nodes.findLastIndex((node) => contains(node.span, span)),
  );
}

export function partsOf({ nodes, words }: Scene, fold: WordSpan): Part[] {
  const parts: Part[] = [];
  for (let at = fold[0]; at < fold[1]; at = parts[parts.length - 1].span[1]) {
    let part: Part = { span: [at, at + 1], node: words[at].parent, isWord: true };
    for (let node = part.node; node >= 0; node = nodes[node].parent) {
      const { span } = nodes[node];
      if (!contains([at, fold[1]], span) || isSameSpan(span, fold)) break;
      part = { span, node, isWord: false };
    }
    parts.push(part);
  }
  return parts;
}

/** Splits the folds just enough for these spans to show. */
export function cutAround(folds: WordSpan[], spans: WordSpan[]): WordSpan[] {
  const cuts = [...new Set(spans.flat())].sort((a, b) => a - b);
  return folds.flatMap(([start, end]) => {
    const edges = [start, ...cuts.filter((cut) => start < cut && cut < end), end];
    return edges
      .slice(1)
      .map((edge, index): WordSpan => [edges[index], edge])
      .filter((span) => lengthOf(span) > 1);
  });
}

export function withFold(folds: WordSpan[], fold: WordSpan): WordSpan[] {
  return [...folds.filter((other) => !overlaps(other, fold)), fold].sort((a, b) => a[0] - b[0]);
}

/** Where the folds lie after an edit of the words. One with an end among the changed words is opened. */
export function foldsAfterEdit(folds: WordSpan[], before: string[], after: string[]): WordSpan[] {
  const shift = after.length - before.length;
  let [from, to] = [0, before.length];
  while (from < before.length && before[from] === after[from]) from++;
  while (to > from && to + shift > from && before[to - 1] === after[to - 1 + shift]) to--;
  return folds
    .flatMap(([start, end]): WordSpan[] => {
      if (end <= from) return [[start, end]];
      if (start >= to) return [[start + shift, end + shift]];
      return start <= from && to <= end ? [[start, end + shift]] : [];
    })
    .filter((fold) => lengthOf(fold) > 1);
}
