import { Byte, lineEnd, lineStart, skipBlanks, type Span } from '../../base/bytes';
import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import { wordsOfText } from '../../base/wording';
import type { Document } from '../../documents/document';
import { applied, replacing, type Change } from '../../documents/edits';
import { ExamplesDocument, holdsTrees } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import type { Part, RuleSyntax } from '../../documents/rule-syntax';
import { TreebankDocument } from '../../documents/treebank-document';
import { Kind } from '../../model/grammar/rule';
import { isWord, preorder, type Tree } from '../../model/tree/tree';
import { listsValues, type Directive } from '../../syntax/authoring/directives';
import { ONE_LINE } from '../../syntax/brackets/scanner';
import { detectDialect, DIALECTS } from '../../syntax/dialects';
import type { Dialect } from '../../syntax/dialects/dialect';
import { tidyFields } from '../../syntax/rules/field-spacing';
import { TreeReader } from '../../syntax/trees/tree-reader';
import { startsXmlTree } from '../../syntax/trees/xml-tree';
import { layOutNodes, type Layout, type Notation, type Token } from './node-layout';
import { layOutFields } from './table-layout';

/** `keep` leaves a rule or tree of one line on one line, and indents the others. */
export const STYLES = ['keep', 'line', 'indented'] as const;
export type Style = (typeof STYLES)[number];

const treeReader = new TreeReader();

function layoutFor(style: Style, written: string): Layout {
  return style === 'keep' ? (written.includes('\n') ? 'indented' : 'line') : style;
}

