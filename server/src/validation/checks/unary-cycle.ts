import type { Problem } from '../../base/diagnostics';
import type { Document } from '../../documents/document';
import { firstShown } from '../../documents/problem-index';
import type { PlacedRecord } from '../../documents/record-list';
import { RuleDocument } from '../../documents/rule-document';
import type { RuleRecord } from '../../documents/rule-index';
import { cycleThrough, unaryComponents, unaryCycleMessage } from '../../model/grammar/unary-graph';
import type { Check } from '../check';

function unaryCycles(document: Document): Problem[] {
  if (!(document instanceof RuleDocument)) return [];
  const records = [...document.index.unary];
  const components = unaryComponents(records.flatMap(({ rule }) => rule?.unary ?? []));
  const cycleOf = ({ rule }: RuleRecord): number[] | undefined => rule?.unary && cycleThrough(rule.unary, components);
  return document.records
    .locate(firstShown(records.filter(cycleOf)))
    .map((record: PlacedRecord<RuleRecord>): Problem => {
      const labels = cycleOf(record.value)?.map((label) => document.symbols.text(label)) ?? [];
      return { code: 'unary-cycle', ...document.spanOf(record), message: unaryCycleMessage(labels) };
    });
}

export const unaryCycle: Check = { code: 'unary-cycle', inFile: unaryCycles };
