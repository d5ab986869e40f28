import type { Grammar, RuleGroup } from '../../model/grammar/grammar';
import type { Layer, UnaryStep } from '../../model/grammar/layer';
import { Kind, kindOf, Rule, token, valueOf } from '../../model/grammar/rule';
import type { RuleAddress } from '../../model/grammar/rule-store';
import { KnownSymbol } from '../../model/grammar/symbols';
import { unaryComponents, type Component } from '../../model/grammar/unary-graph';
import { isWord, type Tree } from '../../model/tree/tree';
import { withNeededQuotes } from '../../syntax/dialects/tiburon-symbols';

const ANY_NODE = token(Kind.Variable, KnownSymbol.Empty);

/** A transducer's rules by state and first token. */
export class StateRules {
  readonly start: number;
  /** Of the rules that change state and consume nothing. */
  readonly components: Map<number, Component>;
  private readonly index = new Map<string, [Layer, RuleAddress][]>();
  private readonly groups = new Map<Layer, Map<RuleAddress, RuleGroup>>();

  constructor(readonly grammar: Grammar) {
    const changes: UnaryStep[] = [];
    const scratch = new Rule();
    let start: number | undefined;
    for (const layer of grammar.layers) {
      for (const [address, calls] of layer.store.calls) {
        const [state, first] = [layer.store.root(address), layer.store.sourceToken(address, 0)];
        const key = `${state} ${first}`;
        // A weight of 0 turns the rule off.
        if (layer.store.unpackFeatures(address, scratch).feature(KnownSymbol.Prob) === -Infinity) continue;
        const alike = this.index.get(key);
        if (alike) alike.push([layer, address]);
        else this.index.set(key, [[layer, address]]);
        if (start === undefined || state === KnownSymbol.Empty) start = state;
        for (let i = 1; kindOf(first) === Kind.Variable && i < calls.length; i += 2)
          changes.push({ from: state, to: calls[i] });
      }
    }
    this.start = start ?? KnownSymbol.Empty;
    this.components = unaryComponents(changes);
  }

  groupOf(layer: Layer, address: RuleAddress): RuleGroup {
    const ofLayer = this.groups.get(layer) ?? new Map<RuleAddress, RuleGroup>();
    const group = ofLayer.get(address) ?? this.grammar.group(layer, [address])[0];
    this.groups.set(layer, ofLayer.set(address, group));
    return group;
  }

  /** The rules of a state that match at a node or word, each with what its variables bind. */
  *matches(state: number, tree: Tree): Generator<{ layer: Layer; address: RuleAddress; bound: Tree[] }> {
    const heads = this.spellings(tree).flatMap((symbol) => [
      token(isWord(tree) ? Kind.Word : Kind.Open, symbol),
      token(Kind.Variable, symbol),
    ]);
    for (const head of new Set([...heads, ANY_NODE])) {
      for (const [layer, address] of this.index.get(`${state} ${head}`) ?? []) {
        const bound = this.bind(layer.store.source(address), tree);
        if (bound) yield { layer, address, bound };
      }
    }
  }

  /** Quotes are part of a transducer's symbol. A word answers to both, unless its notation could have told them apart. */
  private spellings({ label, written }: Tree): number[] {
    const quoted = written === undefined ? `"${label}"` : withNeededQuotes(label);
    return [label, quoted].map((text) => this.grammar.symbols.intern(text));
  }

  private bind(source: Int32Array, root: Tree): Tree[] | undefined {
    const bound: Tree[] = [];
    const pending: (Tree | undefined)[] = [root];
    for (const code of source) {
      const [kind, tree] = [kindOf(code), pending.pop()];
      if (!tree || kind === Kind.Close) {
        if (tree || kind !== Kind.Close) return undefined;
        continue;
      }
      if (code !== ANY_NODE && !this.spellings(tree).includes(valueOf(code))) return undefined;
      if (kind === Kind.Variable) bound.push(tree);
      else if (isWord(tree) !== (kind === Kind.Word)) return undefined;
      else if (kind === Kind.Open) pending.push(undefined, ...tree.children.toReversed());
    }
    return bound;
  }
}
