import { Byte, lineStart } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { plural, quote, shorten } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import type { Scanner } from './scanner';
import type { TokenList } from './token-list';

// Counting shows that a bracket is wrong, but only at the very end. Two kinds of evidence show where:
// a word with a node for a sibling, and indentation that disagrees with the nesting.

const TAB_WIDTH = 8;

interface Layout {
  columns: number[];
  startsLine: boolean[];
}

function layoutOf(bytes: Buffer, tokens: TokenList): Layout {
  const layout: Layout = { columns: [], startsLine: [] };
  let at = lineStart(bytes, tokens.start(0));
  let column = 0;
  for (let i = 0; i < tokens.length; i++) {
    let startsLine = false;
    for (; at < tokens.start(i); at++) {
      if (bytes[at] === Byte.LineFeed) [column, startsLine] = [0, true];
      else if (bytes[at] === Byte.Tab) column += TAB_WIDTH - (column % TAB_WIDTH);
      else if ((bytes[at] & 0xc0) !== 0x80) column++;
    }
    layout.columns.push(column);
    layout.startsLine.push(startsLine);
  }
  return layout;
}

function followsWord(tokens: TokenList, index: number): boolean {
  const kind = tokens.kind(index);
  return index > 0 && (kind === Kind.Open || kind === Kind.Variable) && tokens.kind(index - 1) === Kind.Word;
}

function nameOf(scanner: Scanner, tokens: TokenList, opener: number): string {
  return tokens.hasSymbol(opener) ? shorten(scanner.text(tokens.symbolSpan(opener))) : 'the outer bracket';
}

function unclosed(scanner: Scanner, tokens: TokenList, opener: number, after: number, advice: string): Problem {
  const name = nameOf(scanner, tokens, opener);
  return {
    code: 'unclosed-bracket',
    ...tokens.span(after),
    message: `A ")" is missing: ${name} is not closed. ${advice}`,
    related: { ...tokens.span(opener), message: `${name} opens here` },
  };
}

export function blameMissingClose(scanner: Scanner, tokens: TokenList, missing: number): Problem {
  const { columns, startsLine } = layoutOf(scanner.bytes, tokens);
  const open: number[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const kind = tokens.kind(i);
    const innermost = open.at(-1);
    if (innermost !== undefined && followsWord(tokens, i)) {
      return unclosed(
        scanner,
        tokens,
        innermost,
        i - 1,
        `Add it after ${quote(scanner.text(tokens.symbolSpan(i - 1)))}.`,
      );
    }
    if (innermost !== undefined && kind !== Kind.Close && startsLine[i] && columns[i] <= columns[innermost]) {
      // More outdented nodes than missing brackets means a hanging indent, which tells nothing.
      const parent = open.at(-1 - missing);
      if (parent !== undefined && columns[parent] < columns[i]) {
        return unclosed(scanner, tokens, innermost, i - 1, 'By the indentation, it belongs at the end of this line.');
      }
    }
    if (kind === Kind.Open) open.push(i);
    else if (kind === Kind.Close) open.pop();
  }
  const advice = `Add ${missing === 1 ? 'it' : plural(missing, 'closing bracket')} here, or after the child that lacks one.`;
  return unclosed(scanner, tokens, open.at(-1) ?? 0, tokens.length - 1, advice);
}

export function blameExtraClose(scanner: Scanner, tokens: TokenList): Problem {
  const extra = (index: number, message: string): Problem => ({
    code: 'extra-bracket',
    ...tokens.span(index),
    message,
  });
  const { columns, startsLine } = layoutOf(scanner.bytes, tokens);
  const open: number[] = [];
  let closed: number | undefined;
  let i = 0;
  for (; i < tokens.length; i++) {
    const kind = tokens.kind(i);
    if (kind === Kind.Close) {
      closed = open.pop();
      if (closed === undefined) break;
      continue;
    }
    if (open.length > 0 && followsWord(tokens, i)) {
      const word = quote(scanner.text(tokens.symbolSpan(i - 1)));
      return extra(i - 1, `There is one ")" too many. If ${word} is a label, add the "(" that it lacks.`);
    }
    const outlives = closed !== undefined && (open.length === 0 || (startsLine[i] && columns[i] > columns[closed]));
    if (closed !== undefined && outlives) {
      return extra(
        i - 1,
        `This ")" closes ${nameOf(scanner, tokens, closed)} before its children end. Remove it, or an earlier one.`,
      );
    }
    closed = undefined;
    if (kind === Kind.Open) open.push(i);
  }
  return extra(
    Math.min(i, tokens.length - 1),
    'This ")" closes nothing. Remove it, or add the "(" that is missing before it.',
  );
}
