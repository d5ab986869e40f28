import { toDiagnostic, type CheckLevels, type Diagnostic, type Problem } from '../../base/diagnostics';
import type { Document } from '../../documents/document';
import type { Project } from '../../documents/grammar-index';
import { RuleDocument } from '../../documents/rule-document';
import type { Transformation } from '../../model/tree/transformation';
import { readConfig } from '../../syntax/config/treeloom-json';
import { kindOfName } from '../../syntax/file-kinds';
import { readWeights } from '../../syntax/weights-file';
import { undefinedGoalSetting, unusedWeights } from '../../validation/checks/undefined-goal';
import { asConfigured } from '../../validation/levels';
import { checkGrammar } from '../../validation/registry';
import { isSameFile } from '../files/file-identity';
import { parseConfig } from '../setups/config';
import { unmatchedInputs } from '../setups/input-patterns';
import type { Setup } from '../setups/setup';
import { setupDiagnostics, type SetupProblem } from '../setups/setup-check';
import type { ProjectLoader } from './grammar-index-cache';

/** What a file is checked against. */
export interface Surroundings {
  levels: CheckLevels;
  setupProblems?: SetupProblem[];
  /** For a `treeloom.json`: those of its patterns. */
  inputProblems?: Diagnostic[];
  /** For examples: those of their setup. */
  transformations?: Transformation[];
  /** The setup that serves it; for a `treeloom.json`, those that have their weights or a goal in it. */
  setups: { setup: Setup; project: Project }[];
}

export async function surroundingsOf(
  loader: ProjectLoader,
  file: string,
  document: Document,
  found: Setup | undefined,
  levels: CheckLevels,
  readsTables = true,
): Promise<Surroundings> {
  const own =
    kindOfName(file) === 'config' ? parseConfig(file, document.text.bytes).setups.map(({ setup }) => setup) : undefined;
  const setups =
    own?.filter(({ weights, search }) => weights instanceof Map || search.goal !== undefined) ?? (found ? [found] : []);
  return {
    levels,
    inputProblems: own && (await unmatchedInputs(file, document.text)),
    setups: await Promise.all(setups.map(async (setup) => ({ setup, project: await loader.load(setup, readsTables) }))),
  };
}

/** For a setup's file of weights, or its `treeloom.json`. */
function checkSettings(file: string, bytes: Buffer, { name, weights }: Setup, project: Project): Problem[] {
  if (typeof weights === 'string' && isSameFile(weights, file))
    return unusedWeights(readWeights(bytes).places, project);
  const entry =
    kindOfName(file) === 'config' ? readConfig(bytes).setups.find((other) => other.name === name) : undefined;
  return entry
    ? [...unusedWeights(entry.places.weights, project), ...undefinedGoalSetting(entry.places.goal, project)]
    : [];
}

/** All the diagnostics of a file that need no decoding. */
export function checkInProject(file: string, document: Document, surroundings: Surroundings): Diagnostic[] {
  const { levels, setups, setupProblems = [], inputProblems = [] } = surroundings;
  const { text } = document;
  const isWanted = (diagnostic: Diagnostic): boolean => asConfigured(diagnostic, text, levels) !== undefined;
  const found = setups.flatMap(({ setup, project }) => {
    if (document instanceof RuleDocument)
      return project.documents.some((home) => home.document === document)
        ? checkGrammar(document, project, isWanted)
        : [];
    return checkSettings(file, text.bytes, setup, project).map((problem) => toDiagnostic(text, problem));
  });
  return [...setupDiagnostics(text, setupProblems), ...document.diagnostics([...found, ...inputProblems], levels)];
}
