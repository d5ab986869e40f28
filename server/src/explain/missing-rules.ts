import { limits } from '../base/limits';
import { TableWriter } from '../convert/table-writer';
import { ConstrainedSearch } from '../decode/constrained';
import { treeOfInput } from '../decode/decode-input';
import { Decoder } from '../decode/decoder';
import { stepsOf, type Derivation } from '../decode/derivation';
import type { Forest } from '../decode/forest';
import { pairOf, type ExamplePair } from '../documents/aligned-example';
import { DEFAULT_LABEL } from '../model/conventions';
import { Grammar } from '../model/grammar/grammar';
import { Layer } from '../model/grammar/layer';
import { Kind, kindOf, Rule, valueOf } from '../model/grammar/rule';
import { Weights } from '../model/grammar/weights';
import { Alignment, type Stretch } from '../model/tree/alignment';
import { spannedNodes, wordsOf } from '../model/tree/tree';
import type { Example } from '../syntax/inputs/examples';
import type { Input } from '../syntax/inputs/inputs';
import type { TreePair } from '../training/aligned-pair';
import { AlignedTree, partOf, type RulePart } from '../training/extract/aligned-tree';
import { RuleMaker } from '../training/extract/extracted-rule';
import { METHODS } from '../training/extract/methods';
import { phrasesOf } from '../training/extract/phrases-and-hiero';
import { wantsTreeRules } from './example-rules';
import { derivationOf, writesPlainly } from './expectation';
import type { Skeleton } from './report';
import { homeFor } from './rule-home';

// Each rule that might be missing is added at a high cost, and the search for the expected translation picks the fewest.

/** No feature of a user's has a space. */
const COST = 'new rule';
/** Far above any rule's size, which only breaks ties. */
const RULE_COST = 1e6;
/** Among rules of one size, an unlinked word goes to the highest, as in extraction. */
const DEPTH_COST = 1e-3;
const LONGEST_GUESS = { source: 3, target: 5 };

/** `depth` is that of the rule's node in the tree. */
type Proposals = (add: (rule: Rule, depth?: number) => void) => void;

function* stretches(length: number, longest = length): Generator<Stretch> {
  for (let start = 0; start < length; start++)
    for (let end = start + 1; end <= Math.min(length, start + longest); end++) yield { start, end };
}

class RuleSearch {
  private readonly unlinked: ExamplePair;

  constructor(
    private readonly decoder: Decoder,
    private readonly input: Input,
    private readonly pair: ExamplePair,
  ) {
    this.unlinked = { ...pair, alignment: new Alignment([], pair.source.length, pair.target.length) };
  }

  /** Each way to propose rules is tried in turn, since a single rule for the whole input would always be the fewest. */
  get attempts(): Proposals[] {
    const { sourceTree, alignment } = this.pair;
    const isAligned = alignment.links.length > 0;
    if (sourceTree && wantsTreeRules(this.decoder, this.pair))
      return [
        ...(isAligned ? [this.minimalRules({ ...this.pair, sourceTree })] : []),
        this.singleRules({ ...this.unlinked, sourceTree }),
      ];
    return [...(isAligned ? [this.linkedPhrases()] : []), this.shortPhrases(), this.wholeSentence()];
  }

  /** The new rules of the cheapest derivation of the target, if they do make it derivable by themselves. */
  fewestOf(propose: Proposals): Rule[] | undefined {
    const [proposed, chosen] = [new Layer(), new Layer()];
    const cost = this.decoder.grammar.symbols.intern(COST);
    propose((rule, depth = 0) => {
      if (proposed.store.addresses.length >= limits.proposedRules) return;
      const size = rule.source.length + rule.target.length;
      rule.addFeature(cost, RULE_COST + size + DEPTH_COST * depth * rule.target.length);
      proposed.add(rule, 0);
    });
    const best = this.derivationWith(proposed);
    const used = new Set((best ? stepsOf(best) : []).filter(({ layer }) => layer === proposed).map(({ rule }) => rule));
    const rules = Array.from(used, (address) => proposed.store.unpack(address, new Rule()));
    for (const rule of rules) chosen.add(rule, 0);
    return best && this.derivationWith(chosen) ? rules : undefined;
  }

  private forestUnder(decoder: Decoder): Forest {
    const { tree, words = [] } = this.input;
    if (tree && wantsTreeRules(this.decoder, this.pair)) return decoder.decodeTree(tree);
    return decoder.decodeWords(this.pair.sourceTree ? wordsOf(this.pair.sourceTree) : words);
  }

  private derivationWith(layer: Layer): Derivation | undefined {
    const { grammar, settings, checkpoint, models } = this.decoder;
    const weights = new Weights(
      new Map([
        [COST, -1],
        ['prob', 0],
      ]),
    );
    const decoder = new Decoder(
      new Grammar(grammar.symbols, [...grammar.layers, layer], weights),
      settings,
      checkpoint,
      models,
    );
    return derivationOf(decoder, this.forestUnder(decoder), this.pair.target.join(' '));
  }

  /** The grammar may attach an unlinked word lower than extraction would, so every attachment is proposed. */
  private minimalRules(pair: TreePair): Proposals {
    const tree = new AlignedTree(pair, this.decoder.grammar.symbols);
    return (add) => {
      for (const top of tree.frontier)
        for (const parts of tree.attachments(top, top.variables, limits.attachments))
          add(tree.ruleOf(...parts), top.depth);
    };
  }

