import { PARSE } from '../model/grammar/weights';
import type { Decoder } from './decoder';
import { outputOf, stepsOf, type Derivation } from './derivation';

// The features of a derivation, and those that a setup can have.

export function featuresOf({ grammar, output }: Decoder, derivation: Derivation): [name: string, value: number][] {
  const sums = new Map<number, number>();
  const add = (name: number, value: number): void => void sums.set(name, (sums.get(name) ?? 0) + value);
  for (const { layer, rule, parse } of stepsOf(derivation)) {
    if (!layer.isUnscored) grammar.scorer.forEachFeature(grammar.scorer.featuresAt(layer.store, rule), add);
    if (parse !== 0) add(grammar.symbols.intern(PARSE), parse);
  }
  for (const [name, value] of output?.featuresOf(outputOf(derivation)) ?? []) add(grammar.symbols.intern(name), value);
  const named = [...sums].map(([name, value]): [string, number] => [grammar.symbols.text(name), value]);
  return named.sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Those of the rules, and those that the decoder adds under its settings. */
export function featuresInUse({ grammar, settings, glue, models, output, builtIn, conventions }: Decoder): string[] {
  const features = new Set(
    grammar.layers.flatMap((layer) => layer.featureNames.map((name) => grammar.symbols.text(name))),
  );
  if (glue) features.add(conventions.glue.feature);
  if (models.ngrams && output) features.add(output.feature);
  if (models.pcfg && settings.forest) features.add(PARSE);
  if (settings.fallback && grammar.hasTreeRules) features.add(conventions.orderFeatures('', true, false)[0]);
  if (settings.fallback && grammar.hasStringRules) features.add(builtIn.copyFeature[0]);
  if (settings.targetLabels && conventions.clashFeature) features.add(conventions.clashFeature);
  return [...features];
}
