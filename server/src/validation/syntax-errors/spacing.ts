import { lineStart, trimEnd } from '../../base/bytes';
import { inserting, replacing } from '../../documents/edits';
import { RuleDocument } from '../../documents/rule-document';
import { JOINED_NONTERMINALS } from '../../syntax/rules/variable-checks';
import { matchesIn, type Proposal, type Site } from '../fix-site';

// Fixes that only move text apart or together.

/** For `[V, 1]`. One fix mends all of a rule's, since its two sides must agree. */
export function tighteningNonterminals(site: Site): Proposal[] {
  if (!(site.document instanceof RuleDocument)) return [];
  const spaced = matchesIn(site, /(?<!\S)\[[ \t]*([^\s[\]]+[ \t]*,[ \t]*)?\d+[ \t]*\](?!\S)/g).filter(({ found }) =>
    /\s/.test(found),
  );
  if (!spaced.some(({ start, end }) => start <= site.span.start && site.span.end <= end)) return [];
  const changes = spaced.map((span) => replacing(span, span.found.replace(/\s/g, '')));
  return [['Remove the spaces within nonterminals', ...changes]];
}

/** For `[V,1][NP,2]`. */
export function partingNonterminals(site: Site): Proposal[] {
  const changes = matchesIn(site, JOINED_NONTERMINALS).map((span) =>
    replacing(span, span.found.replaceAll('][', '] [')),
  );
  return changes.length > 0 ? [['Put a space between the nonterminals', ...changes]] : [];
}

export function movingDown({ document: { text }, record, span, written }: Site): Proposal[] {
  const gap = { start: trimEnd(text.bytes, record.start, span.start), end: span.start };
  return [[`Move ${/^([=~!]>|@)/.test(written) ? 'the expectation' : 'this'} to its own line`, replacing(gap, '\n')]];
}

/** For text at the end of a rule's line that starts like a comment. */
export function movingCommentUp({ document, record, span, written }: Site): Proposal[] {
  if (!(document instanceof RuleDocument) || !/^(%|#(?!#)|\/[/*])/.test(written)) return [];
  const { text, dialect } = document;
  // Indented, an xRs line that starts with # would go on the rule above.
  const comment =
    !dialect.hasTrees && dialect.startsComment(text.bytes, span.start)
      ? written
      : written.replace(/^(#|\/[/*])/, '%').replace(/\s*\*\/$/, '');
  const indentation = text.slice({ start: lineStart(text.bytes, record.start), end: record.start });
  return [
    [
      'Move the comment above the rule',
      inserting(record.start, `${comment}\n${indentation}`),
      replacing({ start: trimEnd(text.bytes, record.start, span.start), end: span.end }, ''),
    ],
  ];
}
