import type { Problem } from '../../base/diagnostics';
import { isOneEditApart } from '../../base/spelling';
import { listOf } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import { Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { asWritten, forwards, type Check, type Finding, type SettingPlaces } from '../check';

/** What is wrong, if the setup names a goal or turns glue off, and neither a rule nor glue makes the goal. */
function goalLack(grammarIndex: GrammarIndex): { message: string; meant?: string } | undefined {
  const { settings } = grammarIndex.parts;
  const goal = settings.glue ? settings.goal : grammarIndex.goal.label;
  if (goal === undefined || !grammarIndex.knowsAllRules) return undefined;
  const evidence = grammarIndex.goalEvidence;
  if (!evidence.hasStringRules || evidence.hasRulesFor(goal) || grammarIndex.goal.isGlued) return undefined;
  const roots = grammarIndex
    .symbolsIn(Role.Root)
    .map((root) => grammarIndex.nameOf(root))
    .sort();
  const meant = roots.find((root) => isOneEditApart(goal, root));
  const advice = meant ? `Did you mean ${meant}?` : `Add a rule for it, or set the goal to ${listOf(roots, 8, 'or')}.`;
  return { message: `No rule makes the setup's goal ${goal}, so no sentence can be translated. ${advice}`, meant };
}

function atGoalSetting({ goal: place }: SettingPlaces, grammarIndex: GrammarIndex): Problem[] {
  const lack = place && goalLack(grammarIndex.asWritten);
  if (!place || !lack) return [];
  return [
    { code: 'undefined-goal', ...place, message: lack.message, suggestion: lack.meant && JSON.stringify(lack.meant) },
  ];
}

/** Marks the setup's first rule, for those who do not look at `treeloom.json`. */
function* atFirstRule(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const lack = grammarIndex.documents.at(0)?.document === document ? goalLack(grammarIndex) : undefined;
  if (!lack) return;
  for (const { start } of document.records.filter(({ rule }) => rule !== undefined, 1)) {
    const first = document.syntaxAt(start);
    if (first) yield { ...first.root.symbol, message: lack.message };
  }
}

export const undefinedGoal: Check = {
  code: 'undefined-goal',
  inSetup: forwards(asWritten(atFirstRule)),
  needsAll: true,
  inSettings: atGoalSetting,
};
