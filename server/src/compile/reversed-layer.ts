import { Layer } from '../model/grammar/layer';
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

/** The layer's rules run backwards, on the same lines. Those with states, or with no target side to parse, are left out. */
export function reversedLayer(original: Layer): { layer: Layer; leftOut: number } {
  const layer = new Layer(original.file);
  layer.spanLimit = original.spanLimit;
  const [rule, reversed] = [new Rule(), new Rule()];
  for (const address of original.store.addresses.view()) {
    if (original.store.unpack(address, rule).hasStates) continue;
    reverse(rule, reversed);
    if (reversed.source.length === 0) layer.skip(reversed);
    else layer.add(reversed, original.store.line(address), original.lastLine(address));
  }
  return { layer, leftOut: original.store.addresses.length - layer.store.addresses.length };
}
