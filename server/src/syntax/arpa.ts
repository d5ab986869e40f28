import { Byte, lineEnd, skipSpace, textOf, trimEnd, wordEnd, type Span } from '../base/bytes';
import type { Code } from '../base/codes';
import type { Problem } from '../base/diagnostics';
import { encodingProblem } from '../base/encoding';
import { IntList } from '../base/int-list';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import { plural, quote } from '../base/wording';
import { KnownSymbol, type SymbolTable } from '../model/grammar/symbols';
import { parseNumber } from './numbers';

export interface NgramSink {
  /** The header's counts, from unigrams up. */
  expect(counts: readonly number[]): void;
  hasWord(symbol: number): boolean;
  /** `symbols` is reused for the next one. Values are log10. Answers false for an n-gram that it has already. */
  add(symbols: IntList, probability: number, backoff: number): boolean;
}

/** `text` is the line that the problem's offsets refer to. */
type LineProblemSink = (problem: Problem, text: SourceText) => void;

/** What ARPA files have for a probability of 0, such as that of `<s>`. */
export const NEVER = -99;

export function looksLikeArpa(head: Buffer): boolean {
  return /^\\data\\\s*\n\s*ngram\s/m.test(head.toString('latin1', 0, 4096));
}

interface Promised {
  count: number;
  text: SourceText;
}

/** Reads an ARPA language model chunk by chunk. A bad line costs only itself. */
export class ArpaReader {
  /** The n-grams that were read. */
  total = 0;
  private held: Buffer = Buffer.alloc(0);
  private bytes: Buffer = this.held;
  private readonly current: Span = { start: 0, end: 0 };
  private line = -1;
  private part: 'before' | 'header' | 'ngrams' | 'after' = 'before';
  private readonly promised: Promised[] = [];
  private section = { length: 0, lines: 0 };
  private readonly words = new IntList();

  constructor(
    private readonly symbols: SymbolTable,
    private readonly sink: NgramSink,
    private readonly onProblem: LineProblemSink,
  ) {}

  /** Whether the file has had the start of a model. */
  get hasBegun(): boolean {
    return this.section.length > 0;
  }

  push(chunk: Buffer): void {
    const bytes = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    const whole = bytes.lastIndexOf(Byte.LineFeed) + 1;
    this.readLines(bytes, whole);
    // The start of an endless line is enough to report it.
    this.held = bytes.subarray(whole, whole + limits.ruleBytes);
  }

  finish(): void {
    this.readLines(this.held, this.held.length);
    if (this.part !== 'ngrams') return;
    this.advanceTo(this.promised.length + 1);
    this.report('bad-model', this.current, 'The model ends here with no \\end\\, so the file is probably truncated.');
  }

  private readLines(bytes: Buffer, limit: number): void {
    const { current } = this;
    for (let at = 0; at < limit; at = current.end + 1) {
      this.bytes = bytes;
      this.line++;
      current.start = at;
      current.end = lineEnd(bytes, at);
      const start = skipSpace(bytes, at, current.end);
      if (start === current.end) continue;
      if (this.part === 'after')
        this.reportOutside(start, 'This text comes after \\end\\, so it is not read. Move it, or delete it.');
      else if (this.part === 'ngrams' && bytes[start] !== Byte.Backslash) this.readNgram(start, current.end);
      else this.readHeading(textOf(bytes, start, trimEnd(bytes, start, current.end)));
    }
  }

  private readHeading(text: string): void {
    if (this.part === 'before') {
      // Toolkits write a description here, so only what looks like a part of the model is a mistake.
      if (text === '\\data\\') this.part = 'header';
      else if (/^(ngram\s+\d|-\d*\.?\d+\s|\\\d+-grams:)/.test(text))
        this.reportOutside(this.current.start, 'This comes before \\data\\, so it is not read. Move it below.');
      return;
    }
    const { promised, section } = this;
    const count = this.part === 'header' && /^ngram\s+(\d+)\s*=\s*(\d+)$/.exec(text);
    const length = Number(/^\\(\d+)-grams:$/.exec(text)?.[1]);
    if (count && Number(count[1]) === promised.length + 1 && promised.length < limits.modelOrder)
      promised.push({ count: Number(count[2]), text: this.lineText() });
    else if (length > section.length && length <= promised.length) {
      if (this.part === 'header') this.sink.expect(promised.map((entry) => entry.count));
      this.part = 'ngrams';
      this.advanceTo(length);
    } else if (text === '\\end\\' && promised.length > 0) {
      this.advanceTo(promised.length + 1);
      this.part = 'after';
    } else this.report('bad-model', this.current, `The model should go on with ${this.wantedHeading()} here.`);
  }

