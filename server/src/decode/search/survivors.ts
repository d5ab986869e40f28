import type { Checkpoint } from '../../base/cancellation';
import type { Derivation } from '../derivation';
import { Hypergraph, NONE } from '../hypergraph';
import { KBest } from '../k-best';
import { Hypothesis, Step, type Stacks } from './stacks';

/** Sums in another order differ in their last digits. */
const SLACK = 1e-7;
const SAMPLE_STRIDE = 31;

/** The derivations that a search has left in its stacks. There can be millions of steps, of which a k-best list needs few. */
export class Survivors {
  /** By a step's score index: how far the best derivation through it is behind the best of all. */
  private readonly losses: Float64Array;

  constructor(
    private readonly stacks: Stacks,
    private readonly root: number,
  ) {
    const { graph } = stacks;
    const [steps, top] = [stacks.steps.data, stacks.firsts.data[root]];
    this.losses = new Float64Array(stacks.stepScores.length).fill(Infinity);
    const outside = new Float64Array(top + 1).fill(Infinity);
    outside[top] = 0;
    // A hypothesis has a higher number than those that it is made of.
    for (let hypothesis = top; hypothesis >= 0; hypothesis--) {
      const base = outside[hypothesis] + stacks.scores.data[hypothesis];
      for (
        let step = base < Infinity ? this.lastStep(hypothesis) : NONE;
        step !== NONE;
        step = steps[step + Step.Previous]
      ) {
        const loss = (this.losses[steps[step + Step.Score]] = base - stacks.stepScores.data[steps[step + Step.Score]]);
        for (let i = graph.arity(steps[step + Step.Edge]) - 1; i >= 0; i--)
          if (loss < outside[steps[step + Step.Children + i]]) outside[steps[step + Step.Children + i]] = loss;
      }
    }
  }

  /** Takes in more and more steps, until none that is left out could be in the list. */
  best(k: number, checkpoint: Checkpoint): Derivation[] {
    if (k === 1) return this.listWithin(Infinity, k, checkpoint);
    // A sample tells well enough which margin takes in how many.
    const sorted = new Float64Array(Math.floor(this.losses.length / SAMPLE_STRIDE))
      .map((_, at) => this.losses[at * SAMPLE_STRIDE])
      .sort();
    for (let count = k + 1; ; count *= 4) {
      const margin = count < sorted.length ? sorted[count] : Infinity;
      const list = this.listWithin(margin, k, checkpoint);
      if (margin === Infinity || (list.length === k && list[0].score - list[k - 1].score <= margin)) return list;
    }
  }

  private listWithin(margin: number, k: number, checkpoint: Checkpoint): Derivation[] {
    const graph = this.graphWithin(margin + SLACK);
    return new KBest(graph, checkpoint, (node) => graph.origin(node)).list(0, k);
  }

  /** A hypergraph with the root first, in which a node's origin is the node that it refines. */
  private graphWithin(margin: number): Hypergraph {
    const { stacks, root } = this;
    const { graph } = stacks;
    const [steps, scores] = [stacks.steps.data, stacks.scores.data];
    const refined = new Hypergraph();
    const nodes = new Map<number, number>();
    // Pairs of a hypothesis and its node. A complement marks the way back up.
    const pending = [stacks.firsts.data[root], root];
    while (pending.length > 0) {
      const [marked, node] = pending.splice(-2);
      if (marked >= 0 && nodes.has(marked)) continue;
      const hypothesis = marked < 0 ? ~marked : marked;
      const own = this.stepsOf(hypothesis, margin);
      if (marked >= 0) {
        nodes.set(hypothesis, refined.addNode(graph.label(node), graph.start(node), graph.end(node), node));
        pending.push(~hypothesis, node);
        for (const step of own)
          for (let i = 0, edge = steps[step + Step.Edge]; i < graph.arity(edge); i++)
            pending.push(steps[step + Step.Children + i], graph.tail(edge, i));
        continue;
      }
      for (const step of own) {
        const edge = steps[step + Step.Edge];
        const { layer, root: label, rules } = graph.group(edge);
        const tails: number[] = [];
        let score = stacks.stepScores.data[steps[step + Step.Score]];
        for (let i = 0; i < graph.arity(edge); i++) {
          tails.push(nodes.get(steps[step + Step.Children + i]) ?? NONE);
          score -= scores[steps[step + Step.Children + i]];
        }
        const group = {
          layer,
          root: label,
          rules: [rules[steps[step + Step.Rank]]],
          scores: [score],
          targetLabels: undefined,
        };
        refined.addEdge(nodes.get(hypothesis) ?? NONE, group, tails, tails.length, graph.parse(edge));
      }
    }
    return refined;
  }

  private lastStep(hypothesis: number): number {
    return this.stacks.hypotheses.data[hypothesis * Hypothesis.Size + Hypothesis.Step];
  }

  private stepsOf(hypothesis: number, margin: number): number[] {
    const { data } = this.stacks.steps;
    const steps: number[] = [];
    for (let step = this.lastStep(hypothesis); step !== NONE; step = data[step + Step.Previous])
      if (!(this.losses[data[step + Step.Score]] > margin)) steps.push(step);
    return steps.reverse();
  }
}
