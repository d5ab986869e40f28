import type { Checkpoint } from '../base/cancellation';
import { chooseGoal } from '../compile/goal';
import { indifferentModel } from '../lm/ngram-builder';
import type { NgramModel } from '../lm/ngram-model';
import { OutputModel } from '../lm/output-model';
import type { Conventions } from '../model/conventions';
import type { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import { LENGTH_BONUS, PARSE } from '../model/grammar/weights';
import { POP_LIMITS, type SearchSettings } from '../model/settings';
import { bestParse, normalizedForest, type ParseForest } from '../model/tree/parse-forest';
import type { Pcfg } from '../model/tree/pcfg';
import type { Transformation } from '../model/tree/transformation';
import { wordsOf, WRAPPER_LABELS, type Tree } from '../model/tree/tree';
import { conventionsOf } from '../syntax/dialects';
import { BuiltInRules } from './built-in-rules';
import { ChartParser } from './chart/chart-parser';
import { ChartRules } from './chart/chart-rules';
import { labelsOfTree, pairsOfTree } from './chart/source-labels';
import { stateForest, treeForest, type ChartForest, type Forest } from './forest';
import { Hypergraph, NONE } from './hypergraph';
import { KBest } from './k-best';
import { Searches, type Ranking } from './search/searches';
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

  /** Tries out other settings, or more rules. */
  varied(settings: Partial<SearchSettings>, ...layers: Layer[]): Decoder {
    return new Decoder(this.grammar, { ...this.settings, ...settings }, this.checkpoint, this.models, [
      ...this.layers,
      ...layers,
    ]);
  }

  /** The forest's translations under the whole model, for any k up to `most`. */
  rank(forest: Forest, most = this.settings.k): Ranking {
    const [{ graph, root }, { popLimit = forest.popLimit }] = [forest, this.settings];
    // This refuses a translation that is too long before a search spells it out.
    if (this.output && forest.copies) new KBest(graph, this.checkpoint).list(root, 1);
    if (this.output && graph.isDerivable(root))
      return (this.searches ??= new Searches(this.output, this.checkpoint)).rank(graph, root, {
        ...this.settings,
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
    const fallback = settings.fallback ? this.builtIn : undefined;
    if (grammar.hasStateRules) {
      this.stateRules ??= new StateRules(grammar);
      return stateForest(new StateSearch(this.stateRules, tree, fallback, settings.k, this.checkpoint));
    }
    const matcher = new TreeMatcher(grammar, this.layers, tree);
    const edges = new LabelledEdges(new Hypergraph(), settings.targetLabels, this.builtIn);
    matchTree(matcher, edges, fallback, settings.fallbackEverywhere, this.checkpoint);
    return treeForest(matcher, edges);
  }

  /** Only plain tree rules can match many trees at once. Any other grammar, and transformations, are given the best tree. */
  decodeForest(given: ParseForest): Forest {
    const input = this.conventions.normalizesForests ? normalizedForest(given) : given;
    const { grammar, settings, builtIn, checkpoint } = this;
    if (grammar.hasTreeRules && !grammar.hasStateRules && !this.models.transformations?.length) {
      const forest = fitForest(grammar, input, settings);
      const edges = new LabelledEdges(new Hypergraph(grammar.weights.of(PARSE)), settings.targetLabels, builtIn);
      const unwraps = (label: string): boolean =>
        label === '' || (WRAPPER_LABELS.includes(label) && !keepsWrapper(grammar, label, settings));
      new ForestMatcher(grammar, forest, edges, { builtIn, settings, unwraps, checkpoint }).match(this.layers);
      const root = forest.nodes.length - 1;
      if (edges.graph.isDerivable(root))
        return { kind: 'packed', graph: edges.graph, root, words: forest.words, popLimit: POP_LIMITS.packed };
    }
    return this.decodeTree(bestParse(input).tree);
  }

  /** `tree` confines the labels to its nodes. */
  decodeWords(sentence: Tree[], tree?: Tree): ChartForest {
    const { grammar, settings, conventions } = this;
    const { symbols } = grammar;
    const words = this.marked(sentence.map((word) => fitWord(grammar, word, settings)));
    const [first, rest] = (this.chartRules ??= [true, false].map((isFirst) => this.rulesFrom(isFirst)));
    const offset = (words.length - sentence.length) / 2;
    const free = this.glue || offset > 0 ? [settings.defaultLabel, this.goal] : [settings.defaultLabel];
    const confined = conventions.confinesVariables
      ? { aliased: tree && pairsOfTree(symbols, tree, offset) }
      : { allows: tree && labelsOfTree(symbols, tree, offset, free) };
    const chart = new ChartParser(
      words.map((word) => symbols.intern(word.label)),
      {
        rulesFrom: (start) => (start === 0 ? first : rest),
        copyWord: (position) =>
          settings.fallback && words[position].end > words[position].start
            ? this.builtIn.copyWord(words[position].label)
            : undefined,
        copies: conventions.copies,
        ...confined,
        checkpoint: this.checkpoint,
      },
    );
    const root = chart.nodeAt(symbols.intern(this.goal), 0, words.length) ?? NONE;
    return { kind: 'chart', graph: chart.graph, root, words, chart, popLimit: POP_LIMITS.packed, labelsOutput: true };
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
