import type { Decoding } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { stepsOf } from '../decode/derivation';
import type { ChartForest, TreeForest } from '../decode/forest';
import { NONE } from '../decode/hypergraph';
import { KBest } from '../decode/k-best';
import { Assignment } from '../explain/assignment';
import { isHandWritten, writtenRules } from '../explain/causes/candidate-rules';
import type { NewSource } from '../explain/causes/source-plans';
import { unknownWords } from '../explain/causes/unknown-words';
import { largestSpans } from '../explain/chart/analysis';
import { partsOfForest } from '../explain/forest-analysis';
import { layerOf } from '../model/grammar/layer';
import { Kind, kindOf, monotoneRule, token, valueOf } from '../model/grammar/rule';
import { KnownSymbol } from '../model/grammar/symbols';
import { wordsOfInput } from '../syntax/inputs/inputs';

// Finds the rules that an input lacks. They are as small as rules can be, so that other inputs can share them.

/** A rule's label, and its source side. */
export interface Lack extends Pick<NewSource, 'root' | 'source'> {
  /** The values that its input needs it to have. */
  attributes?: Record<string, string[]>;
}

/** The fewest rules of one level with which the tree has a translation. */
function lacksOfTree({ graph, matcher }: TreeForest): Lack[] {
  const { nodes, tokens, opened } = matcher;
  const plans = new Array<{ count: number; tails: readonly number[]; isNew: boolean }>(nodes.length);
  const countOf = (tails: readonly number[]): number => tails.reduce((sum, tail) => sum + plans[tail].count, 0);
  for (let node = nodes.length - 1; node >= 0; node--) {
    const { children } = nodes[node];
    plans[node] = graph.isDerivable(node)
      ? { count: 0, tails: [], isNew: false }
      : { count: 1 + countOf(children), tails: children, isNew: true };
    if (plans[node].isNew)
      matcher.match(node, ({ skippable }, all) => {
        const tails = all.filter((_, at) => !skippable?.includes(at));
        if (countOf(tails) < plans[node].count) plans[node] = { count: countOf(tails), tails, isNew: false };
      });
  }
  const [needed, lacks] = [[0], new Array<Lack>()];
  for (const node of needed) {
    needed.push(...plans[node].tails);
    if (!plans[node].isNew) continue;
    const source = [tokens[nodes[node].from]];
    for (let at = nodes[node].from + 1; at < nodes[node].to; at = opened[at] < 0 ? at + 1 : nodes[opened[at]].to)
      source.push(opened[at] < 0 ? tokens[at] : token(Kind.Variable, valueOf(tokens[at])));
    lacks.push({ root: valueOf(source[0]), source });
  }
  return lacks;
}

export class LackFinder {
  /** Those that a new word may have, each with how many rules for one word it has. */
  private readonly wordLabels = new Map<number, number>();

  /** `hasTrees` says what an empty grammar is to have. */
  constructor(
    private readonly decoder: Decoder,
    private readonly hasTrees: boolean,
  ) {
    const { grammar, glue, settings } = decoder.ofSentences;
    for (const { store, address } of glue || !isHandWritten(grammar) ? [] : writtenRules(grammar))
      if (store.source(address).every((code) => kindOf(code) === Kind.Word))
        this.wordLabels.set(store.root(address), (this.wordLabels.get(store.root(address)) ?? 0) + 1);
    if (this.wordLabels.size === 0) this.wordLabels.set(grammar.symbols.intern(settings.defaultLabel), 1);
  }

  /** For an input with no translation. None, if no new rule of this kind would help. */
  of({ input, forest }: Decoding): Lack[] {
    const { decoder } = this;
    const isEmpty = decoder.grammar.labels.length === 0;
    if (isEmpty && !this.hasTrees)
      return wordsOfInput(input).map((word) => this.wordRule(word, [...this.wordLabels.keys()][0]));
    const own = forest ?? (isEmpty && input.tree ? decoder.decodeTree(input.tree) : undefined);
    const { tree, chart } = own ? partsOfForest(own) : {};
    return tree ? lacksOfTree(tree) : chart ? this.ofSentence(chart) : [];
  }

  private wordRule(word: string, root: number): Lack {
    return { root, source: [token(Kind.Word, this.decoder.grammar.symbols.intern(word))] };
  }

  /** Each new word gets the label with which the sentence parses. If none does, a rule joins the largest parts. */
  private ofSentence(given: ChartForest): Lack[] {
    const decoder = this.decoder.ofSentences;
    const { grammar, checkpoint } = decoder;
    const end = given.words.length - (given.lattice?.sentences.at(-1)?.marks.length ?? 0);
    const unknown = unknownWords(decoder, given)
      .filter((at) => at < end)
      .map((at) => given.words[at].label);
    const guesses = layerOf(
      unknown.flatMap((word) =>
        Array.from(this.wordLabels, ([label, count]) => {
          const rule = monotoneRule(label, this.wordRule(word, label).source);
          rule.addFeature(KnownSymbol.Prob, -1 / (1 + count));
          return rule;
        }),
      ),
    );
    if (decoder.glue && unknown.length > 0)
      return unknown.map((word) => this.wordRule(word, [...this.wordLabels.keys()][0]));
    const forest = unknown.length > 0 ? decoder.varied({}, guesses).reparse(given) : given;
    const { graph, root, plain } = forest;
    if (!graph.isDerivable(root) && graph.isDerivable(plain?.root ?? NONE) && unknown.length === 0) return [];
    const top = [root, plain?.root ?? NONE].find((node) => graph.isDerivable(node));
    const [parts, search] = [
      top === undefined ? largestSpans(forest, () => false) : [top],
      new KBest(graph, checkpoint),
    ];
    const lacks = (unknown.length > 0 ? parts : []).flatMap((node) => {
      const [derivation] = search.list(node, 1);
      const assignment = grammar.uses('attributes') ? new Assignment(grammar, derivation) : undefined;
      return stepsOf(derivation)
        .filter(({ layer }) => layer === guesses)
        .map((step): Lack => {
          const [{ store }, attributes] = [step.layer, assignment?.valuesAt(step)];
          // Version 2 reads its rules in this form.
          const word = grammar.symbols.text(valueOf(store.source(step.rule)[0]));
          return {
            ...this.wordRule(grammar.declarations ? word.normalize('NFC') : word, store.root(step.rule)),
            attributes,
          };
        });
    });
    if (top !== undefined) return lacks;
    const source: number[] = [];
    for (let at = 0; at < end;) {
      const part = parts.find((node) => graph.start(node) === at);
      source.push(
        part === undefined
          ? token(Kind.Word, grammar.symbols.intern(forest.words[at].label))
          : token(Kind.Variable, graph.label(part)),
      );
      at = part === undefined ? at + 1 : graph.end(part);
    }
    return [...lacks, { root: grammar.symbols.intern(decoder.goal), source }];
  }
}
