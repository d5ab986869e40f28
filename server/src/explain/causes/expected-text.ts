import { foldSpelling } from '../../base/escapes';
import { wordsOfText } from '../../base/wording';
import { isMark } from '../../decode/derivation';
import type { OutputRewrite } from '../../model/grammar/details';
import type { Grammar } from '../../model/grammar/grammar';
import { valueOf } from '../../model/grammar/rule';
import type { WrittenRule } from './candidate-rules';
import { wordTokens } from './difference';

// An expected translation as the rules would have written it, before rewrites, capitals and the spacing of `@text`.

const MOST_READINGS = 8;
const MARKS = /(?<!\d)[.,:]+|[.,:]+(?!\d)|[;!?¿¡…"、。，；：！？؟،؛।\p{Ps}\p{Pe}\p{Pi}]|»|”/gu;
const OPENING_LETTER = /(?:^|[.!?…] )[^\p{L}\p{N}]*\p{Lu}/gu;

/** A pattern that gives back the words which a rewrite took, as far as its own text tells them. */
function undoing({ from, to }: OutputRewrite): [RegExp, string] | undefined {
  const taken = new Map<number, number>();
  const words = to.map(
    (pieces) =>
      pieces
        ?.map((piece) => {
          if (typeof piece === 'string') return piece.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
          const item = from[piece];
          if ('word' in item) return item.word.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
          return taken.has(piece) ? '\\S+' : `(?<w${taken.set(piece, piece).size - 1}>\\S+)`;
        })
        .join('') ?? '\0',
  );
  const order = [...taken.keys()];
  if (to.length === 0 || from.some((item, at) => 'pattern' in item && !taken.has(at))) return undefined;
  const old = from.map((item, at) => ('word' in item ? item.word.replaceAll('$', '$$$$') : `$<w${order.indexOf(at)}>`));
  return [new RegExp(`(?<= )${words.join(' ').replace(/ ?\0 ?/g, '')}(?= )`, 'g'), old.join(' ')];
}

export class ExpectedText {
  /** Each has a space at both ends. The first takes no rewrite to have applied. */
  readonly readings: string[];
  private readonly isText: boolean;
  private readonly hasJoins: boolean;
  private readonly known = new Map<number, boolean>();

  constructor(
    private readonly grammar: Grammar,
    readonly text: string,
  ) {
    this.isText = grammar.declarations?.text === 'both';
    this.hasJoins = grammar.uses('target joins');
    const readings = new Set([this.normal(text)]);
    for (const [pattern, old] of (grammar.finisher?.rewrites ?? [])
      .slice(0, 200)
      .map(undoing)
      .filter((each) => each !== undefined))
      for (const reading of [...readings]) {
        const undone = reading.replace(pattern, old);
        // Undoing is a guess, and is right if the rewrites then give the reading again.
        if (readings.size < MOST_READINGS && this.rewritten(undone) === this.rewritten(reading)) readings.add(undone);
      }
    this.readings = [...readings];
  }

  /** The form in which texts are compared. */
  normal(text: string): string {
    const plain = this.isText ? text.replace(MARKS, ' $& ') : text;
    const spaced = ` ${wordsOfText(plain.normalize('NFC')).join(' ')} `.replace('  ', ' ');
    return this.isText ? spaced.replace(OPENING_LETTER, (letter) => letter.toLowerCase()) : spaced;
  }

  /** Whether a word of a target side could be part of it. */
  has(code: number): boolean {
    let isThere = this.known.get(code);
    if (isThere !== undefined) return isThere;
    const fold = (text: string): string => (this.isText ? foldSpelling(text).toLowerCase() : foldSpelling(text));
    const word = fold(this.normal(this.grammar.symbols.text(valueOf(code))));
    isThere =
      isMark(valueOf(code)) ||
      this.readings.some((reading) => fold(reading).includes(this.hasJoins ? word.trim() : word));
    this.known.set(code, isThere);
    return isThere;
  }

  /** How many of a rule's target words it lacks. */
  lacks({ store, address }: Pick<WrittenRule, 'store' | 'address'>): number {
    return wordTokens(store.target(address)).filter((code) => !this.has(code)).length;
  }

  /** How many words of a written text must be added, dropped or replaced. */
  distanceOf(written: string): number {
    const words = wordsOfText(this.normal(written));
    return Math.min(...this.readings.map((reading) => editDistance(words, wordsOfText(reading))));
  }

  private rewritten(reading: string): string | undefined {
    const words = wordsOfText(reading).map((text) => ({ text, first: 0, last: 0, hasCapital: false }));
    return this.grammar.finisher
      ?.rewritten(words)
      .map(({ text }) => text)
      .join(' ');
  }
}

export function editDistance<Element>(a: Element[], b: Element[], costOf?: (a: Element, b: Element) => number): number {
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (const [i, one] of a.entries()) {
    const next = [i + 1];
    for (const [j, other] of b.entries())
      next.push(Math.min(row[j] + (one === other ? 0 : (costOf?.(one, other) ?? 1)), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}
