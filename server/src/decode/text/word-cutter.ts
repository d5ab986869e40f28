import { limits } from '../../base/limits';
import type { Lexicon } from './lexicon';
import { Cut, cutsOf, firstLetterOf, FULL_FORMS, withoutCapital } from './typed-text';

// Finds the ways in which one typed word is made of the grammar's words.

/** A stretch of the typed word, as a word of the grammar or of a class; or, on the usual path, as an unknown one. */
export interface WordPiece {
  from: number;
  to: number;
  label: string;
  isKnown: boolean;
  /** Whether open classes may take it. */
  isOpen: boolean;
}

export interface CutWord {
  pieces: WordPiece[];
  /** By index into the word. */
  cuts: Cut[];
  /** The likeliest way through the word with no join. It is what people are shown. */
  path: WordPiece[];
}

/** What a piece of the usual path costs. An unknown one costs so much for each of its characters. */
const COST = { known: 1, ofClass: 1.5, unknown: 10 };

export class WordCutter {
  constructor(
    private readonly lexicon: Lexicon,
    private readonly isText: boolean,
    private readonly hasJoins: boolean,
  ) {}

  cut(word: string, startsSentence: boolean): CutWord {
    const capital = this.isText && startsSentence ? firstLetterOf(word) : -1;
    const isWhole = this.readingsOf(word, 0, word.length, capital, false).length > 0;
    const cuts = this.isText
      ? cutsOf(word).map((cut) => (isWhole && cut !== Cut.Free ? Cut.None : cut))
      : new Array<Cut>(word.length + 1).fill(Cut.None);
    cuts[0] = cuts[word.length] = Cut.Usual;
    const found = this.piecesOf(word, cuts, capital);
    const path = this.pathOf(word, cuts, found);
    const leadsOn = new Set([word.length]);
    for (const { from } of path) leadsOn.add(from);
    const useful = found.toReversed().filter(({ from, to }) => leadsOn.has(to) && leadsOn.add(from));
    const unknown = path.filter(({ isKnown }) => !isKnown);
    for (const piece of unknown) piece.isKnown = this.hasJoins && this.isJoined(piece, found);
    return { pieces: [...useful.reverse(), ...unknown], cuts, path };
  }

  /** Whether known pieces, joined, make up an unknown one. */
  private isJoined({ from, to }: WordPiece, found: WordPiece[]): boolean {
    const reached = new Set([from]);
    for (const piece of found) if (reached.has(piece.from)) reached.add(piece.to);
    return reached.has(to);
  }

  private readingsOf(word: string, from: number, to: number, capital: number, takesClasses: boolean): WordPiece[] {
    const { lexicon } = this;
    const typed = word.slice(from, to);
    const lower = from === capital ? withoutCapital(typed) : typed;
    const forms = new Set([typed, lower]);
    const full = this.isText && /^n['’]t/i.test(word.slice(to)) ? FULL_FORMS.get(lower) : undefined;
    if (full !== undefined) forms.add(full);
    const open = takesClasses ? [typed, lower].find((form) => lexicon.isInClass(form)) : undefined;
    const labels = new Set([...forms].flatMap((form) => lexicon.spelled(form) ?? []));
    const pieces = Array.from(labels, (label) => ({ from, to, label, isKnown: true, isOpen: label === open }));
    return open === undefined || labels.has(open)
      ? pieces
      : [...pieces, { from, to, label: open, isKnown: true, isOpen: true }];
  }

  /** All that can be reached from the word's start or a cut, in order. */
  private piecesOf(word: string, cuts: Cut[], capital: number): WordPiece[] {
    const pieces: WordPiece[] = [];
    const reached = new Set<number>();
    // A class such as /.+/ must not take the mark that ends the sentence, or a comma.
    const classEnd = this.isText
      ? word.replace(/(?<=[^.!?…,;:])[.!?…,;:]+["'\p{Pe}\p{Pf}]*$/u, '').length
      : word.length;
    for (let from = 0; from < word.length; from++) {
      if (cuts[from] < Cut.Free && !reached.has(from)) continue;
      const last = Math.min(word.length, from + limits.pieceLength);
      for (let to = from + 1; to <= word.length; to++) {
        if (to > last && from > Math.max(0, capital)) break;
        const isAllowed =
          to > last
            ? cuts[to] === Cut.Usual
            : cuts[to] !== Cut.None || (this.hasJoins && !/^[\p{M}\udc00-\udfff]/u.test(word[to]));
        if (!isAllowed) continue;
        const found = this.readingsOf(word, from, to, capital, to <= classEnd);
        if (found.length > 0) reached.add(to);
        pieces.push(...found);
      }
    }
    return pieces;
  }

  private pathOf(word: string, cuts: Cut[], found: WordPiece[]): WordPiece[] {
    const best: ({ cost: number; piece?: WordPiece } | undefined)[] = [{ cost: 0 }];
    const offer = (piece: WordPiece, cost: number): void => {
      const total = (best[piece.from]?.cost ?? Infinity) + cost;
      if (total < (best[piece.to]?.cost ?? Infinity)) best[piece.to] = { cost: total, piece };
    };
    for (let from = 0, next = 0; from < word.length; from++) {
      for (; found.at(next)?.from === from; next++) {
        const piece = found[next];
        if (cuts[piece.to] !== Cut.None)
          offer(piece, this.lexicon.spelled(piece.label) === undefined ? COST.ofClass : COST.known);
      }
      for (let to = from + 1, free = 0; cuts[from] >= Cut.Free && free < limits.pieceLength; to++) {
        if (cuts[to] < Cut.Free) continue;
        offer(
          { from, to, label: word.slice(from, to), isKnown: false, isOpen: false },
          COST.known + COST.unknown * (to - from),
        );
        free = cuts[to] === Cut.Usual ? Infinity : free + 1;
      }
    }
    const path: WordPiece[] = [];
    for (let piece = best[word.length]?.piece; piece; piece = best[piece.from]?.piece) path.push(piece);
    return path.reverse();
  }
}
