import { Attributes } from './attributes';
import { mergedDeclarations, type Constraint, type Declarations } from './details';
import { Finisher } from './finisher';
import type { Construct, LabelTotals, Layer } from './layer';
import { Kind, Rule, targetLabelsOf, token } from './rule';
import type { RuleAddress } from './rule-store';
import { Scorer } from './scorer';
import { KnownSymbol, type SymbolTable } from './symbols';
import { Weights } from './weights';

/** The rules of one layer with the same source side and root label, best first. Ties keep file order. */
export interface RuleGroup {
  layer: Layer;
  root: number;
  rules: RuleAddress[];
  scores: number[];
  /** Where the rules have target trees, the labels that they share. */
  targetLabels?: number[];
  /** The rules of a group have the same attributes, and the same variables that need no translation. */
  constraint?: Constraint;
  skippable?: number[];
  /** Parallel to `rules`, where there are choices: in how many ways each rule has this source side. */
  ways?: number[];
}

export const NO_GROUPS: readonly RuleGroup[] = [];

/** Layers under one set of weights. Cheap to make: rules are scored when an input first reaches them. */
export class Grammar {
  readonly scorer: Scorer;
  readonly weights: Weights;
  /** Those of all its files. Absent if none is of version 2. */
  readonly declarations: Declarations | undefined;
  /** Absent if the output is just the words that the rules write. */
  readonly finisher: Finisher | undefined;
  private builtAttributes: Attributes | undefined;
  private readonly totals = new Map<number, LabelTotals>();
  private readonly groups = new WeakMap<Layer, Map<number, RuleGroup[]>>();
  private readonly scratch = new Rule();

  constructor(
    readonly symbols: SymbolTable,
    readonly layers: readonly Layer[],
    weights: Weights,
  ) {
    const declarations = (this.declarations = mergedDeclarations(layers.flatMap((layer) => layer.declarations ?? [])));
    this.weights = declarations ? new Weights(weights.given, { ...weights.added, hasClasses: true }) : weights;
    const joins = this.uses('target joins');
    if (declarations && (joins || declarations.text || declarations.rewrites.length > 0))
      this.finisher = new Finisher(symbols, declarations, joins);
    for (const layer of layers) {
      for (const [label, { rules, count }] of layer.labels) {
        const sum = this.totalsOf(label);
        this.totals.set(label, { rules: sum.rules + rules, count: sum.count + count });
      }
    }
    this.scorer = new Scorer(symbols, this.weights, (label) => this.totalsOf(label).count);
  }

  /** Takes over the scored rules of an earlier grammar, where they cannot have changed: a count depends on other layers. */
  inherit(earlier: Grammar | undefined): this {
    if (!earlier?.weights.equals(this.weights)) return this;
    for (const layer of this.layers) {
      const groups = earlier.groups.get(layer);
      if (groups && !layer.featureNames.includes(KnownSymbol.Count)) this.groups.set(layer, groups);
    }
    return this;
  }

  /** For layers with the same declarations. What has been worked out of the others is kept. */
  withLayers(layers: readonly Layer[]): Grammar {
    const grammar = new Grammar(this.symbols, layers, this.weights).inherit(this);
    grammar.builtAttributes = this.attributes;
    return grammar;
  }

  uses(construct: Construct): boolean {
    return this.layers.some(({ constructs }) => constructs.has(construct));
  }

  get attributes(): Attributes {
    return (this.builtAttributes ??= new Attributes(this.declarations?.attributes ?? new Map()));
  }

  get hasTreeRules(): boolean {
    return this.layers.some((layer) => layer.treeRules + layer.stateRules > 0);
  }

  get hasStateRules(): boolean {
    return this.layers.some((layer) => layer.stateRules > 0);
  }

  get hasStringRules(): boolean {
    return this.layers.some((layer) => layer.stringRules > 0);
  }

  /** Root labels in order of first appearance. */
  get labels(): number[] {
    return [...this.totals.keys()];
  }

  totalsOf(label: number): LabelTotals {
    return this.totals.get(label) ?? { rules: 0, count: 0 };
  }

  hasRulesFor(label: string): boolean {
    return this.totals.has(this.symbols.intern(label));
  }

  /** How often the source sides have a token. */
  occurrences(code: number): number {
    return this.layers.reduce((sum, layer) => sum + layer.occurrences(code), 0);
  }

  hasWord(word: string): boolean {
    return this.occurrences(token(Kind.Word, this.symbols.intern(word))) > 0;
  }

  /** Whether any source side has the label, at its root or below. */
  hasLabel(label: string): boolean {
    const symbol = this.symbols.intern(label);
    if (!this.hasStateRules && this.totals.has(symbol)) return true;
    const isUsed = this.occurrences(token(Kind.Open, symbol)) + this.occurrences(token(Kind.Variable, symbol)) > 0;
    return isUsed || this.layers.some(({ skippedLabels }) => skippedLabels.has(symbol));
  }

  /** The rules that end at a node of the layer's trie. */
  groupsAt(layer: Layer, node: number): readonly RuleGroup[] {
    if (!layer.trie.hasRules(node)) return NO_GROUPS;
    let ofLayer = this.groups.get(layer);
    if (!ofLayer) this.groups.set(layer, (ofLayer = new Map<number, RuleGroup[]>()));
    let groups = ofLayer.get(node);
    if (!groups) ofLayer.set(node, (groups = this.group(layer, layer.trie.rulesAt(node), layer.trie.waysAt?.(node))));
    return groups;
  }

  group(layer: Layer, addresses: ArrayLike<RuleAddress>, ways?: number[]): RuleGroup[] {
    const scores = new Float64Array(addresses.length);
    const order: number[] = [];
    for (let i = 0; i < addresses.length; i++) {
      scores[i] = this.scorer.score(this.scorer.featuresAt(layer.store, addresses[i]));
      order.push(i);
    }
    if (order.length > 1) order.sort((a, b) => scores[b] - scores[a]);

    const byLabels = new Map<number | string, RuleGroup>();
    for (const index of order) {
      const address = addresses[index];
      const root = layer.store.root(address);
      const isLabelled = layer.treeRules > 0 && layer.store.hasTargetTree(address);
      const targetLabels = isLabelled ? targetLabelsOf(layer.store.unpack(address, this.scratch)) : undefined;
      const details = layer.declarations && layer.store.details.get(address);
      const [constraint, skippable] = [details?.constraint, details?.skippable];
      const key = details ? `${root} ${constraint?.key} ${skippable?.join()}` : (targetLabels?.join() ?? root);
      let group = byLabels.get(key);
      if (!group)
        byLabels.set(key, (group = { layer, root, rules: [], scores: [], targetLabels, constraint, skippable }));
      if (ways) (group.ways ??= []).push(ways[index]);
      group.rules.push(address);
      group.scores.push(scores[index]);
    }
    return [...byLabels.values()];
  }
}
