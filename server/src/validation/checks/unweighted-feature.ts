import { slipBetween } from '../../base/spelling';
import type { GrammarIndex } from '../../documents/grammar-index';
import { keyOf, Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { featureNames, type Check, type Finding } from '../check';
import { meantFeature } from './feature-typo';

function* unweightedFeatures(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { weights, symbols } = grammarIndex.parts;
  const used = featureNames(grammarIndex);
  for (const name of used.filter((feature) => weights.omits(feature))) {
    const suggestion =
      [...(weights.given?.keys() ?? [])].find((other) => slipBetween(name, other)) ?? meantFeature(name);
    const message = `The weights leave out ${name}, so it weighs 0. ${suggestion === undefined ? 'Give it a weight.' : `Did you mean ${suggestion}?`}`;
    for (const rule of document.rulesWith(keyOf(Role.Feature, symbols.intern(name)), 1)) {
      const named = rule.features.find((feature) => feature.name === name);
      yield named
        ? { start: named.start, end: named.value.start - 1, message, suggestion }
        : { start: rule.features.at(0)?.start ?? rule.start, end: rule.end, message };
    }
  }
}

export const unweightedFeature: Check = { code: 'unweighted-feature', inSetup: unweightedFeatures };
