import type { Checkpoint } from '../base/cancellation';
import { flattenedLayer } from '../compile/flattened-layer';
import { chooseGoal } from '../compile/goal';
import { indifferentModel } from '../lm/ngram-builder';
import type { NgramModel } from '../lm/ngram-model';
import { OutputModel } from '../lm/output-model';
import type { Conventions } from '../model/conventions';
import { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import { LENGTH_BONUS, PARSE } from '../model/grammar/weights';
import { POP_LIMITS, type SearchSettings } from '../model/settings';
import { bestParse, normalizedForest, type ParseForest } from '../model/tree/parse-forest';
import type { Pcfg } from '../model/tree/pcfg';
import type { Transformation } from '../model/tree/transformation';
import { wordsOf, WRAPPER_LABELS, type Tree } from '../model/tree/tree';
import { conventionsOf } from '../syntax/dialects';
import { Agreement, type Rescue } from './agreement';
import { BuiltInRules } from './built-in-rules';
import { ChartParser, checkSentenceLength, type Arc, type ChartOptions } from './chart/chart-parser';
import { ChartRules } from './chart/chart-rules';
import { labelsOfTree, pairsOfTree } from './chart/source-labels';
import { distinctTexts } from './distinct-texts';
import { stateForest, treeForest, type ChartForest, type Forest, type TreeForest } from './forest';
import { Hypergraph, NONE } from './hypergraph';
import { KBest } from './k-best';
import { classLayers } from './open-classes';
import { Searches, type Ranking } from './search/searches';
import type { Lattice } from './text/lattice';
import { latticeForest, typedForest, type LatticeParser } from './text/lattice-forest';
import { textNode } from './text/sentences';
import { readingsOfTree, type TypedTree } from './text/typed-tree';
import { StateRules } from './transducer/state-rules';
import { StateSearch } from './transducer/state-search';
import { ForestMatcher } from './tree/forest-matcher';
import { matchTree } from './tree/match-tree';
import { LabelledEdges } from './tree/target-labels';
import { fitForest, fitTree, fitWord, keepsWrapper } from './tree/tree-fitting';
import { TreeMatcher } from './tree/tree-matcher';

/** What a setup may have beside its rules. */
export interface Models {
  ngrams?: NgramModel;
  /** Parses sentences for tree rules. */
  pcfg?: Pcfg;
  transformations?: Transformation[];
}

/** What a grammar of tree rules derives, unless the setup says. */
export function sentenceGoalOf(grammar: Grammar): string {
  return grammar.hasRulesFor('S') ? 'S' : grammar.symbols.text(grammar.labels[0]);
}

const flattenedGrammars = new WeakMap<Grammar, Grammar>();

/** Turns inputs into hypergraphs, under one grammar and one set of settings. */
export class Decoder {
  readonly goal: string;
  readonly glue: Layer | undefined;
  /** Absent where the rules' scores are all there is, and the search is exact. */
  readonly output: OutputModel | undefined;
  private searches: Searches | undefined;
  readonly conventions: Conventions;
  readonly builtIn: BuiltInRules;
  private stateRules: StateRules | undefined;
  private chartRules: ChartRules[] | undefined;
  private flattened: Decoder | undefined;

  constructor(
    readonly grammar: Grammar,
    readonly settings: SearchSettings,
    readonly checkpoint: Checkpoint,
    readonly models: Models = {},
    /** The grammar's own, unless a change is being tried out. */
    private readonly layers: readonly Layer[] = grammar.layers,
  ) {
    this.conventions = conventionsOf(settings);
    this.builtIn = new BuiltInRules(grammar, this.conventions, settings.defaultLabel);
    const textOf = (symbol: number | undefined): string | undefined =>
      symbol === undefined ? undefined : grammar.symbols.text(symbol);
    const { label, isGlued } = chooseGoal(settings, {
      firstLabel: textOf(grammar.labels.at(0)),
      closingLabel: textOf(grammar.layers.findLast(({ closingLabel }) => closingLabel !== undefined)?.closingLabel),
      hasStringRules: grammar.hasStringRules,
      hasRulesFor: (name) => grammar.hasRulesFor(name),
    });
    this.goal = label;
    this.glue = isGlued ? this.builtIn.glue(label) : undefined;
    const { ngrams } = models;
    if (ngrams || settings.search === 'beam' || grammar.weights.asksFor(LENGTH_BONUS))
      this.output = new OutputModel(ngrams ?? indifferentModel(grammar.symbols), grammar.weights, ngrams !== undefined);
  }

  get takesSentences(): boolean {
    return this.grammar.hasStringRules || this.models.pcfg !== undefined;
  }

  /** Whether tree rules may parse a sentence with their own source sides. The decoders that a setup can follow do not. */
  get parsesWithTreeRules(): boolean {
    const { grammar, settings } = this;
    return grammar.hasTreeRules && !grammar.hasStateRules && !grammar.hasStringRules && settings.decoder === undefined;
  }

  /** The decoder that reads plain sentences: for tree rules, one that has them flattened. */
  get ofSentences(): Decoder {
    if (!this.parsesWithTreeRules) return this;
    if (this.flattened) return this.flattened;
    const { grammar: own, settings, checkpoint, models, layers } = this;
    const grammar = flattenedGrammars.get(own) ?? new Grammar(own.symbols, own.layers.map(flattenedLayer), own.weights);
    flattenedGrammars.set(own, grammar);
    const goal = settings.goal ?? sentenceGoalOf(own);
    const plain = { ...settings, goal, glue: false, fallback: false };
    return (this.flattened = new Decoder(grammar, plain, checkpoint, models, layers.map(flattenedLayer)));
  }

  /** Tries out other settings, or more rules. */
  varied(settings: Partial<SearchSettings>, ...layers: Layer[]): Decoder {
    return new Decoder(this.grammar, { ...this.settings, ...settings }, this.checkpoint, this.models, [
      ...this.layers,
      ...layers,
    ]);
  }

  /** Tries out a layer as part of the grammar, so that its words and declarations count too. */
  withLayer(layer: Layer): Decoder {
    const { symbols, layers, weights } = this.grammar;
    const grammar = new Grammar(symbols, [...layers, layer], weights).inherit(this.grammar);
    return new Decoder(grammar, { ...this.settings, k: 1 }, this.checkpoint, { ...this.models, ngrams: undefined });
  }

  /** The forest's translations under the whole model, for any k up to `most`. */
  rank(forest: Forest, most = this.settings.k): Ranking {
    const { grammar } = this;
    return grammar.finisher
      ? distinctTexts(grammar, most, (wider) => this.rankWritten(forest, wider))
      : this.rankWritten(forest, most);
  }

  /** By the words that the rules write. */
  private rankWritten(forest: Forest, most: number): Ranking {
    const [{ graph, root }, { popLimit = forest.popLimit }] = [forest, this.settings];
    // This refuses a translation that is too long before a search spells it out.
    if (this.output && forest.copies) new KBest(graph, this.checkpoint).list(root, 1);
    if (this.output && graph.isDerivable(root))
      return (this.searches ??= new Searches(this.output, this.checkpoint)).rank(graph, root, {
        ...this.settings,
        // The other searches score a part's words once, though here they may be output twice, or never.
        ...(this.grammar.uses('copies') && { search: 'rescore' }),
        k: most,
        popLimit,
      });
    const exact = new KBest(graph, this.checkpoint);
    return (k) => exact.list(root, k);
  }

  /** The tree as the rules meet it. */
  fit(input: Tree): Tree {
    return fitTree(this.grammar, input, this.settings, this.models.transformations);
  }

  /** A grammar with SCFG rules alone translates a tree by its words. */
  decodeTree(input: Tree): Forest {
    const { grammar, settings } = this;
    const tree = this.fit(input);
    if (grammar.hasStringRules && !grammar.hasTreeRules)
      return this.decodeWords(wordsOf(tree), settings.sourceLabels ? tree : undefined);
    if (grammar.hasStateRules) {
      this.stateRules ??= new StateRules(grammar);
      const fallback = settings.fallback ? this.builtIn : undefined;
      return stateForest(new StateSearch(this.stateRules, tree, fallback, settings.k, this.checkpoint));
    }
    if (!grammar.declarations?.text) return this.matchTree({ tree, hasCapital: false, marks: [] });
    let first: Forest | undefined;
    for (const reading of readingsOfTree(grammar, input)) {
      const forest = this.matchTree({ ...reading, tree: this.fit(reading.tree) });
      if (forest.graph.isDerivable(forest.root)) return forest;
      first ??= forest;
    }
    return first ?? this.matchTree({ tree, hasCapital: false, marks: [] });
  }

  private matchTree({ tree, hasCapital, marks }: TypedTree): TreeForest {
    const { grammar, settings, builtIn } = this;
    const matcher = new TreeMatcher(grammar, this.layersFor(wordsOf(tree)), tree);
    const edges = new LabelledEdges(new Hypergraph(), settings.targetLabels, builtIn, grammar.uses('skips'));
    matchTree(matcher, edges, settings.fallback ? builtIn : undefined, settings.fallbackEverywhere, this.checkpoint);
    const [forest, { nodes, words }] = [treeForest(matcher, edges), matcher];
    if (!grammar.declarations) return forest;
    if (edges.graph.isDerivable(0))
      forest.root = textNode(
        edges.graph,
        builtIn,
        [{ node: 0, hasCapital }, ...marks],
        words.length,
        grammar.declarations.text === 'both',
        0,
      );
    const keepOrder: Rescue['keepOrder'] = (node) =>
      settings.fallback && node < nodes.length
        ? { group: builtIn.keepOrder(nodes[node].tree), tails: nodes[node].children }
        : undefined;
    return this.agreeing(forest, { skipped: (node) => edges.skipped(node), keepOrder });
  }

  /** With the rules that open classes give the words. */
  private layersFor(words: Tree[]): readonly Layer[] {
    return this.grammar.declarations
      ? [
          ...this.layers,
          ...classLayers(
            this.grammar,
            words.map(({ label }) => label),
          ),
        ]
      : this.layers;
  }

  private agreeing<Any extends Forest>(given: Any, rescue?: Rescue): Any {
    const { grammar, checkpoint } = this;
    const forest = this.withCopies(given);
    if (!grammar.uses('attributes') || !forest.graph.isDerivable(forest.root)) return forest;
    const agreement = new Agreement(forest.graph, grammar.attributes, checkpoint, rescue);
    return { ...forest, root: agreement.nodeFor(forest.root), plain: { root: forest.root, agreement } };
  }

  /** Only plain tree rules can match many trees at once. Any other grammar, and transformations, are given the best tree. */
  decodeForest(given: ParseForest): Forest {
    const input = this.conventions.normalizesForests ? normalizedForest(given) : given;
    const { grammar, settings, builtIn, checkpoint } = this;
    if (
      grammar.hasTreeRules &&
      !grammar.hasStateRules &&
      !this.models.transformations?.length &&
      !grammar.declarations?.text
    ) {
      const forest = fitForest(grammar, input, settings);
      const edges = new LabelledEdges(
        new Hypergraph(grammar.weights.of(PARSE)),
        settings.targetLabels,
        builtIn,
        grammar.uses('skips'),
      );
      const unwraps = (label: string): boolean =>
        label === '' || (WRAPPER_LABELS.includes(label) && !keepsWrapper(grammar, label, settings));
      new ForestMatcher(grammar, forest, edges, { builtIn, settings, unwraps, checkpoint }).match(
        this.layersFor(forest.words),
      );
      const root = forest.nodes.length - 1;
      const packed = this.agreeing<Forest>(
        { kind: 'packed', graph: edges.graph, root, words: forest.words, popLimit: POP_LIMITS.packed },
        { skipped: (node) => edges.skipped(node) },
      );
      if (edges.graph.isDerivable(packed.root)) return packed;
    }
    return this.decodeTree(bestParse(input).tree);
  }

  /** `tree` confines the labels to its nodes. */
  decodeWords(sentence: Tree[], tree?: Tree): ChartForest {
    const { grammar, settings, conventions } = this;
    const { symbols } = grammar;
    const words = this.marked(sentence.map((word) => fitWord(grammar, word, settings)));
    const isCut = grammar.declarations?.text ?? grammar.uses('source joins');
    if (isCut && !tree) return this.withCopies(typedForest(this.latticeParser, words));
    checkSentenceLength(words.length);
    const offset = (words.length - sentence.length) / 2;
    const free = this.glue || offset > 0 ? [settings.defaultLabel, this.goal] : [settings.defaultLabel];
    const confined = conventions.confinesVariables
      ? { aliased: tree && pairsOfTree(symbols, tree, offset) }
      : { allows: tree && labelsOfTree(symbols, tree, offset, free) };
    const arcs = words.map(({ label, start, end }, at) => [
      { word: symbols.intern(label), end: at + 1, isCopied: end > start },
    ]);
    const chart = this.parse(
      arcs,
      [0],
      words.map(({ label }) => label),
      confined,
    );
    const { graph, runs } = chart;
    const root = chart.nodeAt(symbols.intern(this.goal), 0, words.length) ?? NONE;
    return this.agreeing({ kind: 'chart', graph, root, words, runs, popLimit: POP_LIMITS.packed, labelsOutput: true });
  }

  /** The words of a forest again, as they were cut there. */
  reparse({ words, lattice }: ChartForest): ChartForest {
    return lattice ? this.withCopies(latticeForest(this.latticeParser, lattice, true)) : this.decodeWords(words);
  }

  private withCopies<Any extends Forest>(forest: Any): Any {
    return this.grammar.uses('copies') ? { ...forest, copies: true } : forest;
  }

  private get latticeParser(): LatticeParser {
    const { grammar, builtIn, checkpoint } = this;
    const parse = ({ arcs, sentences, open }: Lattice): ChartParser =>
      this.parse(
        arcs,
        sentences.map(({ start }) => start),
        open,
      );
    return { grammar, builtIn, checkpoint, goal: grammar.symbols.intern(this.goal), parse };
  }

  /** Glue applies from the `starts` of sentences. `open` are the words that classes may take. */
  private parse(arcs: Arc[][], starts: number[], open: string[], confined: Partial<ChartOptions> = {}): ChartParser {
    const { grammar, settings, builtIn, checkpoint } = this;
    const classes = classLayers(grammar, grammar.declarations ? open : []);
    this.chartRules ??= [true, false].map((isFirst) => this.rulesFrom(isFirst));
    const [first, rest] = this.chartRules.map((rules) => (classes.length > 0 ? rules.with(classes) : rules));
    return new ChartParser(arcs, {
      rulesFrom: (start) => (starts.includes(start) ? first : rest),
      copyWord: settings.fallback ? (word) => builtIn.copyWord(grammar.symbols.text(word)) : undefined,
      copies: this.conventions.copies,
      ...confined,
      checkpoint,
    });
  }

  private get stringLayers(): Layer[] {
    return [...this.layers.filter((layer) => layer.stringRules > 0), ...(this.glue ? [this.glue] : [])];
  }

  /** Between `<s>` and `</s>`, if the glue wants them. */
  private marked(words: Tree[]): Tree[] {
    if (words[0].label === '<s>' || this.stringLayers.every(({ closingLabel }) => closingLabel === undefined))
      return words;
    const mark = (label: string, at: number): Tree => ({ label, children: [], start: at, end: at });
    return [mark('<s>', words[0].start), ...words, mark('</s>', words[words.length - 1].end)];
  }

  private rulesFrom(isFirst: boolean): ChartRules {
    // With a model, a decoder ranks the rules by an estimate of its own.
    const settings = this.models.ngrams ? { ...this.settings, ruleLimit: undefined } : this.settings;
    return new ChartRules(this.grammar, this.stringLayers, settings, this.conventions, isFirst);
  }
}
