import { atomEnd, Byte, digitsEnd, lineEnd, skipBlanks, skipSpace, trimEnd, type Span } from '../../base/bytes';
import { isError } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';
import { encodingProblem } from '../../base/encoding';
import { unescapeMoses } from '../../base/escapes';
import { limits } from '../../base/limits';
import { Kind } from '../../model/grammar/rule';
import type { Tree } from '../../model/tree/tree';
import { Notation, quotedEnd, scanFunctional } from '../brackets/functional';
import { ANY_LAYOUT, Scanner } from '../brackets/scanner';
import { TokenList } from '../brackets/token-list';
import { checkBalance, checkNodes } from '../brackets/tree-shape';
import { TreeBounds, UnclosedBrackets } from './tree-bounds';
import { foreignTree, strayTreeWords } from './tree-words';
import { NO_TREE_LEFT, readNonTree, readStrayLine, type TreeReading } from './treebank-lines';
import { scanXmlTree, startsXmlTree } from './xml-tree';

/** The first word of a tree comes within so many bytes, unless it is too deep to tell. */
const LONGEST_OPENING = 2048;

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
function isIdBeforePenn(bytes: Buffer, name: Span, bracket: number): { isId: boolean; horizon: number } {
  if (bracket === name.end) return { isId: false, horizon: bracket };
  const start = bytes.subarray(bracket, bracket + LONGEST_OPENING);
  const close = start.indexOf(Byte.Close);
  const opening = start.toString('latin1', 0, close < 0 ? undefined : close);
  const isNumber = digitsEnd(bytes, name.start, name.end) === name.end;
  const isId =
    isNumber || /\(\s*\(|\(\s*[^\s("]+\s+[^\s(]+\s*$/.test(opening) || (close < 0 && /^\([^\s(]+\s/.test(opening));
  return { isId, horizon: bracket + opening.length };
}

type TreeNotation = 'penn' | 'functional' | 'xml';

/** Reads a treebank one record at a time, in Penn brackets, the `S(NP(...))` notation or Moses's XML. */
export class TreeReader {
  private readonly scanner = new Scanner(ANY_LAYOUT);
  private readonly tokens = new TokenList();
  private readonly unclosed = new UnclosedBrackets();
  private notation: TreeNotation = 'penn';

  read(bytes: Buffer, start: number): TreeReading {
    const first = skipBlanks(bytes, start);
    if (bytes[first] === Byte.Open) return this.readTree(bytes, first, 'penn');
    if (startsXmlTree(bytes, first)) return this.readTree(bytes, first, 'xml');
    const other = readNonTree(bytes, first);
    if (other) return other;

    const nameEnd = atomEnd(bytes, first, bytes.length);
    const quoted = bytes[first] === Byte.Quote ? quotedEnd(bytes, first, bytes.length, true) : -1;
    const bracket = skipBlanks(bytes, Math.max(nameEnd, quoted));
    if (nameEnd === first || bytes[bracket] !== Byte.Open) return readStrayLine(bytes, first);
    const { isId, horizon } = isIdBeforePenn(bytes, { start: first, end: Math.max(nameEnd, quoted) }, bracket);
    const reading = this.readTree(bytes, isId ? bracket : first, isId ? 'penn' : 'functional');
    return { ...reading, horizon: Math.max(reading.horizon, horizon) };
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
        label: this.notation === 'xml' ? unescapeMoses(label) : label,
        children: [],
        start: tokens.start(i),
        end: tokens.end(i),
      };
      if (this.notation === 'functional') node.written = tokens.symbolStart(i) > node.start ? `"${label}"` : label;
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

  private readTree(bytes: Buffer, start: number, notation: TreeNotation): TreeReading {
    const { scanner, tokens } = this;
    const functional = notation === 'functional';
    const isXml = notation === 'xml';
    this.notation = notation;
    const { end, horizon } = isXml
      ? { end: lineEnd(bytes, start), horizon: lineEnd(bytes, start) }
      : new TreeBounds(bytes, start, functional, this.unclosed);
    const span = { start, end: trimEnd(bytes, start, end) };
    const tooLong = lengthProblem(start, span.end);
    tokens.length = 0;
    if (tooLong) return { end, horizon, span, isSound: false, problems: [tooLong] };
    scanner.reset(bytes, start, span.end);
    if (functional) scanFunctional(scanner, tokens, Notation.Tree);
    else if (!isXml) scanPenn(scanner, tokens);
    const hasTokens = !isXml || scanXmlTree(scanner, tokens);

    const badEncoding = encodingProblem(bytes, start, span.end);
    const isFailedParse = tokens.length <= 4 && /^\(\s*(\(\s*\)\s*)?\)$/.test(scanner.text(span));
    if (badEncoding) scanner.problems = [badEncoding];
    else if (isFailedParse) scanner.report('failed-parse', span, NO_TREE_LEFT);
    else if (hasTokens && checkBalance(scanner, tokens)) {
      const advice = functional
        ? 'Write one before it: NP(...).'
        : 'Write one after it: (NP ...). The word "(" is written -LRB-.';
      const after = checkNodes(scanner, tokens, !functional, advice);
      if (after < tokens.length || tokens.kind(0) !== Kind.Open) {
        scanner.report('stray-text', span, 'This is not one tree. Check its brackets and quotes.');
      }
    }
    const hasErrors = scanner.problems.some(isError);
    const foreign = notation === 'penn' && !badEncoding && !isFailedParse && foreignTree(scanner, tokens, hasErrors);
    const isSound = !isFailedParse && !hasErrors && !foreign;
    // The scanner keeps an empty list for the next tree.
    const problems = foreign
      ? [foreign]
      : scanner.problems.concat(isSound ? strayTreeWords(scanner, tokens, !functional) : []);
    return { end, horizon, span, isSound, problems };
  }
}
