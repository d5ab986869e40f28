import type { Grammar, RuleGroup } from '../model/grammar';
import type { Layer } from '../model/layer';
import { Kind, token } from '../model/rule';
import { NO_NODE, TRIE_ROOT } from '../model/source-trie';
import { limits } from '../text/limits';
import { Hypergraph } from './hypergraph';
import { LimitError, type Checkpoint } from './interruption';
import { nodeIn, type Cell, type LabelFilter, type UnaryClosure } from './unary-closure';

/** The layers that apply from some position, and how many words a rule of each may cover. */
export interface ChartRules {
  layers: { layer: Layer; spanLimit: number }[];
  unaries: UnaryClosure;
}

interface ChartOptions {
  /** Glue applies only from position 0, so that position has rules of its own. */
  rulesFrom(start: number): ChartRules;
  copyWord(position: number): RuleGroup | undefined;
  allows?: LabelFilter;
  checkpoint: Checkpoint;
}

/** The finished nodes with one label and one start, shortest first. */
export interface Run {
  label: number;
  nodes: number[];
}

/**
 * CKY+ for rules of any rank. Starts are taken from right to left, so all that lies right of a rule's first symbol is
 * finished, and the rest of the rule is matched by walking the trie depth first. No chart of dotted rules is kept.
 * The walk recurses once per source symbol, which the limit on sentence length bounds.
 */
export class ChartParser {
  readonly graph = new Hypergraph();
  /** By start position. */
  readonly runs: Run[][];
  private readonly tails: Int32Array;
  /** For the start in hand, by end position. */
  private cells: (Cell | undefined)[] = [];
  private start = 0;
  private steps = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly words: readonly number[],
    private readonly options: ChartOptions,
  ) {
    if (words.length > limits.sentenceWords) {
      throw new LimitError(
        `This sentence has ${words.length} words, and the limit is ${limits.sentenceWords}. Put each sentence on its own line.`,
      );
    }
    this.runs = words.map(() => []);
    this.tails = new Int32Array(words.length);
    for (this.start = words.length - 1; this.start >= 0; this.start--) this.parseFromStart();
  }

  nodeAt(label: number, start: number, end: number): number | undefined {
    return this.runs[start]?.find((run) => run.label === label)?.nodes.find((node) => this.graph.end(node) === end);
  }

  private parseFromStart(): void {
    const { graph, start, words } = this;
    const rules = this.options.rulesFrom(start);
    const runs = new Map<number, Run>();
    this.cells = new Array<Cell | undefined>(words.length + 1);
    this.matchFrom(rules, token(Kind.Word, words[start]), start + 1, 0);
    const copy = this.options.copyWord(start);
    if (copy) this.complete(copy, start + 1, 0);

    for (let end = start + 1; end <= words.length; end++) {
      const cell = this.cells[end];
      if (!cell) continue;
      rules.unaries.apply(graph, cell, start, end, this.options.allows);
      for (const [label, node] of cell) {
        const run = runs.get(label);
        if (run) run.nodes.push(node);
        else runs.set(label, { label, nodes: [node] });
        this.tails[0] = node;
        this.matchFrom(rules, token(Kind.Variable, label), end, 1);
      }
    }
    this.runs[start] = [...runs.values()];
  }

  private matchFrom(rules: ChartRules, first: number, at: number, arity: number): void {
    for (const { layer, spanLimit } of rules.layers) {
      const state = layer.trie.child(TRIE_ROOT, first);
      if (state === NO_NODE) continue;
      // Rules that end after one variable are unary, and have been applied.
      if (arity === 0) for (const group of this.grammar.groupsAt(layer, state)) this.complete(group, at, 0);
      this.extend(layer, state, at, Math.min(this.words.length, this.start + spanLimit), arity);
    }
  }

  /** Continues a rule that has matched up to `at`. It must end by `reach`. */
  private extend(layer: Layer, state: number, at: number, reach: number, arity: number): void {
    if (at >= reach) return;
    const { graph, grammar } = this;
    const { trie } = layer;
    const afterWord = trie.child(state, token(Kind.Word, this.words[at]));
    if (afterWord !== NO_NODE) this.advance(layer, afterWord, grammar.groupsAt(layer, afterWord), at + 1, reach, arity);

    for (const { label, nodes } of this.runs[at]) {
      const next = trie.child(state, token(Kind.Variable, label));
      if (next === NO_NODE) continue;
      const groups = grammar.groupsAt(layer, next);
      for (let i = 0; i < nodes.length && graph.end(nodes[i]) <= reach; i++) {
        this.tails[arity] = nodes[i];
        this.advance(layer, next, groups, graph.end(nodes[i]), reach, arity + 1);
      }
    }
  }

  private advance(
    layer: Layer,
    state: number,
    groups: readonly RuleGroup[],
    at: number,
    reach: number,
    arity: number,
  ): void {
    this.step();
    for (let i = 0; i < groups.length; i++) this.complete(groups[i], at, arity);
    this.extend(layer, state, at, reach, arity);
  }

  private complete(group: RuleGroup, end: number, arity: number): void {
    this.step();
    if (this.options.allows?.(group.root, this.start, end) === false) return;
    const cell = (this.cells[end] ??= new Map<number, number>());
    this.graph.addEdge(nodeIn(this.graph, cell, group.root, this.start, end), group, this.tails, arity);
  }

  private step(): void {
    if ((++this.steps & 0x3fff) !== 0) return;
    this.options.checkpoint();
    if (this.steps > limits.chartSteps) {
      throw new LimitError(
        'The grammar matches this sentence in too many ways. Set a span limit, or split rules with many adjacent nonterminals.',
      );
    }
  }
}
