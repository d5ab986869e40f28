import { isOneEditApart } from '../../base/spelling';
import type { GrammarIndex } from '../../documents/grammar-index';
import { keyOf, Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { featureNames, marksPerSymbol, type Check, type Finding } from '../check';

/** The built-in feature that a name is a slip for. Names such as `lprob` and `prob2` are made on purpose. */
export function meantFeature(name: string): string | undefined {
  return ['prob', 'count'].find(
    (meant) => name !== meant && isOneEditApart(name, meant) && !name.endsWith(meant) && !/[\d_]/.test(name),
  );
}

/** With weights, a name that they lack is an unweighted feature, and one that they have is meant. */
function* featureTypos(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { weights, symbols } = grammarIndex.parts;
  if (weights.given || document.dialect.portability) return;
  for (const name of featureNames(grammarIndex)) {
    const suggestion = meantFeature(name);
    if (suggestion === undefined) continue;
    const message = `${name} is an ordinary feature, whose value is added to the score as it stands. Did you mean ${suggestion}?`;
    for (const { features } of document.rulesWith(
      keyOf(Role.Feature, symbols.intern(name)),
      marksPerSymbol(document),
    )) {
      const named = features.find((feature) => feature.name === name);
      if (named && !features.some((feature) => feature.name === suggestion))
        yield { start: named.start, end: named.value.start - 1, message, suggestion };
    }
  }
}

export const featureTypo: Check = { code: 'feature-typo', inSetup: featureTypos };
