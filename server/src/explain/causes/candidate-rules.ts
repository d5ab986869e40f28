import { limits } from '../../base/limits';
import { variantsOf } from '../../model/grammar/details';
import type { Grammar } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import { Rule } from '../../model/grammar/rule';
import { END_OF_SOURCE, RuleStore, type RuleAddress } from '../../model/grammar/rule-store';
import { filled } from '../../model/grammar/template';
import { writeRule } from '../../syntax/rules/rule-writer';
import type { RuleReference } from '../report';

// Finds the rules that could be to blame for a failure.

/** A rule of the user's, usable or left out for an error. */
export interface WrittenRule {
  layer: Layer;
  store: RuleStore;
  address: RuleAddress;
  /** Set if this is one way to make a rule's choices: that rule's address in its layer. */
  variantOf?: RuleAddress;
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

/** Of a rule with choices, so many source sides are compared with an input. */
const VARIANTS_COMPARED = 64;
const variants = new WeakMap<Layer, WrittenRule[]>();

/** The source sides that a layer's choices allow, beside the first of each rule. */
function variantsIn(layer: Layer): WrittenRule[] {
  let found = variants.get(layer);
  if (found) return found;
  const [store, rule] = [Object.assign(new RuleStore(), { firstRow: layer.store.firstRow }), new Rule()];
  found = [...layer.store.details].flatMap(([variantOf, { pattern }]) => {
    const sources = pattern ? variantsOf(pattern, VARIANTS_COMPARED).filter(({ length }) => length > 0) : [];
    const own = layer.store.source(variantOf).join();
    return sources
      .filter((source) => source.join() !== own)
      .map((source) => {
        layer.store.unpack(variantOf, rule).setSource(source);
        return { layer, store, address: store.add(rule, layer.store.line(variantOf)), variantOf };
      });
  });
  variants.set(layer, found);
  return found;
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
    for (const rule of layer.constructs.has('choices') ? variantsIn(layer) : [])
      if (root === undefined || rule.store.root(rule.address) === root) yield rule;
  }
}

export function ruleOf({ layer, rule }: { layer: Layer; rule: RuleAddress }): WrittenRule {
  return { layer, store: layer.store, address: rule };
}

/** A row that is left out is to blame only for the very words that it has. */
export function isLeftOutRow(rule: WrittenRule): boolean {
  return errorOf(rule) !== undefined && rule.store.details.get(rule.address)?.binding !== undefined;
}

export function errorOf({ layer, store, address }: WrittenRule): string | undefined {
  return store === layer.leftOut.store ? layer.leftOut.errors.get(address) : undefined;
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

/** A rule as its author wrote it, and for a template, as one row has filled it. */
export function wordingOf(
  { symbols }: Grammar,
  { layer, store, address }: WrittenRule,
): Pick<RuleReference, 'text' | 'filled' | 'rows'> {
  const details = store.details.get(address);
  if (!details) {
    const original = store === layer.store ? layer.unflattened?.store : undefined;
    const own = original?.addresses.data[store.addresses.floorIndex(address)] ?? address;
    return { text: writeRule((original ?? store).unpack(own, new Rule()), symbols) };
  }
  const { text, pieces, binding } = details;
  const rows = store.rows(address).map(({ file, line }) => ({ file, line: line + 1 }));
  return { text, ...(binding && { filled: filled(pieces, binding) ?? text }), ...(rows.length > 0 && { rows }) };
}
