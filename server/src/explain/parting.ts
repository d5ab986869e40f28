import type { Decoder } from '../decode/decoder';
import { stepsOf, textOfDerivation, type Derivation } from '../decode/derivation';
import type { Forest } from '../decode/forest';
import type { Hypergraph } from '../decode/hypergraph';
import { KBest } from '../decode/k-best';
import { bestUnder } from '../decode/outside';
import { referTo } from './describe-derivation';
import type { Parting, Reading, WordSpan } from './report';

// Where two readings of an input part.

function describe({ grammar }: Decoder, { graph, words }: Forest, best: Derivation, other: Derivation): Parting {
  const spanOf = ({ node }: Derivation): WordSpan => [graph.start(node), graph.end(node)];
  const sourceOf = (step: Derivation): string => {
    const [start, end] = spanOf(step);
    const texts = words.slice(start, end).map(({ label }) => label);
    for (const [from, to] of step.children
      .map(spanOf)
      .filter(([from, to]) => start <= from && from < to && to <= end)) {
      texts[from - start] = `[${texts[from - start]}`;
      texts[to - start - 1] += ']';
    }
    return texts.join(' ');
  };
  const readingOf = (step: Derivation): Reading => ({
    rule: referTo(grammar, step.layer, step.rule),
    source: sourceOf(step),
    translation: textOfDerivation(grammar, step),
  });
  const label = grammar.symbols.text(graph.label(best.node));
  return { label, span: spanOf(best), best: readingOf(best), other: readingOf(other) };
}

function isSameStep(graph: Hypergraph, one: Derivation, other: Derivation): boolean {
  const isOverSameWords = ({ node }: Derivation, at: number): boolean =>
    graph.start(node) === graph.start(other.children[at].node) &&
    graph.end(node) === graph.end(other.children[at].node);
  return one.layer === other.layer && one.rule === other.rule && one.children.every(isOverSameWords);
}

/** The first difference from the top, and from the left. */
export function partingOf(decoder: Decoder, forest: Forest, best: Derivation, other: Derivation): Parting | undefined {
  const pending = [[best, other]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [one, two] = pair;
    if (one === two) continue;
    if (!isSameStep(forest.graph, one, two)) return describe(decoder, forest, one, two);
    for (let at = one.children.length - 1; at >= 0; at--) pending.push([one.children[at], two.children[at]]);
  }
  return undefined;
}

/** The next best derivation differs from the best in one step, and is the best below that. */
function nextBestParting(decoder: Decoder, forest: Forest, best: Derivation): Parting | undefined {
  const { graph } = forest;
  const search = new KBest(graph, decoder.checkpoint);
  let nearest: { loss: number; step: Derivation; other: Derivation } | undefined;
  for (const step of stepsOf(best))
    for (const edge of graph.edgesInto(step.node))
      for (const rank of graph.group(edge).rules.length > 1 ? [0, 1] : [0]) {
        const other = bestUnder(graph, search, step.node, edge, rank);
        const loss = graph.bestScore(step.node) - other.score;
        if (loss < (nearest?.loss ?? Infinity) && !isSameStep(graph, step, other)) nearest = { loss, step, other };
      }
  return nearest && describe(decoder, forest, nearest.step, nearest.other);
}

export function partingsOf(decoder: Decoder, forest: Forest, [best, ...others]: Derivation[]): Parting[] {
  if (others.length === 0) return [nextBestParting(decoder, forest, best) ?? []].flat();
  return others.flatMap((other, at) => {
    const parting = partingOf(decoder, forest, best, other);
    return parting ? { ...parting, rank: at + 2 } : [];
  });
}
