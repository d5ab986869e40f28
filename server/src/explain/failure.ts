import type { SourceText } from '../base/source-text';
import { listOf, quote } from '../base/wording';
import type { ChartForest, Decoder, Forest, StateForest, TreeForest } from '../decode/decoder';
import type { Hypergraph } from '../decode/hypergraph';
import { KBest } from '../decode/k-best';
import type { LabelClash } from '../decode/tree/target-labels';
import type { MatchVisitor } from '../decode/tree/tree-matcher';
import { textOfDerivation } from './describe-derivation';
import type { Failure, Fragment, WordSpan } from './report';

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
  if (forest.kind === 'chart' || forest.kind === 'packed') return fragment;
  return {
    ...fragment,
    range: text.rangeOf((forest.kind === 'tree' ? forest.matcher.nodes : forest.search.items)[graph.origin(node)].tree),
  };
}

export function wordsIn(forest: Forest, [start, end]: WordSpan): string {
  return forest.words
    .slice(start, end)
    .map((word) => word.label)
    .join(' ');
}

/** The rules that match at a node, whether or not their variables can be translated. */
function visitMatches(forest: TreeForest | StateForest, node: number, visit: MatchVisitor): void {
  if (forest.kind === 'tree') forest.matcher.match(node, visit);
  else for (const { group, tails } of forest.search.items[node].applications) visit(group, tails);
}

/** Follows the matching rule that lacks least, down to the nodes where no rule matches. */
export function blockedNodes(forest: TreeForest | StateForest): number[] {
  const blocked: number[] = [];
  const pending = new Set([forest.root]);
  for (const node of pending) {
    const lacks: number[][] = [];
    visitMatches(forest, node, (_, tails) => lacks.push(tails.filter((tail) => !forest.graph.isDerivable(tail))));
    if (lacks.length === 0 || lacks.some((lack) => lack.length === 0)) blocked.push(node);
    else
      for (const tail of lacks.reduce((least, other) => (other.length < least.length ? other : least)))
        pending.add(tail);
  }
  // Where states only call one another, the last of them stands for all.
  return blocked.length > 0 ? blocked.sort((a, b) => a - b) : [...pending].slice(-1);
}

function translatedNodes({ graph, matcher }: TreeForest): number[] {
  let coveredTo = 0;
  return matcher.nodes.flatMap(({ from, to }, node) => {
    if (from < coveredTo || !graph.isDerivable(node)) return [];
    coveredTo = to;
    return [node];
  });
}

/** The nodes that cover the most words with the fewest pieces. Of those over one span, the one built last sits highest. */
function largestSpans({ graph, chart, words }: ChartForest, glued: (node: number) => boolean): number[] {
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
    for (const node of chart.runs[start].flatMap((run) => run.nodes).sort((a, b) => a - b)) {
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
    return `These words parse as ${parts[0].label}, but no rule makes the goal ${decoder.goal} of that.`;
  const labels = parts.map((part) => part.label ?? '');
  const { fallback, defaultLabel } = decoder.settings;
  const ofFallback =
    fallback && labels.includes(defaultLabel)
      ? ` Fallback copies a word as an ${defaultLabel}, so a rule must have [${defaultLabel},1] in its place.`
      : '';
  return `No rule joins the parts ${listOf(labels)} into the goal ${decoder.goal}.${ofFallback}`;
}

/** The first rule that failed a node only by its target labels, if the tree translates without them. */
export function decisiveClash(decoder: Decoder, { graph, clashes, matcher }: TreeForest): LabelClash | undefined {
  if (clashes.length === 0) return undefined;
  const free = decoder.varied({ targetLabels: false, binarize: 'none' }).decodeTree(matcher.nodes[0].tree);
  return free.graph.isDerivable(free.root) ? clashes.find(({ node }) => !graph.isDerivable(node)) : undefined;
}

/** What is known of an input whose forest has no derivation. */
export function describeFailure(decoder: Decoder, forest: Forest, text: SourceText): Failure {
  const { graph } = forest;
  const search = new KBest(graph, decoder.checkpoint);
  const isGlued = (node: number): boolean => graph.group(graph.bestEdge(node)).layer === decoder.glue;
  const nodes =
    forest.kind === 'tree' ? translatedNodes(forest) : forest.kind === 'chart' ? largestSpans(forest, isGlued) : [];
  const parts = nodes.map((node) => {
    const [best] = search.list(node, 1);
    return {
      ...fragmentOf(decoder, forest, text, node),
      translation: textOfDerivation(decoder.grammar, best),
      score: best.score,
    };
  });

  if (forest.kind === 'chart') {
    const blocked = gapsBetween(graph, nodes, forest.words.length).map((gap) => fragmentAt(forest, text, gap));
    return { message: sentenceMessage(decoder, forest, blocked, parts), blocked, parts };
  }
  if (forest.kind === 'packed') throw new Error('A packed forest always has a translation.');
  const clash = forest.kind === 'tree' ? decisiveClash(decoder, forest) : undefined;
  if (clash) {
    const place = fragmentOf(decoder, forest, text, clash.tail);
    const wanted = decoder.grammar.symbols.text(clash.wanted);
    const message = `No translation of ${place.label} ${quote(wordsIn(forest, place.span))} has the target label ${wanted}.`;
    return { message, blocked: [place], parts };
  }
  const blocked = blockedNodes(forest).map((node) => fragmentOf(decoder, forest, text, node));
  const names = blocked.map(({ label, span }) => `${label} ${quote(wordsIn(forest, span))}`.trimStart());
  return { message: `No rule matches ${listOf(names, 4, 'or')}.`, blocked, parts };
}
