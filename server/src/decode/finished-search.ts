import type { Checkpoint } from '../base/cancellation';
import { foldSpelling, isSameText } from '../base/escapes';
import { limits } from '../base/limits';
import type { OutputRewrite } from '../model/grammar/details';
import { matchesWord, type FinishedWord, type Finisher } from '../model/grammar/finisher';
import type { Grammar } from '../model/grammar/grammar';
import { Kind, kindOf, valueOf } from '../model/grammar/rule';
import { tooManyComparisons } from './constrained';
import { textOfDerivation, type Derivation } from './derivation';
import type { Hypergraph } from './hypergraph';
import { KBest } from './k-best';

// The best derivation of a given text, where words are joined or rewritten, or rules copy or delete.

/** The derivations of a node, by the words that they write: for each, the best. */
type Outputs = Map<string, { written: number[]; derivation: Derivation }>;

/** Spaces and capitals are settled last, so a part is compared without them. */
function loose(text: string): string {
  return foldSpelling(text)
    .toUpperCase()
    .replace(/[\0- ]/g, '');
}

/**
 * Builds each node's outputs bottom-up, and drops those that cannot be part of the target, whatever stands around them.
 * That is told from their words which no neighbour can change.
 */
export class FinishedSearch {
  private readonly outputs = new Map<number, Outputs>();
  private readonly best: KBest;
  private readonly sought: string;
  private steps = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly graph: Hypergraph,
    private readonly target: string,
    private readonly checkpoint: Checkpoint,
  ) {
    this.best = new KBest(graph, checkpoint);
    this.sought = loose(target).normalize('NFD');
  }

  bestAt(root: number): Derivation | undefined {
    const { graph, grammar } = this;
    for (const node of graph.nodesBelow(root)) {
      const outputs: Outputs = new Map();
      this.outputs.set(node, outputs);
      for (const edge of graph.edgesInto(node))
        graph.group(edge).rules.forEach((_, rank) => this.apply(node, edge, rank, outputs));
    }
    return Array.from(this.outputs.get(root)?.values() ?? [], ({ derivation }) => derivation)
      .sort((a, b) => b.score - a.score)
      .find((derivation) => isSameText(textOfDerivation(grammar, derivation), this.target));
  }

  private apply(node: number, edge: number, rank: number, outputs: Outputs): void {
    const { graph } = this;
    const { layer, rules, scores } = graph.group(edge);
    type Output = NonNullable<ReturnType<Outputs['get']>>;
    let partial: { written: number[]; chosen: (Output | undefined)[] }[] = [{ written: [], chosen: [] }];
    for (const code of layer.store.target(rules[rank])) {
      const value = valueOf(code);
      partial = partial
        .flatMap(({ written, chosen }) => {
          if (kindOf(code) === Kind.Word) return { written: [...written, value], chosen };
          const known = chosen[value];
          return (known ? [known] : [...(this.outputs.get(graph.tail(edge, value))?.values() ?? [])]).map((output) => ({
            written: written.concat(output.written),
            chosen: Object.assign([...chosen], { [value]: output }),
          }));
        })
        .filter(({ written }) => this.mayBePart(written));
    }
    for (const { written, chosen } of partial) {
      // A deleted variable may have any translation.
      const children = graph.tailsOf(edge).map((tail, at) => chosen[at]?.derivation ?? this.best.list(tail, 1)[0]);
      const score = children.reduce((sum, child) => sum + child.score, scores[rank] + graph.ownScore(edge));
      const key = written.join();
      if (score > (outputs.get(key)?.derivation.score ?? -Infinity))
        outputs.set(key, {
          written,
          derivation: { node, layer, rule: rules[rank], children, score, parse: graph.parse(edge) },
        });
    }
  }

  private mayBePart(written: number[]): boolean {
    const { finisher, symbols } = this.grammar;
    this.spend(1 + written.length);
    const words =
      finisher?.joined(written) ??
      written.map((symbol) => ({ text: symbols.text(symbol), first: 0, last: 0, hasCapital: false }));
    const settled = finisher?.rewrites.length ? finisher.rewritten(this.settledPart(finisher, words)) : words;
    const part = settled.map(({ text }) => loose(text)).join('');
    // An escape may be put together by a join.
    return (
      this.sought.includes(part.normalize('NFD')) ||
      (finisher?.hasJoins === true && /[-&\\]/.test(part) && part.length < 8)
    );
  }

  /** The words between the first and the last place that no rewrite can reach across. */
  private settledPart({ rewrites, hasJoins }: Finisher, words: FinishedWord[]): FinishedWord[] {
    const isOpen = (at: number): boolean => hasJoins && (at === 0 || at === words.length - 1);
    const mayMatch = (item: OutputRewrite['from'][number], at: number): boolean => {
      if (at < 0 || at >= words.length) return true;
      if (!isOpen(at)) return matchesWord(item, words[at].text);
      return !('word' in item) || loose(item.word).normalize('NFD').includes(loose(words[at].text).normalize('NFD'));
    };
    const isReached = (at: number): boolean =>
      rewrites.some(({ from }) => from.some((item, i) => i > 0 && mayMatch(from[i - 1], at - 1) && mayMatch(item, at)));
    const isInDoubt = (at: number): boolean =>
      isOpen(at) && rewrites.some(({ from }) => from.some((item) => mayMatch(item, at)));
    let [start, end] = [0, words.length];
    while (start < end && (isReached(start) || isInDoubt(start))) start++;
    while (end > start && (isReached(end) || isInDoubt(end - 1))) end--;
    return words.slice(start, end);
  }

  private spend(steps: number): void {
    if (((this.steps + steps) ^ this.steps) > 0xfff) this.checkpoint();
    if ((this.steps += steps) > limits.expectationSteps) throw tooManyComparisons();
  }
}
