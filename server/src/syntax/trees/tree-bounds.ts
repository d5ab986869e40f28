import {
  atomEnd,
  Byte,
  isBracket,
  isSpace,
  lineEnd,
  lineStart,
  skipBlanks,
  skipSpace,
  textOf,
  trimEnd,
} from '../../base/bytes';
import { limits } from '../../base/limits';
import { WRAPPER_LABELS } from '../../model/tree/tree';
import { quotedEnd } from '../brackets/functional';
import { startsXmlTree } from './xml-tree';

// Brackets delimit a tree, whatever its layout. Layout is consulted only to keep a wrong bracket from costing other trees.

/** After a tree closes, this many groups that follow it are searched for the bracket that closed it too early. */
const TRAILING_GROUPS = 32;

const LONGEST_INDENT = 1000;
/** After so many unindented lines, it pays to find out whether the tree closes at all. */
const FEW_FLUSH_LINES = 8;
/** So many lines in a row that could each be the next tree are taken for that. */
const SEPARATE_TREES = 20;

/** The brackets that do not close within the limit of one input. It keeps a file full of them from taking quadratic time. */
export class UnclosedBrackets {
  private known = { bytes: Buffer.alloc(0) as Buffer, functional: false, start: 0, offsets: new Set<number>() };

  has(bytes: Buffer, bracket: number, functional: boolean, nextMark: (at: number) => number): boolean {
    const { known } = this;
    const isKnown = known.bytes === bytes && known.functional === functional;
    if (isKnown && known.start <= bracket && bracket < known.start + limits.inputBytes)
      return known.offsets.has(bracket);
    const [open, offsets] = [new Array<number>(), new Set<number>()];
    const limit = Math.min(bytes.length, bracket + 2 * limits.inputBytes);
    for (let at = bracket; at < limit; at = nextMark(at + 1)) {
      if (bytes[at] === Byte.Open) open.push(at);
      const opening = bytes[at] === Byte.Close ? open.pop() : undefined;
      if (opening !== undefined && at - opening >= limits.inputBytes) offsets.add(opening);
    }
    for (const opening of open) offsets.add(opening);
    this.known = { bytes, functional, start: bracket, offsets };
    return offsets.has(bracket);
  }
}

