import type { Code, Problem } from '../../text/diagnostics';
import { limits } from '../../text/limits';
import type { Project } from '../project';
import type { RuleDocument } from '../rule-document';
import type { Check } from './check';
import { labelTypos, undefinedLabels, unreachableRules } from './labels';
import { duplicatesAcrossFiles, probabilitySums, rulesThatNeverWin } from './rivals';
import { featureTypos, rulesThatNeverMatch, undefinedGoal, unweightedFeatures } from './settings';

function asWritten(check: Check): Check {
  return (document, project) => check(document, project.asWritten);
}

/** For a check that takes the source sides to be what the input meets. */
function forwards(check: Check): Check {
  return (document, project) => (project.parts.settings.reverse ? [] : check(document, project));
}

/** `needsAll` marks a check that would raise false alarms while part of the project is still unknown. */
const CHECKS: { code: Code; find: Check; needsAll?: true }[] = [
  { code: 'undefined-label', find: asWritten(undefinedLabels), needsAll: true },
  { code: 'label-typo', find: asWritten(labelTypos), needsAll: true },
  { code: 'unreachable-rule', find: forwards(asWritten(unreachableRules)), needsAll: true },
  { code: 'undefined-goal', find: forwards(asWritten(undefinedGoal)), needsAll: true },
  { code: 'never-wins', find: forwards(rulesThatNeverWin), needsAll: true },
  { code: 'duplicate-rule', find: duplicatesAcrossFiles },
  { code: 'probability-sum', find: probabilitySums },
  { code: 'unweighted-feature', find: unweightedFeatures },
  { code: 'feature-typo', find: featureTypos },
  { code: 'never-matches', find: forwards(rulesThatNeverMatch) },
];

/** The checks of the whole grammar, for one of its files. `isWanted` leaves out what the user has silenced. */
export function checkGrammar(
  document: RuleDocument,
  project: Project,
  isWanted: (problem: Problem) => boolean,
): Problem[] {
  return CHECKS.filter(({ needsAll }) => !needsAll || project.isComplete).flatMap(({ code, find }) => {
    const problems: Problem[] = [];
    for (const finding of find(document, project)) {
      const problem = { ...finding, code };
      if (isWanted(problem) && problems.push(problem) === limits.findingsPerCheck) {
        problem.message += ' Further places are not marked.';
        break;
      }
    }
    return problems;
  });
}
