import type { Checkpoint } from '../../base/cancellation';
import type { Pcfg, Production } from '../../model/tree/pcfg';
import { ScoreQueue } from '../score-queue';

/** The Viterbi scores over one span. */
export interface CkyCell {
  /** By symbol. */
  scores: Float64Array;
  /** The symbols that have a score, best first. A best unary production always uses an earlier one. */
  symbols: number[];
  /** The prefixes that could go on. */
  prefixes: Int32Array;
  prefixScores: Float64Array;
}

/** CKY over the prefixes of right-hand sides, with unary productions closed best first. */
export class CkyChart {
  private readonly cells: CkyCell[] = [];
  private readonly reached: number[] = [];
  private readonly reachedScores: Float64Array;
  /** By symbol: the prefix of just that symbol, or 0. */
  private readonly openers: Int32Array;
  private readonly queue = new ScoreQueue();

  /** `tags` has the symbols of each word. */
  constructor(
    readonly grammar: Pcfg,
    readonly tags: Production[][],
    checkpoint: Checkpoint,
  ) {
    this.reachedScores = new Float64Array(grammar.prefixes.length).fill(-Infinity);
    this.openers = new Int32Array(grammar.labels.length);
    const { arcs } = grammar.prefixes[0];
    for (let i = 0; i < arcs.length; i += 2) this.openers[arcs[i]] = arcs[i + 1];
    for (let end = 1; end <= tags.length; end++) {
      checkpoint();
      for (let start = end - 1; start >= 0; start--) this.fill(start, end);
    }
  }

  cell(start: number, end: number): CkyCell {
    return this.cells[(end * (end - 1)) / 2 + (end - 1 - start)];
  }

  private fill(start: number, end: number): void {
    const { reached, reachedScores, queue } = this;
    const { prefixes, labels } = this.grammar;
    const scores = new Float64Array(labels.length).fill(-Infinity);
    const offer = (productions: Production[], below: number): void => {
      for (const { symbol, score } of productions)
        if (below + score > scores[symbol]) queue.push(symbol, (scores[symbol] = below + score));
    };
    for (let split = start + 1; split < end; split++)
      this.extend(this.cell(start, split), this.cell(split, end).scores);
    for (const prefix of reached) offer(prefixes[prefix].heads, reachedScores[prefix]);
    if (end === start + 1) offer(this.tags[start], 0);

    const symbols: number[] = [];
    while (queue.size > 0) {
      const [score, symbol] = [queue.topScore, queue.pop()];
      if (score < scores[symbol]) continue;
      symbols.push(symbol);
      const opener = this.openers[symbol];
      if (opener === 0) continue;
      reached.push(opener);
      offer(prefixes[opener].heads, (reachedScores[opener] = score));
    }

    const open = Int32Array.from(reached.filter((prefix) => prefixes[prefix].arcs.length > 0));
    this.cells.push({
      scores,
      symbols,
      prefixes: open,
      prefixScores: Float64Array.from(open, (prefix) => reachedScores[prefix]),
    });
    for (const prefix of reached.splice(0)) reachedScores[prefix] = -Infinity;
  }

  private extend({ prefixes, prefixScores }: CkyCell, next: Float64Array): void {
    const { reached, reachedScores } = this;
    for (let i = 0; i < prefixes.length; i++) {
      const { arcs } = this.grammar.prefixes[prefixes[i]];
      for (let arc = 0; arc < arcs.length; arc += 2) {
        const score = prefixScores[i] + next[arcs[arc]];
        const longer = arcs[arc + 1];
        if (score <= reachedScores[longer]) continue;
        if (reachedScores[longer] === -Infinity) reached.push(longer);
        reachedScores[longer] = score;
      }
    }
  }
}
