import type { SearchSettings } from '../../model/settings';
import type { Hypergraph } from '../hypergraph';
import { VARIABLE } from './compiled-rules';
import { StackSearch } from './stack-search';
import { Hypothesis } from './stacks';

interface UsableRule {
  edge: number;
  /** Its number among the compiled rules. */
  rule: number;
  score: number;
}

/** A target side that is written up to a variable. */
interface Prefix {
  score: number;
  left: number;
  right: number;
  children: Int32Array;
}

/** Liu, Liu and Lin's search: each usable rule of a node is tried with the stacks of its tails, and the node keeps the best. */
export class BeamSearch extends StackSearch {
  /** What a hypothesis must beat to have a chance of staying in the open node. */
  private floor = -Infinity;
  private nextTrim = 0;

  protected fill(graph: Hypergraph, node: number, settings: SearchSettings): void {
    const { stackLimit, stackThreshold } = settings;
    this.floor = -Infinity;
    this.nextTrim = stackLimit;
    for (const usable of this.usableRules(graph, node, settings)) this.apply(graph, usable, settings);
    this.stacks.close(node, stackLimit, -Math.log(stackThreshold));
  }

  private usableRules(graph: Hypergraph, node: number, { tableLimit, tableThreshold }: SearchSettings): UsableRule[] {
    const { stacks, rules } = this;
    const least = Math.log(tableThreshold);
    const usable: UsableRule[] = [];
    for (const edge of graph.edgesInto(node)) {
      if (graph.tailsOf(edge).some((tail) => stacks.ends.data[tail] === stacks.firsts.data[tail])) continue;
      const group = graph.group(edge);
      const { first } = rules.of(group);
      for (let rule = first; rule < first + group.rules.length; rule++) {
        const rank = rules.ranks.data[rule];
        if (rank < tableLimit && group.scores[rank] > least)
          usable.push({ edge, rule, score: group.scores[rank] + graph.ownScore(edge) });
      }
    }
    return usable.sort((a, b) => b.score - a.score).slice(0, tableLimit);
  }

  /** Variables are filled one at a time, and the stack limit holds between them too, or a high rank would cost its power. */
  private apply(graph: Hypergraph, { edge, rule }: UsableRule, { stackLimit }: SearchSettings): void {
    const { joiner, rules, stacks, model } = this;
    const [hypotheses, pieces] = [stacks.hypotheses.data, rules.pieces.data];
    const [rank, end] = [rules.ranks.data[rule], rules.starts.data[rule + 1]];
    this.startOutput();
    let at = this.appendWords(rules.starts.data[rule], end);
    const score = rules.estimates.data[rule] + graph.ownScore(edge) + model.weight * joiner.gain[0];
    let prefixes: Prefix[] = [
      { score, left: joiner.left, right: joiner.right, children: new Int32Array(graph.arity(edge)) },
    ];
    if (at === end) return this.offer(score, edge, rank, prefixes[0].children, stackLimit);

    for (let next = at; at < end; at = next) {
      this.checkpoint();
      const variable = pieces[at + 1];
      const tail = graph.tail(edge, variable);
      let longer: Prefix[] = [];
      let floor = -Infinity;
      for (const { score: before, left, right, children } of prefixes) {
        for (let child = stacks.firsts.data[tail]; child < stacks.ends.data[tail]; child++) {
          joiner.reset(left, right);
          joiner.append(
            hypotheses[child * Hypothesis.Size + Hypothesis.Left],
            hypotheses[child * Hypothesis.Size + Hypothesis.Right],
          );
          next = this.appendWords(at + 2, end);
          const sum = before + stacks.scores.data[child] + model.weight * joiner.gain[0];
          children[variable] = child;
          if (next === end) this.offer(sum, edge, rank, children, stackLimit);
          else if (sum > floor) {
            longer.push({ score: sum, left: joiner.left, right: joiner.right, children: children.slice() });
            if (longer.length <= 2 * stackLimit) continue;
            longer = bestOf(longer, stackLimit);
            floor = longer[stackLimit - 1].score;
          }
        }
      }
      prefixes = bestOf(longer, stackLimit);
    }
  }

  /** Appends pieces up to the next variable, and answers with its place. */
  private appendWords(at: number, end: number): number {
    const pieces = this.rules.pieces.data;
    for (; at < end && pieces[at] !== VARIABLE; at += 2) this.joiner.append(pieces[at], pieces[at + 1]);
    if (at === end) this.endOutput();
    return at;
  }

  private offer(score: number, edge: number, rank: number, children: Int32Array, stackLimit: number): void {
    const { stacks, joiner } = this;
    if (score < this.floor) return;
    stacks.add(score, joiner.left, joiner.right, edge, rank, children, 0);
    if (stacks.openCount < this.nextTrim) return;
    this.floor = stacks.openScoreAt(stackLimit - 1);
    this.nextTrim += stackLimit;
  }
}

function bestOf(prefixes: Prefix[], count: number): Prefix[] {
  return prefixes.sort((a, b) => b.score - a.score).slice(0, count);
}
