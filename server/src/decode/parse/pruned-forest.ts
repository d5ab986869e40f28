import { LimitError, type Checkpoint } from '../../base/cancellation';
import { limits } from '../../base/limits';
import type { ForestEdge, ForestNode } from '../../model/tree/parse-forest';
import type { CkyCell, CkyChart } from './cky';

/** Sums in another order differ in their last digits. */
const TOLERANCE = 1e-9;

interface Item {
  symbol: number;
  start: number;
  end: number;
  /** The best score of all that lies around it in a whole parse. */
  outside: number;
  edges: { parts: Item[]; score: number }[];
}

/** Takes from a chart the edges that stand in some parse within a margin of the best. */
export class ForestPruner {
  private readonly items = new Map<CkyCell, Map<number, Item>>();
  private readonly prefixScores = new Map<CkyCell, Map<number, number>>();
  /** By label: its right-hand sides. */
  private readonly rules: { prefix: number; score: number }[][];
  private readonly least: number;
  private edgeCount = 0;

  /** The chart must have a parse. */
  constructor(
    private readonly chart: CkyChart,
    private readonly margin: number,
    private readonly checkpoint: Checkpoint,
  ) {
    const { labels, prefixes } = chart.grammar;
    this.rules = labels.map(() => []);
    prefixes.forEach(({ heads }, prefix) =>
      heads.forEach(({ symbol, score }) => this.rules[symbol].push({ prefix, score })),
    );
    this.least = chart.cell(0, chart.tags.length).scores[0] - margin - TOLERANCE;
  }

  /** Children first. */
  nodes(): ForestNode[] {
    const { chart } = this;
    const { length } = chart.tags;
    const expanded: Item[] = [];
    this.itemAt(0, 0, length).outside = 0;
    for (let width = length; width > 0; width--) {
      this.checkpoint();
      for (let start = 0; start + width <= length; start++) {
        const cell = chart.cell(start, start + width);
        for (const symbol of this.items.has(cell) ? cell.symbols.toReversed() : []) {
          const item = this.items.get(cell)?.get(symbol);
          if (item && chart.grammar.labels[symbol] !== undefined) expanded.push(this.expand(item, cell));
        }
      }
    }
    const indexes = new Map(expanded.reverse().map((item, index) => [item, index]));
    const edgeOf = ({ parts, score }: Item['edges'][number], { start }: Item): ForestEdge => ({
      children: parts.length === 0 ? [~start] : parts.map((part) => indexes.get(part) ?? ~part.start),
      score,
    });
    return expanded.map((item) => ({
      label: chart.grammar.labels[item.symbol] ?? '',
      start: item.start,
      end: item.end,
      edges: item.edges.map((edge) => edgeOf(edge, item)),
    }));
  }

  private expand(item: Item, cell: CkyCell): Item {
    const { symbol, start, end, outside } = item;
    const tag = end === start + 1 ? this.chart.tags[start].find((other) => other.symbol === symbol) : undefined;
    if (tag && outside + tag.score >= this.least) item.edges.push({ parts: [], score: tag.score });
    for (const { prefix, score } of this.rules[symbol]) {
      const { parent, last } = this.chart.grammar.prefixes[prefix];
      // Only a better symbol may stand alone under this one, so the forest has no cycles.
      if (parent === 0 && cell.symbols.indexOf(last) >= cell.symbols.indexOf(symbol)) continue;
      this.split(item, score, prefix, end, outside + score, []);
    }
    return item;
  }

  /** Lays a prefix over the words up to `end`, last symbol first. The recursion is bounded by the limit on a sentence's length. */
  private split(
    item: Item,
    score: number,
    prefix: number,
    end: number,
    sum: number,
    after: [number, number, number][],
  ): void {
    const { chart } = this;
    if (prefix === 0) return this.addEdge(item, score, sum, after);
    const { parent, last } = chart.grammar.prefixes[prefix];
    for (let at = parent === 0 ? item.start : end - 1; at > item.start || (parent === 0 && at === item.start); at--) {
      const withLast = sum + chart.cell(at, end).scores[last];
      if (withLast < this.least) continue;
      const before = parent === 0 ? 0 : this.prefixScore(chart.cell(item.start, at), parent);
      if (withLast + before >= this.least) this.split(item, score, parent, at, withLast, [[last, at, end], ...after]);
    }
  }

  private addEdge(
    item: Item,
    score: number,
    total: number,
    spans: [symbol: number, start: number, end: number][],
  ): void {
    // Ties can be countless, and the best tree needs only one.
    if (this.margin === 0 && item.edges.length > 0) return;
    if (++this.edgeCount > limits.forestEdges)
      throw new LimitError('The forest of this sentence is too large. Lower the forest margin.');
    const parts = spans.map((span) => this.itemAt(...span));
    for (const part of parts)
      part.outside = Math.max(part.outside, total - this.chart.cell(part.start, part.end).scores[part.symbol]);
    item.edges.push({ parts, score });
  }

  private itemAt(symbol: number, start: number, end: number): Item {
    const cell = this.chart.cell(start, end);
    const ofCell = this.items.get(cell) ?? new Map<number, Item>();
    const item = ofCell.get(symbol) ?? { symbol, start, end, outside: -Infinity, edges: [] };
    this.items.set(cell, ofCell.set(symbol, item));
    return item;
  }

  private prefixScore(cell: CkyCell, prefix: number): number {
    let scores = this.prefixScores.get(cell);
    if (!scores) {
      scores = new Map(Array.from(cell.prefixes, (key, i) => [key, cell.prefixScores[i]]));
      this.prefixScores.set(cell, scores);
    }
    return scores.get(prefix) ?? -Infinity;
  }
}
