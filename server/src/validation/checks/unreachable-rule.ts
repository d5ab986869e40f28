import { plural } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import { keyOf, Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { asWritten, forwards, labelsIn, marksPerSymbol, type Check, type Finding } from '../check';
import { slipFinder } from './label-typo';

/** The labels from which a derivation can start. For xRs rules that is known only from the setup's trees. */
function startLabels(document: RuleDocument, grammarIndex: GrammarIndex): string[] {
  if (document.dialect.hasStates) return [''];
  if (document.dialect.hasTrees)
    return grammarIndex.inputFacts.flatMap(({ tops, labels }) => [
      ...tops,
      ...(grammarIndex.parts.settings.fallback ? labels.keys() : []),
    ]);
  const { label, isGlued } = grammarIndex.goal;
  return isGlued ? [label, grammarIndex.parts.settings.defaultLabel] : [label];
}

function* unreachableRules(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  if (!document.dialect.hasTrees && grammarIndex.usages.some(({ treeRules }) => treeRules > 0)) return;
  // Fallback reaches every node, and the trees as written lack those that transformations make.
  if (grammarIndex.parts.hasTransformations && grammarIndex.parts.settings.fallback) return;
  const reached = new Set(
    startLabels(document, grammarIndex).map((name) => grammarIndex.parts.symbols.intern(grammarIndex.fitted(name))),
  );
  // With no rule to start from, the grammar is not begun, rather than all of it out of reach.
  if (![...reached].some((label) => grammarIndex.count(Role.Root, label) > 0)) return;
  for (const label of reached)
    for (const { needs } of grammarIndex.usages) for (const next of needs.get(label)?.keys() ?? []) reached.add(next);

  const start = document.dialect.hasStates
    ? 'the start state'
    : document.dialect.hasTrees
      ? "the top of the project's trees"
      : `the goal ${grammarIndex.goal.label}`;
  const meantLabel = slipFinder(document, grammarIndex);
  for (const label of labelsIn(document, grammarIndex, Role.Root)) {
    if (reached.has(label) || meantLabel(label) !== undefined) continue;
    const name = grammarIndex.nameOf(label);
    const goal = grammarIndex.parts.symbols.intern(grammarIndex.goal.label);
    const isAboveGoal =
      !document.dialect.hasTrees && grammarIndex.usages.some(({ needs }) => needs.get(label)?.has(goal));
    const advice =
      isAboveGoal && grammarIndex.count(Role.Variable, label) === 0
        ? `To start from ${name}, set goal to it in treeloom.json, or give --goal ${name}.`
        : `Use ${name} as a variable in another rule.`;
    const message = `No chain of variables leads from ${start} to ${name}, so its ${plural(grammarIndex.count(Role.Root, label), 'rule')} cannot be used. ${advice}`;
    for (const { root } of document.rulesWith(keyOf(Role.Root, label), marksPerSymbol(document)))
      yield { ...root.symbol, message };
  }
}

export const unreachableRule: Check = {
  code: 'unreachable-rule',
  inSetup: forwards(asWritten(unreachableRules)),
  needsAll: true,
};
