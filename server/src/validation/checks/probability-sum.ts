import { formatNumber } from '../../base/wording';
import { editsOf, replacing, type Fix } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import type { RuleDocument } from '../../documents/rule-document';
import type { Check, Finding } from '../check';
import type { RuleSite } from '../fix-site';
import { groupsOf, type PlacedRule } from '../rule-groups';

/** Probabilities are written with few digits, so a sum may be off by this much. */
const ROUNDING = 0.005;

function sumOf(entries: PlacedRule[]): number {
  return entries.reduce((sum, { rule }) => sum + rule.probability, 0);
}

/**
 * The rules whose probabilities sum past 1: those of one root label. Where some source sides there each sum to 1 by themselves,
 * the author conditions on the source side, and only those that are over count.
 */
function overfullGroups(grammarIndex: GrammarIndex): { entries: PlacedRule[]; sum: number; scope: string }[] {
  return groupsOf(grammarIndex, ({ root, probability }) => (probability > 0 ? root : undefined)).flatMap((all) => {
    if (sumOf(all) <= 1 + ROUNDING) return [];
    const bySource = new Map<number, PlacedRule[]>();
    for (const entry of all)
      if (!bySource.get(entry.rule.sourcePrint)?.push(entry)) bySource.set(entry.rule.sourcePrint, [entry]);
    const sources = [...bySource.values()];
    const isConditional =
      sources.length > 1 && 2 * sources.filter((group) => sumOf(group) >= 1 - ROUNDING).length > sources.length;
    const scope = isConditional ? 'this source side' : grammarIndex.nameOf(all[0].rule.root);
    return (isConditional ? sources : [all])
      .map((entries) => ({ entries, sum: sumOf(entries), scope }))
      .filter(({ sum }) => sum > 1 + ROUNDING);
  });
}

function* probabilitySums(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  for (const { entries, sum, scope } of overfullGroups(grammarIndex)) {
    const last = entries.findLast(({ home }) => home.document === document);
    const feature = last && document.syntaxAt(last.record.start)?.features.find(({ name }) => name === 'prob');
    const message = `The probabilities of the ${entries.length} rules for ${scope} sum to ${formatNumber(sum, 4)}. Lower them, or write counts instead.`;
    if (feature) yield { start: feature.start, end: feature.end, message };
  }
}

function normalizing({ document, rule, grammarIndex }: RuleSite): Fix[] {
  return (grammarIndex ? overfullGroups(grammarIndex) : [])
    .filter(({ entries }) =>
      entries.some(
        ({ home, record }) => home.document === document && record.start <= rule.start && rule.start < record.end,
      ),
    )
    .map(({ entries, sum }) => ({
      title: `Normalize the ${entries.length} probabilities`,
      edits: entries.flatMap(({ home, record, rule: { probability } }) => {
        const features = home.document.syntaxAt(record.start)?.features.filter(({ name }) => name === 'prob') ?? [];
        const changes = features.slice(0, 1).map(({ value }) => replacing(value, formatNumber(probability / sum, 4)));
        return editsOf(home.document.text, changes, home.file);
      }),
    }));
}

export const probabilitySum: Check = { code: 'probability-sum', inSetup: probabilitySums, ruleFixes: normalizing };
