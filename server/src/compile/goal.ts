import type { SearchSettings } from '../model/settings';
import { conventionsOf } from '../syntax/dialects';

const USUAL_GOAL = 'S';

export interface GoalEvidence {
  firstLabel: string | undefined;
  /** Of a rule that ends the sentence. */
  closingLabel: string | undefined;
  hasStringRules: boolean;
  hasRulesFor(label: string): boolean;
}

/** The label that a sentence must derive, and whether glue has to make it. */
export function chooseGoal(settings: SearchSettings, grammar: GoalEvidence): { label: string; isGlued: boolean } {
  const hasDefault = grammar.hasRulesFor(settings.defaultLabel);
  const usual = hasDefault || grammar.hasRulesFor(USUAL_GOAL) ? USUAL_GOAL : undefined;
  const label = settings.goal ?? grammar.closingLabel ?? usual ?? grammar.firstLabel ?? USUAL_GOAL;
  const needsGlue = (hasDefault || settings.fallback) && !grammar.hasRulesFor(label);
  const isGlued =
    settings.glue && grammar.hasStringRules && (needsGlue || conventionsOf(settings).alwaysGlues === true);
  return { label, isGlued };
}
