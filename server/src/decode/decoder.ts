import { binarize } from '../model/binarize';
import type { Grammar } from '../model/grammar';
import type { Layer } from '../model/layer';
import type { SearchSettings } from '../model/settings';
import { unwrap, wordsOf, type Tree } from '../model/tree';
import { BuiltInRules } from './built-in-rules';
import { ChartParser, type ChartRules } from './chart-parser';
import { chooseGoal } from './goal';
import { NONE, type Hypergraph } from './hypergraph';
import type { Checkpoint } from './interruption';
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

export type Forest = TreeForest | ChartForest;

/** Turns inputs into hypergraphs, under one grammar and one set of settings. */
export class Decoder {
  readonly goal: string;
  readonly glue: Layer | undefined;
  private readonly builtIn: BuiltInRules;
  private chartRules: { first: ChartRules; rest: ChartRules } | undefined;

  constructor(
    readonly grammar: Grammar,
    readonly settings: SearchSettings,
    readonly checkpoint: Checkpoint,
    /** The grammar's own, unless a change is being tried out. */
    private readonly layers: readonly Layer[] = grammar.layers,
  ) {
    this.builtIn = new BuiltInRules(grammar);
    const first = grammar.labels.at(0);
    const { label, isGlued } = chooseGoal(settings, {
      firstLabel: first === undefined ? undefined : grammar.symbols.text(first),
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
    if (grammar.hasStringRules && !grammar.hasTreeRules) return this.decodeWords(wordsOf(unwrap(input, () => false)));
    const tree = unwrap(input, (label) => grammar.hasRulesFor(label));
    const matcher = new TreeMatcher(grammar, this.layers, binarize(tree, settings.binarize));
    const graph = buildTreeGraph(matcher, settings.fallback ? this.builtIn : undefined, this.checkpoint);
    return { kind: 'tree', graph, root: 0, words: matcher.words, matcher };
  }

  decodeWords(words: Tree[]): ChartForest {
    const { symbols } = this.grammar;
    const { first, rest } = (this.chartRules ??= { first: this.rulesWith(this.glue), rest: this.rulesWith(undefined) });
    const chart = new ChartParser(
      this.grammar,
      words.map((word) => symbols.intern(word.label)),
      {
        rulesFrom: (start) => (start === 0 ? first : rest),
        copyWord: this.settings.fallback ? (position) => this.builtIn.copyWord(words[position].label) : undefined,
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

  private rulesWith(glue: Layer | undefined): ChartRules {
    const layers = this.layers
      .filter((layer) => layer.stringRules > 0)
      .map((layer) => ({ layer, spanLimit: this.settings.spanLimit }));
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
