import { atomEnd, Byte, digitsEnd, isBracket, skipBlanks, wordEnd } from '../../base/bytes';
import { quote } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import { parseIndex } from '../numbers';
import type { Scanner } from './scanner';
import type { TokenList } from './token-list';

// Scans trees in the notation NP(DT(the) NN(cat)).

/** The users of the `S(NP(...) VP(...))` notation. Those before `Table` allow commas. */
export const enum Notation {
  /** An input: no variables, optional commas. */
  Tree,
  /** Variables and optional commas, up to an arrow. */
  Xrs,
  /** Variables and no commas, up to `|||`. */
  Table,
  /** No variables and no commas, up to an arrow. */
  Plain,
}

/** The length in bytes of the `->` or `→` that stands here, or 0. */
export function arrowLength(bytes: Buffer, at: number): number {
  if (bytes[at] === Byte.Minus) return bytes[at + 1] === Byte.Greater ? 2 : 0;
  return bytes[at] === 0xe2 && bytes[at + 1] === 0x86 && bytes[at + 2] === 0x92 ? 3 : 0;
}

/** The end of the `x12` that starts here, or `at` if none does. */
export function variableNameEnd(bytes: Buffer, at: number, limit: number): number {
  if (bytes[at] !== Byte.LowerX) return at;
  const end = digitsEnd(bytes, at + 1, limit);
  return end > at + 1 ? end : at;
}

/** The end of the quoted word that starts here, or -1. There are no escapes: `"""` is the word `"`. An input may have Tiburon's `"New York"`, with spaces but no bracket or quote. */
export function quotedEnd(bytes: Buffer, start: number, limit: number, takesSpaces = false): number {
  let [isPlain, hasSpace] = [takesSpaces, false];
  for (let at = start + 1; at < limit; at++) {
    if (bytes[at] <= Byte.Space) {
      if (!isPlain || bytes[at] !== Byte.Space || at === start + 1) return -1;
      hasSpace = true;
    } else if (isBracket(bytes[at]) || (bytes[at] === Byte.Quote && bytes[at - 1] === Byte.Space)) {
      if (hasSpace) return -1;
      isPlain = false;
    }
    if (bytes[at] !== Byte.Quote || at === start + 1) continue;
    const next = bytes[at + 1];
    if (at + 1 === limit || next <= Byte.Space || isBracket(next) || next === Byte.Comma) return at + 1;
    if (hasSpace) return -1;
    isPlain = false;
  }
  return -1;
}

/** For a token that starts with a quote and is no quoted word. A quote by itself is just a word. */
export function checkLoneQuote(scanner: Scanner, start: number, end: number): void {
  if (end - start === 1) return;
  const text = scanner.text({ start, end });
  const message =
    text === '""'
      ? 'A word cannot be empty. Delete these quotes; the word for a quote mark is """.'
      : `The quote before ${quote(text.slice(1))} is not closed. Close it; a word holds no spaces, so quote each word by itself.`;
  scanner.report('bad-quote', { start, end }, message);
}

/** A comma between children, as opposed to the label in `,(,)` or `,+NP(...)`. */
function isSeparatingComma(scanner: Scanner): boolean {
  const { bytes, at } = scanner;
  return bytes[at] === Byte.Comma && bytes[at + 1] !== Byte.Plus && bytes[skipBlanks(bytes, at + 1)] !== Byte.Open;
}

/** `SYM(->)` holds a word; anywhere else an arrow ends the source side, even with brackets left open. */
function takeArrow(scanner: Scanner, isFirstChild: boolean): boolean {
  const { bytes, at, limit } = scanner;
  const length = arrowLength(bytes, at);
  if (length === 0 || (isFirstChild && bytes[skipBlanks(bytes, atomEnd(bytes, at, limit))] === Byte.Close))
    return false;
  scanner.at += length;
  return true;
}

