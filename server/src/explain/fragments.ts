import type { SourceText } from '../base/source-text';
import type { Decoder } from '../decode/decoder';
import type { Forest } from '../decode/forest';
import type { Fragment, WordSpan } from './report';

// From the nodes of a forest to places in the input.

export function fragmentAt(forest: Forest, text: SourceText, [start, end]: WordSpan, label?: string): Fragment {
  return {
    label,
    span: [start, end],
    range: text.rangeOf({ start: forest.words[start].start, end: forest.words[end - 1].end }),
  };
}

export function fragmentOf(decoder: Decoder, forest: Forest, text: SourceText, node: number): Fragment {
  const { graph } = forest;
  const fragment = fragmentAt(
    forest,
    text,
    [graph.start(node), graph.end(node)],
    decoder.grammar.symbols.text(graph.label(node)),
  );
  return forest.subtreeAt ? { ...fragment, range: text.rangeOf(forest.subtreeAt(node)) } : fragment;
}

export function wordsIn(forest: Forest, [start, end]: WordSpan): string {
  return forest.words
    .slice(start, end)
    .map((word) => word.label)
    .join(' ');
}

/** Follows the matching rule that lacks least, down to the nodes where no rule matches. */
export function blockedNodes(forest: Forest): number[] {
  const blocked: number[] = [];
  const pending = new Set([forest.root]);
  for (const node of pending) {
    const lacks: number[][] = [];
    forest.match?.(node, (_, tails) => lacks.push(tails.filter((tail) => !forest.graph.isDerivable(tail))));
    if (lacks.length === 0 || lacks.some((lack) => lack.length === 0)) blocked.push(node);
    else
      for (const tail of lacks.reduce((least, other) => (other.length < least.length ? other : least)))
        pending.add(tail);
  }
  // Where states only call one another, the last of them stands for all.
  return blocked.length > 0 ? blocked.sort((a, b) => a - b) : [...pending].slice(-1);
}
