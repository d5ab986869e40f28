import type { Arc } from '../../decode/chart/chart-parser';
import type { Decoder } from '../../decode/decoder';
import type { Layer } from '../../model/grammar/layer';
import { Kind, kindOf, token, valueOf } from '../../model/grammar/rule';
import {
  errorOf,
  isHandWritten,
  isLeftOutRow,
  ruleOf,
  writtenRules,
  type WrittenRule,
} from '../causes/candidate-rules';
import { wordTokens, type Difference } from '../causes/difference';
import { COST, type SlipCosts } from '../causes/slip-costs';
import type { SlipEdge, SlipGraph, SourceChange } from '../causes/source-plans';
import type { WordSpan } from '../report';

// Parses a sentence with rules that may each have one slip, and with new rules over any span.

const MOST = { positions: 48, states: 6000, covers: 4 };
/** Keeps a cycle of unary rules from being as cheap as its way out. */
const STEP = 1e-4;
/** An item with more slips is dropped, unless it has unknown words to account for them. */
const MOST_COST = 3.6;
/** Labels over a span that cost at most this much more than the cheapest can stand in for it. */
const MARGIN = 0.5;
const WORD = -1;

/** A rule's first `length` symbols: as written, with one slip, or with the last of them read before its neighbour. */
interface Prefix {
  rule: ChartRule;
  length: number;
  kind: 'exact' | 'slipped' | 'swapping';
}

interface ChartRule {
  written: WrittenRule;
  root: number;
  source: Int32Array;
  /** Its first state. */
  base: number;
  /** Of applying it at all, and of a slip in it. */
  outputCost: number;
  slipCost: number;
}

/** Hears of an edge with up to two tails, each a node or `WORD`. */
type EdgeVisitor = (
  cost: number,
  left: number,
  right: number,
  slip?: Difference['kind'] | 'new',
  middle?: number,
) => void;

/** The input as arcs between positions. */
export interface WordGraph {
  arcs: readonly Arc[][];
  /** For each sentence: where it starts, and where it may end. */
  sentences: { start: number; ends: number[] }[];
  spanOf(from: number, to: number): WordSpan;
  /** The layers whose rules apply, but are not the user's to change. */
  fixed: Layer[];
}

export class SentenceSlips implements SlipGraph {
  readonly roots: number[] = [];
  private readonly labels: number[];
  private readonly labelStates: Map<number, number>;
  /** After those of the labels: any label, any rule as it is written, and the pieces of a new rule. */
  private readonly anyLabel: number;
  private readonly prefixes: Prefix[] = [];
  private readonly rules: ChartRule[] = [];
  private readonly rulesByLabel: ChartRule[][];
  private readonly size: number;
  private readonly stateCount: number;
  private costs = new Float64Array(0);
  /** By position. */
  private unknown: boolean[] = [];
  /** By span. */
  private readonly words: (number[] | undefined)[] = [];

  constructor(
    private readonly decoder: Decoder,
    private readonly input: WordGraph,
    private readonly slipCosts: SlipCosts,
  ) {
    this.size = input.arcs.length + 1;
    for (const [from, arcs] of input.arcs.entries())
      for (const { word, end } of arcs) (this.words[from * this.size + end] ??= []).push(token(Kind.Word, word));
    const candidates = this.size <= MOST.positions && isHandWritten(decoder.grammar) ? this.candidates() : [];
    const goal = decoder.grammar.symbols.intern(decoder.goal);
    const wanted = candidates.flatMap(({ store, address }) =>
      [...store.source(address)].filter((code) => kindOf(code) === Kind.Variable),
    );
    this.labels = [
      ...new Set([goal, ...wanted.map(valueOf), ...candidates.map(({ store, address }) => store.root(address))]),
    ];
    this.labelStates = new Map(this.labels.map((label, state) => [label, state]));
    this.anyLabel = this.labels.length;
    for (const written of candidates) this.addRule(written);
    this.rulesByLabel = this.labels.map((label) => this.rules.filter(({ root }) => root === label));
    this.stateCount = this.anyLabel + 3 + this.prefixes.length;
    if (candidates.length === 0 || this.stateCount > MOST.states) return;
    this.fill();
    for (const { start, ends } of input.sentences)
      this.roots.push(
        ends.map((end) => this.node(0, start, end)).reduce((a, b) => (this.costs[b] < this.costs[a] ? b : a)),
      );
  }

  costOf(node: number): number {
    return this.costs[node];
  }

