import { lineEnd, lineStart, trimEnd } from '../../base/bytes';
import type { RuleDocument } from '../../documents/rule-document';
import type { RuleSyntax } from '../../documents/rule-syntax';
import { Kind, kindOf } from '../../model/grammar/rule';
import { tidyFields } from '../../syntax/rules/field-spacing';

/** A rule's words and links, without its labels. */
function shapeAt(document: RuleDocument, offset: number): string | undefined {
  const found = document.ruleAt(offset);
  if (!found?.isUsable) return undefined;
  const { source, target } = found.parsed.rule;
  return [Array.from(source.view(), (code) => (kindOf(code) === Kind.Word ? code : '')), target.view()].join(' ');
}

/** cdec loads an indented rule only if it differs from the one above in nothing but labels and features. */
function isRefinement(document: RuleDocument, { start }: RuleSyntax): boolean {
  const { bytes } = document.text;
  let above = lineStart(bytes, start);
  if (!document.dialect.indentsRefinements || above === start) return false;
  above = trimEnd(bytes, 0, above);
  return above > 0 && shapeAt(document, above - 1) === shapeAt(document, start);
}

/** The line of a rule whose fields stand between bars. `head` replaces the text up to `headEnd`. */
export function layOutFields(document: RuleDocument, rule: RuleSyntax, head = '', headEnd = rule.start): string {
  const { text, dialect } = document;
  const margin = { start: lineStart(text.bytes, rule.start), end: rule.start };
  const rest = text.slice({ start: headEnd, end: lineEnd(text.bytes, rule.end) });
  const line = tidyFields(head === '' ? rest : `${head} ${rest}`, dialect.fields);
  return isRefinement(document, rule) ? text.slice(margin) + line : line;
}
