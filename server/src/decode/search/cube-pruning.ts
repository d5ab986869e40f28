import { IntList } from '../../base/int-list';
import type { SearchSettings } from '../../model/settings';
import type { Hypergraph } from '../hypergraph';
import { ScoreQueue } from '../score-queue';
import { StackSearch } from './stack-search';

/** A point in an edge's grid. A hypothesis for each tail follows the rule. */
const enum Candidate {
  Edge,
  /** Just past the last rule that its successors may have. */
  RulesEnd,
  Left,
  Right,
  /** Successors raise only this coordinate or later ones, so each point is reached once and no set of them is kept. */
  Raised,
  Rule,
  Children,
}

/** Cube pruning (Chiang 2007): a node takes the best candidates of all its edges from one queue, up to the pop limit. */
export class CubeSearch extends StackSearch {
  private readonly candidates = new IntList();
  private readonly queue = new ScoreQueue();

  protected fill(graph: Hypergraph, node: number, { popLimit = 1, k }: SearchSettings): void {
    const { candidates, queue, stacks } = this;
    candidates.length = 0;
    queue.clear();
    for (const edge of graph.edgesInto(node)) this.pushCorners(graph, edge, popLimit);

    for (let pops = this.ends ? Math.max(popLimit, k) : popLimit; pops > 0 && queue.size > 0; pops--) {
      if ((pops & 0xffff) === 0) this.checkpoint();
      const score = queue.topScore;
      const at = queue.pop();
      const { data } = candidates;
      const rank = this.rules.ranks.data[data[at + Candidate.Rule]];
      stacks.add(
        score,
        data[at + Candidate.Left],
        data[at + Candidate.Right],
        data[at + Candidate.Edge],
        rank,
        data,
        at + Candidate.Children,
      );
      this.pushSuccessors(graph, at);
    }
    stacks.close(node);
  }

  private allocate(arity: number): number {
    const { candidates } = this;
    const at = candidates.length;
    candidates.reserve((candidates.length += Candidate.Children + arity));
    return at;
  }

  /** How a rule fits its tails says little of how the next one does, so the first `most` rules start in the queue side by side. */
  private pushCorners(graph: Hypergraph, edge: number, most: number): void {
    const group = graph.group(edge);
    const arity = graph.arity(edge);
    const { first } = this.rules.of(group);
    for (let rank = 0; rank < group.rules.length && rank < most; rank++) {
      const at = this.allocate(arity);
      const { data } = this.candidates;
      data[at + Candidate.Edge] = edge;
      data[at + Candidate.RulesEnd] = first + (rank === most - 1 ? group.rules.length : rank + 1);
      data[at + Candidate.Raised] = 0;
      data[at + Candidate.Rule] = first + rank;
      for (let i = 0; i < arity; i++) data[at + Candidate.Children + i] = this.stacks.firsts.data[graph.tail(edge, i)];
      this.push(graph, at, arity);
    }
  }

  private pushSuccessors(graph: Hypergraph, from: number): void {
    const { candidates } = this;
    const edge = candidates.data[from + Candidate.Edge];
    const arity = graph.arity(edge);
    for (let raised = candidates.data[from + Candidate.Raised]; raised <= arity; raised++) {
      const end =
        raised === 0 ? candidates.data[from + Candidate.RulesEnd] : this.stacks.ends.data[graph.tail(edge, raised - 1)];
      if (candidates.data[from + Candidate.Rule + raised] + 1 === end) continue;
      const at = this.allocate(arity);
      const { data } = candidates;
      for (let i = 0; i < Candidate.Children + arity; i++) data[at + i] = data[from + i];
      data[at + Candidate.Raised] = raised;
      data[at + Candidate.Rule + raised]++;
      this.push(graph, at, arity);
    }
  }

  private push(graph: Hypergraph, at: number, arity: number): void {
    const { joiner } = this;
    const { data } = this.candidates;
    const rule = data[at + Candidate.Rule];
    this.join(rule, data, at + Candidate.Children);
    data[at + Candidate.Left] = joiner.left;
    data[at + Candidate.Right] = joiner.right;
    let score = this.rules.estimates.data[rule] + graph.ownScore(data[at + Candidate.Edge]);
    for (let i = 0; i < arity; i++) score += this.stacks.scores.data[data[at + Candidate.Children + i]];
    this.queue.push(at, score + this.model.weight * joiner.gain[0]);
  }
}
