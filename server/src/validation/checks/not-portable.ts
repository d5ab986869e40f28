import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { plural } from '../../base/wording';
import { keyOf, Role } from '../../documents/label-usage';
import { RuleDocument } from '../../documents/rule-document';
import type { RuleRecord } from '../../documents/rule-index';
import { KnownSymbol } from '../../model/grammar/symbols';
import { lateStartState, secondStartState } from '../../syntax/rules/start-state';
import type { Check } from '../check';

// What a home decoder asks of a file's lines together. Some of it needs a pass over all, which a large table is spared.

function isSmall({ index }: RuleDocument): boolean {
  return index.usage.rules <= limits.closelyComparedRules;
}

/** The home decoder keeps only the last group of rules with one source side. */
function partedGroups(document: RuleDocument): Problem[] {
  const { dialect, records } = document;
  if (!dialect.needsGroups || !dialect.hasTrees || !isSmall(document)) return [];
  const lastSeen = new Map<number | undefined, number>();
  const message = `Earlier rules have this source side, and ${dialect.title} would drop them for this one. Move them together.`;
  return records
    .filter(({ rule }) => rule !== undefined)
    .flatMap((record, index): Problem[] => {
      const previous = lastSeen.get(record.value.rule?.sourcePrint) ?? index - 1;
      lastSeen.set(record.value.rule?.sourcePrint, index);
      return previous < index - 1 ? [{ code: 'not-portable', ...document.spanOf(record), message }] : [];
    });
}

/** The rules that have a score which most lack, or lack one that most have. */
function unequalScores(document: RuleDocument): Problem[] {
  const { dialect, index, records, symbols } = document;
  const { rules } = index.usage;
  const keys: number[] = [];
  while (dialect.scoreName) {
    const key = keyOf(Role.Feature, symbols.intern(dialect.scoreName(keys.length)));
    if (!index.usage.uses.has(key)) break;
    keys.push(key);
  }
  const uses = keys.map((key) => index.usage.uses.get(key) ?? 0);
  if (uses.every((count) => count === rules)) return [];
  const usual = uses.filter((count) => 2 * count >= rules).length;
  const countOf = ({ rule }: RuleRecord): number =>
    rule ? keys.filter((key) => rule.keys.includes(key)).length : usual;
  return records
    .filter((record) => countOf(record) !== usual, limits.findingsPerCheck)
    .map((record) => ({
      code: 'not-portable',
      ...document.spanOf(record),
      message: `This line has ${plural(countOf(record.value), 'score')} where others have ${usual}, and ${dialect.title} aborts on that. Give all lines the same scores.`,
    }));
}

function startStates(document: RuleDocument): Problem[] {
  if (!document.dialect.hasStates) return [];
  const [start, ...others] = document.rulesWith(keyOf(Role.Root, KnownSymbol.Empty), limits.diagnosticsPerFile);
  const [record] = document.records.filter(({ rule }) => rule !== undefined, 1);
  const first = record && document.syntaxAt(record.start);
  const isLate = first && first.start !== start?.start;
  return [
    ...(isLate ? [lateStartState(first.root.symbol, first.root.text, start !== undefined)] : []),
    ...others.map((other) => secondStartState(other, document.text.lineOf(start.start))),
  ];
}

export const notPortable: Check = {
  code: 'not-portable',
  inFile: (document) =>
    document instanceof RuleDocument
      ? [partedGroups, unequalScores, startStates].flatMap((check) => check(document))
      : [],
};
