import type { Span } from '../base/bytes';
import type { Document } from '../documents/document';
import type { Change } from '../documents/edits';

/** A problem, within the rule or tree that has it. */
export interface Site {
  document: Document;
  record: Span;
  span: Span;
  written: string;
}

export type Proposal = [title: string, ...changes: Change[]];

export function matchesIn({ document: { text }, record }: Site, pattern: RegExp): (Span & { found: string })[] {
  const content = text.slice(record);
  return [...content.matchAll(pattern)].map(({ 0: found, index }) => {
    const start = record.start + Buffer.byteLength(content.slice(0, index));
    return { start, end: start + Buffer.byteLength(found), found };
  });
}