  private wantedHeading(): string {
    const { promised, section } = this;
    const count = `ngram ${promised.length + 1}=…`;
    if (promised.length === 0) return count;
    const next = section.length < promised.length ? `\\${section.length + 1}-grams:` : '\\end\\';
    return this.part === 'header' && promised.length < limits.modelOrder ? `${count} or ${next}` : next;
  }

  /** Ends the sections before the one for n-grams of this length. */
  private advanceTo(length: number): void {
    for (; this.section.length < length; this.section = { length: this.section.length + 1, lines: 0 }) {
      const { length: ended, lines } = this.section;
      if (ended === 0) continue;
      const { count, text } = this.promised[ended - 1];
      const blame = (message: string): void =>
        this.onProblem({ code: 'bad-model', start: 0, end: text.bytes.length, message }, text);
      if (count !== lines)
        blame(
          `This promises ${plural(count, `${ended}-gram`)}, but the section has ${lines}. Correct the count, or make the model again.`,
        );
      if (ended > 1) continue;
      for (const mark of [KnownSymbol.SentenceStart, KnownSymbol.SentenceEnd])
        if (!this.sink.hasWord(mark))
          blame(
            `The 1-grams lack ${this.symbols.text(mark)}. Make the model again, with the marks around each sentence.`,
          );
    }
  }

  private readNgram(start: number, limit: number): void {
    const { bytes, words, section } = this;
    section.lines++;
    // Every word is among the 1-grams, so only those need the check.
    const unreadable = section.length === 1 && encodingProblem(bytes, start, limit);
    if (unreadable) return this.report(unreadable.code, unreadable, unreadable.message, unreadable.cause);
    let end = wordEnd(bytes, start, limit);
    const probability = this.number(start, end);
    if (probability > 0)
      return this.report('bad-probability', { start, end }, 'A log10 probability is at most 0. Make the model again.');
    if (Number.isNaN(probability)) return;

    for (words.length = 0; words.length < section.length;) {
      start = skipSpace(bytes, end, limit);
      end = wordEnd(bytes, start, limit);
      if (start === end) return this.reportShape();
      const symbol = this.symbols.internBytes(bytes, start, end);
      if (section.length > 1 && !this.sink.hasWord(symbol)) return this.reportStranger(symbol, { start, end });
      words.push(symbol);
    }
    start = skipSpace(bytes, end, limit);
    end = wordEnd(bytes, start, limit);
    if (skipSpace(bytes, end, limit) < limit) return this.reportShape();
    const backoff = start === end ? 0 : this.number(start, end);
    if (Number.isNaN(backoff)) return;
    this.total++;
    if (!this.sink.add(words, probability, backoff))
      this.report(
        'duplicate-ngram',
        this.current,
        'An earlier line has this n-gram, and only that one counts. Delete one.',
      );
  }

  private number(start: number, end: number): number {
    const value = parseNumber(this.bytes, start, end);
    if (!Number.isNaN(value)) return value;
    const text = textOf(this.bytes, start, end);
    if (/^-inf(inity)?$/i.test(text)) return NEVER;
    this.report('bad-number', { start, end }, `${quote(text)} is not a number. ${this.shapeAdvice()}`);
    return NaN;
  }

  private shapeAdvice(): string {
    return `A line of this section has a log10 probability, ${plural(this.section.length, 'word')}, and perhaps a backoff weight.`;
  }

  private reportOutside(start: number, message: string): void {
    if (this.bytes[start] !== Byte.Hash) this.report('skipped-text', this.current, message, this.part);
  }

  private reportShape(): void {
    this.report('bad-model', this.current, this.shapeAdvice());
  }

  private reportStranger(symbol: number, place: Span): void {
    // A missing mark has been reported once already.
    if (symbol === KnownSymbol.SentenceStart || symbol === KnownSymbol.SentenceEnd) return;
    this.report('bad-model', place, `${quote(this.symbols.text(symbol))} is not among the 1-grams. Add it there.`);
  }

  private lineText(): SourceText {
    const { start, end } = this.current;
    return new SourceText(Buffer.from(this.bytes.subarray(start, end)), { line: this.line, character: 0 });
  }

  private report(code: Code, { start, end }: Span, message: string, cause?: string): void {
    const shift = this.current.start;
    this.onProblem({ code, start: start - shift, end: end - shift, message, cause }, this.lineText());
  }
}
