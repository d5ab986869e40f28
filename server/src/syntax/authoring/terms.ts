import type { Span } from '../../base/bytes';
import type { Code } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { quote } from '../../base/wording';
import { holeName, holesIn, type Hole, type Piece } from '../../model/grammar/template';
import type { Term, WrittenTest } from './authored-rule';

// Escapes, holes and attributes: what can stand within one token of version 2.

const ESCAPABLE = '|${}()&\\';
const BARE_HOLE = /\$([\p{L}_][\p{L}\p{M}\p{N}_]*)/uy;
const BRACED_HOLE = /\$\{([\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .-]*)([|}])/uy;
/** Of an attribute or a value. */
export const NAME = /^[^\s=|,{}?$\\()[\]"]+$/u;

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function isEscapeAt(text: string, at: number): boolean {
  return text[at] === '\\' && at + 1 < text.length && ESCAPABLE.includes(text[at + 1]);
}

/** Just after the `}` that closes the `{` here, if that is on the same line. */
function braceEnd(text: string, open: number): number | undefined {
  for (let at = open, depth = 0; at < text.length && text[at] !== '\n'; at++) {
    if (isEscapeAt(text, at)) at++;
    else if (text[at] === '{' && ++depth > limits.nesting) return undefined;
    else if (text[at] === '}' && --depth === 0) return at + 1;
  }
  return undefined;
}

/** Reads the parts of one record. It takes indexes into the text, and gives offsets in bytes. */
export class TermReader {
  readonly problems: Problem[] = [];
  readonly holes: Hole[] = [];
  /** By index. Absent for ASCII. */
  private readonly offsets: Int32Array | undefined;
  /** A line whose brace is not closed is not searched again, which keeps reading linear. */
  private unclosed = { start: 0, end: 0 };

  constructor(
    readonly text: string,
    readonly isInTemplate: boolean,
  ) {
    if (!/[^\0-\x7f]/.test(text)) return;
    const offsets = (this.offsets = new Int32Array(text.length + 1));
    for (let at = 0; at < text.length; at++) offsets[at + 1] = offsets[at] + bytesOfUnit(text.charCodeAt(at));
  }

  offsetOf(index: number): number {
    return this.offsets ? this.offsets[index] : index;
  }

  spanOf(start: number, end: number): Span {
    return { start: this.offsetOf(start), end: this.offsetOf(end) };
  }

  report(code: Code, start: number, end: number, message: string, suggestion?: string): void {
    this.problems.push({ code, ...this.spanOf(start, end), message, ...(suggestion !== undefined && { suggestion }) });
  }

  braceEnd(open: number): number | undefined {
    if (open > this.unclosed.start && open < this.unclosed.end) return undefined;
    const end = braceEnd(this.text, open);
    if (end === undefined)
      this.unclosed = { start: open, end: (this.text.indexOf('\n', open) + 1 || this.text.length + 1) - 1 };
    return end;
  }

  /** The end of the hole that starts here, if one does. */
  holeEnd(at: number): number | undefined {
    if (!this.isInTemplate || this.text[at] !== '$') return undefined;
    const bare = matchAt(BARE_HOLE, this.text, at);
    if (bare) return at + bare[0].length;
    return matchAt(BRACED_HOLE, this.text, at) ? this.braceEnd(at + 1) : undefined;
  }

  /** Past one character, escape or hole. */
  step(at: number): number {
    return isEscapeAt(this.text, at) ? at + 2 : (this.holeEnd(at) ?? at + 1);
  }

  /** The first of some characters that is neither escaped nor in a hole; or else `end`. */
  find(characters: string, start: number, end: number): number {
    let at = start;
    while (at < end && !characters.includes(this.text[at])) at = this.step(at);
    return Math.min(at, end);
  }

  /** The stretches between the separators. */
  split(separators: string, start: number, end: number): [start: number, end: number][] {
    const parts: [number, number][] = [];
    for (let at = start; at <= end; at = parts[parts.length - 1][1] + 1)
      parts.push([at, this.find(separators, at, end)]);
    return parts;
  }

  trimmed(start: number, end: number): [start: number, end: number] {
    while (start < end && this.text[start] <= ' ') start++;
    while (end > start && this.text[end - 1] <= ' ') end--;
    return [start, end];
  }

  /** A quoted word keeps its backslashes. */
  term(start: number, end: number, isQuoted = false): Term {
    const pieces = this.pieces(start, end, isQuoted);
    for (const hole of holesIn(pieces)) this.holes.push(hole);
    return { ...this.spanOf(start, end), pieces };
  }

  pieces(start: number, end: number, keepsBackslashes: boolean): Piece[] {
    const { text } = this;
    const pieces: Piece[] = [];
    let literal = '';
    for (let at = start; at < end;) {
      const next = Math.min(this.step(at), end);
      if (text[at] === '$' && next > at + 1) {
        pieces.push(...(literal ? [literal] : []), this.hole(at, next));
        literal = '';
      } else literal += text.slice(next > at + 1 && !keepsBackslashes ? at + 1 : at, next);
      at = next;
    }
    return literal ? [...pieces, literal] : pieces;
  }

  /** What stands between the braces after a label. */
  tests(start: number, end: number): WrittenTest[] {
    return this.split(',', start, end).flatMap((part) => {
      const [from, to] = this.trimmed(...part);
      if (from < to) return this.test(from, to) ?? [];
      this.report(
        'bad-attribute',
        from - 1,
        to + 1,
        'An attribute is missing here. Write one, such as num=sg, or delete the mark.',
      );
      return [];
    });
  }

  private hole(start: number, end: number): Hole {
    const braced = matchAt(BRACED_HOLE, this.text, start);
    const hole: Hole = {
      ...this.spanOf(start, end),
      name: holeName(braced?.[1].trim() ?? this.text.slice(start + 1, end)),
    };
    if (braced?.[2] === '|') hole.fallback = this.pieces(start + braced[0].length, end - 1, false);
    return hole;
  }

  private test(start: number, end: number): WrittenTest | undefined {
    const equals = this.find('=', start, end);
    const [nameAt, valueAt] = [this.trimmed(start, equals), this.trimmed(Math.min(equals + 1, end), end)];
    const isVariable = equals < end && this.text[valueAt[0]] === '?';
    const valuesAt =
      equals === end || isVariable ? [] : this.split('|', ...valueAt).map((part) => this.trimmed(...part));
    const [name, ...values] = [nameAt, ...valuesAt].map(([from, to]) => this.term(from, to));
    const variable = isVariable ? this.text.slice(valueAt[0] + 1, end) : undefined;
    const isName = ({ pieces }: Term): boolean =>
      pieces.length > 0 && pieces.every((piece) => typeof piece !== 'string' || NAME.test(piece));
    if ([name, ...values].every(isName) && NAME.test(variable ?? 'a'))
      return { ...this.spanOf(start, end), name, values, variable };
    const written = this.text.slice(start, end);
    const meant = /^[^=]+:/.test(written)
      ? written.replace(/\s*:\s*/, '=')
      : written.replace(/\s*[\s;]\s*(?=\w)(?<![=|]\s*)/g, ',');
    const message = `${quote(written)} is not an attribute. Write num, num=sg, num=sg|pl or num=?a, with commas between attributes.`;
    this.report('bad-attribute', start, end, message, meant === written ? undefined : meant);
    return undefined;
  }
}

/** In UTF-8. Each half of a surrogate pair counts for two. */
export function bytesOfUnit(unit: number): number {
  return unit < 0x80 ? 1 : unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3;
}