  edgesInto(node: number): SlipEdge[] {
    const [state, span] = [node % this.stateCount, Math.floor(node / this.stateCount)];
    const [from, to, edges] = [Math.floor(span / this.size), span % this.size, new Array<SlipEdge>()];
    this.visitEdges(state, from, to, false, (cost, left, right, kind, middle = from) => {
      const tails = [left, right].filter((tail) => tail !== WORD);
      const slip = kind && ((): SourceChange[] => this.changesOf(kind, state, from, middle, to, right === WORD));
      if (tails.every((tail) => this.costs[tail] < Infinity))
        edges.push({ cost, tails, slip, ofOutput: !kind && state < this.anyLabel + 2 ? cost : 0 });
    });
    return edges;
  }

  private candidates(): WrittenRule[] {
    const present = new Set(this.words.flatMap((codes) => codes ?? []));
    const fixed = this.input.fixed.flatMap((layer) =>
      Array.from(layer.store.addresses.view(), (rule) => ruleOf({ layer, rule })),
    );
    return [...writtenRules(this.decoder.grammar), ...fixed].filter((rule) => {
      const source = rule.store.source(rule.address);
      const absent = wordTokens([...source]).filter((code) => !present.has(code));
      if (kindOf(source[0]) === Kind.Open || source.length > this.size || absent.length > 1) return false;
      if (rule.store.details.get(rule.address)?.wordPattern !== undefined) return false;
      return absent.length === 0 || (!isLeftOutRow(rule) && this.slipCosts.mayBeMeant(rule, absent, present));
    });
  }

  private addRule(written: WrittenRule): void {
    const { store, address, layer } = written;
    const source = store.source(address);
    const isFixed = this.input.fixed.includes(layer) || layer.file === undefined;
    const rule = {
      ...{ written, root: store.root(address), source, base: this.anyLabel + 3 + this.prefixes.length },
      outputCost: STEP + this.slipCosts.ofOutput(written),
      slipCost: isFixed ? Infinity : 1 + this.slipCosts.ofTouching(written),
    };
    this.rules.push(rule);
    for (let length = 0; length <= source.length; length++)
      for (const kind of ['exact', 'swapping', 'slipped'] as const) this.prefixes.push({ rule, length, kind });
  }

  private node(state: number, from: number, to: number): number {
    return (from * this.size + to) * this.stateCount + state;
  }

  private fill(): void {
    const { size, stateCount, anyLabel, decoder } = this;
    const costs = (this.costs = new Float64Array(size * size * stateCount).fill(Infinity));
    let least = Infinity;
    const take: EdgeVisitor = (cost, left, right) => {
      const total = cost + (left === WORD ? 0 : costs[left]) + (right === WORD ? 0 : costs[right]);
      if (total < least) least = total;
    };
    const isUnknown = (arcs: Arc[]): boolean =>
      arcs.every(({ word }) => decoder.grammar.occurrences(token(Kind.Word, word)) === 0);
    const unknown = (this.unknown = this.input.arcs.map(isUnknown));
    for (let width = 0; width < size; width++)
      for (let from = 0, to = width; to < size; from++, to++) {
        decoder.checkpoint();
        const bound = MOST_COST + width * COST.newToken + 2 * unknown.slice(from, to).filter(Boolean).length;
        const first = this.node(0, from, to);
        const update = (state: number, isAgain: boolean): boolean => {
          least = Infinity;
          this.visitEdges(state, from, to, isAgain, take);
          if (least > bound || least >= costs[first + state]) return false;
          costs[first + state] = least;
          return true;
        };
        // A label over the span may complete another rule over it.
        for (let isAgain = false, hasChanged = true; hasChanged; isAgain = true) {
          for (let state = anyLabel + 3; state < stateCount; state++) update(state, isAgain);
          hasChanged = false;
          if (width === 0) continue;
          update(anyLabel + 1, isAgain);
          update(anyLabel + 2, isAgain);
          for (let state = 0; state <= anyLabel; state++) if (update(state, isAgain)) hasChanged = true;
        }
      }
  }

