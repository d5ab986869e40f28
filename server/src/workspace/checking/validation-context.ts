import type { CheckLevels } from '../../base/codes';
import { firstOfEachCause, toDiagnostic, type Diagnostic } from '../../base/diagnostics';
import type { Document } from '../../documents/document';
import type { GrammarIndex } from '../../documents/grammar-index';
import { RuleDocument } from '../../documents/rule-document';
import type { Tie } from '../../explain/report';
import type { Transformation } from '../../model/tree/transformation';
import { readConfig } from '../../syntax/config/treeloom-json';
import { kindOfName } from '../../syntax/file-kinds';
import { readWeights } from '../../syntax/weights-file';
import type { SettingPlaces } from '../../validation/check';
import { CHECKS } from '../../validation/registry';
import { checkGrammar, diagnosticsOf } from '../../validation/validate';
import { isSameFile } from '../files/file-identity';
import { parseConfig, pathProblems } from '../setups/config';
import { unmatchedInputs } from '../setups/input-patterns';
import type { Setup } from '../setups/setup';
import { setupDiagnostics, type SetupProblem } from '../setups/setup-check';
import type { GrammarIndexCache } from './grammar-index-cache';
import { withTies } from './tie-diagnostics';

/** What a file is checked against. */
export interface ValidationContext {
  levels: CheckLevels;
  setupProblems?: SetupProblem[];
  /** For a `treeloom.json`: those of its paths and patterns. */
  inputProblems?: Diagnostic[];
  /** For examples: those of their setup. */
  transformations?: Transformation[];
  /** For a grammar: those of its setup, once they have been sought. */
  ties?: Tie[];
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
    inputProblems: own && [
      ...(await pathProblems(file, document.text)),
      ...(await unmatchedInputs(file, document.text)),
    ],
    setups: await Promise.all(
      setups.map(async (setup) => ({ setup, grammarIndex: await loader.load(setup, readsTables) })),
    ),
  };
}

/** For a setup's file of weights, or its `treeloom.json`. */
function settingPlaces(file: string, bytes: Buffer, { name, weights }: Setup): SettingPlaces | undefined {
  if (typeof weights === 'string' && isSameFile(weights, file)) return { weights: readWeights(bytes).places };
  return kindOfName(file) === 'config'
    ? readConfig(bytes).setups.find((other) => other.name === name)?.places
    : undefined;
}

/** The setup of a grammar, if it is small enough to be searched for ties, and the user wants that. */
export function setupToSeekTiesIn(document: Document, { setups, levels }: ValidationContext): Setup | undefined {
  const own = document instanceof RuleDocument && levels['tied-translations'] !== 'off' ? setups.at(0) : undefined;
  const { lm, treebank, search } = own?.setup ?? {};
  return own?.grammarIndex.isHandWritten && (lm ?? treebank) === undefined && !search?.reverse ? own.setup : undefined;
}

/** All the diagnostics of a file, but for those of its examples. */
export function checkInSetup(file: string, document: Document, validation: ValidationContext): Diagnostic[] {
  const { levels, setups, setupProblems = [], inputProblems = [], ties = [] } = validation;
  const { text } = document;
  const found = setups.flatMap(({ setup, grammarIndex }) => {
    if (document instanceof RuleDocument)
      return grammarIndex.documents.some((home) => home.document === document)
        ? withTies(file, document, checkGrammar(document, grammarIndex, levels), ties)
        : [];
    const list = [...(grammarIndex.parts.lists ?? [])].find(([name]) => isSameFile(name, file))?.[1];
    if (list)
      return list.bytes.equals(text.bytes)
        ? list.problems.filter(firstOfEachCause()).map((problem) => toDiagnostic(text, problem))
        : [];
    const places = settingPlaces(file, text.bytes, setup);
    return CHECKS.flatMap((check) => (places && check.inSettings?.(places, grammarIndex)) ?? []).map((problem) =>
      toDiagnostic(text, problem),
    );
  });
  return [...setupDiagnostics(text, setupProblems), ...diagnosticsOf(document, [...found, ...inputProblems], levels)];
}
