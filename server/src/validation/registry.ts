import { severities, withSeverity, type Diagnostic, type Severity } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { GrammarIndex } from '../documents/grammar-index';
import type { RuleDocument } from '../documents/rule-document';
import type { Check } from './check';
import { addedProbabilities } from './checks/added-probability';
import { duplicatesAcrossFiles, probabilitySums, rulesThatNeverWin } from './checks/probability-sum';
import { featureTypos, rulesThatNeverMatch, undefinedGoal, unweightedFeatures } from './checks/undefined-goal';
import { labelTypos, undefinedLabels, unreachableRules } from './checks/undefined-label';

function asWritten(check: Check): Check {
  return (document, grammarIndex) => check(document, grammarIndex.asWritten);
}

/** For a check that takes the source sides to be what the input meets. */
function forwards(check: Check): Check {
  return (document, grammarIndex) => (grammarIndex.parts.settings.reverse ? [] : check(document, grammarIndex));
}

/** `needsAll` marks a check that would raise false alarms while part of the setup is still unknown. */
const CHECKS: { code: string; severity: Exclude<Severity, 'error'>; find: Check; needsAll?: true }[] = [
  { code: 'undefined-label', severity: 'warning', find: asWritten(undefinedLabels), needsAll: true },
  { code: 'label-typo', severity: 'warning', find: asWritten(labelTypos), needsAll: true },
  { code: 'unreachable-rule', severity: 'info', find: forwards(asWritten(unreachableRules)), needsAll: true },
  {
    code: 'undefined-goal',
    severity: severities['undefined-goal'],
    find: forwards(asWritten(undefinedGoal)),
    needsAll: true,
  },
  { code: 'never-wins', severity: 'hint', find: forwards(rulesThatNeverWin), needsAll: true },
  { code: 'duplicate-rule', severity: severities['duplicate-rule'], find: duplicatesAcrossFiles },
  { code: 'probability-sum', severity: 'warning', find: probabilitySums },
  { code: 'unweighted-feature', severity: 'warning', find: unweightedFeatures },
  { code: 'feature-typo', severity: 'warning', find: featureTypos },
  { code: 'added-probability', severity: 'warning', find: addedProbabilities },
  { code: 'never-matches', severity: 'warning', find: forwards(rulesThatNeverMatch) },
];

/** Every diagnostic code, with its default severity. */
export const ALL_SEVERITIES: Record<string, Severity> = {
  ...severities,
  ...Object.fromEntries(CHECKS.map(({ code, severity }) => [code, severity])),
};

export const CONFIGURABLE_CODES = Object.keys(ALL_SEVERITIES).filter((code) => ALL_SEVERITIES[code] !== 'error');

/** The checks of the whole grammar, for one of its files. `isWanted` leaves out what the user has silenced. */
export function checkGrammar(
  document: RuleDocument,
  grammarIndex: GrammarIndex,
  isWanted: (diagnostic: Diagnostic) => boolean,
  only?: ReadonlySet<string>,
): Diagnostic[] {
  return CHECKS.filter(({ code, needsAll }) => only?.has(code) ?? (!needsAll || grammarIndex.isComplete)).flatMap(
    ({ code, severity, find }) => {
      const found: Diagnostic[] = [];
      for (const finding of find(document, grammarIndex)) {
        const diagnostic = withSeverity(document.text, { ...finding, code }, severity);
        if (isWanted(diagnostic) && found.push(diagnostic) === limits.findingsPerCheck) {
          diagnostic.message += ' Further places are not marked.';
          break;
        }
      }
      return found;
    },
  );
}
