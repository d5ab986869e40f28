import type { Grammar } from '../../model/grammar';
import type { Layer } from '../../model/layer';
import type { RuleAddress, RuleStore } from '../../model/rule-store';
import { IntList } from '../../text/int-list';

/** A rule of the user's, usable or left out for an error. */
export interface WrittenRule {
  layer: Layer;
  store: RuleStore;
  address: RuleAddress;
}

interface StoreCensus {
  /** By token: how often it stands in a source side. */
  tokens: IntList;
  byRoot: Map<number, RuleAddress[]>;
}

/** A loaded store never changes, so a large one is counted once however often the small file above it is edited. */
const counted = new WeakMap<RuleStore, StoreCensus>();

function censusOf(store: RuleStore): StoreCensus {
  let census = counted.get(store);
  if (census) return census;
  counted.set(store, (census = { tokens: new IntList(), byRoot: new Map() }));
  for (const address of store.addresses.view()) {
    const siblings = census.byRoot.get(store.root(address));
    if (siblings) siblings.push(address);
    else census.byRoot.set(store.root(address), [address]);
    for (let i = 0, code; (code = store.sourceToken(address, i)) >= 0; i++) {
      census.tokens.reserve(code + 1);
      census.tokens.data[code]++;
    }
  }
  return census;
}

/** How often the usable rules have this token in their source sides. */
export function occurrences(grammar: Grammar, code: number): number {
  return grammar.layers.reduce((sum, { store }) => sum + (censusOf(store).tokens.data[code] ?? 0), 0);
}

export function ruleCount(grammar: Grammar): number {
  return grammar.layers.reduce((sum, { store }) => sum + store.addresses.length, 0);
}

/** In file order. Without `root`, all of them. */
export function* writtenRules(grammar: Grammar, root?: number): Generator<WrittenRule> {
  for (const layer of grammar.layers) {
    for (const store of [layer.leftOut.store, layer.store]) {
      const addresses = root === undefined ? store.addresses.view() : censusOf(store).byRoot.get(root);
      for (const address of addresses ?? []) yield { layer, store, address };
    }
  }
}

export function ruleOf({ layer, rule }: { layer: Layer; rule: RuleAddress }): WrittenRule {
  return { layer, store: layer.store, address: rule };
}

export function errorOf({ layer, store, address }: WrittenRule): string | undefined {
  return store === layer.store ? undefined : layer.leftOut.errors.get(address);
}
