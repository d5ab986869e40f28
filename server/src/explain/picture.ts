import type { SourceText } from '../base/source-text';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation } from '../decode/derivation';
import type { Forest } from '../decode/forest';
import { NONE } from '../decode/hypergraph';
import { KBest } from '../decode/k-best';
import { bestUnder } from '../decode/outside';
import { isWord, type Tree } from '../model/tree/tree';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { wordsOfInput } from '../syntax/inputs/inputs';
import { referTo } from './describe-derivation';
import type { Alternative, InputResult, TreeNode } from './report';

// What a drawing of a result needs beyond the result itself.

const ALTERNATIVES_SHOWN = 8;

export function nodesOf(root: Tree, text: SourceText): TreeNode[] {
  const nodes: TreeNode[] = [];
  // A number stands for the end of a node. Positions are asked for in order, which keeps a long line linear.
  const pending: (Tree | number)[] = [root];
  for (let [item, parent, words] = [pending.pop(), -1, 0]; item !== undefined; item = pending.pop()) {
    if (typeof item === 'number') {
      nodes[parent].span[1] = words;
      nodes[parent].range.end = text.positionAt(item);
      parent = nodes[parent].parent;
    } else if (isWord(item)) words++;
    else {
      const start = text.positionAt(item.start);
      parent = nodes.push({ label: item.label, parent, span: [words, words], range: { start, end: start } }) - 1;
      pending.push(item.end);
      for (let i = item.children.length - 1; i >= 0; i--) pending.push(item.children[i]);
    }
  }
  return nodes;
}

/** An input as it is written, with no grammar. */
export function plainPicture({ input, text }: PlacedInput): InputResult {
  const [range, problem] = [text.rangeOf(input), input.problems.at(0)];
  const failure = problem && !input.tree ? { message: problem.message, blocked: [], parts: [] } : undefined;
  return {
    range,
    words: wordsOfInput(input),
    translations: [],
    tree: input.tree && nodesOf(input.tree, text),
    failure,
  };
}

function alternativesAt(
  { grammar }: Decoder,
  { graph }: Forest,
  search: KBest,
  node: number,
): { count: number; best: Alternative[] } {
  const edges = graph.edgesInto(node);
  const groups = new Map(edges.map((edge) => [graph.group(edge), edge]));
  const keyOf = (edge: number, rank: number): string =>
    [groups.get(graph.group(edge)), rank, ...graph.tailsOf(edge).map((tail) => graph.origin(tail))].join();
  const seen = new Set<string>();
  const best = edges
    .flatMap((edge) => {
      const below = graph.tailsOf(edge).reduce((sum, tail) => sum + graph.bestScore(tail), graph.ownScore(edge));
      return graph
        .group(edge)
        .scores.slice(0, ALTERNATIVES_SHOWN)
        .map((score, rank) => ({ edge, rank, total: score + below }));
    })
    .sort((a, b) => b.total - a.total)
    // Attributes can split one application of a rule into several.
    .filter(({ edge, rank }) => seen.size < seen.add(keyOf(edge, rank)).size)
    .slice(0, ALTERNATIVES_SHOWN)
    .map(({ edge, rank, total }) => {
      const derivation = bestUnder(graph, search, node, edge, rank);
      return {
        ...referTo(grammar, derivation.layer, derivation.rule),
        translation: textOfDerivation(grammar, derivation),
        total,
      };
    });
  const sizes = new Map(edges.map((edge) => [keyOf(edge, 0), graph.group(edge).rules.length]));
  return { count: [...sizes.values()].reduce((sum, size) => sum + size, 0), best };
}

export function withPicture(decoder: Decoder, forest: Forest, text: SourceText, result: InputResult): InputResult {
  const { translations, expected } = result;
  const shown = expected?.translation ? [...translations, expected.translation] : translations;
  const nodes = new Set(shown.flatMap(({ rules }) => rules.map(({ node }) => node)));
  const agreeing = (node: number): number => {
    const own = forest.plain?.agreement.nodeFor(node) ?? NONE;
    return own === NONE ? node : own;
  };
  const search = new KBest(forest.graph, decoder.checkpoint);
  const features = new Set(shown.flatMap((translation) => Object.keys(translation.features)));
  return {
    ...result,
    tree: forest.tree && nodesOf(forest.tree, text),
    alternatives: Object.fromEntries(
      [...nodes].map((node) => [node, alternativesAt(decoder, forest, search, agreeing(node))]),
    ),
    weights: Object.fromEntries([...features].map((name) => [name, decoder.grammar.weights.of(name)])),
  };
}
