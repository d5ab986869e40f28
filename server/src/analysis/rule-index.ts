import { unaryStepOf, type LabelTotals, type UnaryStep } from '../model/layer';
import type { Rule } from '../model/rule';
import { KnownSymbol } from '../model/symbols';
import type { RecordObserver } from '../text/records';
import type { Problem } from '../text/diagnostics';

/** What the checks across rules need to know of a usable rule. */
export interface RuleSummary {
  fingerprint: number;
  root: number;
  count: number;
  unary: UnaryStep | undefined;
}

export interface RuleRecord {
  rule: RuleSummary | undefined;
  /** Offsets are from the record's start. */
  problems: readonly Problem[];
}

/** 53 bits of hash over both sides. Spacing, quotes, variable numbers and features do not enter it. */
function fingerprintOf(rule: Rule): number {
  let low = rule.root;
  let high = rule.source.length;
  for (const side of [rule.source, rule.target]) {
    for (let i = 0; i < side.length; i++) {
      low = Math.imul(low ^ (low >>> 15), 0x2c1b3c6d) + side.data[i] + 1;
      high = Math.imul(high ^ (high >>> 13) ^ low, 0x297a2d39);
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

export function summarize(rule: Rule): RuleSummary {
  return {
    fingerprint: fingerprintOf(rule),
    root: rule.root,
    count: rule.feature(KnownSymbol.Count) ?? 0,
    unary: unaryStepOf(rule),
  };
}

/** Facts about all the rules of one document, updated as records come and go. */
export class RuleIndex implements RecordObserver<RuleRecord> {
  readonly unarySteps = new Set<UnaryStep>();
  /** Fingerprints that more than one rule has. */
  readonly repeated = new Set<number>();
  recordsWithProblems = 0;
  private readonly uses = new Map<number, number>();
  private readonly labels = new Map<number, LabelTotals>();

  totalsOf(label: number): LabelTotals {
    return this.labels.get(label) ?? { rules: 0, count: 0 };
  }

  added(record: RuleRecord): void {
    this.tally(record, 1);
    if (record.rule?.unary) this.unarySteps.add(record.rule.unary);
  }

  removed(record: RuleRecord): void {
    this.tally(record, -1);
    if (record.rule?.unary) this.unarySteps.delete(record.rule.unary);
  }

  private tally({ rule, problems }: RuleRecord, change: number): void {
    if (problems.length > 0) this.recordsWithProblems += change;
    if (!rule) return;
    const { rules, count } = this.totalsOf(rule.root);
    if (rules + change === 0) this.labels.delete(rule.root);
    else this.labels.set(rule.root, { rules: rules + change, count: count + change * rule.count });

    const uses = (this.uses.get(rule.fingerprint) ?? 0) + change;
    if (uses === 0) this.uses.delete(rule.fingerprint);
    else this.uses.set(rule.fingerprint, uses);
    if (uses > 1) this.repeated.add(rule.fingerprint);
    else if (change < 0) this.repeated.delete(rule.fingerprint);
  }
}
