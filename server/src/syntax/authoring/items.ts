import type { Choice, Item, Term } from './authored-rule';
import { reportMarksInWord } from './misplaced';
import { choiceEnd } from './plain-form';
import { matchAt, type TermReader } from './terms';

// Reads one token of version 2, once the plain reader has found where it stands.

const QUOTED_TERM = /"(?:[^\s"]+|")"(?=[|{]|$)/y;

/** Takes indexes into the record's text. */
export class ItemReader {
  constructor(
    private readonly reader: TermReader,
    private readonly hasTrees: boolean,
    private readonly choices: ReadonlyMap<number, number> = new Map(),
  ) {}

  /** `A|B{num}`, without the brackets or the variable's name. */
  labels(start: number, end: number): Pick<Item, 'symbol' | 'labels' | 'tests'> {
    const { reader } = this;
    const { text } = reader;
    const parts = this.alternatives(start, end, '{');
    const brace = parts[parts.length - 1][1];
    const labels = start === end ? [] : parts.map((part) => this.term(...part));
    const symbol = labels.length === 1 ? { start: labels[0].start, end: labels[0].end } : reader.spanOf(start, brace);
    if (brace === end) return { symbol, labels, tests: [] };
    const close = reader.braceEnd(brace);
    if (close === end) return { symbol, labels, tests: reader.tests(brace + 1, end - 1) };
    const message =
      close === undefined || close > end
        ? 'This "{" is not closed. End the attributes with "}", or write \\{ if it is part of the label.'
        : text[close] === '|'
          ? 'Attributes stand once, after the last label of a choice, and belong to all of them.'
          : 'Attributes stand at the end of a label, in one pair of braces, with commas between them.';
    reader.report('bad-attribute', brace, end, message);
    return { symbol, labels, tests: [] };
  }

  word(start: number, end: number, isSource: boolean): Item['word'] {
    const { reader } = this;
    const written = reader.text.slice(start, end);
    if (written === '&+') return 'join';
    if (written[0] !== '"' && this.choices.get(start) !== end) reportMarksInWord(reader, start, end, isSource);
    if (this.hasTrees) {
      const parts = isSource ? this.alternatives(start, end, '') : [];
      if (isSource && /^[^"].*(?<!\\|\$)\{[^{}]*=[^{}]*\}$/.test(written))
        reader.report('bad-attribute', start, end, "A word has no attributes. Put them after the rule's own label.");
      return parts.length > 1 ? { alternatives: parts.map((part) => [this.term(...part)]) } : this.term(start, end);
    }
    if (this.choices.get(start) === end) {
      if (/^[\s()|?]*$/.test(written) && !/[(|\s]\?/.test(written))
        reader.report(
          'bad-choice',
          start,
          end,
          'This choice has no word. Give it some, or write \\( and \\) if the brackets are words.',
        );
      return this.choice(start, end);
    }
    if (isSource) this.checkWord(start, end);
    return reader.term(start, end);
  }

  private term(start: number, end: number): Term {
    const { text } = this.reader;
    const isQuoted = this.hasTrees && end - start > 2 && text[start] === '"' && text[end - 1] === '"';
    return isQuoted ? this.reader.term(start + 1, end - 1, true) : this.reader.term(start, end);
  }

  /** Up to `stop`. A bar with nothing on one side is a character, as in the word `|`. */
  private alternatives(start: number, end: number, stop: string): [number, number][] {
    const { reader } = this;
    const token = reader.text.slice(0, end);
    const parts: [number, number][] = [];
    for (let at = start; ;) {
      const quoted = this.hasTrees ? matchAt(QUOTED_TERM, token, at)?.[0].length : undefined;
      if (at === start && quoted === undefined && /^".+"$/.test(token.slice(start)) && this.hasTrees)
        return [[start, end]];
      // A label may start with a brace, and only an xRs rule has choices of labels.
      const from = at + (quoted ?? Number(token[at] === '{'));
      const next = reader.find((this.hasTrees ? '|' : '') + stop, from, end);
      parts.push([at, next]);
      if (next === end || token[next] !== '|') break;
      at = next + 1;
    }
    return parts.some(([from, to]) => from === to) ? [[start, parts[parts.length - 1][1]]] : parts;
  }

  private checkWord(start: number, end: number): void {
    const { reader } = this;
    const { text } = reader;
    for (let at = reader.find('(', start, end); at < end; at = reader.find('(', at + 1, end)) {
      if (!this.choices.has(at)) continue;
      const message =
        'A choice is made of whole words, and has a space on each side. For "cat" or "cats", write (cat|cats).';
      return reader.report('bad-choice', start, end, message);
    }
    const bar = reader.find('|', start, end);
    if (text[start] === '(' && bar < end && bar > start + 1)
      reader.report(
        'bad-choice',
        start,
        end,
        'This choice is not closed. End it with ")", or write \\( for the bracket itself.',
      );
  }

  private choice(start: number, end: number): Choice {
    const { reader } = this;
    const { text } = reader;
    const isOptional = text[end - 1] === '?';
    const last = end - 1 - Number(isOptional);
    const alternatives: Choice['alternatives'] = [[]];
    for (let at = start + 1; at < last;) {
      const words = alternatives[alternatives.length - 1];
      const inner = text[at] === '(' ? choiceEnd(reader, at, last) : undefined;
      const next = inner ?? Math.max(at + 1, reader.find(' \t|', at, last));
      if (inner !== undefined) words.push(this.choice(at, inner));
      else if (text[at] === '|') alternatives.push([]);
      else if (text[at] > ' ') words.push(this.wordOfChoice(at, next));
      at = inner === undefined && (text[at] === '|' || text[at] <= ' ') ? at + 1 : next;
    }
    return { alternatives: isOptional ? [...alternatives, []] : alternatives };
  }

  private wordOfChoice(start: number, end: number): Term | 'join' {
    const written = this.reader.text.slice(start, end);
    if (/^\[[^\]]+(\]$|\{)/.test(written)) {
      const message =
        'A choice holds only words. Write a rule for each form of this one, or \\( and \\) if the brackets are words.';
      this.reader.report('bad-choice', start, end, message);
    }
    return written === '&+' ? 'join' : this.reader.term(start, end);
  }
}
