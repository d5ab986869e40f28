import { LimitError } from '../../base/cancellation';
import { FloatList } from '../../base/float-list';
import { IntList } from '../../base/int-list';
import { limits } from '../../base/limits';
import { hashPair } from '../../lm/ngram-table';
import { Hypergraph, NONE } from '../hypergraph';

/** A hypothesis is a node's best score for one pair of language model states. */
export const enum Hypothesis {
  Left,
  Right,
  /** The last of the steps that lead to it. */
  Step,
  Size,
}

/** A step is a rule applied to a hypothesis for each tail. Those follow these fields. */
export const enum Step {
  Previous,
  Edge,
  Rank,
  /** An index into the steps' scores. */
  Score,
  Children,
}

/**
 * The hypotheses of each node, best first. One node at a time is open, and recombines what it is given.
 * The memory serves input after input.
 */
export class Stacks {
  readonly hypotheses = new IntList();
  readonly scores = new FloatList();
  /** By node: its hypotheses have the numbers from `firsts` up to `ends`. */
  readonly firsts = new IntList();
  readonly ends = new IntList();
  readonly steps = new IntList();
  readonly stepScores = new FloatList();
  private readonly open = new IntList();
  private readonly openScores = new FloatList();
  private readonly order = new IntList();
  /** A hash table over the open hypotheses. A slot holds the number of one, counted through all nodes from 1. */
  private slots = new Int32Array(1024);
  private counted = 0;
  graph = new Hypergraph();
  private keepsLosers = false;

  /** A list of several translations needs the steps that lose a recombination too. */
  reset(graph: Hypergraph, keepsLosers: boolean): void {
    this.graph = graph;
    this.keepsLosers = keepsLosers;
    this.hypotheses.length = this.scores.length = this.steps.length = this.stepScores.length = 0;
    this.open.length = this.openScores.length = this.counted = 0;
    this.slots.fill(0);
    this.firsts.reserve(graph.nodeCount);
    this.ends.reserve(graph.nodeCount);
  }

  get openCount(): number {
    return this.openScores.length;
  }

  /** The edge's tails take the hypotheses from `children[at]` on. */
  add(score: number, left: number, right: number, edge: number, rank: number, children: Int32Array, at: number): void {
    const { steps } = this;
    const hypothesis = this.find(left, right);
    const isBetter = score > this.openScores.data[hypothesis];
    const latest = hypothesis * Hypothesis.Size + Hypothesis.Step;
    if (!isBetter && !this.keepsLosers && this.open.data[latest] !== NONE) return;
    if (isBetter) this.openScores.data[hypothesis] = score;

    const arity = this.graph.arity(edge);
    const step = steps.length;
    steps.reserve((steps.length += Step.Children + arity));
    const { data } = steps;
    data[step + Step.Previous] = this.keepsLosers ? this.open.data[latest] : NONE;
    data[step + Step.Edge] = edge;
    data[step + Step.Rank] = rank;
    data[step + Step.Score] = this.stepScores.length;
    for (let i = 0; i < arity; i++) data[step + Step.Children + i] = children[at + i];
    this.open.data[latest] = step;
    this.stepScores.push(score);
    if (this.stepScores.length > limits.hypotheses)
      throw new LimitError(
        'The search holds too many partial translations of this input. Lower its pop limit or stack limit.',
      );
  }

  /** The score of the open node's hypothesis at a rank, from 0. */
  openScoreAt(rank: number): number {
    return this.openScores.data.slice(0, this.openCount).sort()[this.openCount - 1 - rank];
  }

  /** Keeps the best `most` hypotheses, and of those the ones within `margin` of the best. */
  close(node: number, most = Infinity, margin = Infinity): void {
    const { hypotheses, scores, open } = this;
    const order = this.sortOpen();
    const openScores = this.openScores.data;
    this.firsts.data[node] = scores.length;
    for (let i = 0; i < this.openCount && i < most && !(openScores[order[i]] < openScores[order[0]] - margin); i++) {
      scores.push(openScores[order[i]]);
      for (let field = 0; field < Hypothesis.Size; field++)
        hypotheses.push(open.data[order[i] * Hypothesis.Size + field]);
    }
    this.ends.data[node] = scores.length;
    this.counted += this.openCount;
    open.length = this.openScores.length = 0;
  }

  private find(left: number, right: number): number {
    const { slots, open, counted } = this;
    let slot = (hashPair(left, right) >>> 12) & (slots.length - 1);
    // What earlier nodes left in the table has lower numbers, and counts as empty.
    for (let found; (found = slots[slot] - counted - 1) >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const at = found * Hypothesis.Size;
      if (open.data[at + Hypothesis.Left] === left && open.data[at + Hypothesis.Right] === right) return found;
    }
    open.push(left);
    open.push(right);
    open.push(NONE);
    this.openScores.push(-Infinity);
    slots[slot] = counted + this.openCount;
    if (this.openCount * 2 > slots.length) this.growSlots();
    return this.openCount - 1;
  }

  private growSlots(): void {
    const slots = (this.slots = new Int32Array(this.slots.length * 4));
    const { data } = this.open;
    for (let i = 0; i < this.openCount; i++) {
      const hash = hashPair(data[i * Hypothesis.Size + Hypothesis.Left], data[i * Hypothesis.Size + Hypothesis.Right]);
      let slot = (hash >>> 12) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = this.counted + i + 1;
    }
  }

  /** A Shell sort: the built-in one calls back for each comparison, and hypotheses come nearly in order. */
  private sortOpen(): Int32Array {
    const count = this.openCount;
    this.order.reserve(count);
    const [order, scores] = [this.order.data, this.openScores.data];
    for (let i = 0; i < count; i++) order[i] = i;
    for (let gap = Math.max(1, count >> 2); gap > 0; gap = gap < 2 ? 0 : Math.max(1, (gap / 3) | 0) | 1) {
      for (let i = gap; i < count; i++) {
        const moved = order[i];
        const score = scores[moved];
        let at = i;
        for (; at >= gap && scores[order[at - gap]] < score; at -= gap) order[at] = order[at - gap];
        order[at] = moved;
      }
    }
    return order;
  }
}
