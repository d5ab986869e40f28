import type { Derivation } from './derivation';
import type { Hypergraph } from './hypergraph';
import type { KBest } from './k-best';

/** The best way from a node up to the root, as its first step. */
interface Context {
  score: number;
  head: number;
  edge: number;
  index: number;
}

/** The rule at `rank` in an edge's group, over the best derivation of each tail. */
export function bestUnder(graph: Hypergraph, search: KBest, node: number, edge: number, rank: number): Derivation {
  const { layer, rules, scores } = graph.group(edge);
  const children = graph.tailsOf(edge).map((tail) => search.list(tail, 1)[0]);
  return {
    node,
    layer,
    rule: rules[rank],
    children,
    score: children.reduce((sum, { score }) => sum + score, scores[rank] + graph.ownScore(edge)),
    parse: graph.parse(edge),
  };
}

/** Viterbi outside scores: the best derivation of the whole input that passes through a given node. */
export class Outside {
  private readonly contexts = new Map<number, Context>();

  constructor(
    private readonly graph: Hypergraph,
    private readonly search: KBest,
    private readonly root: number,
  ) {
    for (const head of graph.nodesBelow(root).reverse()) {
      const above = this.contexts.get(head)?.score ?? 0;
      for (const edge of graph.edgesInto(head)) {
        const tails = graph.tailsOf(edge);
        const total = tails.reduce(
          (sum, tail) => sum + graph.bestScore(tail),
          above + graph.group(edge).scores[0] + graph.ownScore(edge),
        );
        tails.forEach((tail, index) => {
          const score = total - graph.bestScore(tail);
          if (score > (this.contexts.get(tail)?.score ?? -Infinity))
            this.contexts.set(tail, { score, head, edge, index });
        });
      }
    }
  }

  /** Nothing, if no derivation of the whole input has the part's node. */
  complete(part: Derivation): Derivation | undefined {
    let whole = part;
    for (let context; (context = this.contexts.get(whole.node));) {
      const above = bestUnder(this.graph, this.search, context.head, context.edge, 0);
      const score = above.score - above.children[context.index].score + whole.score;
      whole = { ...above, children: above.children.with(context.index, whole), score };
    }
    return whole.node === this.root ? whole : undefined;
  }
}
