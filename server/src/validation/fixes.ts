import { lineStart, trimEnd, type Span } from '../base/bytes';
import { isError, type Diagnostic } from '../base/diagnostics';
import { formatNumber, plural, quote } from '../base/wording';
import type { Document } from '../documents/document';
import { editsOf, inserting, removing, removingLines, replacing, type Change, type Fix } from '../documents/edits';
import { ExamplesDocument } from '../documents/examples-document';
import type { GrammarIndex } from '../documents/grammar-index';
import { RuleDocument } from '../documents/rule-document';
import { isBare, labelsOf, variablesOf, type Part, type RuleSyntax } from '../documents/rule-syntax';
import { TreebankDocument } from '../documents/treebank-document';
import { Kind, Rule } from '../model/grammar/rule';
import { withSpacedNonterminals } from './checks/label-as-word';
import { overfullGroups } from './checks/probability-sum';
import { matchesIn, type Proposal, type Site } from './fix-site';
import { headLine, IGNORE_MARK } from './levels';
import { movingCommentUp, partingNonterminals } from './syntax-errors/spacing';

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

function duplicateFixes(
  document: RuleDocument,
  rule: RuleSyntax,
  { related }: Diagnostic,
  grammarIndex: GrammarIndex | undefined,
): Fix[] {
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

function normalizing(document: RuleDocument, rule: RuleSyntax, grammarIndex: GrammarIndex): Fix[] {
  return overfullGroups(grammarIndex)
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

/** All of a rule's at once, since one side alone would be an error. */
function lowering({ text }: RuleDocument, { source, target }: RuleSyntax): Proposal {
  const nameOf = (part: Part): string => text.slice(part).split(':')[0];
  const bound = source.filter((part) => /^[xX]\d+:./.test(text.slice(part)) && part.kind !== Kind.Open);
  const names = new Set(bound.map((part) => nameOf(part).toUpperCase()));
  const capitals = [...bound, ...target].filter((part) => names.has(nameOf(part)));
  return [
    'Write the variables with a small x',
    ...capitals.map(({ start }) => replacing({ start, end: start + 1 }, 'x')),
  ];
}

/** One rule for each alternative of the side that has the bar. */
function splitting({ text }: RuleDocument, rule: RuleSyntax, bar: Span): Proposal[] {
  const side = bar.start < rule.targetStart ? rule.source : rule.target;
  const at = side.findIndex(({ start }) => start === bar.start);
  if (at < 0 || !side[at].text.includes('|') || variablesOf(side).length > 0) return [];
  let [first, last] = [at, at];
  while (side[at].text === '|' && side[first - 1]?.kind === Kind.Word) first--;
  while (side[at].text === '|' && side[last + 1]?.kind === Kind.Word) last++;
  const place = { start: side[first].start, end: side[last].end };
  const [before, after] = [
    text.slice({ start: rule.start, end: place.start }),
    text.slice({ start: place.end, end: rule.end }),
  ];
  const rules = text
    .slice(place)
    .split(/\s*\|\s*/)
    .map((words) => before + words + after);
  return [[`Write ${plural(rules.length, 'rule')}`, replacing(rule, rules.join('\n'))]];
}

/** On both sides at once, since one alone would be an error. */
function spacing(site: Site): Proposal {
  const glued = matchesIn(site, /\S*\[[^\s[\]]+,\d+\]\S*/g);
  return [
    'Put spaces around the nonterminals',
    ...glued.map((span) => replacing(span, withSpacedNonterminals(span.found))),
  ];
}

function bracketing({ source, target }: RuleSyntax, word: string): Proposal {
  const number = variablesOf(source).reduce((most, variable) => Math.max(most, variable.number), 0) + 1;
  const name = `[${/[A-Z]+/.exec(word)?.[0]},${number}]`;
  const places = [source, target].flatMap((side) => side.find((part) => isBare(part) && part.text === word) ?? []);
  return [`Write ${name} on both sides`, ...places.map((part) => replacing(part, name))];
}

/** For a comment within a tree, or after a line of an example. */
function inputFixes({ text }: Document, { code, range }: Diagnostic, inputs: Iterable<Span>): Fix[] {
  const span = text.spanOf(range);
  const [input] = code === 'trailing-comment' ? inputs : [];
  if (!input) return [];
  const comment = text.slice(span).replace(/^(#|\/\/|--|;+)/, '%');
  const changes = [
    inserting(lineStart(text.bytes, input.start), `${comment}\n`),
    replacing({ start: trimEnd(text.bytes, input.start, span.start), end: span.end }, ''),
  ];
  return [{ title: 'Move the comment above', edits: editsOf(text, changes) }];
}

function ownFixes(document: Document, diagnostic: Diagnostic, grammarIndex: GrammarIndex | undefined): Fix[] {
  if (document instanceof RuleDocument) return ruleFixes(document, diagnostic, grammarIndex);
  const span = document.text.spanOf(diagnostic.range);
  if (document instanceof ExamplesDocument) return inputFixes(document, diagnostic, document.touching(span));
  return document instanceof TreebankDocument ? inputFixes(document, diagnostic, document.treesNear(span)) : [];
}

function ruleFixes(document: RuleDocument, diagnostic: Diagnostic, grammarIndex: GrammarIndex | undefined): Fix[] {
  const { text } = document;
  const span = text.spanOf(diagnostic.range);
  const rule = document.syntaxAt(span.start);
  if (!rule) return [];
  if (diagnostic.code === 'duplicate-rule') return duplicateFixes(document, rule, diagnostic, grammarIndex);
  if (diagnostic.code === 'probability-sum' && grammarIndex) return normalizing(document, rule, grammarIndex);
  const site = { document, record: rule, span, written: text.slice(span) };
  const fixOf = ([title, ...changes]: Proposal): Fix => ({ title, edits: editsOf(text, changes) });
  if (diagnostic.code === 'undefined-label' && site.written.includes('][')) return partingNonterminals(site).map(fixOf);
  if (diagnostic.code === 'trailing-comment') return movingCommentUp(site).map(fixOf);
  if (diagnostic.code === 'stray-mark') return splitting(document, rule, span).map(fixOf);
  if (diagnostic.code === 'nonterminal-in-word') return [fixOf(spacing(site))];
  if (diagnostic.code === 'label-as-word' && !document.dialect.hasTrees) return [fixOf(bracketing(rule, site.written))];
  if (diagnostic.code === 'capital-variable') return [fixOf(lowering(document, rule))];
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
  grammarIndex: GrammarIndex | undefined,
  comment: string,
): Fix[] {
  const { code, range, suggestion } = diagnostic;
  if (isError(diagnostic) || code === 'too-many-problems') return [];
  const start = { line: headLine(document.text, range.start.line), character: 0 };
  const silence = {
    title: `Ignore ${code} here`,
    edits: [{ range: { start, end: start }, newText: `${comment} ${IGNORE_MARK} ${code}\n` }],
  };
  const own = ownFixes(document, diagnostic, grammarIndex);
  if (own.length > 0 || suggestion === undefined) return [...own, silence];
  const span = document.text.spanOf(range);
  if (suggestion === '' && code !== 'look-alike' && code !== 'not-portable')
    return [
      {
        title: `Delete ${quote(document.text.slice(span))}`,
        edits: editsOf(document.text, [removing(document.text, span)]),
      },
      silence,
    ];
  const shown = suggestion === ' ' ? 'a plain space' : suggestion.replace('\n', ' ⏎ ');
  const title =
    suggestion !== '' ? `Change to ${shown}` : code === 'look-alike' ? 'Delete the invisible character' : 'Delete it';
  return [{ title, edits: [{ range, newText: suggestion }] }, silence];
}
