import { lineStart, type Span } from '../../base/bytes';
import { isError, type Code } from '../../base/codes';
import { firstOfEachCause, type Diagnostic } from '../../base/diagnostics';
import { SourceText } from '../../base/source-text';
import type { Document } from '../../documents/document';
import { applied, inserting, removing, replacing, type Fix } from '../../documents/edits';
import { ExamplesDocument } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import { touches } from '../../documents/rule-syntax';
import { TreebankDocument } from '../../documents/treebank-document';
import { meantNumber, withoutThousandsSeparators } from '../../syntax/numbers';
import { fixOf, matchesIn, type Proposal, type Site } from '../fix-site';
import { fieldSeparators, targetSeparators } from './separators';
import { movingCommentUp, movingDown, partingNonterminals, tighteningNonterminals } from './spacing';
import { VariableFixes } from './variables';

const MOST_MISSING_BRACKETS = 12;

function pennName(bracket: string): string {
  return bracket === '(' ? '-LRB-' : '-RRB-';
}

/** A bracket that is all that a node holds was meant as a word. */
function bracketsAsWords(site: Site): Proposal[] {
  const brackets = matchesIn(site, /(?<=\([^\s()]+ +)[()](?= *\))|(?<=[^\s()] ?\( ?)[()](?= ?\))/g);
  if (brackets.length === 0) return [];
  const names = [...new Set(brackets.map(({ found }) => pennName(found)))].join(' and ');
  const quoted: Proposal = [
    'Quote the bracket that is a word',
    ...brackets.map((span) => replacing(span, `"${span.found}"`)),
  ];
  const named: Proposal = [`Write ${names}`, ...brackets.map((span) => replacing(span, pennName(span.found)))];
  return site.document instanceof RuleDocument ? [named, quoted] : [named];
}