  /** With `isAgain`, only the edges whose tails may have the same span. */
  private visitEdges(state: number, from: number, to: number, isAgain: boolean, visit: EdgeVisitor): void {
    const { anyLabel, stateCount } = this;
    const first = this.node(0, from, to);
    const whole = ({ base, source }: ChartRule): number => first + base + 3 * source.length;
    if (state > anyLabel + 2) this.visitPrefix(state, from, to, isAgain ? from : to - 1, visit);
    else if (state === anyLabel) for (let label = 0; label < anyLabel; label++) visit(0, WORD, first + label);
    else if (state === anyLabel + 1) {
      for (const rule of this.rules)
        if (rule.slipCost < Infinity) visit(rule.outputCost + rule.slipCost - 1, WORD, whole(rule));
    } else if (state === anyLabel + 2)
      for (let middle = from; middle < to; middle++) {
        const [before, span] = [middle === from ? WORD : this.node(state, from, middle), middle * this.size + to];
        visit(COST.newToken, before, span * stateCount + anyLabel);
        if (this.words[span]) visit(this.costOfNewWord(from, middle, to), before, WORD);
      }
    else {
      for (const rule of this.rulesByLabel[state]) {
        const isBroken = errorOf(rule.written) !== undefined;
        visit(
          rule.outputCost + (isBroken ? COST.newToken : 0),
          WORD,
          whole(rule),
          isBroken ? 'order' : undefined,
          rule.base,
        );
        if (!isBroken) visit(rule.outputCost, WORD, whole(rule) + 2);
      }
      visit(1, WORD, first + anyLabel + 1, 'root');
      visit(COST.newRule, WORD, first + anyLabel + 2, 'new');
    }
  }

  private visitPrefix(state: number, from: number, to: number, lastMiddle: number, visit: EdgeVisitor): void {
    const { size, stateCount, costs, anyLabel } = this;
    const { rule, length, kind } = this.prefixes[state - anyLabel - 3];
    const { source, slipCost } = rule;
    if (kind === 'exact' && length === 0) return from === to ? visit(0, WORD, WORD) : undefined;
    if (kind !== 'exact' && slipCost === Infinity) return;
    const isSlipped = kind === 'slipped';
    const wanted = source[length - 1];
    if (isSlipped && length > 0 && source.length > 1)
      visit(slipCost, this.node(state - 5, from, to), WORD, 'extra', to);
    for (let middle = from; middle <= lastMiddle && middle < to; middle++) {
      const [before, span] = [(from * size + middle) * stateCount + state, middle * size + to];
      if (!isSlipped) {
        const shorter = before - (kind === 'exact' ? 3 : 7);
        if (length > Number(kind !== 'exact') && costs[shorter] < Infinity)
          this.visitSymbol(wanted, span, 0, shorter, visit);
        continue;
      }
      const [words, any] = [this.words[span], span * stateCount + anyLabel];
      if (costs[before - 2] < Infinity) {
        visit(slipCost, before - 2, any, 'missing', middle);
        if (words) visit(slipCost, before - 2, WORD, 'missing', middle);
      }
      if (length === 0) continue;
      if (costs[before - 3] < Infinity) this.visitSymbol(wanted, span, 0, before - 3, visit);
      if (length > 1 && costs[before - 1] < Infinity)
        this.visitSymbol(source[length - 2], span, slipCost, before - 1, visit, 'order');
      if (costs[before - 5] === Infinity) continue;
      const isWord = kindOf(wanted) === Kind.Word;
      visit(slipCost + Number(isWord) / 2, before - 5, any, isWord ? 'child' : 'label', middle);
      if (!words || words.includes(wanted)) continue;
      const cost = isWord ? Math.min(...words.map((word) => this.slipCosts.ofWord(wanted, word))) : 1.5;
      visit(slipCost - 1 + cost, before - 5, WORD, isWord ? 'word' : 'child', middle);
    }
  }

  private visitSymbol(
    code: number,
    span: number,
    cost: number,
    before: number,
    visit: EdgeVisitor,
    slip?: 'order',
  ): void {
    if (kindOf(code) === Kind.Variable)
      visit(cost, before, span * this.stateCount + (this.labelStates.get(valueOf(code)) ?? 0), slip);
    else if (this.words[span]?.includes(code)) visit(cost, before, WORD, slip);
  }

  /** A second unknown word costs nearly a rule of its own, so that a sentence's new words do not become one long rule. */
  private costOfNewWord(start: number, from: number, to: number): number {
    const isSecond = this.unknown[from] && this.unknown.lastIndexOf(true, from - 1) >= start && from > start;
    return isSecond ? COST.newRule : this.slipCosts.ofNewWord(this.costs[this.node(this.anyLabel, from, to)] < MARGIN);
  }

  /** A sentence's capital is not the word's own, unless the expected translation has the same word, as with a name. */
  private spellingOfNewWord(from: number, to: number): number[] {
    const [words, expected] = [this.words[from * this.size + to] ?? [], this.slipCosts.evidence.expected?.text];
    const text = this.decoder.grammar.symbols.text(valueOf(words[0]));
    const name = text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
    const isName =
      this.unknown[from] &&
      this.input.spanOf(from, to)[0] === 0 &&
      this.decoder.grammar.declarations?.text &&
      expected?.includes(name);
    return isName ? [token(Kind.Word, this.decoder.grammar.symbols.intern(name))] : words.slice(-1);
  }

