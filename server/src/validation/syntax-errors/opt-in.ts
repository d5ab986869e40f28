import { Byte, lineEnd, lineStart, nextLine, skipBlanks } from '../../base/bytes';
import { Outcome, RuleCompiler } from '../../compile/rule-compiler';
import { outlineOf } from '../../convert/read-back';
import { inserting, removingLines, replacing, type Change } from '../../documents/edits';
import type { RuleDocument } from '../../documents/rule-document';
import { isBare, labelsOf, type RuleSyntax } from '../../documents/rule-syntax';
import { Outline, VERSION_LINE } from '../../syntax/authoring/directives';
import { escapedLabel, escapedWord } from '../../syntax/authoring/escaping';
import { inVersion2 } from '../../syntax/dialects';

// Turns a plain grammar into one of version 2 that means the same.

/** Whether version 2 reads the rule as the plain reader does. */
function readsTheSame(document: RuleDocument, rule: RuleSyntax): boolean {
  const { text, dialect, symbols } = document;
  const plain = document.ruleAt(rule.start)?.parsed.rule;
  const [before, compiler] = [plain && outlineOf(plain), new RuleCompiler(inVersion2(dialect), symbols)];
  const outcome = compiler.read(Buffer.from(text.slice(rule).replace(/\n/g, '\n ')), 0);
  return (
    outcome === Outcome.Usable &&
    outlineOf(compiler.parsed.rule) === before &&
    compiler.parsed.authored?.rule.root.tests.length === 0 &&
    !compiler.parsed.rule.details?.pattern
  );
}

function escapes({ text, dialect: { hasTrees } }: RuleDocument, rule: RuleSyntax): Change[] {
  const words = [rule.source, rule.target].flatMap((side) =>
    side.filter(isBare).map((part) => replacing(part, escapedWord(part.text, hasTrees, side === rule.source))),
  );
  const labels = labelsOf(rule)
    .filter(({ symbol }) => !hasTrees || text.bytes[symbol.start - 1] !== Byte.Quote)
    .map((part) => replacing(part.symbol, escapedLabel(part.text, hasTrees)));
  return [...words, ...labels].filter((change) => change.text !== text.slice(change));
}

/** In version 2, a rule goes on only in lines that are indented deeper than its first. */
function indentations({ text: { bytes } }: RuleDocument, { start, end }: RuleSyntax): Change[] {
  const [changes, indent] = [new Array<Change>(), start - lineStart(bytes, start)];
  for (let line = nextLine(bytes, start); line < end; line = nextLine(bytes, line)) {
    const own = skipBlanks(bytes, line) - line;
    if (own <= indent && bytes[line + own] !== Byte.LineFeed)
      changes.push(inserting(line, ' '.repeat(indent + 2 - own)));
  }
  return changes;
}

/** `lines` follow the new first line. A rule in a template, or with a declared attribute, was meant for version 2, and stays. */
export function optingIn(document: RuleDocument, ...lines: string[]): Change[] {
  const { text } = document;
  const outline = new Outline(text.bytes);
  const declared = outline.named('attribute').flatMap((line) => line.arguments.at(0)?.text ?? []);
  const isMeant = (rule: RuleSyntax): boolean =>
    outline.templateAt(rule.start) !== undefined ||
    outline.directiveAt(rule.start) !== undefined ||
    Array.from(text.slice(rule).matchAll(/\{([^\s{}=,]+)/g)).some(([, name]) => declared.includes(name));
  const rules = [...document.rules()].filter((rule) => rule.isUsable && !isMeant(rule));
  return [
    inserting(0, `${[VERSION_LINE, ...lines].join('\n')}\n`),
    ...outline.named('treeloom').map((line) => removingLines(text, line)),
    ...rules.flatMap((rule) => [
      ...indentations(document, rule),
      ...(readsTheSame(document, rule) ? [] : escapes(document, rule)),
    ]),
  ];
}

/** A line among the declarations at the top of the file. */
export function declaring(document: RuleDocument, line: string): Change[] {
  const { outline, text } = document;
  if (!outline) return optingIn(document, line);
  const kin = outline.directives.findLast(
    ({ name, start }) => line.startsWith(`@${name} `) && !outline.templateAt(start),
  );
  return [inserting(lineEnd(text.bytes, (kin ?? outline.directives.at(0))?.start ?? 0), `\n${line}`)];
}
