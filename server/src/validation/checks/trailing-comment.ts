import { lineEnd, lineStart, textOf, trimEnd } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { inserting, replacing } from '../../documents/edits';
import { ExamplesDocument } from '../../documents/examples-document';
import { variablesOf, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import { TreebankDocument } from '../../documents/treebank-document';
import { Kind } from '../../model/grammar/rule';
import type { Tree } from '../../model/tree/tree';
import { wordsOfClaim, type Example } from '../../syntax/inputs/examples';
import { wordsOfInput } from '../../syntax/inputs/inputs';
import type { Check } from '../check';
import type { FixSite, Proposal } from '../fix-site';
import { movingCommentUp } from '../syntax-errors/spacing';

// Comments that are read as part of a rule.

const COMMENT_START = /^(%+|#|\/\/|\/\*)(\s.*(\p{L}{2}|\p{Lo})|\p{L}{3})/u;
/** Source words that a mark would translate. */
const NAMES_OF_MARK: Record<string, RegExp> = {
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

function trailingComments(rule: RuleSyntax, bytes: Buffer): Problem[] {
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

const COMMENT_MARK = /^(%|#|\/\/|(--|;;?)$)/;

/** `others` are the words on the other side, one of which a sign would translate. */
function commentIn(bytes: Buffer, words: Tree[], others: string[], isForbidden: boolean): Problem[] {
  const end = words.at(-1)?.end ?? 0;
  const mark = words.find(({ label }, at) => COMMENT_MARK.test(label) && (at > 0 || isForbidden));
  if (!mark) return [];
  const [sign] = mark.label;
  const text = textOf(bytes, mark.start, end);
  const names = NAMES_OF_MARK[sign] as RegExp | undefined;
  const followsNumber = sign === '%' && /\p{N}$/u.test(words[words.indexOf(mark) - 1]?.label ?? '');
  const isComment = names ? COMMENT_START.test(text) : isForbidden && /\p{L}/u.test(text);
  if (!isComment || followsNumber || others.some((word) => names?.test(word) ?? /^[-–—;:]+$/.test(word))) return [];
  const effect = isForbidden ? 'the forbidden translation, so this line cannot fail' : 'this line';
  const message = `This is read as words of ${effect}: a comment needs a line of its own. Move it above.`;
  return [{ code: 'trailing-comment', start: mark.start, end, message }];
}

/** Under "!>", a comment makes a test that cannot fail. */
function commentsInExample(bytes: Buffer, { input, claims }: Example): Problem[] {
  const ofClaims = claims
    .filter(({ text }) => /[%#;]|\/\/|--/.test(text))
    .flatMap((claim) => commentIn(bytes, wordsOfClaim(bytes, claim), wordsOfInput(input), claim.kind === 'forbidden'));
  const translated = claims.filter(({ kind }) => kind !== 'forbidden').flatMap(({ text }) => text.split(' '));
  return [...commentIn(bytes, input.words ?? [], translated, false), ...ofClaims];
}

/** For a comment within a tree, or after a line of an example. */
function movingAboveInput({ document, span, written }: FixSite): Proposal[] {
  const { bytes } = document.text;
  const [input] =
    document instanceof ExamplesDocument
      ? document.touching(span)
      : document instanceof TreebankDocument
        ? document.treesNear(span)
        : [];
  if (!input) return [];
  const comment = inserting(lineStart(bytes, input.start), `${written.replace(/^(#|\/\/|--|;+)/, '%')}\n`);
  return [
    [
      'Move the comment above',
      comment,
      replacing({ start: trimEnd(bytes, input.start, span.start), end: span.end }, ''),
    ],
  ];
}

export const trailingComment: Check = {
  code: 'trailing-comment',
  inSuspectRule: (rule, _, bytes) => trailingComments(rule, bytes),
  inExample: commentsInExample,
  ruleFixes: movingCommentUp,
  fixes: movingAboveInput,
};
