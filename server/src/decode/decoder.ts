import { indifferentModel } from '../lm/ngram-builder';
import type { NgramModel } from '../lm/ngram-model';
import { OutputModel } from '../lm/output-model';
import type { Grammar } from '../model/grammar';
import type { Layer } from '../model/layer';
import { bestParse, type ParseForest } from '../model/parse-forest';
import type { Pcfg } from '../model/pcfg';
import { POP_LIMITS, type SearchSettings } from '../model/settings';
import type { Transformation } from '../model/transformation';
import { wordsOf, WRAPPER_LABELS, type Tree } from '../model/tree';
import { LENGTH_BONUS, PARSE } from '../model/weights';
import { BuiltInRules, DEFAULT_LABEL } from './built-in-rules';
import { ChartParser, type ChartRules } from './chart-parser';
import { ForestMatcher } from './forest-matcher';
import { chooseGoal } from './goal';
import { Hypergraph, NONE } from './hypergraph';
import type { Checkpoint } from './interruption';
import { KBest } from './k-best';
import { Searches, type Ranking } from './search/searches';
import { labelsOfTree } from './source-labels';
import { StateRules, StateSearch } from './state-search';
import { LabelledEdges, type LabelClash } from './target-labels';
import { fitForest, fitTree, fitWord, keepsWrapper } from './tree-fitting';
import { matchTree } from './match-tree';
import { TreeMatcher } from './tree-matcher';
import { UnaryClosure } from './unary-closure';

interface AnyForest {
  graph: Hypergraph;
  /** The input has a translation if this node is derivable. */
  root: number;
  words: Tree[];
}

export interface TreeForest extends AnyForest {
  kind: 'tree';
  matcher: TreeMatcher;
  clashes: LabelClash[];
}

/** Of a parse forest. It always has a translation: a failure is shown on the best tree. */
interface PackedForest extends AnyForest {
  kind: 'packed';
}

export interface ChartForest extends AnyForest {
  kind: 'chart';
  chart: ChartParser;
}

export interface StateForest extends AnyForest {
  kind: 'states';
  search: StateSearch;
}

export type Forest = TreeForest | ChartForest | StateForest | PackedForest;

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
  private readonly builtIn: BuiltInRules;
  private stateRules: StateRules | undefined;
  private chartRules: { first: ChartRules; rest: ChartRules } | undefined;

  constructor(
    readonly grammar: Grammar,
    readonly settings: SearchSettings,
    readonly checkpoint: Checkpoint,
    readonly models: Models = {},
    /** The grammar's own, unless a change is being tried out. */
    private readonly layers: readonly Layer[] = grammar.layers,
  ) {
    this.builtIn = new BuiltInRules(grammar);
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
    if (ngrams || settings.search === 'beam' || grammar.weights.given?.has(LENGTH_BONUS))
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
  rank({ graph, root, kind }: Forest, most = this.settings.k): Ranking {
    const { popLimit = kind === 'tree' || kind === 'states' ? POP_LIMITS.tree : POP_LIMITS.packed } = this.settings;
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
      const search = new StateSearch((this.stateRules ??= new StateRules(grammar)), tree, fallback, this.checkpoint);
      return { kind: 'states', graph: search.graph, root: 0, words: search.words, search };
    }
    const matcher = new TreeMatcher(grammar, this.layers, tree);
    const edges = new LabelledEdges(new Hypergraph(), settings.targetLabels);
    matchTree(matcher, edges, fallback, this.checkpoint);
    return { kind: 'tree', graph: edges.graph, root: 0, words: matcher.words, matcher, clashes: edges.clashes };
  }

  /** Only plain tree rules can match many trees at once. Any other grammar, and transformations, are given the best tree. */
  decodeForest(input: ParseForest): Forest {
    const { grammar, settings, builtIn, checkpoint } = this;
    if (grammar.hasTreeRules && !grammar.hasStateRules && !this.models.transformations?.length) {
      const forest = fitForest(grammar, input, settings);
      const edges = new LabelledEdges(new Hypergraph(grammar.weights.of(PARSE)), settings.targetLabels);
      const unwraps = (label: string): boolean =>
        label === '' || (WRAPPER_LABELS.includes(label) && !keepsWrapper(grammar, label, settings));
      new ForestMatcher(grammar, forest, edges, { builtIn, fallback: settings.fallback, unwraps, checkpoint }).match(
        this.layers,
      );
      const root = forest.nodes.length - 1;
      if (edges.graph.isDerivable(root)) return { kind: 'packed', graph: edges.graph, root, words: forest.words };
    }
    return this.decodeTree(bestParse(input).tree);
  }

  /** `tree` confines the labels to its nodes. */
  decodeWords(sentence: Tree[], tree?: Tree): ChartForest {
    const { symbols } = this.grammar;
    const words = this.marked(sentence.map((word) => fitWord(this.grammar, word)));
    const { first, rest } = (this.chartRules ??= { first: this.rulesWith(this.glue), rest: this.rulesWith(undefined) });
    const free = this.glue || words.length > sentence.length ? [DEFAULT_LABEL, this.goal] : [DEFAULT_LABEL];
    const chart = new ChartParser(
      this.grammar,
      words.map((word) => symbols.intern(word.label)),
      {
        rulesFrom: (start) => (start === 0 ? first : rest),
        copyWord: (position) =>
          this.settings.fallback && words[position].end > words[position].start
            ? this.builtIn.copyWord(words[position].label)
            : undefined,
        allows: tree && labelsOfTree(symbols, tree, (words.length - sentence.length) / 2, free),
        checkpoint: this.checkpoint,
      },
    );
    return {
      kind: 'chart',
      graph: chart.graph,
      root: chart.nodeAt(symbols.intern(this.goal), 0, words.length) ?? NONE,
      words,
      chart,
    };
  }

  /** Between `<s>` and `</s>`, if the grammar's own glue wants them. */
  private marked(words: Tree[]): Tree[] {
    if (words[0].label === '<s>' || this.layers.every(({ closingLabel }) => closingLabel === undefined)) return words;
    const mark = (label: string, at: number): Tree => ({ label, children: [], start: at, end: at });
    return [mark('<s>', words[0].start), ...words, mark('</s>', words[words.length - 1].end)];
  }

  private rulesWith(glue: Layer | undefined): ChartRules {
    const layers = this.layers
      .filter((layer) => layer.stringRules > 0)
      .map((layer) => ({ layer, spanLimit: layer.closingLabel === undefined ? this.settings.spanLimit : Infinity }));
    if (glue) layers.push({ layer: glue, spanLimit: Infinity });
    return {
      layers,
      unaries: new UnaryClosure(
        this.grammar,
        layers.map(({ layer }) => layer),
      ),
    };
  }
}
