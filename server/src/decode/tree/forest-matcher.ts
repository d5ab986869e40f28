import { LimitError, type Checkpoint } from '../../base/cancellation';
import { limits } from '../../base/limits';
import type { Grammar } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import { CLOSE, Kind, token } from '../../model/grammar/rule';
import { NO_NODE, TRIE_ROOT } from '../../model/grammar/source-trie';
import type { SearchSettings } from '../../model/settings';
import type { ParseForest } from '../../model/tree/parse-forest';
import type { BuiltInRules, Part } from '../built-in-rules';
import type { LabelledEdges } from './target-labels';
import { phraseRulesOver } from './tree-matcher';

/** What a source side has still to match: children as a forest's edges list them, and closing brackets. */
interface Pending {
  child: number | undefined;
  next: Pending | undefined;
}

/** A source side that has matched as far as the trie's `state`. */
interface Branch {
  state: number;
  pending: Pending | undefined;
  tails: number[];
  parse: number;
}

interface ForestOptions {
  builtIn: BuiltInRules;
  settings: Pick<SearchSettings, 'fallback' | 'fallbackEverywhere'>;
  /** Whether a node with this label, over the whole sentence, is a wrapper to look through. */
  unwraps(label: string): boolean;
  checkpoint: Checkpoint;
}

/** Matches tree rules against every tree of a forest at once. The first nodes of the hypergraph are the forest's. */
export class ForestMatcher {
  private readonly words: number[];
  private readonly branches: Branch[] = [];
  /** By node: the score of its best parse. */
  private readonly bestParses: number[] = [];
  private steps = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly forest: ParseForest,
    private readonly edges: LabelledEdges,
    private readonly options: ForestOptions,
  ) {
    const { symbols } = grammar;
    this.words = forest.words.map(({ label }) => token(Kind.Word, symbols.intern(label)));
    for (const { label, start, end, edges: ways } of forest.nodes) {
      edges.graph.addNode(symbols.intern(label), start, end);
      const totals = ways.map(({ children, score }) =>
        children.reduce((sum, child) => sum + (child < 0 ? 0 : this.bestParses[child]), score),
      );
      this.bestParses.push(totals.reduce((best, total) => Math.max(best, total)));
    }
  }

  match(layers: readonly Layer[]): void {
    const { forest, edges, options } = this;
    const { fallback, fallbackEverywhere } = options.settings;
    for (const [node, { label, start, end }] of forest.nodes.entries()) {
      const clashes = edges.clashes.length;
      const matches = layers.reduce((sum, layer) => sum + this.matchLayer(layer, node), 0);
      if (end - start === forest.words.length && options.unwraps(label)) this.keepOrder(node, true);
      else if (fallback && (fallbackEverywhere || matches === edges.clashes.length - clashes))
        this.keepOrder(node, false);
    }
  }

  /** Answers how many groups of rules matched. */
  private matchLayer(layer: Layer, node: number): number {
    const { grammar, branches, edges } = this;
    const phrases = phraseRulesOver(grammar, layer, this.words, edges.graph.start(node), edges.graph.end(node));
    for (const group of phrases) edges.add(node, group, [], this.bestParses[node]);
    let matches = phrases.length;
    if (layer.treeRules > 0) this.enter(layer, node, { state: TRIE_ROOT, pending: undefined, tails: [], parse: 0 });

    for (let branch = branches.pop(); branch; branch = branches.pop()) {
      this.step();
      const { state, pending, tails, parse } = branch;
      if (!pending) {
        const groups = grammar.groupsAt(layer, state);
        for (const group of groups) edges.add(node, group, tails, parse);
        matches += groups.length;
        continue;
      }
      const { child, next } = pending;
      const isNode = child !== undefined && child >= 0;
      const code =
        child === undefined ? CLOSE : isNode ? token(Kind.Variable, edges.graph.label(child)) : this.words[~child];
      const after = layer.trie.child(state, code);
      if (after !== NO_NODE)
        branches.push({ state: after, pending: next, tails: isNode ? [...tails, child] : tails, parse });
      if (isNode) this.enter(layer, child, { state, pending: next, tails, parse });
    }
    return matches;
  }

  private enter(layer: Layer, node: number, { state, pending, tails, parse }: Branch): void {
    const inside = layer.trie.child(state, token(Kind.Open, this.edges.graph.label(node)));
    if (inside === NO_NODE) return;
    for (const { children, score } of this.forest.nodes[node].edges) {
      const rest = children.reduceRight<Pending>((next, child) => ({ child, next }), {
        child: undefined,
        next: pending,
      });
      this.branches.push({ state: inside, pending: rest, tails, parse: parse + score });
    }
  }

  private keepOrder(node: number, isFree: boolean): void {
    const { nodes, words } = this.forest;
    for (const { children, score } of nodes[node].edges) {
      const parts = children.map((child): Part =>
        child < 0 ? [Kind.Word, words[~child].label] : [Kind.Variable, nodes[child].label],
      );
      const group = this.options.builtIn.keepOrderOf(nodes[node].label, parts, isFree);
      this.edges.add(
        node,
        group,
        children.filter((child) => child >= 0),
        score,
      );
    }
  }

  private step(): void {
    if ((++this.steps & 0x3fff) !== 0) return;
    this.options.checkpoint();
    if (this.steps > limits.chartSteps)
      throw new LimitError(
        'The grammar matches this forest in too many ways. Prune the forest, or translate its best tree.',
      );
  }
}