export class TreeBounds {
  /** The furthest offset looked at. */
  horizon: number;
  readonly end: number;
  private readonly rootLabel: string | undefined;
  private readonly indent: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
    private readonly functional: boolean,
    private readonly unclosed: UnclosedBrackets,
  ) {
    this.horizon = start;
    this.rootLabel = this.labelOpenedAt(start);
    // Far along a line of many trees, its start is not sought for each.
    const from = Math.max(0, start - LONGEST_INDENT);
    const line = from + lineStart(bytes.subarray(from, start), start - from);
    this.indent = from > 0 && line === from ? 0 : skipBlanks(bytes, line) - line;
    this.end = this.findEnd();
  }

  /** The label of the node that starts here, if one does. A Penn tree may have an id before it. */
  private labelOpenedAt(at: number): string | undefined {
    const { bytes } = this;
    const before = atomEnd(bytes, at, bytes.length);
    const bracket = skipBlanks(bytes, before);
    const label = this.functional ? at : skipSpace(bytes, bracket + 1, bytes.length);
    const labelEnd = atomEnd(bytes, label, bytes.length);
    this.horizon = Math.max(this.horizon, bracket, labelEnd);
    return bytes[bracket] === Byte.Open ? textOf(bytes, label, labelEnd) : undefined;
  }

  /** The next bracket or line feed, outside quotes. */
  private nextMark(at: number): number {
    const { bytes } = this;
    for (; at < bytes.length && !isBracket(bytes[at]) && bytes[at] !== Byte.LineFeed; at++) {
      if (!this.functional || bytes[at] !== Byte.Quote) continue;
      const startsToken =
        at === this.start || isSpace(bytes[at - 1]) || isBracket(bytes[at - 1]) || bytes[at - 1] === Byte.Comma;
      if (startsToken) at = Math.max(at, quotedEnd(bytes, at, bytes.length, true) - 1);
    }
    this.horizon = Math.max(this.horizon, at);
    return at;
  }

  private isBalanced(line: number): boolean {
    let depth = 0;
    for (let at = this.nextMark(line); isBracket(this.bytes[at]) && depth >= 0; at = this.nextMark(at + 1)) {
      depth += this.bytes[at] === Byte.Open ? 1 : -1;
    }
    return depth === 0;
  }

  private neverCloses(): boolean {
    const { bytes, horizon } = this;
    const bracket = this.nextMark(this.start);
    const answer = this.unclosed.has(bytes, bracket, this.functional, (at) => this.nextMark(at));
    // If it closes, the search for its end gets as far.
    this.horizon = answer ? Math.max(horizon, Math.min(bytes.length, bracket + limits.inputBytes)) : horizon;
    return answer;
  }

  private findEnd(): number {
    const { bytes } = this;
    let depth = 0;
    let hasClosedNode = false;
    /** Lines that open a node no deeper than the tree's own line: each may be the next tree. */
    let flushLines = 0;
    let firstFlush: { line: number; afterClosedNode: boolean } | undefined;
    let allLikeRoot = true;
    /** Those that are like the tree itself, and complete. Only brackets on a later line can make them its children. */
    let separate = 0;
    let isOnFlushLine = false;

    for (let at = this.nextMark(this.start); at < bytes.length; at = this.nextMark(at + 1)) {
      if (bytes[at] === Byte.Open) depth++;
      else if (bytes[at] === Byte.Close) {
        hasClosedNode = true;
        if (--depth > 0) continue;
        if (separate > 0 && isOnFlushLine) break;
        return this.includeEarlyClosing(at + 1);
      } else {
        const line = at + 1;
        const first = skipBlanks(bytes, line);
        this.horizon = Math.max(this.horizon, first + '<tree '.length);
        if (startsXmlTree(bytes, first)) return firstFlush?.line ?? line;
        const label = first - line <= this.indent ? this.labelOpenedAt(first) : undefined;
        isOnFlushLine = label === undefined ? isOnFlushLine && bytes[first] !== Byte.Close : label === this.rootLabel;
        if (label === undefined) continue;
        firstFlush ??= { line, afterClosedNode: hasClosedNode };
        allLikeRoot &&= label === this.rootLabel;
        if (WRAPPER_LABELS.includes(label) && (hasClosedNode || label === this.rootLabel)) {
          return firstFlush.afterClosedNode ? firstFlush.line : line;
        }
        if (allLikeRoot && firstFlush.afterClosedNode) {
          const followsBlankLine = trimEnd(bytes, this.start, line) < lineStart(bytes, line - 1);
          if (followsBlankLine || (this.isBalanced(line) && ++separate > SEPARATE_TREES)) break;
        }
        // A wrapper ends at the next one.
        if (++flushLines === FEW_FLUSH_LINES && !WRAPPER_LABELS.includes(this.rootLabel ?? '') && this.neverCloses())
          break;
        if (at - this.start > limits.inputBytes) break;
      }
    }
    return firstFlush?.line ?? bytes.length;
  }

  /** A tree that closes too early leaves children and a spare `)` on its line or on deeper lines. They belong to it. */
  private includeEarlyClosing(closed: number): number {
    const { bytes } = this;
    let end = closed;
    let depth = 0;
    let groups = 0;
    for (let at = this.nextMark(closed); at < bytes.length; at = this.nextMark(at + 1)) {
      if (bytes[at] === Byte.LineFeed) {
        const first = skipBlanks(bytes, at + 1);
        this.horizon = Math.max(this.horizon, first);
        if (first - at - 1 <= this.indent && bytes[first] !== Byte.Close && first < lineEnd(bytes, first)) break;
      } else if (bytes[at] === Byte.Close) {
        if (depth === 0) end = at + 1;
        else depth--;
      } else if (depth++ === 0 && (++groups > TRAILING_GROUPS || this.opensAnotherTree(at))) break;
    }
    return end;
  }

  private opensAnotherTree(bracket: number): boolean {
    let start = bracket;
    if (this.functional) {
      start = trimEnd(this.bytes, this.start, bracket);
      while (!isSpace(this.bytes[start - 1]) && !isBracket(this.bytes[start - 1])) start--;
    }
    const label = this.labelOpenedAt(start);
    return label === this.rootLabel || WRAPPER_LABELS.includes(label ?? '');
  }
}
