import { Byte, lineEnd, trimEnd } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { variablesOf, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';

// Comments that are read as part of a rule.

export const COMMENT_START = /^(%+|#|\/\/|\/\*)(\s.*(\p{L}{2}|\p{Lo})|\p{L}{3})/u;
/** Source words that a mark would translate. */
export const NAMES_OF_MARK: Record<string, RegExp> = {
  '%': /[%％٪]|^(per|cent|pct)$|p(e|o|ou)r.?cent|pro[zc]ent|процент|パーセント|百分|퍼센트/i,
  '#': /[#＃№]|^(number|no\.|pounds?|hash|sharp)$/i,
  '/': /[/／]|^slash/i,
};
/** Of `###` and `|||`. */
const SEPARATOR_BYTES = 3;
const NUMERAL_LABEL = /^(CD|QP|NUM)/i;

/** Whether the target word at `index` is more likely a sign, as in `x1 % no`. `after` is the rest of its line. */
function isSign({ source, target }: RuleSyntax, index: number, after: Part[]): boolean {
  const words = source.filter(({ kind }) => kind === Kind.Word);
  if (words.some(({ text }) => NAMES_OF_MARK[target[index].text[0]].test(text))) return true;
  const used = variablesOf(target.slice(0, index)).map(({ number }) => number);
  const unused = variablesOf(source).filter(({ number }) => !used.includes(number));
  if (variablesOf(after).some(({ number }) => unused.some((other) => other.number === number))) return true;
  if (index === 0) return false;
  const before = target[index - 1];
  if (before.kind === Kind.Word) return /^[\p{N}.,]*\p{N}$/u.test(before.text);
  const label = variablesOf(source).find(({ number }) => number === before.number)?.text ?? '';
  return NUMERAL_LABEL.test(label) || (words.length > 0 && after.length === 1);
}

export function trailingComments(rule: RuleSyntax, bytes: Buffer): Problem[] {
  const { source, target, targetStart, featuresStart } = rule;
  const problems: Problem[] = [];
  let passed = -1;
  for (const side of [source, target]) {
    for (const [index, { kind, start, text }] of side.entries()) {
      if (kind !== Kind.Word || start < passed || !(text[0] in NAMES_OF_MARK)) continue;
      // Only a line's first mark is judged, which keeps a line full of them linear.
      const limit = lineEnd(bytes, start);
      const end = (passed = trimEnd(
        bytes,
        start,
        start < featuresStart && featuresStart <= limit ? featuresStart - SEPARATOR_BYTES : limit,
      ));
      // A comment runs to the end of the line or to the features, and says something.
      const holdsSeparator = start < targetStart && targetStart <= end;
      if (holdsSeparator || !COMMENT_START.test(bytes.toString('utf8', start, end))) continue;
      const after = side.slice(index + 1).filter((part) => part.start < end);
      if (side === target ? isSign(rule, index, after) : after.some((part) => part.kind !== Kind.Word)) continue;
      const message = `This is read as words of the ${side === target ? 'translation' : 'source side'}: a comment needs a line of its own. Move it above the rule.`;
      problems.push({ code: 'trailing-comment', start, end, message });
    }
  }
  return problems;
}

/** `#NN(cow) -> vache`, which is a rule for the label `#NN`. */
export function commentedRule({ scanner, rootSpan }: ParsedRule): Problem[] {
  const { bytes } = scanner;
  if (bytes[rootSpan.start] !== Byte.Hash && bytes[rootSpan.start] !== Byte.Slash) return [];
  const mark = /^(#+|\/\/)(?=\p{L})/u.exec(scanner.text(rootSpan))?.[0];
  if (mark === undefined || bytes[rootSpan.start - 1] === Byte.Quote) return [];
  const message = `This is a rule for the label ${scanner.text(rootSpan)}. To comment it out, start the line with "%".`;
  return [
    { code: 'mistyped-mark', start: rootSpan.start, end: rootSpan.start + mark.length, message, suggestion: '%' },
  ];
}
