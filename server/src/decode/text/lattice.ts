import { LimitError } from '../../base/cancellation';
import { limits } from '../../base/limits';
import { plural } from '../../base/wording';
import type { Grammar } from '../../model/grammar/grammar';
import { KnownSymbol } from '../../model/grammar/symbols';
import type { Tree } from '../../model/tree/tree';
import { checkSentenceLength, type Arc } from '../chart/chart-parser';
import { NONE } from '../hypergraph';
import { Lexicon } from './lexicon';
import { CLOSER, Cut, firstLetterOf, LINE_END, SENTENCE_END } from './typed-text';
import { WordCutter, type CutWord } from './word-cutter';

// All the ways to read a typed line as the grammar's words. A position lies between two words, or within one.

/** A word of the likeliest reading. */
export interface LatticeWord extends Tree {
  /** The positions before and after it. */
  from: number;
  to: number;
  isKnown: boolean;
}

/** Where a sentence starts, and the positions before, between and after the marks that close it. */
export interface Sentence {
  start: number;
  hasCapital: boolean;
  ends: number[];
  marks: string[];
}

/** A position, as a place in a typed word. */
interface Place {
  typed: Tree;
  index: number;
}

export class Lattice {
  /** By position. */
  readonly arcs: Arc[][] = [];
  readonly words: LatticeWord[] = [];
  /** The labels that open classes may take. */
  readonly open: string[] = [];
  readonly sentences: Sentence[] = [];
  /** By position. A join has the same place on both its sides. */
  private readonly places: Place[] = [];

  constructor(
    private readonly grammar: Grammar,
    readonly typed: Tree[],
    private readonly isText = grammar.declarations?.text !== undefined,
  ) {
    checkSentenceLength(typed.length);
    const hasJoins = grammar.uses('source joins');
    const cutter = new WordCutter(new Lexicon(grammar), isText, hasJoins);
    let startsSentence = true;
    for (const word of typed) {
      if (word.label.length > 4 * limits.sentenceWords) throw tooManyPieces();
      const first = this.words.length;
      this.add(word, cutter.cut(word.label, startsSentence), hasJoins);
      if (this.arcs.length > 4 * limits.sentenceWords) throw tooManyPieces();
      for (const { label } of this.words.slice(first))
        startsSentence = SENTENCE_END.test(label) || (startsSentence && firstLetterOf(label) < 0);
    }
    this.findSentences();
  }

  /** The words, with those cut in two that have one of the positions within them. */
  wordsCutAt(positions: number[]): LatticeWord[] {
    const inner = [...new Set(positions)].sort((a, b) => a - b);
    return this.words.flatMap((word) => {
      const { typed } = this.places[word.from];
      const indexAt = (position: number): number =>
        this.places.at(position)?.typed === typed ? this.places[position].index : typed.label.length;
      const cuts = [word.from];
      for (const position of inner)
        if (
          position > word.from &&
          position < word.to &&
          indexAt(position) > indexAt(cuts[cuts.length - 1]) &&
          indexAt(position) < indexAt(word.to)
        )
          cuts.push(this.places[position + 1] === this.places[position] ? position + 1 : position);
      if (cuts.length === 1) return word;
      return cuts.map((from, at) => {
        const to = cuts.at(at + 1) ?? word.to;
        return { ...partOf(typed, indexAt(from), indexAt(to)), from, to, isKnown: true };
      });
    });
  }

  /** The position after any join that starts at this one. Words are parted there. */
  settled(position: number): number {
    return position < this.places.length && this.places[position + 1] === this.places[position]
      ? position + 1
      : position;
  }

  private add(typed: Tree, { pieces, cuts, path }: CutWord, hasJoins: boolean): void {
    const { arcs, places } = this;
    const { symbols } = this.grammar;
    /** By index: the position that a piece starts at. One that ends with a join ends just before. */
    const positions = new Map<number, number>();
    for (const index of [...new Set(pieces.map(({ from }) => from))].sort((a, b) => a - b)) {
      const place = { typed, index };
      if (index > 0 && hasJoins) arcs.push([{ word: KnownSymbol.Join, end: places.push(place) }]);
      positions.set(index, places.push(place) - 1);
      arcs.push([]);
    }
    positions.set(typed.label.length, arcs.length);
    const at = (index: number): number => positions.get(index) ?? NONE;
    for (const piece of pieces) {
      const { from, to, label } = piece;
      const word = symbols.intern(label);
      // A closing mark is carried, and never copied by fallback.
      const isCopied = path.includes(piece) && typed.end > typed.start && !(this.isText && SENTENCE_END.test(label));
      if (cuts[to] !== Cut.None) arcs[at(from)].push({ word, end: at(to), isCopied });
      if (to < typed.label.length && hasJoins) arcs[at(from)].push({ word, end: at(to) - 1 });
      if (piece.isOpen) this.open.push(label);
    }
    for (const { from, to, label, isKnown } of path)
      this.words.push({ ...partOf(typed, from, to), label, from: at(from), to: at(to), isKnown });
  }

  private findSentences(): void {
    const { words, places } = this;
    const typedOf = ({ from, to }: LatticeWord): string =>
      places[from].typed.label.slice(
        places[from].index,
        places.at(to)?.typed === places[from].typed ? places[to].index : undefined,
      );
    for (let first = 0, end; first < words.length; first = end) {
      const isEnd = ({ label }: Tree, at: number): boolean =>
        this.isText && at > first && (SENTENCE_END.test(label) || (at === words.length - 1 && LINE_END.test(label)));
      const found = words.findIndex(isEnd);
      const body = found < 0 ? words.length : found;
      const closes = (word: LatticeWord): boolean =>
        SENTENCE_END.test(word.label) || (CLOSER.test(word.label) && places[word.from].index > 0);
      for (end = Math.min(body + 1, words.length); end < words.length && closes(words[end]);) end++;
      const lead =
        words
          .slice(first, body)
          .map(typedOf)
          .find((text) => firstLetterOf(text) >= 0) ?? '';
      const marks = words.slice(body, end);
      this.sentences.push({
        start: words[first].from,
        hasCapital: this.isText && /^[\p{Lu}\p{Lt}]/u.test(lead.slice(firstLetterOf(lead))),
        ends: [words[body - 1].to, ...marks.map(({ to }) => to)],
        marks: marks.map(typedOf),
      });
    }
  }
}

function tooManyPieces(): LimitError {
  return new LimitError(
    `This line can be cut at more than the limit of ${plural(4 * limits.sentenceWords, 'place')}. Put each sentence on its own line.`,
  );
}

/** With its place in the user's text. */
function partOf({ label, start, end }: Tree, from: number, to: number): Tree {
  const offsetOf = (index: number): number =>
    index === label.length ? end : Math.min(end, start + Buffer.byteLength(label.slice(0, index)));
  return { label: label.slice(from, to), children: [], start: offsetOf(from), end: offsetOf(to) };
}
