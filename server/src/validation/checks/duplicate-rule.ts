import type { Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { formatNumber } from '../../base/wording';
import type { Document } from '../../documents/document';
import { editsOf, removingLines, replacing, type Change, type Fix } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { firstShown } from '../../documents/problem-index';
import { RuleDocument } from '../../documents/rule-document';
import type { RuleRecord } from '../../documents/rule-index';
import type { RuleSyntax } from '../../documents/rule-syntax';
import { Rule } from '../../model/grammar/rule';
import { pointTo, type Check, type Finding } from '../check';
import type { RuleSite } from '../fix-site';

function duplicatesInFile(document: Document): Problem[] {
  if (!(document instanceof RuleDocument)) return [];
  const { index, records } = document;
  const firsts = new Map<RuleRecord, RuleRecord>();
  for (const fingerprint of index.repeated) {
    const alike = index.withFingerprint(fingerprint);
    const first = alike.reduce((earliest, record) => (record.order < earliest.order ? record : earliest));
    for (const record of alike) if (record !== first) firsts.set(record, first);
  }
  return records.locate(firstShown(firsts.keys())).map((record): Problem => {
    const first = document.spanOf(records.locate([firsts.get(record.value) ?? record.value])[0]);
    const line = document.text.positionAt(first.start).line + 1;
    const message = `Line ${line} has the same rule, and only the better score counts. Delete one, or merge their features.`;
    return {
      code: 'duplicate-rule',
      ...document.spanOf(record),
      message,
      related: { ...first, message: 'The same rule' },
    };
  });
}

function* duplicatesAcrossFiles(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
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

function featuresOf(document: RuleDocument, { start }: RuleSyntax): Map<string, number> {
  const { featureNames, featureValues } = document.ruleAt(start)?.parsed.rule ?? new Rule();
  return new Map(Array.from(featureNames.view(), (name, at) => [document.symbols.text(name), featureValues[at]]));
}

/** Counts add up, and so do probabilities. Nothing, if the rules differ in any other way or the sum is no probability. */
function merging(from: RuleDocument, dropped: RuleSyntax, into: RuleDocument, kept: RuleSyntax): Change[] {
  const [given, own] = [featuresOf(from, dropped), featuresOf(into, kept)];
  const placeOf = (wanted: string): Span | undefined => kept.features.find(({ name }) => name === wanted)?.value;
  if (given.size !== own.size || dropped.features.some(({ name }) => !placeOf(name))) return [];
  const changes: Change[] = [];
  for (const [name, value] of own) {
    const [other, place] = [given.get(name), placeOf(name)];
    if (name !== 'prob' && name !== 'count') {
      if (other === value) continue;
      return [];
    }
    if (other === undefined || !place) return [];
    const sum = formatNumber(name === 'prob' ? Math.exp(value) + Math.exp(other) : value + other, 12);
    if (name === 'prob' && !(Number(sum) > 0 && Number(sum) <= 1)) return [];
    changes.push(replacing(place, sum));
  }
  return changes;
}

function duplicateFixes({ document, rule, diagnostic: { related }, grammarIndex }: RuleSite): Fix[] {
  const deletion = editsOf(document.text, [removingLines(document.text, rule)]);
  const home =
    related?.file === undefined
      ? document
      : grammarIndex?.documents.find(({ file }) => file === related.file)?.document;
  const twin = related && home?.syntaxAt(home.text.offsetAt(related.range.start));
  const changes = home && twin ? editsOf(home.text, merging(document, rule, home, twin), related.file) : [];
  const merge = {
    title: `Merge into the rule on line ${(related?.range.start.line ?? 0) + 1}`,
    edits: [...changes, ...deletion],
  };
  return [...(changes.length > 0 ? [merge] : []), { title: 'Delete this duplicate', edits: deletion }];
}

export const duplicateRule: Check = {
  code: 'duplicate-rule',
  inFile: duplicatesInFile,
  inSetup: duplicatesAcrossFiles,
  ruleFixes: duplicateFixes,
};