/** A node's opening, without its bracket. */
function labelAsWritten(text: SourceText, span: Span): string {
  return text.slice(span).replace(/[\0- ]*\($/, '');
}

function formatRule(document: RuleDocument, rule: RuleSyntax, style: Style): string | undefined {
  const { text, dialect } = document;
  const { source, target, targetStart, featuresStart, end } = rule;
  const written = text.slice(rule);
  // A comment between the lines of a rule has no other place to go.
  if (
    written
      .split('\n')
      .slice(1)
      .some((line) => dialect.startsComment(Buffer.from(line.trimStart()), 0))
  )
    return undefined;
  // A transducer's quotes and comments may hold spaces.
  if (dialect.hasStates && /["%]/.test(written)) return undefined;
  // A control character separates tokens here, but is part of a word to a decoder.
  if (dialect.continuation === ONE_LINE && /[^\t -\uffff]/.test(written)) return undefined;
  if (dialect.spelling.padding !== '' && dialect.hasTrees) {
    const tokens = source.map((part) =>
      part.kind === Kind.Open ? `${labelAsWritten(text, part)} (` : text.slice(part),
    );
    return layOutFields(document, rule, tokens.join(' '), source[source.length - 1].end);
  }
  if (rule.authored?.rule.wordPattern !== undefined) return written;
  if (dialect.isVersion2 && !dialect.hasTrees) return tidyFields(written, undefined);
  if (dialect.separators[0] === '|||') return layOutFields(document, rule);
  if (dialect.continuation === ONE_LINE) return wordsOfText(written).join(' ');

  const tokenOf = (part: Part): Token => ({
    kind: part.kind,
    text: part.kind === Kind.Open ? labelAsWritten(text, part) : text.slice(part),
  });
  const tree = layOutNodes(
    source.map(tokenOf),
    'functional',
    layoutFor(style, text.slice({ start: rule.start, end: source[source.length - 1].end })),
  );
  const arrow = text.slice({ start: source[source.length - 1].end, end: targetStart }).includes('→') ? '→' : '->';
  const features = featuresStart < 0 ? '' : text.slice({ start: featuresStart, end });
  if (tree === undefined || features.includes('{{{')) return undefined;
  return [
    tree,
    arrow,
    ...target.map((part) => text.slice(part)),
    ...(featuresStart < 0 ? [] : ['###']),
    ...wordsOfText(features),
  ].join(' ');
}

/** A path or a pattern may hold spaces that matter. */
function formatDirective(text: SourceText, line: Directive): string {
  const written = text.slice(line);
  const isFree =
    line.name === 'for'
      ? listsValues(line)
      : line.name !== 'include' && !(line.name === 'rewrite' && written.includes('/'));
  return isFree ? wordsOfText(written).join(' ') : written.replace(/\s+/, ' ');
}

function formatTree(text: SourceText, tree: Tree, style: Style): string | undefined {
  if (startsXmlTree(text.bytes, tree.start)) return undefined;
  // Only its line break shows where a comment ends.
  const { problems } = treeReader.read(text.bytes.subarray(0, tree.end), tree.start);
  if (problems.some(({ code }) => code === 'trailing-comment')) return undefined;
  const notation: Notation = text.bytes[tree.start] === Byte.Open ? 'penn' : 'functional';
  const tokens: Token[] = [];
  const pending: (Tree | undefined)[] = [tree];
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node || isWord(node))
      tokens.push(node ? { kind: Kind.Word, text: text.slice(node) } : { kind: Kind.Close, text: ')' });
    else {
      const isQuoted =
        notation === 'functional' &&
        text.slice({ start: node.start, end: node.children[0].start }).startsWith(`"${node.label}"`);
      tokens.push({ kind: Kind.Open, text: isQuoted ? `"${node.label}"` : node.label });
      pending.push(undefined);
      for (let i = node.children.length - 1; i >= 0; i--) pending.push(node.children[i]);
    }
  }
  return layOutNodes(tokens, notation, layoutFor(style, text.slice(tree)));
}

/** A record takes with it the blanks that lead from the start of its line, and those up to its end. */
function withMargins({ bytes }: SourceText, { start, end }: Span): Span {
  const [first, last] = [lineStart(bytes, start), lineEnd(bytes, end)];
  return {
    start: skipBlanks(bytes, first) === start ? first : start,
    end: skipBlanks(bytes, end) === last ? last : end,
  };
}

function proposedChanges(document: Document, style: Style, span: Span): Change[] {
  const { text } = document;
  const changes: Change[] = [];
  const propose = (record: Span, formatted: string | undefined): void => {
    const whole = withMargins(text, record);
    if (formatted !== undefined && formatted !== text.slice(whole)) changes.push(replacing(whole, formatted));
  };
  if (document instanceof RuleDocument) {
    const indented = (record: Span, formatted: string | undefined, less = 0): void => {
      const margin = '  '.repeat(
        Math.min((document.outline?.templateAt(record.start)?.depth ?? 0) - less, limits.nesting),
      );
      propose(record, formatted?.replace(/^/gm, margin));
    };
    for (const rule of document.rules(span)) if (rule.isUsable) indented(rule, formatRule(document, rule, style));
    for (const line of document.outline?.directives ?? [])
      if (line.name !== 'class' && line.start <= span.end && line.end >= span.start)
        indented(line, formatDirective(text, line), Number(line.name === 'for'));
  }
  if (holdsTrees(document)) for (const tree of document.trees(span)) propose(tree, formatTree(text, tree, style));
  if (document instanceof ExamplesDocument) {
    for (const { input, claims } of document.touching(span)) {
      if (input.words) propose(input, wordsOfText(text.slice(input)).join(' '));
      for (const claim of claims) propose(claim, `${text.slice(claim).slice(0, 2)} ${claim.text}`.trimEnd());
    }
  }
  return changes.sort((a, b) => a.start - b.start);
}

function reopened(document: Document, bytes: Buffer): Document {
  const text = new SourceText(bytes);
  if (document instanceof RuleDocument) return new RuleDocument(text, document.dialect, document.symbols);
  return document instanceof ExamplesDocument ? new ExamplesDocument(text) : new TreebankDocument(text);
}

/** All that a document says, whatever its layout. A record with an error says its text. */
function meaningOf(document: Document): string {
  const { text } = document;
  const ofTree = (tree: Tree): string =>
    preorder(tree)
      .map(({ label, children }) => `${label} ${children.length}`)
      .join(' ');
  if (document instanceof RuleDocument) {
    const ofRule = (rule: RuleSyntax): unknown =>
      rule.isUsable
        ? [
            document.records.at(rule.start)?.value.rule?.fingerprint,
            rule.features.map((feature) => text.slice(feature)),
          ]
        : text.slice(rule);
    return JSON.stringify(Array.from(document.rules(), ofRule));
  }
  if (document instanceof ExamplesDocument)
    return JSON.stringify(
      document.examples.map(({ input, claims }) => [
        input.tree ? ofTree(input.tree) : wordsOfText(text.slice(input)),
        claims.map((claim) => claim.text),
      ]),
    );
  if (!(document instanceof TreebankDocument)) return '';
  return Array.from(document.treesNear({ start: 0, end: Infinity }), (span) => {
    const tree = document.treeAt(span.start);
    return tree ? ofTree(tree) : text.slice(span);
  }).join('\n');
}

/** A test that new text is detected as the document's dialect, under every file name with which the old text is. */
function dialectGuard(document: Document): (bytes: Buffer) => boolean {
  if (!(document instanceof RuleDocument) || document.dialect.isVersion2) return () => true;
  const isDetected = (bytes: Buffer, byName: Dialect | undefined): boolean =>
    detectDialect(bytes, byName)?.title === document.dialect.title;
  const names = [undefined, ...DIALECTS.filter(({ extensions }) => extensions.length > 0)].filter((byName) =>
    isDetected(document.text.bytes, byName),
  );
  return (bytes) => names.every((byName) => isDetected(bytes, byName));
}

const MOST_TRIALS = 200;

/**
 * Layout can change how a neighbour with an error is read, spacing what a comma is, and both which dialect is detected.
 * So the result is read again, and a change that alters any meaning is left out.
 */
export function format(document: Document, style: Style, span: Span = { start: 0, end: Infinity }): Change[] {
  const proposed = proposedChanges(document, style, span);
  if (proposed.length === 0) return [];
  const meaning = meaningOf(document);
  const keepsDialect = dialectGuard(document);
  let kept: Change[] = [];
  const pending = [proposed];
  const refused: Change[][] = [];
  for (let trials = 0, batch; (batch = pending.pop()) && trials < MOST_TRIALS; trials++) {
    const tried = kept.concat(batch);
    const bytes = applied(document.text.bytes, tried);
    if (keepsDialect(bytes) && meaningOf(reopened(document, bytes)) === meaning) {
      kept = tried;
      // What did harm by itself may do none now.
      pending.unshift(...refused.splice(0));
    } else if (batch.length > 1) pending.push(batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1));
    else refused.push(batch);
  }
  return kept.sort((a, b) => a.start - b.start);
}
