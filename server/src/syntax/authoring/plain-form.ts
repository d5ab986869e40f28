import { limits } from '../../base/limits';
import { holesIn } from '../../model/grammar/template';
import { bytesOfUnit, matchAt, type TermReader } from './terms';

// A rule of version 2 with its own constructs taken out. The plain readers then find its tokens and its errors, so the
// two versions cannot differ on anything else.

interface PlainForm {
  bytes: Buffer;
  /** By offset in `bytes`: the index in the written text. */
  indexes: number[];
  /** The choices of an SCFG, from the index of the opening bracket to that after the last character. */
  choices: Map<number, number>;
}

const STAND_IN = '…';
const QUOTED = /"(?:[^\s"]+|")"/y;
const BARS = /\|\|\|(?!\S)/y;
const HASHES = /###(?!\S)/y;

/** Just after the choice that the bracket here opens, if it opens one. `limit` is the end of the source side. */
export function choiceEnd(reader: TermReader, open: number, limit: number): number | undefined {
  const { text } = reader;
  let [depth, hasBar] = [0, false];
  for (let at = open; at < limit; at = reader.step(at)) {
    if (text[at] === '(' && ++depth > limits.nesting) return undefined;
    // The bar of an attribute's values, in a nonterminal, makes no choice.
    if (text[at] === '{' && text[at - 1] > ' ') at = (reader.braceEnd(at) ?? at + 1) - 1;
    hasBar ||= text[at] === '|' && depth === 1;
    if (text[at] === ')' && --depth === 0) return text[at + 1] === '?' ? at + 2 : hasBar ? at + 1 : undefined;
  }
  return undefined;
}

class PlainWriter {
  readonly indexes: number[] = [];
  readonly choices = new Map<number, number>();
  plain = '';
  private at = 0;
  /** Of the token in hand. */
  private tokenStart = 0;
  /** 0 for an SCFG's label, then 1 for the source side, 2 for the target side and 3 for the features. */
  private field: number;
  private sourceEnd = 0;

  constructor(
    private readonly reader: TermReader,
    private readonly hasTrees: boolean,
  ) {
    this.field = Number(hasTrees);
    const { text } = reader;
    while (this.at < text.length) {
      const previous = text[this.at - 1] ?? ' ';
      if (previous <= ' ' || (hasTrees && this.field === 1 && '(),'.includes(previous))) this.tokenStart = this.at;
      if (this.at !== this.tokenStart || !this.startToken()) this.next();
    }
    this.indexes.push(text.length);
  }

  private keep(end: number): void {
    for (; this.at < end; this.at++) this.write(this.reader.text[this.at]);
  }

  private replace(end: number, text: string): void {
    this.write(text);
    this.at = end;
  }

  private write(text: string): void {
    this.plain += text;
    for (let i = 0; i < text.length; i++)
      for (let bytes = bytesOfUnit(text.charCodeAt(i)); bytes > 0; bytes--) this.indexes.push(this.at);
  }

  /** Answers whether it has dealt with the start of the token. */
  private startToken(): boolean {
    const { text } = this.reader;
    if (this.field === 3) return this.feature();
    if (matchAt(this.hasTrees ? HASHES : BARS, text, this.at) && (!this.hasTrees || this.field === 2)) {
      this.keep(this.at + 3);
      if (++this.field === 1) this.sourceEnd = this.at + (/\s\|\|\|(?!\S)|$/.exec(text.slice(this.at))?.index ?? 0);
      return true;
    }
    return false;
  }

  /** A value with a hole is read for each row. Here it passes for a sound one. */
  private feature(): boolean {
    const { reader, at } = this;
    const end = reader.find(' \t\n', at, reader.text.length);
    const equals = reader.find('=', at, end);
    const value = equals < end ? equals + 1 : at;
    const hasHole = (from: number, to: number): boolean => holesIn(reader.pieces(from, to, true)).length > 0;
    if (hasHole(at, value)) this.replace(value, `${STAND_IN}${at}=`);
    else this.keep(value);
    if (hasHole(value, end)) this.replace(end, '1');
    else this.keep(Math.max(end, at + 1));
    return true;
  }

  private next(): void {
    const { reader, at, hasTrees, field } = this;
    const { text } = reader;
    const isSource = field === 1;
    const startsWord = at === this.tokenStart || (isSource && '|:'.includes(text[at - 1]));
    const quoted = hasTrees && startsWord ? matchAt(QUOTED, text, at)?.[0] : undefined;
    const after = reader.step(at);
    if (quoted !== undefined) {
      const end = at + quoted.length;
      const isPart = isSource && (text[at - 1] === '|' || /^(\|["\w$]|\{)/.test(text.slice(end, end + 2)));
      return isPart ? this.replace(end, STAND_IN) : this.keep(end);
    }
    if (text[at] === '$' && after > at + 1)
      return this.replace(after, /^\$\{?[\p{L}\p{N}_]+/u.exec(text.slice(at, after))?.[0].replace('{', '') ?? STAND_IN);
    if (after > at + 1) return this.replace(after, STAND_IN);
    const isLabel = hasTrees
      ? /^x\d+:/.test(text.slice(this.tokenStart, this.tokenStart + 12)) || isSource
      : text[this.tokenStart] === '[';
    const braces =
      text[at] === '{' && isLabel && at > this.tokenStart + Number(!hasTrees) ? reader.braceEnd(at) : undefined;
    if (braces !== undefined) return this.replace(braces, '');
    const choice = !hasTrees && isSource && text[at] === '(' ? choiceEnd(reader, at, this.sourceEnd) : undefined;
    if (choice !== undefined) {
      this.choices.set(at, choice);
      return this.replace(choice, STAND_IN);
    }
    if (hasTrees && isSource && (text.startsWith('->', at) || text[at] === '→') && at === this.tokenStart) {
      // As in `SYM(->)`, an arrow that is all of a node is a word.
      if (!/^\S*?\s*\)/.test(text.slice(at, at + 4)) || text[at - 1] !== '(') this.field = 2;
    }
    this.keep(after);
  }
}

export function plainFormOf(reader: TermReader, hasTrees: boolean): PlainForm {
  const { plain, indexes, choices } = new PlainWriter(reader, hasTrees);
  return { bytes: Buffer.from(plain), indexes, choices };
}
