import { headLine, IGNORE_MARK } from '../analysis/checks/levels';
import { overfullGroups } from '../analysis/checks/rivals';
import type { Document } from '../analysis/document';
import type { Project } from '../analysis/project';
import { RuleDocument } from '../analysis/rule-document';
import { labelsOf, type RuleSyntax } from '../analysis/rule-syntax';
import { KnownSymbol } from '../model/symbols';
import { isError, type Diagnostic } from '../text/diagnostics';
import { formatNumber } from '../text/wording';
import { editsOf, inserting, removingLines, replacing, type Change, type Fix } from './edits';

/** Adds a feature to a rule's text. */
function addingFeature({ dialect }: RuleDocument, rule: RuleSyntax, feature: string): Change {
  const end = rule.features.at(-1)?.end ?? rule.featuresStart;
  return end >= 0 ? inserting(end, ` ${feature}`) : inserting(rule.end, ` ${dialect.separators[1]} ${feature}`);
}

/** Counts add up, and so do probabilities. Of other features, the kept rule gets those that it lacks. */
function merging(from: RuleDocument, dropped: RuleSyntax, into: RuleDocument, kept: RuleSyntax): Change[] {
  const valueIn = (document: RuleDocument, { start }: RuleSyntax, name: 'prob' | 'count'): number => {
    const value =
      document.ruleAt(start)?.draft.rule.feature(name === 'prob' ? KnownSymbol.Prob : KnownSymbol.Count) ?? 0;
    return name === 'prob' ? Math.exp(value) : value;
  };
  const lacking = dropped.features.filter(
    ({ name }) => name !== '' && !kept.features.some((feature) => feature.name === name),
  );
  const sums = kept.features.flatMap(({ name, value }) => {
    if ((name !== 'prob' && name !== 'count') || !dropped.features.some((feature) => feature.name === name)) return [];
    const sum = valueIn(from, dropped, name) + valueIn(into, kept, name);
    return [replacing(value, formatNumber(name === 'prob' ? Math.min(sum, 1) : sum, 12))];
  });
  return lacking.length > 0
    ? [...sums, addingFeature(into, kept, lacking.map((feature) => from.text.slice(feature)).join(' '))]
    : sums;
}

function duplicateFixes(
  document: RuleDocument,
  rule: RuleSyntax,
  { related }: Diagnostic,
  project: Project | undefined,
): Fix[] {
  const deletion = editsOf(document.text, [removingLines(document.text, rule)]);
  const home =
    related?.file === undefined ? document : project?.documents.find(({ file }) => file === related.file)?.document;
  const twin = related && home?.syntaxAt(home.text.offsetAt(related.range.start));
  const changes = home && twin ? editsOf(home.text, merging(document, rule, home, twin), related.file) : [];
  const merge = {
    title: `Merge into the rule on line ${(related?.range.start.line ?? 0) + 1}`,
    edits: [...changes, ...deletion],
  };
  return [...(changes.length > 0 ? [merge] : []), { title: 'Delete this duplicate', edits: deletion }];
}

function normalizing(document: RuleDocument, rule: RuleSyntax, project: Project): Fix[] {
  return overfullGroups(project)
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

function ruleFixes(document: RuleDocument, diagnostic: Diagnostic, project: Project | undefined): Fix[] {
  const { text } = document;
  const span = text.spanOf(diagnostic.range);
  const rule = document.syntaxAt(span.start);
  if (!rule) return [];
  if (diagnostic.code === 'duplicate-rule') return duplicateFixes(document, rule, diagnostic, project);
  if (diagnostic.code === 'probability-sum' && project) return normalizing(document, rule, project);
  if (diagnostic.code !== 'label-typo') return [];
  const changes = labelsOf(rule)
    .filter((part) => part.text === text.slice(span))
    .map(({ symbol }) => replacing(symbol, diagnostic.suggestion ?? ''));
  return [{ title: `Change to ${diagnostic.suggestion}`, edits: editsOf(text, changes) }];
}

/** Fixes for what is not an error of syntax. `comment` starts a comment line in the document. */
export function grammarFixes(
  document: Document,
  diagnostic: Diagnostic,
  project: Project | undefined,
  comment: string,
): Fix[] {
  const { code, range, suggestion } = diagnostic;
  if (isError(diagnostic) || code === 'too-many-problems') return [];
  const start = { line: headLine(document.text, range.start.line), character: 0 };
  const silence = {
    title: `Ignore ${code} here`,
    edits: [{ range: { start, end: start }, newText: `${comment} ${IGNORE_MARK} ${code}\n` }],
  };
  const own = document instanceof RuleDocument ? ruleFixes(document, diagnostic, project) : [];
  if (own.length > 0 || suggestion === undefined) return [...own, silence];
  const title =
    suggestion === ''
      ? 'Delete the invisible character'
      : `Change to ${suggestion === ' ' ? 'a plain space' : suggestion}`;
  return [{ title, edits: [{ range, newText: suggestion }] }, silence];
}
