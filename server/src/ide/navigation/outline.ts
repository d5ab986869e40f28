import { lineEnd, nextLine, skipBlanks, type Span } from '../../base/bytes';
import { limits } from '../../base/limits';
import { shorten } from '../../base/wording';
import type { Document } from '../../documents/document';
import { ExamplesDocument, holdsTrees } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import { touches, type RuleSyntax } from '../../documents/rule-syntax';
import { TreebankDocument } from '../../documents/treebank-document';
import { Kind } from '../../model/grammar/rule';
import { preorder, wordsOf } from '../../model/tree/tree';
import { nameOf } from '../../testing/run-examples';

// The outline, the folds and the selection ranges of a document.

export interface OutlineEntry extends Span {
  name: string;
  detail?: string;
  kind: 'label' | 'rule' | 'input';
  children?: OutlineEntry[];
}

const NAME_LENGTH = 80;
/** An outline or the folds are asked for after each edit, so of a huge file they cover the start. */
const BYTES_OUTLINED = 256 * 1024;
const HEAD = { start: 0, end: BYTES_OUTLINED };

function oneLine(text: string): string {
  return shorten(text.replace(/\s+/g, ' ').trim(), NAME_LENGTH);
}

function sideOf(parts: Span[]): Span[] {
  return parts.length > 0 ? [{ start: parts[0].start, end: parts[parts.length - 1].end }] : [];
}

export function ruleEntry({ text }: Document, { start, end, source, target }: RuleSyntax): OutlineEntry {
  const [name, detail] = [source, target].map((parts) =>
    oneLine(
      sideOf(parts)
        .map((side) => text.slice(side))
        .join(),
    ),
  );
  return { start, end, kind: 'rule', name: name || oneLine(text.slice({ start, end })) || '?', detail };
}

/** Rules are grouped where several in a row have one label. */
export function outlineOf(document: Document): OutlineEntry[] {
  if (document instanceof ExamplesDocument)
    return document.touching(HEAD).map((example) => ({
      start: example.start,
      end: example.end,
      kind: 'input',
      name: oneLine(nameOf(example, document.text)) || '?',
    }));
  if (document instanceof TreebankDocument) {
    return Array.from(document.trees(HEAD), (tree) => ({
      start: tree.start,
      end: tree.end,
      kind: 'input',
      name:
        oneLine(
          wordsOf(tree)
            .map(({ label }) => label)
            .join(' '),
        ) || '?',
    }));
  }
  const groups: OutlineEntry[] = [];
  for (const rule of document instanceof RuleDocument ? document.rules(HEAD) : []) {
    const name = rule.root.text.trim() || '?';
    if (groups.at(-1)?.name !== name)
      groups.push({ start: rule.start, end: rule.end, kind: 'label', name, children: [] });
    const group = Object.assign(groups[groups.length - 1], { end: rule.end });
    group.children?.push(ruleEntry(document, rule));
  }
  return groups;
}

function spansOfRule(rule: RuleSyntax): Span[] {
  const { root, source, target, features } = rule;
  const spans: Span[] = [rule, ...[source, target, features].flatMap(sideOf), ...target, ...features, root.symbol];
  const open: number[] = [];
  for (const part of source) {
    if (part.kind === Kind.Open) open.push(part.start);
    else spans.push(part.kind === Kind.Close ? { start: open.pop() ?? part.start, end: part.end } : part);
    if (part.text !== '') spans.push(part.symbol);
  }
  return spans;
}

/** Every rule, side, example, node and leaf of the records that touch a span. */
function spansIn(document: Document, span: Span): Span[] {
  if (document instanceof RuleDocument) return [...document.rules(span)].flatMap(spansOfRule);
  const examples =
    document instanceof ExamplesDocument
      ? document.touching(span).flatMap((example) => [example, example.input, ...example.claims])
      : [];
  return holdsTrees(document) ? [...examples, ...[...document.trees(span)].flatMap((tree) => preorder(tree))] : [];
}

/** Each within the next, innermost first. */
export function selectionSpans(document: Document, offset: number): Span[] {
  const around = spansIn(document, { start: offset, end: offset }).filter((span) => touches(span, offset));
  const chain: Span[] = [];
  // Where two parts touch at the cursor, the one that starts there is taken.
  for (const { start, end } of around.sort(
    (a, b) => Number(a.end === offset) - Number(b.end === offset) || a.end - a.start - (b.end - b.start),
  )) {
    const inner = chain.at(-1);
    if (!inner || (start <= inner.start && inner.end <= end && end - start > inner.end - inner.start))
      chain.push({ start, end });
  }
  return chain;
}

/** In a grammar, a comment and the lines after it, up to a blank line. */
function sectionsOf({ text: { bytes }, dialect }: RuleDocument): Span[] {
  const sections: Span[] = [];
  let current: Span | undefined;
  for (let at = 0; at < Math.min(bytes.length, BYTES_OUTLINED); at = nextLine(bytes, at)) {
    const [start, end] = [skipBlanks(bytes, at), lineEnd(bytes, at)];
    if (start === end) current = undefined;
    else if (current) current.end = end;
    else if (dialect.startsComment(bytes, start)) sections.push((current = { start, end }));
  }
  return sections;
}

/** The longest that starts on each line. Lines count from 0. */
export function foldsOf(document: Document): { startLine: number; endLine: number }[] {
  const { text } = document;
  const spans = [
    ...(document instanceof RuleDocument ? [...sectionsOf(document), ...(document.outline?.templates ?? [])] : []),
    ...spansIn(document, HEAD),
  ];
  const ends = new Map<number, number>();
  for (const { start, end } of spans) {
    const [first, last] = [text.lineOf(start), text.lineOf(end)];
    if (last > (ends.get(first) ?? first)) ends.set(first, last);
  }
  return [...ends]
    .sort(([a], [b]) => a - b)
    .slice(0, limits.listed)
    .map(([startLine, endLine]) => ({ startLine, endLine }));
}
