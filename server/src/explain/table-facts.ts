import type { Work } from '../base/cancellation';
import { decodeInput } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { stepsOf } from '../decode/derivation';
import { LabelUsage, traitsOf, type UsageData } from '../documents/label-usage';
import type { Grammar, RuleGroup } from '../model/grammar/grammar';
import { Kind, Rule, token } from '../model/grammar/rule';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import type { RulePlace } from './report';

// What editing features ask of a loaded grammar.

const RULES_A_STEP = 500;

export function* usageOf({ layers, symbols }: Grammar): Work<UsageData> {
  const usage = new LabelUsage();
  const rule = new Rule();
  for (const { store } of layers) {
    for (const address of store.addresses.view()) {
      usage.tally(traitsOf(store.unpack(address, rule), symbols), 1);
      if (usage.rules % RULES_A_STEP === 0) yield;
    }
  }
  return usage.toData(symbols);
}

/** The first rules that have the label at their root, or with `anywhere`, in their source side too. */
export function rulesWithLabel(
  { layers, symbols }: Grammar,
  label: string,
  anywhere: boolean,
  most: number,
): RulePlace[] {
  const symbol = symbols.intern(label);
  const codes = [token(Kind.Open, symbol), token(Kind.Variable, symbol)];
  const places: RulePlace[] = [];
  for (const { store, file = '' } of layers) {
    for (const address of store.addresses.view()) {
      if (store.root(address) !== symbol && !(anywhere && store.source(address).some((code) => codes.includes(code))))
        continue;
      if (places.push({ file, line: store.line(address) + 1 }) === most) return places;
    }
  }
  return places;
}

export interface RuleMatches {
  inputs: number;
  /** By line, from 0: at how many places the rule matches, and at how many of those it is in the best derivation. */
  byLine: Map<number, { matches: number; wins: number }>;
}

export function* countMatches(decoder: Decoder, file: string, inputs: Iterable<PlacedInput>): Work<RuleMatches> {
  const result: RuleMatches = { inputs: 0, byLine: new Map() };
  const countsOf = (line: number): { matches: number; wins: number } => {
    const counts = result.byLine.get(line) ?? { matches: 0, wins: 0 };
    result.byLine.set(line, counts);
    return counts;
  };
  for (const { input, text } of inputs) {
    const { forest, derivations } = decodeInput(decoder, input, text);
    yield;
    if (!forest) continue;
    result.inputs++;
    for (let node = 0; node < forest.graph.nodeCount; node++) {
      if (forest.graph.origin(node) !== node) continue;
      const groups = new Set<RuleGroup>(forest.graph.edgesInto(node).map((edge) => forest.graph.group(edge)));
      forest.match?.(node, (group) => groups.add(group));
      const lines = [...groups].flatMap(({ layer, rules }) =>
        layer.file === file ? rules.map((address) => layer.store.line(address)) : [],
      );
      for (const line of new Set(lines)) countsOf(line).matches++;
    }
    for (const step of derivations.slice(0, 1).flatMap(stepsOf))
      if (step.layer.file === file) countsOf(step.layer.store.line(step.rule)).wins++;
  }
  return result;
}
