import { LimitError, type Checkpoint } from '../../base/cancellation';
import { limits } from '../../base/limits';
import type { Conventions } from '../../model/conventions';
import type { RuleGroup } from '../../model/grammar/grammar';
import { Kind, token } from '../../model/grammar/rule';
import { NO_NODE, TRIE_ROOT } from '../../model/grammar/source-trie';
import { Hypergraph } from '../hypergraph';
import type { ChartLayer, ChartRules } from './chart-rules';
import type { LabelFilter } from './source-labels';
import { nodeIn, type Cell } from './unary-closure';

/** A word that leads from a position to a later one. In a plain sentence, each position has one, to the next. */
export interface Arc {
  word: number;
  end: number;
  /** Whether fallback may copy it. */
  isCopied?: boolean;
}

export function checkSentenceLength(words: number): void {
  if (words > limits.sentenceWords)
    throw new LimitError(
      `This sentence has ${words} words, and the limit is ${limits.sentenceWords}. Put each sentence on its own line.`,
    );
}

export interface ChartOptions {
  /** Glue applies only from position 0, so that position has rules of its own. */
  rulesFrom(start: number): ChartRules;
  /** Set with fallback. */
  copyWord?(word: number): RuleGroup;
  copies: Conventions['copies'];
  allows?: LabelFilter;
  /** A finished cell with further labels, under which variables may take its nodes. */
  aliased?(cell: Cell, start: number, end: number): Cell;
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
  private rules: ChartRules;
  private start = 0;
  private steps = 0;

  constructor(
    private readonly arcs: readonly Arc[][],
    private readonly options: ChartOptions,
  ) {
    this.rules = options.rulesFrom(0);
    this.runs = arcs.map(() => []);
    this.tails = new Int32Array(arcs.length);
    for (this.start = arcs.length - 1; this.start >= 0; this.start--) this.parseFromStart();
  }

  nodeAt(label: number, start: number, end: number): number | undefined {
    return this.runs[start]?.find((run) => run.label === label)?.nodes.find((node) => this.graph.end(node) === end);
  }

  private parseFromStart(): void {
    const { graph, start, arcs } = this;
    const runs = new Map<number, Run>();
    this.rules = this.options.rulesFrom(start);
    this.cells = new Array<Cell | undefined>(arcs.length + 1);
    this.fillWordCell();
    for (const arc of arcs[start]) {
      if (arc.end > start + 1) this.applyWord(arc, this.copyOf(arc));
      for (const table of this.rules.layers) this.matchFrom(table, token(Kind.Word, arc.word), arc.end, 0);
    }
    for (let end = start + 1; end <= arcs.length; end++) {
      const cell = this.cells[end];
      if (!cell) continue;
      if (end > start + 1) this.applyUnaries(end);
      for (const [label, node] of this.options.aliased?.(cell, start, end) ?? cell) {
        const run = runs.get(label);
        if (run) run.nodes.push(node);
        else runs.set(label, { label, nodes: [node] });
        this.tails[0] = node;
        for (const table of this.rules.layers)
          if (
            table.hasVariables &&
            end - start <= table.variableLimit &&
            this.rules.canStartWith(table.layer, graph, node)
          )
            this.matchFrom(table, token(Kind.Variable, label), end, 1);
      }
    }
    this.runs[start] = [...runs.values()];
  }

  /** The cell over one word. Where the word is copied only for want of a rule, it is tried without the copy first. */
  private fillWordCell(): void {
    const { start } = this;
    const arcs = this.arcs[start].filter(({ end }) => end === start + 1);
    const fill = (copy: RuleGroup | undefined): Cell | undefined => {
      this.cells[start + 1] = undefined;
      for (const arc of arcs) this.applyWord(arc, arc.isCopied ? copy : undefined);
      return this.applyUnaries(start + 1);
    };
    const copy = this.copyOf(arcs.find(({ isCopied }) => isCopied));
    const { copies } = this.options;
    const known = copy && copies !== 'all' ? fill(undefined) : undefined;
    if (!known || (copy && copies === 'unlabelled' && !known.has(copy.root))) fill(copy);
  }

  private copyOf(arc: Arc | undefined): RuleGroup | undefined {
    return arc?.isCopied ? this.options.copyWord?.(arc.word) : undefined;
  }

  private applyWord({ word, end }: Arc, copy: RuleGroup | undefined): void {
    const { rules } = this;
    for (const { layer } of rules.layers) {
      const state = layer.trie.child(TRIE_ROOT, token(Kind.Word, word));
      if (state !== NO_NODE) for (const group of rules.groupsAt(layer, state)) this.complete(group, end, 0);
    }
    if (copy) this.complete(copy, end, 0);
  }

  private applyUnaries(end: number): Cell | undefined {
    const { graph, start, rules } = this;
    const cell = this.cells[end];
    const admits = ({ layer, root }: RuleGroup, tail: number): boolean =>
      end - start <= rules.unaryLimitOf(layer) &&
      this.options.allows?.(root, start, end) !== false &&
      rules.canStartWith(layer, graph, tail);
    if (cell) rules.unaries.apply(graph, cell, start, end, admits);
    return cell;
  }

  /** The rules that end after their first symbol have been applied. */
  private matchFrom(table: ChartLayer, first: number, at: number, arity: number): void {
    const state = table.layer.trie.child(TRIE_ROOT, first);
    if (state !== NO_NODE)
      this.extend(table, state, at, Math.min(this.arcs.length, this.start + table.spanLimit), arity);
  }

  /** Continues a rule that has matched up to `at`. It must end by `reach`. */
  private extend(table: ChartLayer, state: number, at: number, reach: number, arity: number): void {
    if (at >= reach) return;
    const { graph, rules } = this;
    const { layer } = table;
    const { trie } = layer;
    const arcs = this.arcs[at];
    for (let i = 0; i < arcs.length; i++) {
      const { word, end } = arcs[i];
      const next = end <= reach ? trie.child(state, token(Kind.Word, word)) : NO_NODE;
      if (next !== NO_NODE) this.advance(table, next, rules.groupsAt(layer, next), end, reach, arity);
    }

    const last = Math.min(reach, at + table.variableLimit);
    for (const { label, nodes } of this.runs[at]) {
      const next = trie.child(state, token(Kind.Variable, label));
      if (next === NO_NODE) continue;
      const groups = rules.groupsAt(layer, next);
      for (let i = 0; i < nodes.length && graph.end(nodes[i]) <= last; i++) {
        this.tails[arity] = nodes[i];
        this.advance(table, next, groups, graph.end(nodes[i]), reach, arity + 1);
      }
    }
  }

  private advance(
    table: ChartLayer,
    state: number,
    groups: readonly RuleGroup[],
    at: number,
    reach: number,
    arity: number,
  ): void {
    this.step();
    for (let i = 0; i < groups.length; i++) this.complete(groups[i], at, arity);
    this.extend(table, state, at, reach, arity);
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
