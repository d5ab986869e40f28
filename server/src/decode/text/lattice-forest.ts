import type { Checkpoint } from '../../base/cancellation';
import type { Grammar } from '../../model/grammar/grammar';
import { POP_LIMITS } from '../../model/settings';
import type { Tree } from '../../model/tree/tree';
import { Agreement } from '../agreement';
import type { BuiltInRules } from '../built-in-rules';
import type { ChartParser, Run } from '../chart/chart-parser';
import type { ChartForest } from '../forest';
import { NONE, type Hypergraph } from '../hypergraph';
import { Lattice, type LatticeWord, type Sentence } from './lattice';
import { readSentencesOf, textNode } from './sentences';

// Parses a line that has to be cut first, and gives its forest in words again.

export interface LatticeParser {
  grammar: Grammar;
  builtIn: BuiltInRules;
  goal: number;
  checkpoint: Checkpoint;
  parse(lattice: Lattice): ChartParser;
}

/** Gives each node the words that it touches, and keeps for explanations those that cover whole words. */
function inWords({ graph, runs }: ChartParser, lattice: Lattice, words: LatticeWord[]): Run[][] {
  const [floors, ceilings]: number[][] = [[], []];
  for (const [index, { from, to }] of words.entries())
    for (let position = from; position < to; position++)
      [floors[position], ceilings[position + 1]] = [index, index + 1];
  const whole = words.map(({ from }) =>
    runs[from]
      .map(({ label, nodes }) => ({
        label,
        nodes: nodes.filter((node) => words[ceilings[graph.end(node)] - 1].to === graph.end(node)),
      }))
      .filter(({ nodes }) => nodes.length > 0),
  );
  for (let node = 0; node < graph.nodeCount; node++) {
    const end = ceilings[graph.end(node)];
    graph.setSpan(node, Math.min(floors[lattice.settled(graph.start(node))], end - 1), end);
  }
  return whole;
}

function boundsOfBest(graph: Hypergraph, root: number): number[] {
  const nodes = graph.isDerivable(root) ? [root] : [];
  for (const node of nodes) nodes.push(...graph.tailsOf(graph.bestEdge(node)));
  return nodes.flatMap((node) => [graph.start(node), graph.end(node)]);
}

/** With `keepsWords`, the forest has just the lattice's words, however rules cut them. `stuck` is the first sentence that fails. */
export function latticeForest(
  parser: LatticeParser,
  lattice: Lattice,
  keepsWords: boolean,
): ChartForest & { stuck?: Sentence } {
  const { grammar, builtIn, goal, checkpoint } = parser;
  const chart = parser.parse(lattice);
  const { graph } = chart;
  const agreement = grammar.uses('attributes') ? new Agreement(graph, grammar.attributes, checkpoint) : undefined;
  const plainOver = (start: number, end: number): number => chart.nodeAt(goal, start, end) ?? NONE;
  const agreeing = readSentencesOf(lattice.sentences, (start, end) =>
    agreement?.nodeFor(plainOver(start, end)) === NONE ? NONE : plainOver(start, end),
  );
  const parts = Array.isArray(agreeing) ? agreeing : readSentencesOf(lattice.sentences, plainOver);
  const plain = Array.isArray(parts)
    ? textNode(graph, builtIn, parts, lattice.arcs.length, grammar.declarations?.text === 'both')
    : NONE;
  const root = agreement ? agreement.nodeFor(plain) : plain;
  const words = keepsWords ? lattice.words : lattice.wordsCutAt(boundsOfBest(graph, root));
  return {
    ...({ kind: 'chart', graph, root, words, lattice, popLimit: POP_LIMITS.packed, labelsOutput: true } as const),
    runs: inWords(chart, lattice, words),
    plain: agreement && { root: plain, agreement },
    stuck: Array.isArray(parts) ? undefined : parts,
  };
}

/** A failure is told of the sentence that has it, without the marks that would be carried. */
export function typedForest(parser: LatticeParser, typed: Tree[]): ChartForest {
  const lattice = new Lattice(parser.grammar, typed);
  const { stuck, ...whole } = latticeForest(parser, lattice, false);
  if (!stuck) return whole;
  const { start, ends } = stuck;
  const words = lattice.words.filter(
    ({ from, to, isKnown }) => from >= start && to <= ends[isKnown ? ends.length - 1 : 0],
  );
  const part =
    words.length < lattice.words.length ? latticeForest(parser, new Lattice(parser.grammar, words), true) : undefined;
  return part?.stuck ? part : whole;
}
