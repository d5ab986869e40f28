import { isSameText } from '../../base/escapes';
import { matchesPattern } from '../../base/word-pattern';
import type { Declarations, OutputRewrite } from './details';
import { KnownSymbol, type SymbolTable } from './symbols';

// From the words that rules write to the text that people read: joins, rewrites, capitals and spacing.

/** A word of the output, with the places among the written words that it came from. */
export interface FinishedWord {
  text: string;
  first: number;
  last: number;
  hasCapital: boolean;
}

const CLOSING = /^[.,;:!?…、。，；：！？؟،؛।\p{Pe}\p{Pf}]+$/u;
const OPENING = /^[¿¡\p{Ps}\p{Pi}]+$/u;

/** `null` is a join. One with no word on a side does nothing. */
function joined(parts: (FinishedWord | null)[]): FinishedWord[] {
  const words: FinishedWord[] = [];
  parts.forEach((part, at) => {
    const last = words.at(-1);
    if (!part) return;
    if (!last || parts[at - 1] !== null) words.push(part);
    else words[words.length - 1] = { ...last, text: last.text + part.text, last: Math.max(last.last, part.last) };
  });
  return words;
}

export function matchesWord(item: OutputRewrite['from'][number], word: string): boolean {
  return 'word' in item ? isSameText(item.word, word) : matchesPattern(item.pattern, word.normalize('NFC'));
}

/** The capital goes to the first letter, past any opening marks. A sentence that starts with a digit gets none. */
function capitalized(words: FinishedWord[]): FinishedWord[] {
  let isDue = false;
  return words.map((word) => {
    isDue ||= word.hasCapital;
    if (!isDue || !/[\p{L}\p{N}]/u.test(word.text)) return word;
    isDue = false;
    return { ...word, text: word.text.replace(/[\p{L}\p{N}]/u, (letter) => letter.toUpperCase()) };
  });
}

function punctuated(words: FinishedWord[]): FinishedWord[] {
  let isQuoted = false;
  const parts = words.flatMap((word, at) => {
    if (word.text === '"') {
      isQuoted = !isQuoted && at < words.length - 1;
      return isQuoted ? [word, null] : [null, word];
    }
    return CLOSING.test(word.text) ? [null, word] : OPENING.test(word.text) ? [word, null] : [word];
  });
  return joined(parts);
}

export class Finisher {
  readonly rewrites: OutputRewrite[];
  private readonly isText: boolean;

  /** `hasJoins` says whether any rule writes `&+`. */
  constructor(
    private readonly symbols: SymbolTable,
    { rewrites, text }: Declarations,
    readonly hasJoins: boolean,
  ) {
    this.rewrites = rewrites;
    this.isText = text === 'both';
  }

  /** `written` has the symbols of a derivation's words, joins and capitals. */
  finish(written: readonly number[]): FinishedWord[] {
    const words = this.rewritten(this.joined(written));
    return this.isText ? punctuated(capitalized(words)) : words;
  }

  textOf(written: readonly number[]): string {
    return this.finish(written)
      .map(({ text }) => text)
      .join(' ');
  }

  joined(written: readonly number[]): FinishedWord[] {
    const parts: (FinishedWord | null)[] = [];
    let [count, hasCapital] = [0, false];
    for (const symbol of written) {
      if (symbol === KnownSymbol.Join) parts.push(null);
      else if (symbol === KnownSymbol.Capital) hasCapital = true;
      else {
        parts.push({ text: this.symbols.text(symbol), first: count, last: count++, hasCapital });
        hasCapital = false;
      }
    }
    return joined(parts);
  }

  /** One pass from the left, and then the joins that it has made. */
  rewritten(words: FinishedWord[]): FinishedWord[] {
    return this.rewrites.length > 0 ? joined(this.replaced(words)) : words;
  }

  private replaced(words: FinishedWord[]): (FinishedWord | null)[] {
    const parts: (FinishedWord | null)[] = [];
    // A capital outlives a word that is rewritten to nothing.
    let hasCapital = false;
    const add = (word: FinishedWord): void => {
      parts.push({ ...word, hasCapital });
      hasCapital = false;
    };
    for (let at = 0; at < words.length;) {
      const rewrite = this.rewrites.find(
        ({ from }) =>
          at + from.length <= words.length && from.every((item, i) => matchesWord(item, words[at + i].text)),
      );
      const matched = words.slice(at, (at += rewrite?.from.length ?? 1));
      hasCapital ||= matched.some((word) => word.hasCapital);
      if (!rewrite) add(matched[0]);
      rewrite?.to.forEach((pieces, index) => {
        if (!pieces) return void parts.push(null);
        const text = pieces.map((piece) => (typeof piece === 'number' ? matched[piece].text : piece)).join('');
        const from = rewrite.to.length === matched.length ? [matched[index]] : matched;
        add({ ...from[0], text, last: from[from.length - 1].last });
      });
    }
    return parts;
  }
}
