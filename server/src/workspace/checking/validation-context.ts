import { toDiagnostic, type CheckLevels, type Diagnostic, type Problem } from '../../base/diagnostics';
import type { Document } from '../../documents/document';
import type { GrammarIndex } from '../../documents/grammar-index';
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
import type { GrammarIndexCache } from './grammar-index-cache';

/** What a file is checked against. */
export interface ValidationContext {
  levels: CheckLevels;
  setupProblems?: SetupProblem[];
  /** For a `treeloom.json`: those of its patterns. */
  inputProblems?: Diagnostic[];
  /** For examples: those of their setup. */
  transformations?: Transformation[];
  /** The setup that serves it; for a `treeloom.json`, those that have their weights or a goal in it. */
  setups: { setup: Setup; grammarIndex: GrammarIndex }[];
}

export async function validationContextOf(
  loader: GrammarIndexCache,
  file: string,
  document: Document,
  found: Setup | undefined,
  levels: CheckLevels,
  readsTables = true,
): Promise<ValidationContext> {
  const own =
    kindOfName(file) === 'config' ? parseConfig(file, document.text.bytes).setups.map(({ setup }) => setup) : undefined;
  const setups =
    own?.filter(({ weights, search }) => weights instanceof Map || search.goal !== undefined) ?? (found ? [found] : []);
  return {
    levels,
    inputProblems: own && (await unmatchedInputs(file, document.text)),
    setups: await Promise.all(
      setups.map(async (setup) => ({ setup, grammarIndex: await loader.load(setup, readsTables) })),
    ),
  };
}

/** For a setup's file of weights, or its `treeloom.json`. */
function checkSettings(file: string, bytes: Buffer, { name, weights }: Setup, grammarIndex: GrammarIndex): Problem[] {
  if (typeof weights === 'string' && isSameFile(weights, file))
    return unusedWeights(readWeights(bytes).places, grammarIndex);
  const entry =
    kindOfName(file) === 'config' ? readConfig(bytes).setups.find((other) => other.name === name) : undefined;
  return entry
    ? [...unusedWeights(entry.places.weights, grammarIndex), ...undefinedGoalSetting(entry.places.goal, grammarIndex)]
    : [];
}

/** All the diagnostics of a file that need no decoding. */
export function checkInSetup(file: string, document: Document, validation: ValidationContext): Diagnostic[] {
  const { levels, setups, setupProblems = [], inputProblems = [] } = validation;
  const { text } = document;
  const isWanted = (diagnostic: Diagnostic): boolean => asConfigured(diagnostic, text, levels) !== undefined;
  const found = setups.flatMap(({ setup, grammarIndex }) => {
    if (document instanceof RuleDocument)
      return grammarIndex.documents.some((home) => home.document === document)
        ? checkGrammar(document, grammarIndex, isWanted)
        : [];
    return checkSettings(file, text.bytes, setup, grammarIndex).map((problem) => toDiagnostic(text, problem));
  });
  return [...setupDiagnostics(text, setupProblems), ...document.diagnostics([...found, ...inputProblems], levels)];
}
