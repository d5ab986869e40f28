import { Byte, hasAscii, isDigit, trimEnd, wordEnd } from '../../base/bytes';
import { quote, shorten } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import type { TokenList } from '../brackets/token-list';
import { parseIndex } from '../numbers';
import { readFeatures, type FeatureSyntax } from './features';
import type { ParsedRule } from './parsed-rule';
import { checkTargetField } from './table-fields';

// The `[X] ||| source ||| target ||| features` of `.scfg`, cdec and Joshua.

const SHAPE = '[X] ||| source ||| target ||| features';
const NONTERMINAL_SHAPE = 'A nonterminal is written [X,1], with no spaces.';
const CUT_IN_TWO = 'A space cuts this nonterminal in two';

export interface StringRuleSyntax extends FeatureSyntax {
  /** Whether a target token such as `[sic]`, which has no number, is a word. */
  bracketsWords?: boolean;
}

function readLeftHandSide(parsed: ParsedRule): boolean {
  const { scanner, rootSpan } = parsed;
  const { bytes, at: start } = scanner;
  const end = (scanner.at = wordEnd(bytes, start, scanner.limit));
  const span = { start, end };
  if (bytes[start] !== Byte.OpenSquare || end - start < 3) {
    scanner.report('missing-label', span, `A rule starts with its label in square brackets: ${SHAPE}.`);
  } else if (bytes[end - 1] !== Byte.CloseSquare) {
    if (bytes.subarray(start, end).includes(']|||'))
      scanner.report('missing-field', span, 'Put a space on each side of "|||".');
    else scanner.report('unclosed-bracket', span, `A "]" is missing: close the label, as in ${SHAPE}.`);
  } else if (!scanner.more() || !scanner.takeBars()) {
    scanner.report('missing-field', span, `The label must be followed by "|||": ${SHAPE}.`);
  }
  rootSpan.start = start + 1;
  rootSpan.end = end - 1;
  return scanner.problems.length === 0;
}

/** A word such as `[` or `a]` is fine, but `[X,1` is a nonterminal that lost a bracket. */
function checkWord({ scanner }: ParsedRule, side: TokenList, start: number, end: number): void {
  const before = side.length - 2;
  const followsOpening =
    before >= 0 && side.kind(before) === Kind.Word && scanner.bytes[side.start(before)] === Byte.OpenSquare;
  const word = scanner.text({ start, end });
  if (/^\[([^\]]+,\d*|\d+)$/.test(word)) {
    const isCut = /^[ \t]+\d*\](\s|$)/.test(scanner.text({ start: end, end: Math.min(end + 32, scanner.limit) }));
    const fault = isCut ? CUT_IN_TWO : `A "]" is missing after ${quote(word)}`;
    scanner.report('unclosed-bracket', { start, end }, `${fault}. ${NONTERMINAL_SHAPE}`);
  } else if (/^[^[]+,\d+\]$/.test(word)) {
    scanner.report(
      'extra-bracket',
      { start, end },
      `This "]" closes nothing. Write [${shorten(word)} for a nonterminal.`,
    );
  } else if (/^,\d+\]$/.test(word) && followsOpening) {
    scanner.report('extra-bracket', { start, end }, `${CUT_IN_TWO}. ${NONTERMINAL_SHAPE}`);
  }
}

/** The link of a target `[NP]`: clear only if the source side has exactly one NP. With none, it may be a word. */
function impliedLink(parsed: ParsedRule, start: number, end: number, mayBeWord: boolean): number | undefined {
  const { scanner, source } = parsed;
  const label = scanner.text({ start: start + 1, end: end - 1 });
  const partners: number[] = [];
  for (let at = 0; at < source.length; at++) {
    const from = source.symbolStart(at);
    let same = source.symbolEnd(at) - from === end - start - 2 ? end - start - 2 : -1;
    while (same > 0 && scanner.bytes[from + same - 1] === scanner.bytes[start + same]) same--;
    if (same === 0 && source.kind(at) === Kind.Variable) partners.push(at);
  }
  if (partners.length === 1) return source.number(partners[0]);
  if (partners.length === 0 && mayBeWord) return void parsed.target.push(Kind.Word, start, end, start, end);
  const message = /^-?\d*[.,]\d+$/.test(label)
    ? `Square brackets make a nonterminal. For a probability, write ||| prob=${label.replace(',', '.')} after the target side.`
    : `Say which source nonterminal [${shorten(label)}] stands for, by its number: [${shorten(label)},1].`;
  scanner.report('missing-link', { start, end }, message);
  return undefined;
}

