import { listOf, quote } from '../../base/wording';
import type { Decoder } from '../../decode/decoder';
import type { ChartForest, Forest } from '../../decode/forest';
import type { Hypergraph } from '../../decode/hypergraph';
import { isClose, isTreeRule, translatedParts, type ForestAnalysis, type RuleFinding } from '../causes/analysis';
import type { WrittenRule } from '../causes/candidate-rules';
import type { CauseWriter } from '../causes/cause-writer';
import { SlipCosts } from '../causes/slip-costs';
import { wordsIn } from '../fragments';
import type { Fragment, WordSpan } from '../report';
import { diagnoseSentence, sentencePlans } from './causes';
import { ChartPieces } from './near-miss';

/** The nodes that cover the most words with the fewest pieces. Of those over one span, the one built last sits highest. */
export function largestSpans({ graph, runs, words }: ChartForest, glued: (node: number) => boolean): number[] {
  interface Cover {
    uncovered: number;
    pieces: number;
    node?: number;
    next?: Cover;
  }
  const covers: Cover[] = new Array<Cover>(words.length + 1).fill({ uncovered: 0, pieces: 0 });
  for (let start = words.length - 1; start >= 0; start--) {
    let best: Cover = {
      uncovered: covers[start + 1].uncovered + 1,
      pieces: covers[start + 1].pieces,
      next: covers[start + 1],
    };
    for (const node of runs[start].flatMap((run) => run.nodes).sort((a, b) => a - b)) {
      const next = covers[graph.end(node)];
      const isBetter =
        next.uncovered < best.uncovered || (next.uncovered === best.uncovered && next.pieces < best.pieces);
      if (isBetter && !glued(node)) best = { uncovered: next.uncovered, pieces: next.pieces + 1, node, next };
    }
    covers[start] = best;
  }
  const nodes: number[] = [];
  for (let cover: Cover | undefined = covers[0]; cover; cover = cover.next)
    if (cover.node !== undefined) nodes.push(cover.node);
  return nodes;
}

function gapsBetween(graph: Hypergraph, nodes: number[], length: number): WordSpan[] {
  const edges = [0, ...nodes.flatMap((node) => [graph.start(node), graph.end(node)]), length];
  return edges.flatMap((start, i): WordSpan[] => (i % 2 === 0 && start < edges[i + 1] ? [[start, edges[i + 1]]] : []));
}

function sentenceMessage(decoder: Decoder, forest: Forest, blocked: Fragment[], parts: Fragment[]): string {
  if (blocked.length > 0)
    return `No rule covers ${listOf(
      blocked.map(({ span }) => quote(wordsIn(forest, span))),
      4,
      'or',
    )}.`;
  if (parts.length === 1)
    return `These words parse as ${parts[0].label}, but no rule turns that into the goal ${decoder.goal}.`;
  const labels = parts.map((part) => part.label ?? '');
  const { fallback, defaultLabel } = decoder.settings;
  const ofFallback =
    fallback && labels.includes(defaultLabel)
      ? ` Fallback copies a word as an ${defaultLabel}, so a rule must have [${defaultLabel},1] in its place.`
      : '';
  return `No rule joins the parts ${listOf(labels)} into the goal ${decoder.goal}.${ofFallback}`;
}

/** The closest that the rule comes to applying in a sentence. */
function missInSentence(forest: ChartForest, writer: CauseWriter, rule: WrittenRule): RuleFinding[] {
  const { decoder } = writer;
  const misses = new ChartPieces(decoder, forest).nearMisses(rule);
  const exact = misses.find(({ differences }) => differences.length === 0);
  if (exact) {
    const message = `It fits from here on, but over more words than the span limit of ${decoder.settings.spanLimit}.`;
    return decoder.settings.spanLimit < forest.words.length
      ? [{ outcome: 'near', place: writer.words(exact.span), message }]
      : [];
  }
  const scale = new SlipCosts(decoder, {}, false);
  const closest = misses.filter((miss) => isClose(decoder, miss)).sort((a, b) => scale.of(a) - scale.of(b));
  return closest
    .slice(0, 1)
    .map((miss) => ({ outcome: 'near', place: writer.words(miss.span), message: `It ${writer.differences(miss)}.` }));
}

export function chartAnalysis(forest: ChartForest, writer: CauseWriter): ForestAnalysis {
  const [{ graph, runs, words, lattice }, { decoder }] = [forest, writer];
  return {
    failure() {
      const nodes = largestSpans(forest, (node) => graph.group(graph.bestEdge(node)).layer === decoder.glue);
      const parts = translatedParts(writer, nodes);
      // Closing marks need no rule.
      const end = Math.max(
        words.length - (lattice?.sentences.at(-1)?.marks.length ?? 0),
        ...nodes.map((node) => graph.end(node)),
      );
      const blocked = gapsBetween(graph, nodes, end).map((gap) => writer.words(gap));
      return { message: sentenceMessage(decoder, forest, blocked, parts), blocked, parts };
    },
    plans: (costs) => sentencePlans(forest, decoder, costs),
    diagnose: (input, failure, evidence) => diagnoseSentence(forest, writer, input, evidence, failure),
    nearMisses: (rule, applies) => (applies || isTreeRule(rule) ? [] : missInSentence(forest, writer, rule)),
    rulesAtRoot() {
      const spanning = runs[0].flatMap(({ nodes }) => nodes.filter((node) => graph.end(node) === words.length));
      return new Map(spanning.flatMap((node) => graph.edgesInto(node)).map((edge) => [graph.group(edge), false]));
    },
  };
}