  /** The labels that parse over a span about as cheaply as any, the highest of a unary chain last. */
  private labelsOver(from: number, to: number): number[] {
    const first = this.node(0, from, to);
    const states = [...this.labels.keys()].filter(
      (state) => this.costs[first + state] < this.costs[first + this.anyLabel] + MARGIN,
    );
    return states
      .sort((a, b) => this.costs[first + a] - this.costs[first + b])
      .map((state) => token(Kind.Variable, this.labels[state]));
  }

  /** For a label's state, `order` marks a rule with an error, and `middle` is its first state. */
  private changesOf(
    kind: Difference['kind'] | 'new',
    state: number,
    from: number,
    middle: number,
    to: number,
    isWord: boolean,
  ): SourceChange[] {
    const missOf = ({ written: rule }: ChartRule, span: WordSpan, ...differences: Difference[]): SourceChange => ({
      ...{ rule, differences, span },
      cost: this.slipCosts.of({ rule, differences }),
    });
    const whole = this.input.spanOf(from, to);
    if (kind === 'new') return this.newRules(this.labels[state], from, to);
    if (kind === 'root') {
      const [first, label] = [this.node(0, from, to), this.labels[state]];
      const fits = ({ base, source, root, outputCost, slipCost }: ChartRule): boolean =>
        root !== label &&
        this.costs[first + base + 3 * source.length] + outputCost + slipCost - 1 <
          this.costs[first + this.anyLabel + 1] + 2 * MARGIN;
      return this.rules.filter(fits).map((rule) => {
        const [wants, has] = [rule.root, label].map((symbol) => [token(Kind.Variable, symbol)]);
        return missOf(rule, whole, { kind, at: 0, wants, has });
      });
    }
    if (state < this.anyLabel) return [missOf(this.prefixes[middle - this.anyLabel - 3].rule, whole)];
    const { rule, length } = this.prefixes[state - this.anyLabel - 3];
    const [at, wants] = kind === 'missing' ? [length, []] : [length - 1, [rule.source[length - 1]]];
    if (kind === 'extra') return [missOf(rule, whole, { kind, at, wants, has: [] })];
    if (kind === 'order') return [missOf(rule, whole, { kind, at: at - 1, wants: [rule.source[at - 1]], has: wants })];
    const pieces = isWord ? (this.words[middle * this.size + to] ?? []) : this.labelsOver(middle, to);
    return pieces.flatMap((code) =>
      code === wants[0] ? [] : missOf(rule, this.input.spanOf(middle, to), { kind, at, wants, has: [code] }),
    );
  }

  /** The cheapest pieces that cover the span, under each of the labels that they have. */
  private newRules(root: number, from: number, to: number): SourceChange[] {
    const state = this.anyLabel + 2;
    let covers: { source: number[]; cost: number }[] = [{ source: [], cost: COST.newRule }];
    for (let end = to; end > from;) {
      let best = { total: Infinity, cost: 0, start: from, isWord: true };
      const last = end;
      this.visitEdges(state, from, end, false, (cost, left, right) => {
        const total = cost + (left === WORD ? 0 : this.costs[left]) + (right === WORD ? 0 : this.costs[right]);
        const start = left === WORD ? from : Math.floor(left / this.stateCount) % this.size;
        if (total < best.total) best = { total, cost, start, isWord: right === WORD };
      });
      const pieces = best.isWord
        ? this.spellingOfNewWord(best.start, last)
        : this.labelsOver(best.start, last).reverse();
      covers = covers
        .flatMap(({ source, cost }) =>
          pieces.map((code, rank) => ({ source: [code, ...source], cost: cost + best.cost + rank * STEP })),
        )
        .sort((a, b) => a.cost - b.cost)
        .slice(0, MOST.covers);
      end = best.start;
    }
    const stray = this.decoder.grammar.totalsOf(root).rules === 0 ? -COST.stray / 2 : 0;
    return covers
      .filter(({ source }) => source.length > 1 || source[0] !== token(Kind.Variable, root))
      .map(({ source, cost }) => {
        // A unary rule would paper over any two labels that differ.
        const unary = source.length === 1 && kindOf(source[0]) === Kind.Variable ? COST.stray : 0;
        return {
          root,
          source,
          cost: cost + this.slipCosts.ofShape(root, source) / 2 + stray + unary,
          span: this.input.spanOf(from, to),
        };
      });
  }
}
