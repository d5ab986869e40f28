import type { Span } from '../../base/bytes';
import { shorten } from '../../base/wording';
import { editsOf, replacing, type Fix } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { summarize } from '../../documents/rule-index';
import { lastPartOf, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind, kindOf, valueOf } from '../../model/grammar/rule';
import { featureText, loosen, packed, written, type Item, type Loose } from './loose-rule';

/** From a position of the target side up to another. */
type Stretch = [from: number, to: number];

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

function isWord(item: Item): boolean {
  return typeof item === 'number' && kindOf(item) === Kind.Word;
}

/** The stretch that goes with a fragment, as far as the rule alone can tell. It must hold no other variable. */
function evidentStretch({ source, target }: Loose, inner: Item[]): Stretch | undefined {
  const hasWords = inner.some(isWord);
  // Nothing says which target word goes with which source word.
  if (hasWords && target.some(isWord) && inner.filter(isWord).length < source.filter(isWord).length) return undefined;
  const own = [...target.keys()].filter((at) => (isWord(target[at]) ? hasWords : inner.includes(target[at])));
  const [from, to] = own.length > 0 ? [own[0], own[own.length - 1] + 1] : [target.length, target.length];
  return target.slice(from, to).every((item) => isWord(item) || inner.includes(item)) ? [from, to] : undefined;
}

/** The rules that have the fragment as their source side, written with its variables. */
function rulesFor(document: RuleDocument, grammarIndex: GrammarIndex, roots: number[], inner: Item[]): Loose[] {
  const prints = new Set(
    roots.map((root) => summarize(packed({ root, source: inner, target: [] }), document.symbols).sourcePrint),
  );
  return [...new Set([document, ...grammarIndex.documents.map((home) => home.document)])].flatMap((home) =>
    home.records
      .filter(({ rule }) => rule !== undefined && prints.has(rule.sourcePrint))
      .map((record) => {
        const { root, source, target } = loosen(home, record);
        return {
          root,
          source: inner,
          target: target.map((item) => (isWord(item) ? item : inner[source.indexOf(item)])),
        };
      }),
  );
}

/** Of the rules whose target side occurs in the whole's, the one that accounts for most of it. */
function bestFit(rules: Loose[], whole: Loose): { part: Loose; stretch: Stretch } | undefined {
  for (const part of rules.toSorted((a, b) => b.target.length - a.target.length)) {
    const from =
      part.target.length === 0
        ? whole.target.length
        : whole.target.findIndex((_, start) => part.target.every((item, at) => whole.target[start + at] === item));
    if (from >= 0) return { part, stretch: [from, from + part.target.length] };
  }
  return undefined;
}

function freshLabel({ symbols }: RuleDocument, grammarIndex: GrammarIndex, root: string): number {
  for (let number = 1; ; number++) {
    const label = symbols.intern(`${root}_${number}`);
    if (grammarIndex.count(Role.Root, label) + grammarIndex.count(Role.Variable, label) === 0) return label;
  }
}

/** Replaces a fragment by a variable, and adds a rule for the fragment unless one fits already. */
export function extraction(document: RuleDocument, rule: RuleSyntax, span: Span, grammarIndex: GrammarIndex): Fix[] {
  const fragment = fragmentAt(document, rule, span);
  if (!fragment) return [];
  const whole = loosen(document, rule);
  const inner = whole.source.slice(fragment[0], fragment[1] + 1);
  const [head] = inner;
  const node = document.dialect.hasTrees && typeof head === 'number' ? valueOf(head) : undefined;
  const roots = node !== undefined ? [node] : inner.some(isWord) ? grammarIndex.symbolsIn(Role.Root) : [];
  const evident = evidentStretch(whole, inner);
  const fit = bestFit(rulesFor(document, grammarIndex, roots, inner), whole);
  // An empty target side fits anywhere, so it is no evidence against the rule's own.
  const known = fit?.part.target.length === 0 && evident && evident[0] < evident[1] ? undefined : fit;
  const stretch = known?.stretch ?? evident;
  if (!stretch) return [];

  const part = known?.part ?? {
    root: node ?? freshLabel(document, grammarIndex, rule.root.text),
    source: inner,
    target: whole.target.slice(...stretch),
  };
  const variable = { label: part.root };
  const outer = {
    root: whole.root,
    source: whole.source.toSpliced(fragment[0], inner.length, variable),
    target: whole.target.toSpliced(stretch[0], stretch[1] - stretch[0], variable),
  };
  const line = written(document, part, '');
  const change = replacing(rule, written(document, outer, featureText(document, rule)) + (known ? '' : `\n${line}`));
  const title = `Extract into the ${known ? 'existing ' : ''}rule ${shorten(line, 80)}`;
  return [{ title, edits: editsOf(document.text, [change]) }];
}
