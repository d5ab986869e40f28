import type { Range } from '../../base/range';
import { plural } from '../../base/wording';
import { pennMeaning } from '../../model/tree/penn-labels';
import { code } from './markdown';

export interface Hover {
  markdown: string;
  range: Range;
  /** Set if it sums up a whole rule: the line that this starts on. */
  ruleLine?: number;
}

/** `where` qualifies a count that is not of the whole grammar. */
export function labelSummary(label: string, rules: number | undefined, where = ''): string {
  const count = rules === 0 ? 'no rules' : rules && plural(rules, 'rule');
  return [`**${code(label)}**`, pennMeaning(label), count && count + where].filter(Boolean).join(' · ');
}
