import type { CheckLevels } from '../base/codes';
import { firstOfEachCause, toDiagnostic, type Diagnostic, type Problem } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { Document } from '../documents/document';
import { ExamplesDocument } from '../documents/examples-document';
import type { GrammarIndex } from '../documents/grammar-index';
import type { RuleDocument } from '../documents/rule-document';
import { asConfigured } from './levels';
import { CHECKS } from './registry';

// Runs the checks on a document.

function problemsOf(document: Document): Problem[] {
  const all = [...document.problems(), ...CHECKS.flatMap((check) => check.inFile?.(document) ?? [])];
  for (const example of document instanceof ExamplesDocument ? document.examples : [])
    for (const check of CHECKS) all.push(...(check.inExample?.(document.text.bytes, example) ?? []));
  let unportable = 0;
  return all.filter(({ code }) => code !== 'not-portable' || unportable++ < limits.findingsPerCheck);
}

/** A document's own problems and `more`, in order of position. Past the limit, errors are kept before warnings. */
export function diagnosticsOf(document: Document, more: Diagnostic[] = [], levels: CheckLevels = {}): Diagnostic[] {
  // Positions are found fastest in order.
  const own = problemsOf(document)
    .sort((a, b) => a.start - b.start)
    .filter(firstOfEachCause())
    .map((problem) => toDiagnostic(document.text, problem));
  const all = [...own, ...more]
    .sort(({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character)
    .flatMap((diagnostic) => asConfigured(diagnostic, document.text, levels) ?? []);
  const most = limits.diagnosticsPerFile;
  if (all.length <= most) return all;

  const ranked = all.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  const shown = new Set(ranked.slice(0, most));
  const message = 'More problems from here on are not shown.';
  return [
    ...all.filter((diagnostic) => shown.has(diagnostic)),
    { code: 'too-many-problems', severity: 'info', message, range: ranked[most].range },
  ];
}

/** The checks of the whole grammar, for one of its files. What the user has silenced does not count for their limit. */
export function checkGrammar(
  document: RuleDocument,
  grammarIndex: GrammarIndex,
  levels: CheckLevels,
  checks = CHECKS.filter(({ needsAll }) => !needsAll || grammarIndex.isComplete),
): Diagnostic[] {
  const compiled = grammarIndex.compiledOf(document)?.problems ?? [];
  return compiled
    .map((problem) => toDiagnostic(document.text, problem))
    .concat(
      checks.flatMap(({ code, inSetup }) => {
        const found: Diagnostic[] = [];
        for (const finding of inSetup?.(document, grammarIndex) ?? []) {
          const diagnostic = toDiagnostic(document.text, { ...finding, code });
          if (asConfigured(diagnostic, document.text, levels) && found.push(diagnostic) === limits.findingsPerCheck) {
            diagnostic.message += ' Further places are not marked.';
            break;
          }
        }
        return found;
      }),
    );
}
