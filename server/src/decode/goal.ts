import type { SearchSettings } from '../model/settings';
import { DEFAULT_LABEL } from './built-in-rules';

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
  const hasDefault = grammar.hasRulesFor(DEFAULT_LABEL);
  const usual = hasDefault || grammar.hasRulesFor(USUAL_GOAL) ? USUAL_GOAL : undefined;
  const label = settings.goal ?? grammar.closingLabel ?? usual ?? grammar.firstLabel ?? USUAL_GOAL;
  const canGlue = settings.glue && grammar.hasStringRules && (hasDefault || settings.fallback);
  return { label, isGlued: canGlue && !grammar.hasRulesFor(label) };
}
