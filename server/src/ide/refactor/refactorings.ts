import type { Span } from '../../base/bytes';
import { formatNumber, shorten } from '../../base/wording';
import { editsOf, replacing, type Fix } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { keyOf, Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { isPlainRule, touches, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind, Rule } from '../../model/grammar/rule';
import { Scorer } from '../../model/grammar/scorer';
import { KnownSymbol } from '../../model/grammar/symbols';
import { Weights } from '../../model/grammar/weights';
import { VariableFixes } from '../../validation/syntax-errors/variables';
import { extraction } from './extraction';
import { featureText, loosen, written, type Item } from './loose-rule';

const MOST_INLINED = 5;

/** The features of both rules added up, so that the new rule scores what the two did. Its count stays in its label's sum. */
function joinedFeatures(grammarIndex: GrammarIndex, rules: [RuleDocument, RuleSyntax][]): string {
  const [[document, host], [, guest]] = rules;
  if (guest.features.length === 0) return featureText(document, host);
  const scorer = new Scorer(document.symbols, new Weights(), (label) => grammarIndex.countOf(label));
  const sums = new Map<number, number>();
  for (const [home, { start }] of rules)
    scorer.forEachFeature(home.ruleAt(start)?.parsed.rule ?? new Rule(), (name, value) =>
      sums.set(name, (sums.get(name) ?? 0) + value),
    );
  const count = host.features.filter(({ name }) => name === 'count').map((feature) => document.text.slice(feature));
  const spell = ([name, sum]: [number, number]): string =>
    `${grammarIndex.nameOf(name)}=${formatNumber(name === KnownSymbol.Prob ? Math.exp(sum) : sum, 10)}`;
  return [...[...sums].map(spell), ...count].join(' ');
}

function inlinings(document: RuleDocument, rule: RuleSyntax, offset: number, grammarIndex: GrammarIndex): Fix[] {
  const at = rule.source.findIndex((part) => part.kind === Kind.Variable && touches(part, offset));
  const host = loosen(document, rule);
  const variable = host.source[at] as Item | undefined;
  if (typeof variable !== 'object') return [];
  const guests = grammarIndex.documents
    .filter((home) => home.document.dialect.hasTrees === document.dialect.hasTrees && !home.document.dialect.hasStates)
    .flatMap(({ document: home }) =>
      home
        .rulesWith(keyOf(Role.Root, variable.label), MOST_INLINED)
        .filter(isPlainRule)
        .map((guest): [RuleDocument, RuleSyntax] => [home, guest]),
    );
  return guests.slice(0, MOST_INLINED).map(([home, guest]) => {
    const part = loosen(home, guest);
    const source = host.source.toSpliced(at, 1, ...part.source);
    const target = host.target.flatMap((item) => (item === variable ? part.target : item));
    const composed = written(
      document,
      { root: host.root, source, target },
      joinedFeatures(grammarIndex, [
        [document, rule],
        [home, guest],
      ]),
    );
    return {
      title: `Inline ${shorten(written(home, part, ''), 80)}`,
      edits: editsOf(document.text, [replacing(rule, composed)]),
    };
  });
}

export function refactorings(
  document: RuleDocument,
  span: Span,
  grammarIndex: GrammarIndex,
): Record<'extract' | 'inline' | 'rewrite', Fix[]> {
  const rule = document.syntaxAt(span.start);
  if (!rule?.isUsable || !document.dialect.hasPlainVariables || !isPlainRule(rule) || span.end > rule.end)
    return { extract: [], inline: [], rewrite: [] };
  const renumbering = editsOf(document.text, new VariableFixes(document, rule).renumbering());
  return {
    extract: extraction(document, rule, span, grammarIndex),
    inline: inlinings(document, rule, span.start, grammarIndex),
    rewrite: renumbering.length > 0 ? [{ title: 'Renumber the variables in order', edits: renumbering }] : [],
  };
}
