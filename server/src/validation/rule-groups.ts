import type { GrammarIndex } from '../documents/grammar-index';
import type { PlacedRecord } from '../documents/record-list';
import type { RuleRecord, RuleSummary } from '../documents/rule-index';

type Home = GrammarIndex['documents'][number];

export interface PlacedRule {
  home: Home;
  record: PlacedRecord<RuleRecord>;
  rule: RuleSummary;
}

/** The usable rules of a small setup, in order, by some trait. */
export function groupsOf(
  grammarIndex: GrammarIndex,
  traitOf: (rule: RuleSummary) => number | undefined,
): PlacedRule[][] {
  const groups = new Map<number, PlacedRule[]>();
  for (const home of grammarIndex.isSmall ? grammarIndex.documents : []) {
    for (const record of home.document.records.filter(({ rule }) => rule !== undefined)) {
      const { rule } = record.value;
      const trait = rule && traitOf(rule);
      if (rule && trait !== undefined && !groups.get(trait)?.push({ home, record, rule }))
        groups.set(trait, [{ home, record, rule }]);
    }
  }
  return [...groups.values()];
}
