import type { BuiltInRules } from '../built-in-rules';
import { NONE, type Hypergraph } from '../hypergraph';
import type { Sentence } from './lattice';

// Reads a line as sentences of the goal, with the closing marks that no rule covers between them.

/** A derivable node over one or more sentences, or a mark. */
type TextPart = { node: number; hasCapital: boolean } | string;

interface Reading {
  parts: TextPart[];
  marks: number;
}

/**
 * Of all readings, one that carries the fewest marks, and of those one with the fewest sentences. If there is none,
 * answers with the first sentence that cannot be got past.
 */
export function readSentencesOf(
  sentences: Sentence[],
  nodeOver: (start: number, end: number) => number,
): TextPart[] | Sentence {
  const best: (Reading | undefined)[] = [{ parts: [], marks: 0 }];
  for (const [first, { start, hasCapital }] of sentences.entries()) {
    const before = best.at(first);
    for (let last = first; before && last < sentences.length; last++) {
      const { ends, marks } = sentences[last];
      for (const [covered, end] of ends.entries()) {
        const node = nodeOver(start, end);
        if (node === NONE) continue;
        const reading = {
          parts: [...before.parts, { node, hasCapital }, ...marks.slice(covered)],
          marks: before.marks + marks.length - covered,
        };
        const known = best.at(last + 1);
        if (!known || (reading.marks - known.marks || reading.parts.length - known.parts.length) < 0)
          best[last + 1] = reading;
      }
    }
  }
  return best.at(sentences.length)?.parts ?? sentences[best.length - 1];
}

/** A node for the whole line. */
export function textNode(
  graph: Hypergraph,
  builtIn: BuiltInRules,
  parts: TextPart[],
  end: number,
  keepsCapitals: boolean,
  origin?: number,
): number {
  const nodes = parts.flatMap((part) => (typeof part === 'string' ? [] : part.node));
  const [first] = parts;
  if (parts.length === 1 && typeof first !== 'string' && !(first.hasCapital && keepsCapitals)) return first.node;
  const root = graph.addNode(graph.label(nodes[0]), 0, end, origin);
  graph.addEdge(root, builtIn.text(graph.label(root), parts), nodes);
  return root;
}
