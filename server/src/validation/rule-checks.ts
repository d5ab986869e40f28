import { Byte, hasAscii, isDigit, type Span } from '../base/bytes';
import type { Problem } from '../base/diagnostics';
import { syntaxOf } from '../documents/rule-syntax';
import { Kind } from '../model/grammar/rule';
import type { TokenList } from '../syntax/brackets/token-list';
import type { Dialect } from '../syntax/dialects/dialect';
import type { ParsedRule } from '../syntax/rules/parsed-rule';
import { bareNonterminals, capitalVariables, labelsAsWords, nonterminalsInWords } from './checks/label-as-word';
import { escapedQuotes, strayMarks, strayQuotes } from './checks/stray-quote';
import { lateFields, strayWeights } from './checks/stray-weight';
import { commentedRule, trailingComments } from './checks/trailing-comment';

// Words of a hand-written rule that were meant as something else.

/** By byte: whether a word that has it deserves a closer look. */
const SUSPECT = new Uint8Array(256);
for (const byte of [...Buffer.from('%#/|[<*'), 0xce, 0xcf, 0xe2]) SUSPECT[byte] = 1;

const APOSTROPHE = 39;

/** A quick test, which most rules fail. */
function hasSuspect(bytes: Buffer, side: TokenList): boolean {
  const isCapital = (byte: number): boolean => byte >= 65 && byte <= 90;
  for (let i = 0; i < side.length; i++) {
    const [start, end] = [side.symbolStart(i), side.symbolEnd(i)];
    const isBareWord = side.kind(i) === Kind.Word && start === side.start(i);
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (isBareWord ? SUSPECT[byte] : byte === Byte.Backslash || byte === Byte.CloseSquare) return true;
      if ((byte === Byte.Dot || byte === Byte.Comma) && isDigit(bytes[at + 1])) return true;
    }
    if (!isBareWord) continue;
    if (bytes[end - 1] === Byte.Quote || bytes[end - 1] === APOSTROPHE) return true;
    if ((isCapital(bytes[start]) && bytes[start + 1] <= 90) || hasAscii(bytes, start, 'eps')) return true;
  }
  return false;
}

/** Whether a dialect is one that people type, as opposed to a decoder's table. */
export function isHandWritten(dialect: Dialect): boolean {
  return dialect.hasPlainVariables && dialect.portability === undefined;
}

export function strayWords(parsed: ParsedRule, dialect: Dialect, isUsable: boolean): Problem[] {
  const late = isUsable ? lateFields(parsed, dialect) : [];
  if (!isHandWritten(dialect)) return late;
  const { scanner, source, target } = parsed;
  const { hasTrees } = dialect;
  const early = isUsable && hasTrees ? [...labelsAsWords(parsed), ...commentedRule(parsed)] : late;
  if (!hasSuspect(scanner.bytes, source) && !hasSuspect(scanner.bytes, target)) return early;
  // Without its separators, what looks like a comment may be the features, or the whole line.
  if (scanner.problems.some(({ code }) => code === 'missing-field' || code === 'missing-arrow')) return early;
  const rule = syntaxOf(parsed, isUsable);
  const comments = trailingComments(rule, scanner.bytes);
  const ofWords = [
    ...strayWeights(rule, dialect),
    ...strayMarks(rule),
    ...strayQuotes(rule, dialect, scanner.bytes),
    ...(hasTrees ? [...capitalVariables(rule), ...escapedQuotes(rule)] : []),
    ...(!hasTrees && isUsable ? [...nonterminalsInWords(rule, scanner.bytes), ...bareNonterminals(rule)] : []),
  ];
  const isInComment = ({ start }: Span): boolean =>
    comments.some((comment) => comment.start <= start && start < comment.end);
  return [...early, ...comments, ...ofWords.filter((problem) => !isInComment(problem))];
}
