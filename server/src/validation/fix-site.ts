import type { Span } from '../base/bytes';
import type { Diagnostic } from '../base/diagnostics';
import type { SourceText } from '../base/source-text';
import type { Document } from '../documents/document';
import { editsOf, replacing, type Change, type Fix } from '../documents/edits';
import type { GrammarIndex } from '../documents/grammar-index';
import type { RuleDocument } from '../documents/rule-document';
import type { RuleSyntax } from '../documents/rule-syntax';

// What a fix is given, and what it answers with.

/** A problem, within the rule or tree that has it. */
export interface Site {
  document: Document;
  record: Span;
  span: Span;
  written: string;
}

export interface FixSite extends Site {
  diagnostic: Diagnostic;
  grammarIndex?: GrammarIndex;
}

export interface RuleSite extends FixSite {
  document: RuleDocument;
  rule: RuleSyntax;
}

export type Proposal = [title: string, ...changes: Change[]];

export function matchesIn({ document: { text }, record }: Site, pattern: RegExp): (Span & { found: string })[] {
  const content = text.slice(record);
  return [...content.matchAll(pattern)].map(({ 0: found, index }) => {
    const start = record.start + Buffer.byteLength(content.slice(0, index));
    return { start, end: start + Buffer.byteLength(found), found };
  });
}

export function substituting(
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

export function fixOf(text: SourceText, [title, ...changes]: Proposal): Fix {
  return { title, edits: editsOf(text, changes) };
}
