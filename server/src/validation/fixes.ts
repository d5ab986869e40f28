import { isError } from '../base/codes';
import type { Diagnostic } from '../base/diagnostics';
import { quote } from '../base/wording';
import type { Document } from '../documents/document';
import { removing, type Fix } from '../documents/edits';
import type { GrammarIndex } from '../documents/grammar-index';
import { RuleDocument } from '../documents/rule-document';
import { fixOf } from './fix-site';
import { headLine, IGNORE_MARK } from './levels';
import { CHECKS } from './registry';
import { authoringFixes } from './syntax-errors/authoring-fixes';
import { syntaxFixes } from './syntax-errors/fixes';

// From a diagnostic to its quick fixes.

function ownFixes(document: Document, diagnostic: Diagnostic, grammarIndex: GrammarIndex | undefined): Fix[] {
  const [check, { text }] = [CHECKS.find(({ code }) => code === diagnostic.code), document];
  const span = text.spanOf(diagnostic.range);
  const rule = document instanceof RuleDocument ? document.syntaxAt(span.start) : undefined;
  const site = { document, record: rule ?? span, span, written: text.slice(span), diagnostic, grammarIndex };
  const ofRule = document instanceof RuleDocument && rule ? check?.ruleFixes?.({ ...site, document, rule }) : [];
  return [...(check?.fixes?.(site) ?? []), ...(ofRule ?? [])].map((fix) =>
    Array.isArray(fix) ? fixOf(text, fix) : fix,
  );
}

/** `comment` starts a comment line in the document. */
export function fixesFor(
  document: Document,
  diagnostic: Diagnostic,
  grammarIndex?: GrammarIndex,
  comment = '%',
): Fix[] {
  const { code, range, suggestion } = diagnostic;
  const own = [
    ...syntaxFixes(document, diagnostic),
    ...authoringFixes(document, diagnostic, grammarIndex),
    ...ownFixes(document, diagnostic, grammarIndex),
  ];
  if (isError(diagnostic) || code === 'too-many-problems') return own;
  const start = { line: headLine(document.text, range.start.line), character: 0 };
  const silence = {
    title: `Ignore ${code} here`,
    edits: [{ range: { start, end: start }, newText: `${comment} ${IGNORE_MARK} ${code}\n` }],
  };
  if (own.length > 0 || suggestion === undefined) return [...own, silence];
  const span = document.text.spanOf(range);
  if (suggestion === '' && code !== 'look-alike' && code !== 'not-portable')
    return [
      fixOf(document.text, [`Delete ${quote(document.text.slice(span))}`, removing(document.text, span)]),
      silence,
    ];
  const shown = suggestion === ' ' ? 'a plain space' : suggestion.replace('\n', ' ⏎ ');
  const title =
    suggestion !== '' ? `Change to ${shown}` : code === 'look-alike' ? 'Delete the invisible character' : 'Delete it';
  return [{ title, edits: [{ range, newText: suggestion }] }, silence];
}
