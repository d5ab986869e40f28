import type { Conventions } from '../../model/conventions';
import type { Grammar, RuleGroup } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import type { SearchSettings } from '../../model/settings';
import type { Hypergraph } from '../hypergraph';
import { UnaryClosure } from './unary-closure';

/** A layer, with the most words that one of its rules, variables and unary rules may cover. */
export interface ChartLayer {
  layer: Layer;
  spanLimit: number;
  variableLimit: number;
  unaryLimit: number;
  hasVariables: boolean;
}

/** The best `most` rules of some groups. */
function bestRules(groups: readonly RuleGroup[], most: number): readonly RuleGroup[] {
  const ranked = groups.flatMap((group) => group.scores.map((score) => ({ group, score })));
  if (ranked.length <= most) return groups;
  const kept = ranked.sort((a, b) => b.score - a.score).slice(0, most);
  return groups.flatMap((group) => {
    const count = kept.filter((entry) => entry.group === group).length;
    return count === 0 ? [] : { ...group, rules: group.rules.slice(0, count), scores: group.scores.slice(0, count) };
  });
}

/** The rules that apply from the first word of a sentence, or those that apply from the others. */
export class ChartRules {
  readonly layers: ChartLayer[];
  readonly unaries: UnaryClosure;
  private readonly all: Map<Layer, ChartLayer & { index: number }>;
  private readonly pruned = new WeakMap<readonly RuleGroup[], readonly RuleGroup[]>();

  constructor(
    private readonly grammar: Grammar,
    layers: readonly Layer[],
    private readonly settings: SearchSettings,
    private readonly conventions: Conventions,
    isFirst: boolean,
  ) {
    const limited = layers.map((layer, index) => ({ ...this.limitsOf(layer, isFirst), index }));
    this.all = new Map(limited.map((entry) => [entry.layer, entry]));
    this.layers = limited.filter(({ spanLimit }) => spanLimit > 0);
    const withUnaries = limited
      .filter(({ unaryLimit, hasVariables }) => unaryLimit > 0 && hasVariables)
      .map(({ layer }) => layer);
    this.unaries = new UnaryClosure(grammar, withUnaries);
  }

  /** With more rules for single words. */
  with(layers: Layer[]): ChartRules {
    const more = layers.map((layer) => this.limitsOf(layer, true));
    return Object.assign(Object.create(ChartRules.prototype) as ChartRules, this, {
      layers: [...this.layers, ...more],
    });
  }

  groupsAt(layer: Layer, state: number): readonly RuleGroup[] {
    const groups = this.grammar.groupsAt(layer, state);
    const { ruleLimit } = this.settings;
    if (ruleLimit === undefined || groups.length === 0) return groups;
    let kept = this.pruned.get(groups);
    if (!kept) this.pruned.set(groups, (kept = bestRules(groups, ruleLimit)));
    return kept;
  }

  unaryLimitOf(layer: Layer): number {
    return this.all.get(layer)?.unaryLimit ?? Infinity;
  }

  /** Whether a rule of the layer may have the node as its first variable. */
  canStartWith(layer: Layer, graph: Hypergraph, node: number): boolean {
    if (!this.conventions.appliesTablesInOrder) return true;
    // The node of a word that may be copied is there before any table is applied.
    const isDefault = this.grammar.symbols.text(graph.label(node)) === this.settings.defaultLabel;
    if (isDefault && graph.end(node) - graph.start(node) === 1) return true;
    const indexOf = (other: Layer): number => this.all.get(other)?.index ?? 0;
    return graph.edgesInto(node).some((edge) => indexOf(graph.group(edge).layer) <= indexOf(layer));
  }

  private limitsOf(layer: Layer, isFirst: boolean): ChartLayer {
    const { spanLimitOf, unaryRules } = this.conventions;
    const isOwnGlue = layer.closingLabel !== undefined && this.settings.decoder === undefined;
    const given = layer.spanLimit ?? (isOwnGlue ? Infinity : this.settings.spanLimit);
    const limit = given === 'glue' ? (isFirst ? Infinity : 0) : given;
    const isUnaryFree = unaryRules === 'anywhere' || (unaryRules === 'unlimited' && limit > 0);
    const [spanLimit, variableLimit] = spanLimitOf === 'rule' || limit === 0 ? [limit, Infinity] : [Infinity, limit];
    const hasVariables = layer.stringRules > layer.phrases;
    return { layer, spanLimit, variableLimit, unaryLimit: isUnaryFree ? Infinity : limit, hasVariables };
  }
}
