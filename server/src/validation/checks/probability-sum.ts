import { limits } from '../../base/limits';
import { formatNumber } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import type { PlacedRecord } from '../../documents/record-list';
import type { RuleDocument } from '../../documents/rule-document';
import type { RuleRecord, RuleSummary } from '../../documents/rule-index';
import { SCORE_TOLERANCE } from '../../explain/expectation';
import { Scorer } from '../../model/grammar/scorer';
import { LENGTH_BONUS } from '../../model/grammar/weights';
import { pointTo, type Finding } from '../check';

// Checks that compare a rule with others that are like it.

type Home = GrammarIndex['documents'][number];

export interface Entry {
  home: Home;
  record: PlacedRecord<RuleRecord>;
  rule: RuleSummary;
}

/** Probabilities are written with few digits, so a sum may be off by this much. */
const ROUNDING = 0.005;

/** The usable rules of a small setup, in order, by some trait. */
function groupsOf(grammarIndex: GrammarIndex, traitOf: (rule: RuleSummary) => number | undefined): Entry[][] {
  const groups = new Map<number, Entry[]>();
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

function sumOf(entries: Entry[]): number {
  return entries.reduce((sum, { rule }) => sum + rule.probability, 0);
}

export function* duplicatesAcrossFiles(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  for (const home of grammarIndex.documents) {
    if (home.document === document) continue;
    const [own, other] = [document.index, home.document.index];
    const [fewer, more] = [own.byFingerprint, other.byFingerprint].sort((a, b) => a.size - b.size);
    const shared = [...fewer.keys()].filter((fingerprint) => more.has(fingerprint));
    for (const record of document.records.locate(shared.flatMap((fingerprint) => own.withFingerprint(fingerprint)))) {
      const [twin] = home.document.records.locate(other.withFingerprint(record.value.rule?.fingerprint ?? 0));
      const { name, elsewhere } = pointTo(document, home, home.document.spanOf(twin), 'The same rule');
      yield {
        ...document.spanOf(record),
        message: `This rule is also on ${name}, and only the better score counts. Delete one.`,
        elsewhere,
      };
    }
  }
}

export function* rulesThatNeverWin(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  // Where a rule's words are scored too, its own score does not decide.
  if (grammarIndex.parts.hasLanguageModel || grammarIndex.parts.weights.given?.has(LENGTH_BONUS)) return;
  const contests = groupsOf(grammarIndex, ({ sourcePrint }) => sourcePrint).filter((group) => group.length > 1);
  // A grammar with so many alternatives has them on purpose.
  if (contests.length > limits.findingsPerCheck) return;
  const scorer = new Scorer(grammarIndex.parts.symbols, grammarIndex.parts.weights, (label) =>
    grammarIndex.countOf(label),
  );
  const scoreOf = ({ home, record }: Entry): number => {
    const found = home.document.ruleAt(record.start);
    return found ? scorer.score(found.parsed.rule) : -Infinity;
  };
  for (const group of contests) {
    const scores = group.map(scoreOf);
    const best = scores.reduce((most, score) => Math.max(most, score));
    const winner = group[scores.indexOf(best)];
    for (const [index, { home, record, rule }] of group.entries()) {
      if (home.document !== document || rule.fingerprint === winner.rule.fingerprint) continue;
      const { name, elsewhere } = pointTo(
        document,
        winner.home,
        winner.home.document.spanOf(winner.record),
        'The rule that wins',
      );
      const edge =
        best - scores[index] > SCORE_TOLERANCE
          ? `scores ${formatNumber(best - scores[index], 4)} more`
          : 'the same score, and comes first';
      yield {
        ...document.spanOf(record),
        message: `This rule is never in the best translation: ${name} has the same source side and ${edge}.`,
        elsewhere,
      };
    }
  }
}

/**
 * The rules whose probabilities sum past 1: those of one root label. Where some source sides there each sum to 1 by themselves,
 * the author conditions on the source side, and only those that are over count.
 */
export function overfullGroups(grammarIndex: GrammarIndex): { entries: Entry[]; sum: number; scope: string }[] {
  return groupsOf(grammarIndex, ({ root, probability }) => (probability > 0 ? root : undefined)).flatMap((all) => {
    if (sumOf(all) <= 1 + ROUNDING) return [];
    const bySource = new Map<number, Entry[]>();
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

export function* probabilitySums(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  for (const { entries, sum, scope } of overfullGroups(grammarIndex)) {
    const last = entries.findLast(({ home }) => home.document === document);
    const feature = last && document.syntaxAt(last.record.start)?.features.find(({ name }) => name === 'prob');
    const message = `The probabilities of the ${entries.length} rules for ${scope} sum to ${formatNumber(sum, 4)}. Lower them, or write counts instead.`;
    if (feature) yield { start: feature.start, end: feature.end, message };
  }
}