/** The `(d)` of `like(d)`, in Penn brackets. */
function bracketsInWords(site: Site): Proposal[] {
  const inner = site.document instanceof RuleDocument ? [] : matchesIn(site, /(?<=\([^\s()]+ +[^\s()]+)\([^\s()]*\)/g);
  const changes = inner.map((span) => replacing(span, span.found.replace(/[()]/g, pennName)));
  return changes.length > 0 ? [['Write -LRB- and -RRB- in the word', ...changes]] : [];
}

function escapedBrackets(site: Site): Proposal[] {
  return [
    ['Write -LRB- and -RRB-', ...matchesIn(site, /\\[()]/g).map((span) => replacing(span, pennName(span.found[1])))],
  ];
}

function emptyNodes(site: Site): Proposal[] {
  const asWords = bracketsAsWords(site);
  const deletion: Proposal = ['Delete the empty node', removing(site.document.text, site.span)];
  // Deleting a bracket that is a word would pair the others wrongly.
  const isWord = asWords.some(([, ...changes]) => changes.some(({ start }) => touches(site.span, start)));
  return [...asWords, ...bracketsInWords(site), ...(isWord ? [] : [deletion])];
}

function closings({ span, written }: Site): Proposal[] {
  if (written.startsWith('[')) return [['Add the missing "]"', inserting(span.end, ']')]];
  return Array.from({ length: MOST_MISSING_BRACKETS }, (_, index) => ')'.repeat(index + 1)).map((brackets) => [
    `Add the missing "${brackets}"`,
    inserting(span.end, brackets),
  ]);
}

function quoting({ span, written }: Site): Proposal[] {
  return [[`Quote ${written} as a word`, replacing(span, `"${written}"`)]];
}

function ofVariable(
  propose: (fixes: VariableFixes, part: Parameters<VariableFixes['unusedAt']>[0]) => Proposal[],
): (site: Site) => Proposal[] {
  return ({ document, span }) => {
    const rule = document instanceof RuleDocument ? document.syntaxAt(span.start) : undefined;
    const part = rule && [...rule.source, ...rule.target].find(({ start }) => start === span.start);
    return document instanceof RuleDocument && document.dialect.hasPlainVariables && part
      ? propose(new VariableFixes(document, rule), part)
      : [];
  };
}

function numbers({ span, written }: Site): Proposal[] {
  const bare = written.replace(/[,;]$/, '');
  return [withoutThousandsSeparators(bare) ?? [], meantNumber(written) ?? bare.replace(',', '.')]
    .flat()
    .map((number) => [`Write ${number}`, replacing(span, number)]);
}

/** Where a space has cut a nonterminal in two, a bracket more would only make each half a word. */
function unlessSpaced(propose: (site: Site) => Proposal[]): (site: Site) => Proposal[] {
  return (site) => {
    const tightenings = tighteningNonterminals(site);
    return tightenings.length > 0 ? tightenings : propose(site);
  };
}

/** Guesses. Only those are offered that turn out to mend the error. */
const PROPOSALS: Partial<Record<Code, (site: Site) => Proposal[]>> = {
  'unclosed-bracket': unlessSpaced((site) => [...bracketsAsWords(site), ...closings(site)]),
  'extra-bracket': unlessSpaced((site) => [
    ...bracketsAsWords(site),
    ...(site.written === ')' ? [['Remove this ")"', replacing(site.span, '')] as Proposal] : []),
    ...(site.written === ')' ? [] : ['(', '[']).map((bracket): Proposal => [
      `Add the missing "${bracket}"`,
      inserting(site.span.start, bracket),
    ]),
  ]),
  'empty-node': emptyNodes,
  'unquoted-bracket': (site) => [
    ...(site.document instanceof RuleDocument ? quoting(site) : escapedBrackets(site)),
    ...(/^[()]$/.test(site.written)
      ? [[`Write ${pennName(site.written)}`, replacing(site.span, pennName(site.written))] as Proposal]
      : []),
  ],
  'extra-arrow': quoting,
  'missing-label': (site) => [...bracketsAsWords(site), ...(/^x\d+$/.test(site.written) ? quoting(site) : [])],
  'bad-quote': ({ span }) => [['Close the quote', inserting(span.end, '"')]],
  'missing-arrow': (site) => targetSeparators('->', site),
  'missing-field': fieldSeparators,
  'stray-text': (site) => (site.document instanceof ExamplesDocument ? movingDown(site) : []),
  'joined-nonterminals': partingNonterminals,
  'bad-feature': movingCommentUp,
  'bad-number': numbers,
  'bad-probability': ({ span, written }) => [
    written.startsWith('-')
      ? [`Write e^${written}`, inserting(span.start, 'e^')]
      : [`Write count=${written}`, replacing({ start: span.start - 'prob='.length, end: span.start }, 'count=')],
  ],
  'unbound-variable': ofVariable((fixes, part) => fixes.unboundAt(part)),
  'unused-variable': ofVariable((fixes, part) => fixes.unusedAt(part)),
  'repeated-variable': ofVariable((fixes, part) => fixes.repeatedAt(part)),
  'label-mismatch': ofVariable((fixes, part) => fixes.mismatchAt(part)),
};

function recordAround(document: Document, span: Span): Span | undefined {
  if (document instanceof RuleDocument) return document.syntaxAt(span.start);
  if (document instanceof ExamplesDocument) {
    const input = document.touching(span).at(0)?.input;
    return input && { start: input.start, end: Math.max(input.end, span.end) };
  }
  return document instanceof TreebankDocument
    ? ([...document.treesNear({ start: span.start, end: span.start })].at(0) ?? span)
    : undefined;
}

/** The codes of the errors that a record would have. */
function errorsAfter({ document, record }: Site, changes: Proposal[1][]): string[] {
  const { bytes } = document.text;
  const indentation = ' '.repeat(Math.min(record.start - lineStart(bytes, record.start), 200));
  const outline = document instanceof RuleDocument ? document.outline : undefined;
  // In version 2, these lines decide how a rule is read.
  const context = [
    outline?.mayCopy && '@allow copy\n',
    outline?.mayDelete && '@allow delete\n',
    outline?.templateAt(record.start) && '@for\n',
  ];
  const text = new SourceText(
    Buffer.concat([Buffer.from(context.filter(Boolean).join('') + indentation), applied(bytes, changes, record)]),
  );
  const Inputs = document instanceof ExamplesDocument ? ExamplesDocument : TreebankDocument;
  const trial = document instanceof RuleDocument ? new RuleDocument(text, document.dialect) : new Inputs(text);
  return trial
    .problems()
    .filter(firstOfEachCause())
    .filter(isError)
    .map(({ code }) => code);
}

export function syntaxFixes(document: Document, { code, range, suggestion }: Diagnostic): Fix[] {
  const { text } = document;
  const span = text.spanOf(range);
  const record = recordAround(document, span);
  const propose = PROPOSALS[code];
  // A file of weights has no records to try a fix on.
  const meant = !record && code === 'bad-number' ? meantNumber(text.slice(span)) : undefined;
  if (meant !== undefined) return [{ title: `Write ${meant}`, edits: [{ range, newText: meant }] }];
  if (!record || !propose) return [];
  const site: Site = { document, record, span, written: text.slice(span) };
  const before = errorsAfter(site, []);
  const timesIn = (codes: string[]): number => codes.filter((other) => other === code).length;
  // A wrong bracket hides the errors of variables, which may then come to light.
  const wasHidden = (other: string): boolean =>
    /bracket|arrow|field|quote|joined/.test(code) && /variable|mismatch/.test(other);
  return (
    suggestion === undefined ? propose(site) : [[`Write ${suggestion}`, replacing(span, suggestion)] satisfies Proposal]
  )
    .filter(([, ...changes]) => {
      const after = errorsAfter(site, changes);
      return timesIn(after) < timesIn(before) && after.every((other) => before.includes(other) || wasHidden(other));
    })
    .map((proposal) => fixOf(text, proposal));
}
