import type { Grammar } from '../model/grammar';
import type { Layer } from '../model/layer';
import type { SearchSettings } from '../model/settings';
import { wordsOf, type Tree } from '../model/tree';
import { BuiltInRules } from './built-in-rules';
import { ChartParser, type ChartRules } from './chart-parser';
import { chooseGoal } from './goal';
import { NONE, type Hypergraph } from './hypergraph';
import type { Checkpoint } from './interruption';
import { StateRules, StateSearch } from './state-search';
import { fitTree, fitWord } from './tree-fitting';
import { buildTreeGraph } from './tree-forest';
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
}

export interface ChartForest extends AnyForest {
  kind: 'chart';
  chart: ChartParser;
}

export interface StateForest extends AnyForest {
  kind: 'states';
  search: StateSearch;
}

export type Forest = TreeForest | ChartForest | StateForest;

/** Turns inputs into hypergraphs, under one grammar and one set of settings. */
export class Decoder {
  readonly goal: string;
  readonly glue: Layer | undefined;
  private readonly builtIn: BuiltInRules;
  private stateRules: StateRules | undefined;
  private chartRules: { first: ChartRules; rest: ChartRules } | undefined;

  constructor(
    readonly grammar: Grammar,
    readonly settings: SearchSettings,
    readonly checkpoint: Checkpoint,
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
  }

  /** Tries out other settings, or more rules. */
  varied(settings: Partial<SearchSettings>, ...layers: Layer[]): Decoder {
    return new Decoder(this.grammar, { ...this.settings, ...settings }, this.checkpoint, [...this.layers, ...layers]);
  }

  /** A grammar with SCFG rules alone translates a tree by its words. */
  decodeTree(input: Tree): Forest {
    const { grammar, settings } = this;
    const tree = fitTree(grammar, input, settings);
    if (grammar.hasStringRules && !grammar.hasTreeRules) return this.decodeWords(wordsOf(tree));
    const fallback = settings.fallback ? this.builtIn : undefined;
    if (grammar.hasStateRules) {
      const search = new StateSearch((this.stateRules ??= new StateRules(grammar)), tree, fallback, this.checkpoint);
      return { kind: 'states', graph: search.graph, root: 0, words: search.words, search };
    }
    const matcher = new TreeMatcher(grammar, this.layers, tree);
    const graph = buildTreeGraph(matcher, fallback, this.checkpoint);
    return { kind: 'tree', graph, root: 0, words: matcher.words, matcher };
  }

  decodeWords(sentence: Tree[]): ChartForest {
    const { symbols } = this.grammar;
    const words = this.marked(sentence.map((word) => fitWord(this.grammar, word)));
    const { first, rest } = (this.chartRules ??= { first: this.rulesWith(this.glue), rest: this.rulesWith(undefined) });
    const chart = new ChartParser(
      this.grammar,
      words.map((word) => symbols.intern(word.label)),
      {
        rulesFrom: (start) => (start === 0 ? first : rest),
        copyWord: (position) =>
          this.settings.fallback && words[position].end > words[position].start
            ? this.builtIn.copyWord(words[position].label)
            : undefined,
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
