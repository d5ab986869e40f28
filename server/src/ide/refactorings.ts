import { Role, keyOf } from '../analysis/label-usage';
import type { Project } from '../analysis/project';
import type { RuleDocument } from '../analysis/rule-document';
import { lastPartOf, touches, type RuleSyntax } from '../analysis/rule-syntax';
import { Kind, kindOf, Rule, token, valueOf } from '../model/rule';
import { Scorer } from '../model/scorer';
import { KnownSymbol } from '../model/symbols';
import { Weights } from '../model/weights';
import type { Span } from '../text/bytes';
import { formatNumber, shorten } from '../text/wording';
import { editsOf, replacing, type Fix } from './edits';
import { VariableFixes } from './variable-fixes';

/** A rule whose variables are objects, the same on both sides, so that parts can move between rules with no renumbering. */
interface Loose {
  root: number;
  source: Item[];
  target: Item[];
}

type Item = number | { label: number };

const MOST_INLINED = 5;

function loosen(document: RuleDocument, { start }: Span): Loose {
  const { root, source, target } = document.ruleAt(start)?.draft.rule ?? new Rule();
  const items = Array.from(source.view(), (code): Item =>
    kindOf(code) === Kind.Variable ? { label: valueOf(code) } : code,
  );
  const variables = items.filter((item) => typeof item !== 'number');
  return {
    root,
    source: items,
    target: Array.from(target.view(), (code) => (kindOf(code) === Kind.Variable ? variables[valueOf(code)] : code)),
  };
}

function written({ dialect, symbols }: RuleDocument, { root, source, target }: Loose, features: string): string {
  const rule = Object.assign(new Rule(), { root });
  const variables = source.filter((item) => typeof item !== 'number');
  for (const item of source) rule.source.push(typeof item === 'number' ? item : token(Kind.Variable, item.label));
  for (const item of target)
    rule.target.push(typeof item === 'number' ? item : token(Kind.Variable, variables.indexOf(item)));
  variables.forEach((_, index) => rule.variableNumbers.push(index + dialect.spelling.firstNumber));
  return dialect.write(rule, symbols) + (features === '' ? '' : dialect.featureLead + features);
}

function featureText({ text }: RuleDocument, { features }: RuleSyntax): string {
  return features.length > 0 ? text.slice({ start: features[0].start, end: features[features.length - 1].end }) : '';
}

/** The first and last part of the fragment: a node below the root, or selected symbols of an SCFG rule. */
function fragmentAt({ dialect }: RuleDocument, { source }: RuleSyntax, span: Span): [number, number] | undefined {
  if (dialect.hasTrees) {
    const first = source.findLastIndex(
      (part, index) =>
        part.kind === Kind.Open && part.start <= span.start && span.end <= source[lastPartOf(source, index)].end,
    );
    return first > 0 ? [first, lastPartOf(source, first)] : undefined;
  }
  const [first, last] = [
    source.findIndex(({ end }) => end > span.start),
    source.findLastIndex(({ start }) => start < span.end),
  ];
  const isProper = span.end > span.start && first >= 0 && first <= last && last - first + 1 < source.length;
  return isProper ? [first, last] : undefined;
}

/** The stretch of the target side that goes with a fragment; nothing, if other variables stand between the fragment's. */
function targetStretch({ source, target }: Loose, inner: Item[]): [number, number] | undefined {
  const isWord = (item: Item): boolean => typeof item === 'number' && kindOf(item) === Kind.Word;
  const positions = [...target.keys()].filter((at) => typeof target[at] !== 'number' && inner.includes(target[at]));
  // The target's words can belong only to a fragment that has all the source's words.
  const words =
    inner.some(isWord) && inner.filter(isWord).length === source.filter(isWord).length
      ? [...target.keys()].filter((at) => isWord(target[at]))
      : [];
  for (const wanted of [[...positions, ...words], positions]) {
    const [from, to] =
      wanted.length > 0 ? [Math.min(...wanted), Math.max(...wanted) + 1] : [target.length, target.length];
    if (target.slice(from, to).every((item) => typeof item === 'number' || inner.includes(item))) return [from, to];
  }
  return undefined;
}

