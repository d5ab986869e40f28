import { Byte, hasAscii, isDigit, type Span } from '../base/bytes';
import type { Problem } from '../base/diagnostics';
import { Outcome, type RuleCompiler } from '../compile/rule-compiler';
import { syntaxOf, type Part, type RuleSyntax } from '../documents/rule-syntax';
import { Kind } from '../model/grammar/rule';
import { literalOf } from '../model/grammar/template';
import { isChoice, type Item } from '../syntax/authoring/authored-rule';
import type { TokenList } from '../syntax/brackets/token-list';
import { isTypedByHand, type Dialect } from '../syntax/dialects/dialect';
import type { ParsedRule } from '../syntax/rules/parsed-rule';
import { lookAlikes } from './checks/look-alike';
import { unknownCodes } from './checks/unknown-code';
import { CHECKS } from './registry';

// The checks of one rule or comment, which run whenever an edit has it read again.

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

const IN_EVERY_RULE = CHECKS.filter((check) => 'inEveryRule' in check);

/** Choices, holes, patterns and escapes are no slips. */
function literalParts(rule: RuleSyntax): RuleSyntax {
  if (!rule.authored) return rule;
  const isLiteral = ({ word, symbol }: Item, { text }: Part): boolean =>
    word === undefined
      ? !text.includes('\\') || symbol.end === symbol.start
      : word !== 'join' && !isChoice(word) && literalOf(word.pieces) === text;
  const { source, target } = rule.authored.rule;
  return {
    ...rule,
    source: rule.source.filter((part, at) => isLiteral(source[at], part)),
    target: rule.target.filter((part, at) => isLiteral(target[at], part)),
  };
}

function strayWords(parsed: ParsedRule, dialect: Dialect, isUsable: boolean): Problem[] {
  const { scanner, source, target } = parsed;
  if (!isTypedByHand(dialect) || (!hasSuspect(scanner.bytes, source) && !hasSuspect(scanner.bytes, target))) return [];
  // Without its separators, what looks like a comment may be the features, or the whole line.
  if (scanner.problems.some(({ code }) => code === 'missing-field' || code === 'missing-arrow')) return [];
  const rule = literalParts(syntaxOf(parsed, isUsable));
  const found = CHECKS.flatMap((check) => check.inSuspectRule?.(rule, dialect, scanner.bytes) ?? []);
  const comments = found.filter(({ code }) => code === 'trailing-comment');
  const liesIn = (problem: Problem, comment: Problem): boolean =>
    problem !== comment && comment.start <= problem.start && problem.start < comment.end;
  return found.filter((problem) => !comments.some((comment) => liesIn(problem, comment)));
}

export function checkRecord(compiler: RuleCompiler, bytes: Buffer, record: Span, outcome: Outcome): Problem[] {
  const { dialect, parsed } = compiler;
  const isUsable = outcome === Outcome.Usable;
  if (outcome === Outcome.Broken && dialect.foreign) return [...compiler.problems];
  const found =
    outcome === Outcome.Nothing
      ? unknownCodes(bytes, record)
      : compiler.problems.concat(lookAlikes(bytes, parsed.span));
  for (const check of isUsable ? IN_EVERY_RULE : []) found.push(...(check.inEveryRule?.(parsed, dialect) ?? []));
  if (outcome !== Outcome.Nothing) found.push(...strayWords(parsed, dialect, isUsable));
  const unportable = outcome !== Outcome.Broken && dialect.portability?.(bytes, record, isUsable ? parsed : undefined);
  if (unportable) found.push({ ...unportable, code: 'not-portable' });
  return found;
}
