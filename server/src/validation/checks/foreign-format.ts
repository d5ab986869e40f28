import type { Span } from '../../base/bytes';
import type { Diagnostic } from '../../base/diagnostics';
import { plural } from '../../base/wording';
import type { Document } from '../../documents/document';
import { editsOf, replacing, type Change, type Fix } from '../../documents/edits';
import { ExamplesDocument } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import { rewrittenAsScfg } from '../../syntax/rules/foreign-grammars';
import { WORDS_IN_BRACKETS } from '../../syntax/trees/tree-words';
import { SQUARE_BRACKETS } from '../../syntax/trees/treebank-lines';
import type { Proposal } from '../fix-site';
import { probabilityUses } from './added-probability';

// Fixes for a cause that lies in the file as a whole.

function substituting(
  { text }: Document,
  pattern: RegExp,
  replace: (found: string) => string,
  span: Span = { start: 0, end: text.bytes.length },
): Change[] {
  // The pattern sees bytes, so that its indexes are offsets.
  return Array.from(text.bytes.toString('latin1', span.start, span.end).matchAll(pattern), ({ 0: found, index }) => {
    const place = { start: span.start + index, end: span.start + index + found.length };
    return replacing(place, replace(text.slice(place)));
  });
}

function converting(document: Document, { message }: Diagnostic): Proposal | undefined {
  const { text } = document;
  const foreign = document instanceof RuleDocument ? document.dialect.foreign : undefined;
  if (foreign?.rewrite)
    return [
      'Rewrite the file as SCFG rules',
      replacing({ start: 0, end: text.bytes.length }, rewrittenAsScfg(foreign.rewrite, text.toString())),
    ];
  if (message === SQUARE_BRACKETS && !text.bytes.includes('('))
    return [
      'Write round brackets in the whole file',
      ...substituting(document, /\[\.?| ?\]/g, (found) => (found.startsWith('[') ? '(' : ')')),
    ];
  if (message === WORDS_IN_BRACKETS)
    return [
      'Take the words out of their brackets',
      ...substituting(document, /(?<=\([^\0- ()]+ +)\([^\0- ()]+\)(?= *\))/g, (found) => found.slice(1, -1)),
    ];
  return undefined;
}

function multiplying(document: Document, { range }: Diagnostic): Proposal | undefined {
  if (!(document instanceof RuleDocument)) return undefined;
  const { start } = document.text.spanOf(range);
  const features = document.syntaxAt(start)?.features ?? [];
  const at = features.findIndex((feature) => feature.start === start);
  const uses = at < 0 ? [] : (probabilityUses(document, features[at].name || `PhraseModel_${at}`) ?? []);
  if (uses.length === 0 || uses.some(({ rule }) => rule.features.some(({ name }) => name === 'prob'))) return undefined;
  const changes = uses.map(({ written }) => replacing({ start: written.start, end: written.value.start }, 'prob='));
  return [`Write prob= in ${plural(changes.length, 'rule')}`, ...changes];
}

function renumbering(document: Document): Proposal | undefined {
  if (!(document instanceof ExamplesDocument)) return undefined;
  const lower = (found: string): string => String(Number(found) - 1);
  return [
    'Count the links from 0',
    ...document.examples.flatMap(({ alignment }) =>
      alignment ? substituting(document, /\d+/g, lower, alignment) : [],
    ),
  ];
}

const PROPOSALS: Partial<Record<string, (document: Document, diagnostic: Diagnostic) => Proposal | undefined>> = {
  'foreign-format': converting,
  'added-probability': multiplying,
  'links-from-one': renumbering,
};

export function wholeFileFixes(document: Document, diagnostic: Diagnostic): Fix[] {
  const [title, ...changes] = PROPOSALS[diagnostic.code]?.(document, diagnostic) ?? [];
  return title === undefined ? [] : [{ title, edits: editsOf(document.text, changes) }];
}
