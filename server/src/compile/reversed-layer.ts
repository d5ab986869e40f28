import { limits } from '../base/limits';
import { fileName, plural } from '../base/wording';
import { constraintOf, variantsOf, type RuleDetails } from '../model/grammar/details';
import type { Layer } from '../model/grammar/layer';
import { Kind, kindOf, Rule, token, valueOf } from '../model/grammar/rule';

/** Fills `reversed` with a rule that parses the other's target side, and writes its source side. */
function reverse(rule: Rule, reversed: Rule): void {
  const [source, target] = [rule.source.view(), rule.target.view()];
  const labels = source.filter((code) => kindOf(code) === Kind.Variable);
  const newIndexes: number[] = [];
  reversed.clear();
  reversed.root = rule.root;
  for (const code of target) {
    const isVariable = kindOf(code) === Kind.Variable;
    reversed.source.push(isVariable ? labels[valueOf(code)] : code);
    if (!isVariable) continue;
    newIndexes[valueOf(code)] = reversed.rank;
    reversed.variableNumbers.push(rule.variableNumbers.data[valueOf(code)]);
  }
  let variables = 0;
  for (const code of source) {
    if (rule.isTree) reversed.targetTree.push(code);
    if (kindOf(code) === Kind.Word) reversed.target.push(code);
    else if (kindOf(code) === Kind.Variable) reversed.target.push(token(Kind.Variable, newIndexes[variables++]));
  }
  rule.featureNames.view().forEach((name, index) => reversed.addFeature(name, rule.featureValues[index]));
}

/** The same tests, with the variables in the order of the target side. */
function reversedDetails({ target }: Rule, details: RuleDetails): RuleDetails {
  const order = [...target.view()].filter((code) => kindOf(code) === Kind.Variable).map(valueOf);
  const tests = details.constraint?.tests.map((test) => ({
    ...test,
    node: test.node && order.indexOf(test.node - 1) + 1,
  }));
  return { ...details, pattern: undefined, constraint: constraintOf(tests ?? []) };
}

/** What a rule that cannot run backwards has. */
const OBSTACLES = {
  states: 'states',
  empty: 'an empty target side. Make its words part of a larger rule',
  copies: 'a variable that is copied or deleted',
  choices: `more than ${limits.variants} ways to make its choices`,
};

interface Reversal {
  layer: Layer;
  leftOut: (keyof typeof OBSTACLES)[];
}

const reversals = new WeakMap<Layer, Reversal>();

/** The layer's rules run backwards, on the same lines. Each choice becomes a target side of its own. */
function reversedLayer(original: Layer): Reversal {
  const [layer, leftOut]: [Layer, Reversal['leftOut']] = [original.emptyCopy(), []];
  layer.declarations &&= { ...layer.declarations, rewrites: [] };
  const [rule, reversed] = [new Rule(), new Rule()];
  for (const address of original.store.addresses.view()) {
    const { details, hasStates } = original.store.unpack(address, rule);
    const variants = details?.pattern && variantsOf(details.pattern, limits.variants + 1);
    if (hasStates || details?.copiesOrDeletes || (variants?.length ?? 0) > limits.variants) {
      leftOut.push(hasStates ? 'states' : details?.copiesOrDeletes ? 'copies' : 'choices');
      continue;
    }
    for (const [index, variant] of (variants ?? [undefined]).entries()) {
      if (variant) rule.setSource(variant);
      reverse(rule, reversed);
      reversed.details = details && { ...reversedDetails(rule, details), isVariant: index > 0 || undefined };
      if (details) reversed.targetTree.length = 0;
      if (reversed.source.length > 0) layer.add(reversed, original.store.line(address), original.lastLine(address));
      else if (index === 0 && leftOut.push('empty')) layer.skip(reversed);
    }
  }
  return { layer, leftOut };
}

/** Adds a notice for all that is left out. */
export function reversedLayers(originals: Layer[], notices: string[]): Layer[] {
  const counts = new Map<string, number>();
  const layers = originals.map((original) => {
    const { layer, leftOut } = reversals.get(original) ?? reversedLayer(original);
    reversals.set(original, { layer, leftOut });
    for (const obstacle of leftOut) {
      const key = `of ${fileName(original.file ?? '')} with ${OBSTACLES[obstacle]}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return layer;
  });
  for (const [key, count] of counts)
    notices.push(`To run backwards, Treeloom leaves out ${plural(count, 'rule')} ${key}.`);
  const rewrites = originals.flatMap(({ declarations }) => declarations?.rewrites ?? []).length;
  if (rewrites > 0)
    notices.push(
      `To run backwards, Treeloom leaves out ${plural(rewrites, 'rewrite')}, so type the words as the rules write them.`,
    );
  return layers;
}
