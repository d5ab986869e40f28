import { lineEnd, lineStart, nextLine, skipBlanks, type Span } from '../../base/bytes';
import type { Code } from '../../base/codes';
import type { Diagnostic } from '../../base/diagnostics';
import { namesIn } from '../../documents/authored-names';
import type { Document } from '../../documents/document';
import { editsOf, inserting, removing, removingLines, replacing, type Fix } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { RuleDocument } from '../../documents/rule-document';
import { VERSION_LINE } from '../../syntax/authoring/directives';
import { NAME } from '../../syntax/authoring/terms';
import { fixOf, type Proposal } from '../fix-site';
import { declaring, optingIn } from './opt-in';

// The fixes for the errors of version 2, in a grammar or in a word list.

const SUGGESTING: readonly Code[] = [
  'bad-attribute',
  'bad-directive',
  'unknown-attribute',
  'unknown-hole',
  'unknown-value',
];

/** Adds the value to its attribute, in whichever file that is declared. */
function declaringValue(message: string, grammarIndex: GrammarIndex | undefined): Fix[] {
  const [, value, attribute] = /^"([^"]*)" is not a value of (\S+),/.exec(message) ?? [];
  const fixes = grammarIndex?.documents.flatMap(({ file, document: { outline, text } }) => {
    const last = outline
      ?.named('attribute')
      .find((line) => line.arguments.at(0)?.text === attribute)
      ?.arguments.at(-1);
    return last && NAME.test(value) ? editsOf(text, [inserting(last.end, ` ${value}`)], file) : [];
  });
  return fixes?.length ? [{ title: `Add ${value} to the values of ${attribute}`, edits: fixes }] : [];
}

function declaringAttribute(document: RuleDocument, name: string): Proposal[] {
  const values = namesIn(document).flatMap((other) =>
    other.kind === 'value' && other.attribute === name ? other.text : [],
  );
  const line = ['@attribute', name, ...new Set(values)].join(' ');
  return values.length > 0 ? [[`Add ${line}`, ...declaring(document, line)]] : [];
}

/** After the lines that are indented under it, or else before the next blank line. */
function closingTemplate({ text: { bytes } }: RuleDocument, { start }: Span): Proposal[] {
  const indentOf = (line: number): number => skipBlanks(bytes, line) - line;
  const [head, body] = [lineStart(bytes, start), nextLine(bytes, start)];
  const isIndented = indentOf(body) > indentOf(head);
  let end = lineEnd(bytes, start);
  for (let line = body; line < bytes.length; line = nextLine(bytes, line)) {
    const isBlank = line + indentOf(line) === lineEnd(bytes, line);
    if (isIndented ? !isBlank && indentOf(line) <= indentOf(head) : isBlank) break;
    if (!isBlank) end = lineEnd(bytes, line);
  }
  return [['Add @end', inserting(end, `\n${' '.repeat(indentOf(head))}@end`)]];
}

function inGrammar(document: RuleDocument, { code, message }: Diagnostic, span: Span): Proposal[] {
  const written = document.text.slice(span);
  if (code === 'needs-version-2') return [[`Start the file with ${VERSION_LINE}`, ...optingIn(document)]];
  if (code === 'unknown-attribute') return declaringAttribute(document, written);
  if (code === 'unknown-hole') return [['Write \\$ for the sign itself', inserting(span.start, '\\')]];
  if (code === 'bad-directive' && message.includes('has no @end')) return closingTemplate(document, span);
  if (code === 'circular-include') return [['Remove this line', removingLines(document.text, span)]];
  const allowance = /add (@allow \w+) to the file/.exec(message)?.[1];
  if (allowance !== undefined) return [[`Add ${allowance}`, ...declaring(document, allowance)]];
  const word = code === 'bad-choice' ? /^([^\s()|]*)\(([^\s()]+)\)(\??)([^\s()|]*)$/.exec(written) : null;
  if (!word) return [];
  const choice = `(${[...(word[3] ? [''] : []), ...word[2].split('|')].map((part) => word[1] + part + word[4]).join('|')})`;
  return [[`Write ${choice}`, replacing(span, choice)]];
}

export function authoringFixes(
  document: Document,
  diagnostic: Diagnostic,
  grammarIndex: GrammarIndex | undefined,
): Fix[] {
  const [{ code, message, range, suggestion }, { text }] = [diagnostic, document];
  const span = text.spanOf(range);
  const proposals = document instanceof RuleDocument ? inGrammar(document, diagnostic, span) : [];
  if (suggestion !== undefined && SUGGESTING.includes(code))
    proposals.unshift(
      suggestion === ''
        ? ['Delete it', removing(text, span)]
        : [`Change to ${suggestion}`, replacing(span, suggestion)],
    );
  return [
    ...proposals.map((proposal) => fixOf(text, proposal)),
    ...(code === 'unknown-value' ? declaringValue(message, grammarIndex) : []),
  ];
}
