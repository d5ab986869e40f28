import { limits } from '../../base/limits';
import type { Grammar } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import { END_OF_SOURCE, type RuleAddress, type RuleStore } from '../../model/grammar/rule-store';

// Finds the rules that could be to blame for a failure.

/** A rule of the user's, usable or left out for an error. */
export interface WrittenRule {
  layer: Layer;
  store: RuleStore;
  address: RuleAddress;
}

interface StoreCandidates {
  /** All rules; but of a table's adjacent rules with one source side, only the first. */
  compared: RuleAddress[];
  byRoot: Map<number, RuleAddress[]>;
}

/** A loaded store never changes, so a large one is counted once however often the small file above it is edited. */
const counted = new WeakMap<RuleStore, StoreCandidates>();

function candidatesOf(store: RuleStore): StoreCandidates {
  let candidates = counted.get(store);
  if (candidates) return candidates;
  counted.set(store, (candidates = { compared: [], byRoot: new Map() }));
  const isTable = store.addresses.length > limits.closelyComparedRules;
  let previous: RuleAddress | undefined;
  for (const address of store.addresses.view()) {
    const root = store.root(address);
    let repeats = isTable && previous !== undefined && store.root(previous) === root;
    for (let i = 0, code = 0; repeats && code !== END_OF_SOURCE; i++) {
      code = store.sourceToken(address, i);
      repeats = store.sourceToken(previous ?? address, i) === code;
    }
    previous = address;
    if (repeats) continue;
    candidates.compared.push(address);
    if (!candidates.byRoot.get(root)?.push(address)) candidates.byRoot.set(root, [address]);
  }
  return candidates;
}

export function isHandWritten(grammar: Grammar): boolean {
  return grammar.layers.reduce((sum, { store }) => sum + store.addresses.length, 0) <= limits.closelyComparedRules;
}

/** The rules to compare an input with, in file order. */
export function* writtenRules(grammar: Grammar, root?: number): Generator<WrittenRule> {
  for (const layer of grammar.layers) {
    for (const store of [layer.leftOut.store, layer.store]) {
      const addresses = root === undefined ? candidatesOf(store).compared : candidatesOf(store).byRoot.get(root);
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

export function firstRuleWriting(grammar: Grammar, word: number): WrittenRule | undefined {
  for (const layer of grammar.layers) {
    const { store } = layer;
    for (const address of store.addresses.view())
      for (let i = store.targetLength(address) - 1; i >= 0; i--)
        if (store.targetToken(address, i) === word) return { layer, store, address };
  }
  return undefined;
}
