import { Byte, type Span } from '../base/bytes';
import { Kind } from '../model/grammar/rule';
import { literalOf } from '../model/grammar/template';
import { isChoice, itemsOf, type AuthoredRule, type Item } from '../syntax/authoring/authored-rule';
import type { TokenList } from '../syntax/brackets/token-list';
import { readSentence } from '../syntax/inputs/inputs';
import type { ParsedRule } from '../syntax/rules/parsed-rule';

/** A token as it is written: with its quotes, its variable name or its opening bracket. */
export interface Part extends Span {
  kind: Kind;
  /** The word or label within. It is empty for a target variable that leaves its label out. */
  symbol: Span;
  text: string;
  number: number;
}

export interface FeatureSyntax extends Span {
  /** Empty for a bare value. */
  name: string;
  value: Span;
}

/** Where the parts of one rule stand. Unlike a parsed rule, it stays true while other rules are read. */
export interface RuleSyntax extends Span {
  isUsable: boolean;
  /** The label at the root, as a node's opening. In a tree rule it is the source side's first part. */
  root: Part;
  source: Part[];
  target: Part[];
  /** Just after the separator, or -1. */
  targetStart: number;
  featuresStart: number;
  features: FeatureSyntax[];
  /** Set in version 2. */
  authored?: ParsedRule['authored'];
}

function featuresIn(bytes: Buffer, span: Span): FeatureSyntax[] {
  const words = readSentence(bytes, span).words ?? [];
  const end = words.findIndex(({ label }) => label === '|||');
  return words.slice(0, end < 0 ? undefined : end).map(({ label, start, end: after }) => {
    const name = label.slice(0, Math.max(0, label.indexOf('=')));
    return {
      start,
      end: after,
      name,
      value: { start: name ? bytes.indexOf(Byte.Equals, start) + 1 : start, end: after },
    };
  });
}

export function syntaxOf(
  { scanner, source, target, span, rootSpan, targetStart, featuresStart, authored }: ParsedRule,
  isUsable: boolean,
): RuleSyntax {
  const partsOf = (side: TokenList): Part[] =>
    Array.from({ length: side.length }, (_, i) => {
      const symbol = side.symbolSpan(i);
      return {
        start: side.start(i),
        end: side.end(i),
        kind: side.kind(i),
        symbol,
        text: scanner.text(symbol),
        number: side.number(i),
      };
    });
  const parts = partsOf(source);
  // A phrase, or a transducer's start state, has no root in its text.
  const place = rootSpan.end > 0 ? { ...rootSpan } : { start: span.start, end: span.start };
  const root =
    parts.at(0)?.kind === Kind.Open && parts[0].symbol.start === rootSpan.start
      ? parts[0]
      : { ...place, kind: Kind.Open, symbol: place, text: scanner.text(place), number: 0 };
  const features = featuresStart < 0 ? [] : featuresIn(scanner.bytes, { start: featuresStart, end: span.end });
  return {
    start: span.start,
    end: span.end,
    isUsable,
    root,
    source: parts,
    target: partsOf(target),
    targetStart,
    featuresStart,
    features,
    ...(authored && { authored }),
  };
}

export function variablesOf(side: Part[]): Part[] {
  return side.filter(({ kind }) => kind === Kind.Variable);
}

/** Every part that has a label, in the order of the text. */
export function labelsOf({ root, source, target, authored }: RuleSyntax): Part[] {
  if (authored) return authoredLabels(authored.rule, authored.origin);
  const parts = source[0] === root ? [...source, ...target] : [root, ...source, ...target];
  return parts.filter(({ kind, text }) => (kind === Kind.Open || kind === Kind.Variable) && text !== '');
}

export function shifted({ start, end }: Span, origin: number): Span {
  return { start: origin + start, end: origin + end };
}

/** One for each label of a choice, and none for a label with a hole. */
function authoredLabels(rule: AuthoredRule, origin: number): Part[] {
  return itemsOf(rule).flatMap(({ kind, number, labels, ...item }) =>
    labels.flatMap((label) => {
      const text = literalOf(label.pieces);
      return text === undefined
        ? []
        : { ...shifted(labels.length > 1 ? label : item, origin), kind, number, symbol: shifted(label, origin), text };
    }),
  );
}

/** Whether a rule of version 2 has nothing that a plain one could not have. Edits that rebuild a rule need that. */
export function isPlainRule({ authored }: RuleSyntax): boolean {
  if (!authored) return true;
  const { rule } = authored;
  const variables = [rule.source, rule.target].map((side) =>
    side
      .filter(({ kind }) => kind === Kind.Variable)
      .map(({ number }) => number)
      .sort()
      .join(),
  );
  const isPlain = ({ tests, labels, word }: Item): boolean =>
    tests.length === 0 && labels.length < 2 && word !== 'join' && !isChoice(word);
  return (
    rule.wordPattern === undefined &&
    rule.holes.length === 0 &&
    !rule.text.includes('\\') &&
    variables[0] === variables[1] &&
    itemsOf(rule).every(isPlain)
  );
}

/** The index of the last part of the word, variable or subtree that starts at `index`. */
export function lastPartOf(parts: Part[], index: number): number {
  let depth = 0;
  for (; index < parts.length - 1; index++) {
    depth += Number(parts[index].kind === Kind.Open) - Number(parts[index].kind === Kind.Close);
    if (depth <= 0) break;
  }
  return index;
}

/** A cursor at the end of a span is still on it. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Whether a part is a word with no quotes around it. */
export function isBare(part: Part | undefined): part is Part {
  return part?.kind === Kind.Word && part.start === part.symbol.start;
}
