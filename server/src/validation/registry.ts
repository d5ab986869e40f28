import type { Check } from './check';
import { addedProbability } from './checks/added-probability';
import { capitalVariable } from './checks/capital-variable';
import { duplicateRule } from './checks/duplicate-rule';
import { featureTypo } from './checks/feature-typo';
import { foreignFormat } from './checks/foreign-format';
import { ignoredFeature } from './checks/ignored-feature';
import { labelAsWord } from './checks/label-as-word';
import { labelTypo } from './checks/label-typo';
import { linksFromOne } from './checks/links-from-one';
import { lookAlike } from './checks/look-alike';
import { mistypedMark } from './checks/mistyped-mark';
import { neverMatches } from './checks/never-matches';
import { neverWins } from './checks/never-wins';
import { nonterminalInWord } from './checks/nonterminal-in-word';
import { notPortable } from './checks/not-portable';
import { probabilitySum } from './checks/probability-sum';
import { strayMark } from './checks/stray-mark';
import { strayQuote } from './checks/stray-quote';
import { strayWeight } from './checks/stray-weight';
import { trailingComment } from './checks/trailing-comment';
import { unaryCycle } from './checks/unary-cycle';
import { undefinedGoal } from './checks/undefined-goal';
import { undefinedLabel } from './checks/undefined-label';
import { unknownCode } from './checks/unknown-code';
import { unreachableRule } from './checks/unreachable-rule';
import { unsetAttribute } from './checks/unset-attribute';
import { unusedWeight } from './checks/unused-weight';
import { unweightedFeature } from './checks/unweighted-feature';

/** All the checks. Of two findings at one place, that of the earlier check is listed first. */
export const CHECKS: Check[] = [
  ignoredFeature,
  labelAsWord,
  mistypedMark,
  lookAlike,
  trailingComment,
  strayWeight,
  strayMark,
  strayQuote,
  capitalVariable,
  nonterminalInWord,
  unknownCode,
  linksFromOne,
  foreignFormat,
  notPortable,
  undefinedLabel,
  labelTypo,
  unreachableRule,
  unusedWeight,
  undefinedGoal,
  neverWins,
  duplicateRule,
  unaryCycle,
  probabilitySum,
  unweightedFeature,
  featureTypo,
  addedProbability,
  neverMatches,
  unsetAttribute,
];
