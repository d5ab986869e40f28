import { lineEnd } from '../../base/bytes';
import { limits } from '../../base/limits';
import type { Range } from '../../base/range';
import { SourceText } from '../../base/source-text';
import type { Edit, Fix } from '../../documents/edits';
import { keyOf, Role } from '../../documents/label-usage';
import { RuleDocument } from '../../documents/rule-document';
import type { Part, RuleSyntax } from '../../documents/rule-syntax';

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
export function placing(document: RuleDocument, lines: string[]): { edit: Edit; selection: Range } {
  const { text, dialect, symbols } = document;
  const added = new SourceText(lines.join('\n'));
  const rule = lines.length === 1 ? new RuleDocument(added, dialect, symbols).syntaxAt(0) : undefined;
  const kin = rule && closestKin(document, rule);
  const at = text.positionAt(kin ? lineEnd(text.bytes, kin.end) : text.bytes.length);
  const [lead, tail] = [at.character > 0 ? '\n' : '', kin ? '' : '\n'];

  const { target = [] } = rule ?? {};
  const chosen = added.rangeOf({ start: target.at(0)?.start ?? 0, end: target.at(-1)?.end ?? 0 });
  const line = at.line + lead.length;
  return {
    edit: { range: { start: at, end: at }, newText: lead + lines.join('\n') + tail },
    selection: { start: { ...chosen.start, line }, end: { ...chosen.end, line } },
  };
}

export function addingRules(
  title: string,
  { file, document }: { file: string; document: RuleDocument },
  lines: string[],
): Fix {
  const { edit, selection } = placing(document, lines);
  return { title, edits: [{ file, ...edit }], reveal: { file, selection } };
}