function scanVariable(scanner: Scanner, tokens: TokenList, nameEnd: number, commas: boolean): void {
  const { bytes, at: start, limit } = scanner;
  const label = nameEnd + 1;
  const number = parseIndex(bytes, start + 1, nameEnd);
  const closed = bytes[label] === Byte.Quote ? quotedEnd(bytes, label, limit) : -1;
  if (closed >= 0) {
    tokens.push(Kind.Variable, start, (scanner.at = closed), label + 1, closed - 1, number);
    return;
  }
  let end = atomEnd(bytes, label, limit);
  // The label's first character may be a comma, and so may a part of a joined label such as NP+,
  for (let at = label + 1; commas && at < end; at++)
    if (bytes[at] === Byte.Comma && bytes[at - 1] !== Byte.Plus) end = at;
  tokens.push(Kind.Variable, start, (scanner.at = end), label, end, number);
  if (end === label) {
    const name = scanner.text({ start, end: nameEnd });
    scanner.report('missing-label', { start, end }, `${name} needs a label right after its colon, as in ${name}:NP.`);
  }
}

/** `1,000` is one word, but `was,x1:VBN` and the `a,` of `X(a, b)` end in a separator. */
function bareEnd(scanner: Scanner, commas: boolean): number {
  const { bytes, at: start, limit } = scanner;
  const end = atomEnd(bytes, start, limit);
  for (let at = start + 1; commas && at < end; at++) {
    if (bytes[at] !== Byte.Comma) continue;
    const nameEnd = variableNameEnd(bytes, at + 1, limit);
    if (nameEnd > at + 1 && bytes[nameEnd] === Byte.Colon) return at;
    if (at === end - 1 && !isBracket(bytes[skipBlanks(bytes, end)])) return at;
  }
  return end;
}

/** A word, or a label with its opening bracket. Answers whether it opened a node. */
function scanSymbol(scanner: Scanner, tokens: TokenList, notation: Notation, insideBrackets: boolean): boolean {
  const { bytes, at: start, limit } = scanner;
  let end = -1;
  if (bytes[start] === Byte.Quote) {
    // A table spaces its tokens, so there a word can even hold a quote before a bracket.
    const spaced = notation === Notation.Table ? wordEnd(bytes, start, limit) : start;
    end =
      spaced > start + 2 && bytes[spaced - 1] === Byte.Quote
        ? spaced
        : quotedEnd(bytes, start, limit, notation === Notation.Tree);
  }
  const quotes = end < 0 ? 0 : 1;
  if (quotes === 0) end = bareEnd(scanner, notation < Notation.Table);
  if (quotes === 0 && bytes[start] === Byte.Quote) checkLoneQuote(scanner, start, end);

  scanner.at = end;
  if (scanner.more(insideBrackets) && bytes[scanner.at] === Byte.Open) {
    tokens.push(Kind.Open, start, ++scanner.at, start + quotes, end - quotes);
    return true;
  }
  tokens.push(Kind.Word, start, end, start + quotes, end - quotes);
  if (notation !== Notation.Tree && variableNameEnd(bytes, start, limit) === end) {
    const name = scanner.text({ start, end });
    scanner.report(
      'missing-label',
      { start, end },
      `${name} needs a label, as in ${name}:NP. If it is a word, quote it: "${name}".`,
    );
  }
  return false;
}

/** Reads tokens up to the notation's separator, and answers whether it was there. Brackets are checked later. */
export function scanFunctional(scanner: Scanner, tokens: TokenList, notation: Notation): boolean {
  const { bytes, limit } = scanner;
  const commas = notation < Notation.Table;
  let depth = 0;
  let afterChild = false;
  while (scanner.more(depth > 0)) {
    const start = scanner.at;
    if (isBracket(bytes[start])) {
      afterChild = bytes[start] === Byte.Close;
      depth += afterChild ? -1 : 1;
      tokens.push(afterChild ? Kind.Close : Kind.Open, start, ++scanner.at, start, start);
      continue;
    }
    if (notation === Notation.Table && scanner.takeBars()) return true;
    if ((notation === Notation.Xrs || notation === Notation.Plain) && takeArrow(scanner, depth > 0 && !afterChild))
      return true;
    if (commas && afterChild && isSeparatingComma(scanner)) {
      scanner.at++;
      afterChild = false;
      continue;
    }
    const nameEnd = notation === Notation.Tree ? start : variableNameEnd(bytes, start, limit);
    afterChild = true;
    if (nameEnd > start && bytes[nameEnd] === Byte.Colon) scanVariable(scanner, tokens, nameEnd, commas);
    else if (scanSymbol(scanner, tokens, notation, depth > 0)) {
      depth++;
      afterChild = false;
    }
  }
  return false;
}
