import { Kind } from '../model/rule';
import type { Tree } from '../model/tree';
import { atomEnd, Byte, lineEnd, nextLine, skipBlanks, skipSpace, textOf, trimEnd, type Span } from '../text/bytes';
import { isError, type Problem } from '../text/diagnostics';
import { encodingProblem } from '../text/encoding';
import { unescapeMoses } from '../text/escapes';
import { limits } from '../text/limits';
import { Notation, scanFunctional } from './functional';
import { ANY_LAYOUT, Scanner } from './scanner';
import { TokenList } from './token-list';
import { TreeBounds } from './tree-bounds';
import { checkBalance, checkNodes } from './tree-shape';
import { scanXmlTree, startsXmlTree } from './xml-tree';

export interface TreeReading {
  /** Where the next record starts. */
  end: number;
  horizon: number;
  /** Set where a tree stands or was meant to, so that a broken one keeps its place among the inputs. */
  span?: Span;
  isSound: boolean;
  problems: Problem[];
}

const HEADER = /^(\*x\*|<|%|#(?!\s*\()|;;)/;

export function lengthProblem(start: number, end: number): Problem | undefined {
  const message = `This input is longer than the limit of ${limits.inputBytes >> 20} MiB. Check its brackets and line breaks.`;
  return end - start > limits.inputBytes ? { code: 'input-too-long', start, end: start + 1, message } : undefined;
}

function scanPenn(scanner: Scanner, tokens: TokenList): void {
  const { bytes, limit } = scanner;
  while (scanner.more()) {
    const start = scanner.at;
    if (bytes[start] === Byte.Close) {
      tokens.push(Kind.Close, start, ++scanner.at, start, start);
    } else if (bytes[start] === Byte.Open) {
      const label = skipSpace(bytes, start + 1, limit);
      const labelEnd = atomEnd(bytes, label, limit);
      scanner.at = labelEnd > label ? labelEnd : start + 1;
      tokens.push(Kind.Open, start, scanner.at, label, labelEnd);
    } else {
      scanner.at = atomEnd(bytes, start, limit);
      tokens.push(Kind.Word, start, scanner.at, start, scanner.at);
    }
  }
}

/**
 * `NP (DT (the))` and `12 (NP (DT the))` both start with a name and a bracket.
 * Only in Penn brackets does the innermost group hold a label and a word, or a bracket directly follow another.
 */
function isIdBeforePenn(bytes: Buffer, nameEnd: number, bracket: number): { isId: boolean; horizon: number } {
  const close = bytes.indexOf(Byte.Close, bracket);
  const horizon = close < 0 ? bytes.length : close;
  const opening = textOf(bytes, bracket, horizon);
  return { isId: bracket > nameEnd && /\(\s*\(|\(\s*[^\s("]+\s+[^\s(]+\s*$/.test(opening), horizon };
}

/** Reads a treebank one record at a time, in Penn brackets, the `S(NP(...))` notation or Moses's XML. */
export class TreeReader {
  private readonly scanner = new Scanner(ANY_LAYOUT);
  private readonly tokens = new TokenList();
  private isXml = false;

  read(bytes: Buffer, start: number): TreeReading {
    const first = skipBlanks(bytes, start);
    if (bytes[first] === Byte.Open) return this.readTree(bytes, first, 'penn');
    if (startsXmlTree(bytes, first)) return this.readTree(bytes, first, 'xml');

    const nameEnd = atomEnd(bytes, first, bytes.length);
    const bracket = skipBlanks(bytes, nameEnd);
    const isHeader = HEADER.test(textOf(bytes, first, Math.min(bracket + 1, bytes.length)));
    if (!isHeader && nameEnd > first && bytes[bracket] === Byte.Open) {
      const { isId, horizon } = isIdBeforePenn(bytes, nameEnd, bracket);
      const reading = this.readTree(bytes, isId ? bracket : first, isId ? 'penn' : 'functional');
      return { ...reading, horizon: Math.max(reading.horizon, horizon) };
    }
    return this.readOtherText(bytes, first, isHeader);
  }

  /** The tree of the last reading, which must have been sound. */
  build(): Tree {
    const { scanner, tokens } = this;
    const open: Tree[] = [];
    for (let i = 0; ; i++) {
      const parent = open[open.length - 1] as Tree | undefined;
      if (parent && tokens.kind(i) === Kind.Close) {
        parent.end = tokens.end(i);
        open.pop();
        if (open.length === 0) return parent;
        continue;
      }
      const label = scanner.text(tokens.symbolSpan(i));
      const node: Tree = {
        label: this.isXml ? unescapeMoses(label) : label,
        children: [],
        start: tokens.start(i),
        end: tokens.end(i),
      };
      parent?.children.push(node);
      if (tokens.kind(i) === Kind.Open) open.push(node);
    }
  }

  /** Where the labels of the last tree stand, even if it is broken. */
  labelSpans(): Span[] {
    const { tokens } = this;
    const opening = Array.from({ length: tokens.length }, (_, i) => i).filter((i) => tokens.kind(i) === Kind.Open);
    return opening.map((i) => tokens.symbolSpan(i)).filter(({ start, end }) => end > start);
  }

  /** A header, a blank line, an id on the line before its tree, or a mistake. */
  private readOtherText(bytes: Buffer, start: number, isHeader: boolean): TreeReading {
    const end = nextLine(bytes, start);
    const reading: TreeReading = { end, horizon: end, isSound: false, problems: [] };
    const span = { start, end: trimEnd(bytes, start, lineEnd(bytes, start)) };
    if (isHeader || span.end === start) return reading;
    if (bytes[start] === Byte.Close) {
      reading.problems.push({
        code: 'extra-bracket',
        start,
        end: start + 1,
        message: 'This ")" closes nothing. Remove it.',
      });
      return reading;
    }
    reading.horizon = skipSpace(bytes, end, bytes.length);
    if (atomEnd(bytes, start, span.end) === span.end && bytes[reading.horizon] === Byte.Open) return reading;
    const message =
      'This text is outside any tree. Put it in brackets, as in (NP (DT the) (NN cat)), or start the line with % to make it a comment.';
    reading.problems.push({ code: 'stray-text', ...span, message });
    return reading;
  }

  private readTree(bytes: Buffer, start: number, notation: 'penn' | 'functional' | 'xml'): TreeReading {
    const { scanner, tokens } = this;
    const functional = notation === 'functional';
    this.isXml = notation === 'xml';
    const { end, horizon } = this.isXml
      ? { end: lineEnd(bytes, start), horizon: lineEnd(bytes, start) }
      : new TreeBounds(bytes, start, functional);
    const span = { start, end: trimEnd(bytes, start, end) };
    const tooLong = lengthProblem(start, span.end);
    tokens.length = 0;
    if (tooLong) return { end, horizon, span, isSound: false, problems: [tooLong] };
    scanner.reset(bytes, start, span.end);
    if (functional) scanFunctional(scanner, tokens, Notation.Tree);
    else if (!this.isXml) scanPenn(scanner, tokens);
    const hasTokens = !this.isXml || scanXmlTree(scanner, tokens);

    const badEncoding = encodingProblem(bytes, start, span.end);
    const isFailedParse = tokens.length <= 4 && /^\(\s*(\(\s*\)\s*)?\)$/.test(scanner.text(span));
    if (badEncoding) scanner.problems = [badEncoding];
    else if (isFailedParse)
      scanner.report(
        'failed-parse',
        span,
        'The parser left no tree here. Parse the sentence again, or write its tree.',
      );
    else if (hasTokens && checkBalance(scanner, tokens)) {
      const advice = functional
        ? 'Write one before it: NP(...).'
        : 'Write one after it: (NP ...). The word "(" is written -LRB-.';
      const after = checkNodes(scanner, tokens, !functional, advice);
      if (after < tokens.length || tokens.kind(0) !== Kind.Open) {
        scanner.report('stray-text', span, 'This is not one tree. Check its brackets and quotes.');
      }
    }
    return {
      end,
      horizon,
      span,
      isSound: !isFailedParse && !scanner.problems.some(isError),
      // The scanner keeps an empty list for the next tree.
      problems: [...scanner.problems],
    };
  }
}