function freshLabel({ symbols }: RuleDocument, project: Project, root: string): number {
  for (let number = 1; ; number++) {
    const label = symbols.intern(`${root}_${number}`);
    if (project.count(Role.Root, label) + project.count(Role.Variable, label) === 0) return label;
  }
}

function extraction(document: RuleDocument, rule: RuleSyntax, span: Span, project: Project): Fix[] {
  const fragment = fragmentAt(document, rule, span);
  const whole = loosen(document, rule);
  const inner = fragment ? whole.source.slice(fragment[0], fragment[1] + 1) : [];
  const stretch = fragment && targetStretch(whole, inner);
  if (!fragment || !stretch) return [];
  const [head] = inner;
  const label =
    document.dialect.hasTrees && typeof head === 'number'
      ? valueOf(head)
      : freshLabel(document, project, rule.root.text);
  const variable = { label };
  const outer = {
    root: whole.root,
    source: whole.source.toSpliced(fragment[0], inner.length, variable),
    target: whole.target.toSpliced(stretch[0], stretch[1] - stretch[0], variable),
  };
  const part = written(document, { root: label, source: inner, target: whole.target.slice(...stretch) }, '');
  const change = replacing(rule, `${written(document, outer, featureText(document, rule))}\n${part}`);
  return [{ title: `Extract into the rule ${shorten(part, 80)}`, edits: editsOf(document.text, [change]) }];
}

/** The features of both rules added up, so that the new rule scores what the two did. Its count stays in its label's sum. */
function joinedFeatures(project: Project, rules: [RuleDocument, RuleSyntax][]): string {
  const [[document, host], [, guest]] = rules;
  if (guest.features.length === 0) return featureText(document, host);
  const scorer = new Scorer(document.symbols, new Weights(), (label) => project.countOf(label));
  const sums = new Map<number, number>();
  for (const [home, { start }] of rules)
    scorer.forEachFeature(home.ruleAt(start)?.draft.rule ?? new Rule(), (name, value) =>
      sums.set(name, (sums.get(name) ?? 0) + value),
    );
  const count = host.features.filter(({ name }) => name === 'count').map((feature) => document.text.slice(feature));
  const spell = ([name, sum]: [number, number]): string =>
    `${project.nameOf(name)}=${formatNumber(name === KnownSymbol.Prob ? Math.exp(sum) : sum, 10)}`;
  return [...[...sums].map(spell), ...count].join(' ');
}

function inlinings(document: RuleDocument, rule: RuleSyntax, offset: number, project: Project): Fix[] {
  const at = rule.source.findIndex((part) => part.kind === Kind.Variable && touches(part, offset));
  const host = loosen(document, rule);
  const variable = host.source[at] as Item | undefined;
  if (typeof variable !== 'object') return [];
  const guests = project.documents
    .filter((home) => home.document.dialect.hasTrees === document.dialect.hasTrees && !home.document.dialect.hasStates)
    .flatMap(({ document: home }) =>
      home
        .rulesWith(keyOf(Role.Root, variable.label), MOST_INLINED)
        .map((guest): [RuleDocument, RuleSyntax] => [home, guest]),
    );
  return guests.slice(0, MOST_INLINED).map(([home, guest]) => {
    const part = loosen(home, guest);
    const source = host.source.toSpliced(at, 1, ...part.source);
    const target = host.target.flatMap((item) => (item === variable ? part.target : item));
    const composed = written(
      document,
      { root: host.root, source, target },
      joinedFeatures(project, [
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
  project: Project,
): Record<'extract' | 'inline' | 'rewrite', Fix[]> {
  const rule = document.syntaxAt(span.start);
  if (!rule?.isUsable || !document.dialect.hasPlainVariables || span.end > rule.end)
    return { extract: [], inline: [], rewrite: [] };
  const renumbering = editsOf(document.text, new VariableFixes(document, rule).renumbering());
  return {
    extract: extraction(document, rule, span, project),
    inline: inlinings(document, rule, span.start, project),
    rewrite: renumbering.length > 0 ? [{ title: 'Renumber the variables in order', edits: renumbering }] : [],
  };
}
