import type { Checkpoint } from '../../base/cancellation';
import { Joiner, NO_WORDS, SENTENCE_BEGUN } from '../../lm/joiner';
import { EMPTY } from '../../lm/ngram-table';
import type { OutputModel } from '../../lm/output-model';
import { KnownSymbol } from '../../model/grammar/symbols';
import type { SearchSettings } from '../../model/settings';
import type { Derivation } from '../derivation';
import type { Hypergraph } from '../hypergraph';
import { CompiledRules, VARIABLE } from './compiled-rules';
import { Hypothesis, Stacks } from './stacks';
import { Survivors } from './survivors';

/** What the bottom-up searches have in common. Each fills the stack of a node from those of its tails in its own way. */
export abstract class StackSearch {
  protected readonly joiner: Joiner;
  protected readonly rules: CompiledRules;
  protected readonly stacks = new Stacks();
  /** Of the node in hand: whether its words always begin the output, and whether they end it. */
  protected begins = false;
  protected ends = false;
  private readonly sentenceStart: number;
  private readonly sentenceEnd: number;

  constructor(
    protected readonly model: OutputModel,
    protected readonly checkpoint: Checkpoint,
  ) {
    this.joiner = new Joiner(model.ngrams);
    this.rules = new CompiledRules(model, this.joiner);
    this.sentenceStart = model.ngrams.start;
    this.sentenceEnd = model.ngrams.wordOf(KnownSymbol.SentenceEnd);
  }

  /** The best `settings.k` derivations, at their scores under the whole model; none, if pruning leaves none. */
  run(graph: Hypergraph, root: number, settings: SearchSettings): Derivation[] {
    const { stacks } = this;
    const nodes = graph.nodesBelow(root);
    const follows = this.nodesThatMayFollowWords(graph, nodes);
    stacks.reset(graph, settings.k > 1);
    for (const node of nodes) {
      this.checkpoint();
      this.begins = follows[node] === 0;
      this.ends = node === root;
      this.fill(graph, node, settings);
    }
    return stacks.ends.data[root] > stacks.firsts.data[root]
      ? new Survivors(stacks, root).best(settings.k, this.checkpoint)
      : [];
  }

  /** Adds the node's hypotheses to the stacks, and closes it. */
  protected abstract fill(graph: Hypergraph, node: number, settings: SearchSettings): void;

  protected startOutput(): void {
    if (this.begins) this.joiner.reset(SENTENCE_BEGUN, this.sentenceStart);
    else this.joiner.reset(NO_WORDS, EMPTY);
  }

  /** Whole translations have no neighbours, so all of them recombine. */
  protected endOutput(): void {
    if (!this.ends) return;
    this.joiner.appendWord(this.sentenceEnd);
    this.joiner.right = EMPTY;
  }

  /** Joins a rule's pieces, with the hypotheses from `children[at]` on for its variables. */
  protected join(rule: number, children: Int32Array, at: number): void {
    const { joiner, rules } = this;
    const [pieces, hypotheses] = [rules.pieces.data, this.stacks.hypotheses.data];
    this.startOutput();
    for (let piece = rules.starts.data[rule], end = rules.starts.data[rule + 1]; piece < end; piece += 2) {
      let left = pieces[piece];
      let right = pieces[piece + 1];
      if (left === VARIABLE) {
        const child = children[at + right] * Hypothesis.Size;
        left = hypotheses[child + Hypothesis.Left];
        right = hypotheses[child + Hypothesis.Right];
      }
      joiner.append(left, right);
    }
    this.endOutput();
  }

  /** The other nodes, such as those of glue, are scored after `<s>` at once, and so recombine on their last words alone. */
  private nodesThatMayFollowWords(graph: Hypergraph, nodes: number[]): Uint8Array {
    const follows = new Uint8Array(graph.nodeCount);
    for (const node of nodes.toReversed()) {
      for (const edge of graph.edgesInto(node)) {
        const { leader } = this.rules.of(graph.group(edge));
        for (let i = 0; i < graph.arity(edge); i++) if (follows[node] || i !== leader) follows[graph.tail(edge, i)] = 1;
      }
    }
    return follows;
  }
}