  /** With no links: for each node and stretch of the target, a rule whose variables are all that the grammar derives there. */
  private singleRules(pair: TreePair): Proposals {
    return (add) => {
      const { grammar, checkpoint } = this.decoder;
      const [tree, nodes] = [new AlignedTree(pair, grammar.symbols), spannedNodes(pair.sourceTree)];
      const { graph } = this.forestUnder(this.decoder);
      const words = pair.target.map((word) => grammar.symbols.intern(word));
      const all = [...stretches(words.length)];
      const derived = nodes.map((node, index) => {
        const search =
          graph.isDerivable(index) && writesPlainly(grammar)
            ? new ConstrainedSearch(graph, index, words, this.decoder.grammar.symbols, checkpoint, true)
            : undefined;
        const own = all.filter(({ start, end }) => search?.from(index, start)?.has(end));
        return own.sort((a, b) => b.end - b.start - (a.end - a.start)).map((target) => partOf(node, target));
      });
      const variablesWithin = (top: number, { start, end }: Stretch): RulePart[] => {
        const taken: RulePart[] = [];
        const isFree = ({ target }: RulePart): boolean =>
          start <= target.start &&
          target.end <= end &&
          taken.every((other) => other.target.end <= target.start || target.end <= other.target.start);
        for (let at = top + 1; at < nodes.length && nodes[at].depth > nodes[top].depth; at++) {
          const part = nodes[at].start >= (taken.at(-1)?.end ?? 0) ? derived[at].find(isFree) : undefined;
          if (part) taken.push(part);
        }
        return taken;
      };
      nodes.forEach((node, top) => {
        checkpoint();
        for (const target of top === 0 ? [{ start: 0, end: words.length }] : all)
          add(tree.ruleOf(partOf(node, target), variablesWithin(top, target)));
      });
    };
  }

  private get labels(): number[] {
    const { grammar, glue } = this.decoder;
    const { symbols } = grammar;
    const wanted = grammar.layers.flatMap(({ store }) =>
      store.addresses.length > limits.handWrittenRules
        ? []
        : [...store.addresses.view()].flatMap((address) => [...store.source(address)]),
    );
    const labels = new Set([
      ...wanted.filter((code) => kindOf(code) === Kind.Variable).map(valueOf),
      ...grammar.labels,
    ]);
    // A rule for the goal would take the glue away.
    return glue || labels.size === 0 ? [symbols.intern(DEFAULT_LABEL)] : [...labels];
  }

  private phraseRules(
    pair: ExamplePair,
    phrases: [source: Stretch, target: Stretch][],
    labels = this.labels,
  ): Proposals {
    const maker = new RuleMaker(pair, this.decoder.grammar.symbols);
    return (add) => {
      for (const [source, target] of phrases) {
        for (const label of labels) {
          maker.begin(label);
          for (let at = source.start; at < source.end; at++) maker.addWord(at);
          add(maker.finish(target));
        }
      }
    };
  }

  /** Only the rules that hold no smaller one, as minimal rules do. */
  private linkedPhrases(): Proposals {
    const [{ symbols }, pair] = [this.decoder.grammar, { ...this.pair, sourceTree: undefined }];
    const phrases = phrasesOf(pair, symbols, limits.sentenceWords);
    const linked = ({ start, end }: Stretch): number =>
      pair.alignment.ofSource.slice(start, end).filter(({ length }) => length > 0).length;
    const isSmallest = (phrase: Stretch): boolean =>
      !phrases.some(
        (other) => phrase.start <= other.start && other.end <= phrase.end && linked(other) < linked(phrase),
      );
    return (add) => {
      this.phraseRules(
        pair,
        phrases.filter(isSmallest).map((phrase) => [phrase, phrase.target]),
      )(add);
      if (this.labels.includes(symbols.intern(DEFAULT_LABEL)))
        METHODS.hiero.extract(pair, symbols, { marksMinimal: true }, (rule, isMinimal) => isMinimal && add(rule));
    };
  }

  private shortPhrases(): Proposals {
    const { source, target } = this.pair;
    const targets = [...stretches(target.length, LONGEST_GUESS.target)];
    const phrases = [...stretches(source.length, LONGEST_GUESS.source)].flatMap((own) =>
      targets.map((other): [Stretch, Stretch] => [own, other]),
    );
    return this.phraseRules(this.unlinked, phrases);
  }

  private wholeSentence(): Proposals {
    const { glue, goal, grammar } = this.decoder;
    const [source, target] = [this.pair.source, this.pair.target].map(({ length }) => ({ start: 0, end: length }));
    return this.phraseRules(this.unlinked, [[source, target]], [grammar.symbols.intern(glue ? DEFAULT_LABEL : goal)]);
  }
}

/** The fewest new rules that make an example's `=>` derivable, as lines of the grammar. None, if it is derivable already. */
export function missingRules(decoder: Decoder, example: Example): Skeleton[] {
  const tree = treeOfInput(decoder, example.input);
  const pair = pairOf(example, tree && decoder.fit(tree));
  const home = pair && homeFor(decoder.grammar, wantsTreeRules(decoder, pair));
  if (!home || decoder.grammar.hasStateRules || decoder.settings.reverse) return [];
  if (Math.max(pair.source.length, pair.target.length) > limits.repairedWords) return [];
  const [search, writer] = [
    new RuleSearch(decoder, { ...example.input, tree }, pair),
    new TableWriter(home.dialect, decoder.grammar.symbols),
  ];
  for (const proposals of search.attempts) {
    const lines = search.fewestOf(proposals)?.map((rule) => writer.line(rule));
    if (lines?.every((line) => line !== undefined))
      return [...new Set(lines)].map((text) => ({ file: home.file, text }));
  }
  return [];
}
