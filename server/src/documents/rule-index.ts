import type { IntList } from '../base/int-list';
import { unaryStepOf, type UnaryStep } from '../model/grammar/layer';
import type { Rule } from '../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../model/grammar/symbols';
import { LabelUsage, traitsOf, type RuleTraits } from './label-usage';
import { ProblemIndex, type ProblemRecord } from './problem-index';
import type { RecordObserver } from './record-list';

export interface RuleSummary extends RuleTraits {
  /** Of the root and the source side; and of those and the target side. */
  sourcePrint: number;
  fingerprint: number;
  /** 0 if the rule has no `prob`. */
  probability: number;
  unary: UnaryStep | undefined;
  /** Whether it asks about the attributes of a variable. */
  testsAttributes?: boolean;
}

export interface RuleRecord extends ProblemRecord {
  rule: RuleSummary | undefined;
  /** What can be made out of a rule with an error. */
  sketch: RuleTraits | undefined;
}

/** 53 bits of hash. Spacing, quotes, variable numbers and features do not enter it. */
function fingerprintOf(rule: Rule, ...sides: IntList[]): number {
  let low = rule.root;
  let high = rule.source.length;
  for (const side of sides) {
    for (let i = 0; i < side.length; i++) {
      low = Math.imul(low ^ (low >>> 15), 0x2c1b3c6d) + side.data[i] + 1;
      high = Math.imul(high ^ (high >>> 13) ^ low, 0x297a2d39);
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

export function summarize(rule: Rule, symbols: SymbolTable): RuleSummary {
  const { root, isTree, count, keys } = traitsOf(rule, symbols);
  // A rule with target labels may win just where its labels are wanted.
  const sourcePrint = fingerprintOf(rule, rule.source, rule.calls, rule.targetTree);
  const fingerprint = fingerprintOf(rule, rule.source, rule.calls, rule.target, rule.targetTree);
  // A transducer's weights need not sum to anything.
  const probability = rule.hasStates ? 0 : Math.exp(rule.feature(KnownSymbol.Prob) ?? -Infinity);
  return { root, isTree, count, keys, sourcePrint, fingerprint, probability, unary: unaryStepOf(rule) };
}

/** A key in more rules than this is found by a scan from the top, which soon has enough. */
const RARE = 64;

function toggle<T>(set: Set<T>, item: T, isIn: boolean): void {
  if (isIn) set.add(item);
  else set.delete(item);
}

/** Facts about all the rules of one document, updated as records come and go. */
export class RuleIndex implements RecordObserver<RuleRecord> {
  readonly usage = new LabelUsage();
  /** Of the rules with errors. */
  readonly sketched = new LabelUsage();
  readonly problemIndex = new ProblemIndex<RuleRecord>();
  readonly unary = new Set<RuleRecord>();
  /** A list only where there are several. */
  readonly byFingerprint = new Map<number, RuleRecord | RuleRecord[]>();
  readonly repeated = new Set<number>();
  /** All the records of each key that has never been in many. */
  readonly rare = new Map<number, RuleRecord[]>();

  added(record: RuleRecord): void {
    this.problemIndex.added(record);
    this.tally(record, true);
  }

  removed(record: RuleRecord): void {
    this.problemIndex.removed(record);
    this.tally(record, false);
  }

  withFingerprint(fingerprint: number): RuleRecord[] {
    const found = this.byFingerprint.get(fingerprint) ?? [];
    return Array.isArray(found) ? found : [found];
  }

  private tally(record: RuleRecord, isAdded: boolean): void {
    const { rule, sketch } = record;
    if (sketch) this.sketched.tally(sketch, isAdded ? 1 : -1);
    if (!rule) return;
    if (rule.unary) toggle(this.unary, record, isAdded);

    for (const key of rule.keys) {
      const records = this.rare.get(key);
      if (!records) {
        if (isAdded && !this.usage.uses.has(key)) this.rare.set(key, [record]);
        continue;
      }
      if (isAdded) records.push(record);
      else records.splice(records.indexOf(record), 1);
      if (records.length === 0 || records.length > RARE) this.rare.delete(key);
    }
    this.usage.tally(rule, isAdded ? 1 : -1);

    const { fingerprint } = rule;
    const alike = this.withFingerprint(fingerprint);
    if (isAdded) alike.push(record);
    else alike.splice(alike.lastIndexOf(record), 1);
    if (alike.length === 0) this.byFingerprint.delete(fingerprint);
    else this.byFingerprint.set(fingerprint, alike.length === 1 ? alike[0] : alike);
    if (alike.length > 1 || !isAdded) toggle(this.repeated, fingerprint, alike.length > 1);
  }
}
