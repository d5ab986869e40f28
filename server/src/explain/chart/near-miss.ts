import type { Decoder } from '../../decode/decoder';
import type { ChartForest } from '../../decode/forest';
import { Kind, kindOf, token } from '../../model/grammar/rule';
import type { WrittenRule } from '../causes/candidate-rules';
import type { Difference, NearMiss } from '../causes/difference';
import type { WordSpan } from '../report';

/** A word of the sentence, or a label that parses over some of its words. */
interface Piece {
  code: number;
  start: number;
  end: number;
}

interface SentenceNearMiss extends NearMiss {
  /** One place in the sentence at which the difference lies. */
  span: WordSpan;
}

/** Finds the single changes that let a rule apply somewhere in a chart. */
export class ChartPieces {
  private readonly pieces: Piece[];
  private readonly byCode = new Map<number, Piece[]>();
  private readonly everywhere: Set<number>;

  constructor(decoder: Decoder, { runs: all, graph, words }: ChartForest) {
    const codes = words.map(({ label }) => token(Kind.Word, decoder.grammar.symbols.intern(label)));
    this.everywhere = new Set([...words.keys(), words.length]);
    this.pieces = codes.map((code, start) => ({ code, start, end: start + 1 }));
    for (const [start, runs] of all.entries())
      for (const { label, nodes } of runs)
        for (const node of nodes) this.pieces.push({ code: token(Kind.Variable, label), start, end: graph.end(node) });
    for (const piece of this.pieces) {
      const alike = this.byCode.get(piece.code);
      if (alike) alike.push(piece);
      else this.byCode.set(piece.code, [piece]);
    }
  }

  /** A rule that fits has a miss with no differences. */
  nearMisses(rule: WrittenRule): SentenceNearMiss[] {
    const written = rule.store.source(rule.address);
    let absent = 0;
    for (const code of written) if (!this.byCode.has(code)) absent++;
    if (absent > 1 || kindOf(written[0]) === Kind.Open) return [];

    const source = [...written];
    /** By position in the rule: where in the sentence the part before it can end, and the part from it can start. */
    const ends = [this.everywhere];
    const starts = [this.everywhere];
    for (const code of source) ends.push(this.step(ends[ends.length - 1], code, 'start', 'end'));
    for (const code of source.toReversed()) starts.unshift(this.step(starts[0], code, 'end', 'start'));

    const misses: SentenceNearMiss[] = [];
    const add = (difference: Difference, span: WordSpan): number =>
      misses.push({ rule, differences: [difference], span });
    const meet = (left: Set<number>, right: Set<number>): number | undefined =>
      [...left].find((position) => right.has(position));

    for (let at = 0; at <= source.length && ends[at].size > 0; at++) {
      for (const { code, start, end } of this.bridges(ends[at], starts[at]))
        add({ kind: 'missing', at, wants: [], has: [code] }, [start, end]);
      if (at === source.length) break;
      const [wanted, next] = source.slice(at);
      for (const { code, start, end } of this.bridges(ends[at], starts[at + 1])) {
        const kind = kindOf(code) !== kindOf(wanted) ? 'child' : kindOf(code) === Kind.Word ? 'word' : 'label';
        if (code !== wanted) add({ kind, at, wants: [wanted], has: [code] }, [start, end]);
      }
      const gap = source.length > 1 ? meet(ends[at], starts[at + 1]) : undefined;
      if (gap !== undefined) add({ kind: 'extra', at, wants: [wanted], has: [] }, [gap, gap]);
      if (at + 1 === source.length || next === wanted) continue;
      const end = meet(this.step(this.step(ends[at], next, 'start', 'end'), wanted, 'start', 'end'), starts[at + 2]);
      if (end !== undefined) add({ kind: 'order', at, wants: [wanted], has: [next] }, [end - 2, end]);
    }

    const [start] = starts[0];
    if (starts[0].size === 0) return misses;
    misses.push({ rule, differences: [], span: [start, start] });
    return misses;
  }

  private step(positions: Set<number>, code: number, from: 'start' | 'end', to: 'start' | 'end'): Set<number> {
    const reached = new Set<number>();
    for (const piece of this.byCode.get(code) ?? []) if (positions.has(piece[from])) reached.add(piece[to]);
    return reached;
  }

  /** The pieces that lead from a position on the left to one on the right, each word or label once. */
  private bridges(left: Set<number>, right: Set<number>): Piece[] {
    const found = new Map<number, Piece>();
    if (right.size > 0)
      for (const piece of this.pieces) if (left.has(piece.start) && right.has(piece.end)) found.set(piece.code, piece);
    return [...found.values()];
  }
}