/** `[X,1]`, `[X]` or `[1]`. A label may hold commas, so the number is sought from the right. */
export function readNonterminal(
  parsed: ParsedRule,
  side: TokenList,
  start: number,
  end: number,
  position: number,
  mayBeWord = false,
): void {
  const { bytes } = parsed.scanner;
  const [inner, innerEnd] = [start + 1, end - 1];
  let digits = innerEnd;
  while (digits > inner && isDigit(bytes[digits - 1])) digits--;
  const number = parseIndex(bytes, digits, innerEnd);

  if (digits === inner) {
    side.push(Kind.Variable, start, end, inner, inner, number);
    if (side === parsed.target) return;
    parsed.scanner.report(
      'missing-label',
      { start, end },
      `On the source side a nonterminal needs a label, as in [X,${number}].`,
    );
  } else if (digits < innerEnd && digits > inner + 1 && bytes[digits - 1] === Byte.Comma) {
    side.push(Kind.Variable, start, end, inner, digits - 1, number);
  } else {
    const link = side === parsed.source ? position : impliedLink(parsed, start, end, mayBeWord);
    if (link !== undefined) side.push(Kind.Variable, start, end, inner, innerEnd, link);
  }
}

/** Reads one side, and answers whether a `|||` ended it. */
function readSide(parsed: ParsedRule, side: TokenList, bracketsWords = false): boolean {
  const { scanner } = parsed;
  const { bytes, limit } = scanner;
  let nonterminals = 0;
  while (scanner.more()) {
    if (scanner.takeBars()) return true;
    const start = scanner.at;
    const end = (scanner.at = wordEnd(bytes, start, limit));
    const opens = bytes[start] === Byte.OpenSquare;
    const closes = bytes[end - 1] === Byte.CloseSquare;
    if (opens && closes && end - start > 2) {
      readNonterminal(parsed, side, start, end, ++nonterminals, bracketsWords);
    } else {
      side.push(Kind.Word, start, end, start, end);
      if (opens !== closes) checkWord(parsed, side, start, end);
    }
  }
  return false;
}

export function readStringRule(parsed: ParsedRule, features: StringRuleSyntax): boolean {
  const { scanner, source } = parsed;
  if (!readLeftHandSide(parsed)) return false;
  const firstBars = scanner.at - 3;
  if (!readSide(parsed, source)) {
    const span = {
      start: source.length > 0 ? source.start(0) : firstBars,
      end: trimEnd(scanner.bytes, firstBars, scanner.at),
    };
    const advice =
      scanner.text(span).includes('||') && source.length > 0
        ? 'Write three bars, with a space on each side'
        : 'Add "|||" and the target';
    scanner.report('missing-field', span, `This rule has no target side. ${advice}: ${SHAPE}.`);
    return false;
  }
  parsed.targetStart = scanner.at;
  if (source.length === 0) {
    scanner.report(
      'empty-source',
      { start: firstBars, end: scanner.at },
      'The source side is empty. Give it a word or a nonterminal.',
    );
    return false;
  }
  return readTargetAndFeatures(parsed, features);
}

export function readTargetAndFeatures(parsed: ParsedRule, features: StringRuleSyntax): boolean {
  const hasFeatures = readSide(parsed, parsed.target, features.bracketsWords);
  const sound = parsed.scanner.problems.length === 0;
  if (!hasFeatures) return checkTargetField(parsed) && sound;
  readFeatures(parsed, features);
  return sound;
}

/** Takes `<s>` and `</s>` off the ends of the target side: the decoders that write them there leave them out of their output. */
export function dropSentenceMarks({ scanner, target }: ParsedRule): void {
  const isMark = (index: number, mark: string): boolean =>
    target.length > 0 &&
    target.end(index) - target.start(index) === mark.length &&
    hasAscii(scanner.bytes, target.start(index), mark);
  if (isMark(target.length - 1, '</s>')) target.length--;
  if (isMark(0, '<s>')) target.removeFirst();
}
