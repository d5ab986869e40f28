import type { Dialect } from '../../formats/dialect';
import type { Draft } from '../../formats/draft';
import { pennMeaning } from '../../model/penn-labels';
import { Kind } from '../../model/rule';
import { Byte, lineEnd, trimEnd } from '../../text/bytes';
import type { Problem } from '../../text/diagnostics';
import { syntaxOf, variablesOf, type Part, type RuleSyntax } from '../rule-syntax';

// Words of a hand-written rule that were meant as something else.

/** Source words that a mark would translate. */
const NAMES_OF_MARK: Record<string, RegExp> = {
  '%': /[%％٪]|^(per|cent|pct)$|p(e|o|ou)r.?cent|pro[zc]ent|процент|パーセント|百分|퍼센트/i,
  '#': /[#＃№]|^(number|no\.|pounds?|hash|sharp)$/i,
  '/': /[/／]|^slash/i,
};
const [CAPITAL_X, SLASH, BAR] = Buffer.from('X/|');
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
      const end = (passed = trimEnd(bytes, start, lineEnd(bytes, start)));
      // A comment runs to the end of the line, and says something.
      const holdsSeparator = [targetStart, featuresStart].some((at) => start < at && at <= end);
      if (holdsSeparator || !/^(%+|#|\/\/)(\s.*\p{L}{2}|\p{L}{3})/u.test(bytes.toString('utf8', start, end))) continue;
      const after = side.slice(index + 1).filter((part) => part.start < end);
      if (side === target ? isSign(rule, index, after) : after.some((part) => part.kind !== Kind.Word)) continue;
      const message = `This is read as words of the ${side === target ? 'translation' : 'source side'}: a comment needs a line of its own. Move it above the rule.`;
      problems.push({ code: 'trailing-comment', start, end, message });
    }
  }
  return problems;
}

function capitalVariables({ source }: RuleSyntax): Problem[] {
  return source
    .filter(({ kind, start, symbol, text }) => kind === Kind.Word && start === symbol.start && /^X\d+:./.test(text))
    .map(({ start, end, text }) => ({
      code: 'capital-variable',
      start,
      end,
      message: `${text} is read as a word: a variable starts with a small x. Write x${text.slice(1)}, or quote the word.`,
    }));
}

/** `# 0.4` and `||| 0.4`, as other dialects write a weight. */
function strayWeights({ source, target, featuresStart }: RuleSyntax, { featureLead }: Dialect): Problem[] {
  const [mark, value] = [target.at(-2), target.at(-1)];
  const isBare = (part?: Part): part is Part => part?.kind === Kind.Word && part.start === part.symbol.start;
  if (featuresStart >= 0 || !isBare(mark) || !isBare(value)) return [];
  if (!/^(#{1,2}|\|{2,})$/.test(mark.text) || !/^(0?\.\d+|1\.0+)$/.test(value.text)) return [];
  if (source.some(({ text }) => text === value.text)) return [];
  const suggestion = `${featureLead.trimStart()}prob=${value.text}`;
  const message = `This is read as words of the translation. For a probability, write ${suggestion}.`;
  return [{ code: 'stray-weight', start: mark.start, end: value.end, message, suggestion }];
}

/** The `NN` of `NP(DT(a) NN)`. A word that is its node's only child may be spelled like a label, as in `NN(CD)`. */
function labelsAsWords({ scanner, source }: Draft): Problem[] {
  const problems: Problem[] = [];
  for (let at = 1; at < source.length - 1; at++) {
    if (source.kind(at) !== Kind.Word || source.start(at) !== source.symbolStart(at)) continue;
    if (source.kind(at - 1) === Kind.Open && source.kind(at + 1) === Kind.Close) continue;
    const text = scanner.text(source.span(at));
    if (!/^[A-Z]{2,}\$?$/.test(text) || pennMeaning(text) === undefined) continue;
    const message = `${text} is read as a word. To match any ${text}, make it a variable, as in x1:${text}; or quote the word.`;
    problems.push({ code: 'label-as-word', ...source.span(at), message });
  }
  return problems;
}

/** A quick test, which most rules fail. */
function mayHaveOne({ scanner: { bytes }, span, featuresStart }: Draft, { hasTrees }: Dialect): boolean {
  for (let at = span.start, end = featuresStart < 0 ? span.end : featuresStart - SEPARATOR_BYTES; at < end; at++)
    if (bytes[at] === Byte.Percent || bytes[at] === Byte.Hash || bytes[at] === SLASH) return true;
    else if (hasTrees && (bytes[at] === CAPITAL_X || bytes[at] === BAR)) return true;
  return false;
}

export function strayWords(draft: Draft, dialect: Dialect, isUsable: boolean): Problem[] {
  const isHandWritten = dialect.hasPlainVariables && dialect.portability === undefined;
  if (!isHandWritten) return [];
  const labels = dialect.hasTrees && isUsable ? labelsAsWords(draft) : [];
  if (!mayHaveOne(draft, dialect)) return labels;
  // Without its separators, what looks like a comment may be the features.
  if (draft.scanner.problems.some(({ code }) => code === 'missing-field')) return labels;
  const rule = syntaxOf(draft, isUsable);
  return [
    ...labels,
    ...trailingComments(rule, draft.scanner.bytes),
    ...strayWeights(rule, dialect),
    ...(dialect.hasTrees ? capitalVariables(rule) : []),
  ];
}
