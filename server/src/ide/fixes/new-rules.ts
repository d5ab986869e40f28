import { lineEnd } from '../../base/bytes';
import { limits } from '../../base/limits';
import type { Range } from '../../base/range';
import { SourceText } from '../../base/source-text';
import type { Document } from '../../documents/document';
import { applied, type Edit, type Fix } from '../../documents/edits';
import { keyOf, Role } from '../../documents/label-usage';
import { RuleDocument } from '../../documents/rule-document';
import type { Part, RuleSyntax } from '../../documents/rule-syntax';
import { directiveAt } from '../../syntax/authoring/directives';
import { declaring } from '../../validation/syntax-errors/opt-in';

interface Placing {
  edit: Edit;
  selection: Range;
}

function sharedStart(a: Part[], b: Part[]): number {
  const at = a.findIndex(({ kind, text }, index) => kind !== b.at(index)?.kind || text !== b[index].text);
  return at < 0 ? a.length : at;
}

/** By what they share at both ends, and then by their lengths. */
function likeness(a: Part[], b: Part[]): number {
  return sharedStart(a, b) + sharedStart(a.toReversed(), b.toReversed()) + 1 / (2 + Math.abs(a.length - b.length));
}

/** Of the rules with the same label, the last of those whose source side is most like this one. */
function closestKin(document: RuleDocument, { root, source }: RuleSyntax): RuleSyntax | undefined {
  const kin = document.rulesWith(keyOf(Role.Root, document.symbols.intern(root.text)), limits.closelyComparedRules);
  const shares = kin.map((other) => likeness(source, other.source));
  return kin.at(shares.lastIndexOf(Math.max(...shares)));
}

/**
 * A single rule goes beside its kin, with its target side selected for typing over. Several stay together at the end of
 * the file, to be looked through.
 */
function placingRules(document: RuleDocument, lines: string[]): Placing {
  const { text, dialect, symbols } = document;
  const added = new SourceText(lines.join('\n'));
  const rule = lines.length === 1 ? new RuleDocument(added, dialect, symbols).syntaxAt(0) : undefined;
  const kin = rule && closestKin(document, rule);
  // In a template, the rule would be repeated for each row.
  const around = kin && document.outline?.templates.find(({ start, end }) => start <= kin.start && kin.start < end);
  const at = text.positionAt(kin ? lineEnd(text.bytes, (around ?? kin).end) : text.bytes.length);
  const [lead, tail] = [at.character > 0 ? '\n' : '', kin ? '' : '\n'];

  const { target = [] } = rule ?? {};
  const chosen = added.rangeOf({ start: target.at(0)?.start ?? 0, end: target.at(-1)?.end ?? 0 });
  const line = at.line + lead.length;
  return {
    edit: { range: { start: at, end: at }, newText: lead + lines.join('\n') + tail },
    selection: { start: { ...chosen.start, line }, end: { ...chosen.end, line } },
  };
}

/** At the end of a word list, with the cursor after them. */
function placingRows({ text }: Document, rows: string[]): Placing {
  const at = text.positionAt(text.bytes.length);
  const lead = at.character > 0 ? '\n' : '';
  const end = { line: at.line + lead.length + rows.length - 1, character: rows[rows.length - 1].length };
  return {
    edit: { range: { start: at, end: at }, newText: `${lead}${rows.join('\n')}\n` },
    selection: { start: end, end },
  };
}

/** As one edit, though a plain grammar may need escapes too. */
function placingDirective(document: RuleDocument, line: string): Placing {
  const [{ text }, changes] = [document, declaring(document, line)];
  const span = { start: changes[0].start, end: changes.reduce((last, { end }) => Math.max(last, end), 0) };
  const start = { line: text.lineOf(span.start) + 1, character: 0 };
  return {
    edit: { range: text.rangeOf(span), newText: applied(text.bytes, changes, span).toString() },
    selection: { start, end: start },
  };
}

/** For the lines that a cause offers: rules, a directive, or the rows of a word list. */
export function placing(document: Document, lines: string[]): Placing {
  if (!(document instanceof RuleDocument)) return placingRows(document, lines);
  return lines.length === 1 && directiveAt(Buffer.from(lines[0]), 0)
    ? placingDirective(document, lines[0])
    : placingRules(document, lines);
}

export function addingRules(
  title: string,
  { file, document }: { file: string; document: Document },
  lines: string[],
): Fix {
  const { edit, selection } = placing(document, lines);
  return { title, edits: [{ file, ...edit }], reveal: { file, selection } };
}
