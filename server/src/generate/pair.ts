import { limits } from '../base/limits';
import { variantCount, type Pattern } from '../model/grammar/details';
import type { Grammar } from '../model/grammar/grammar';
import { JOIN, Kind, kindOf, token, valueOf } from '../model/grammar/rule';
import { KnownSymbol } from '../model/grammar/symbols';
import type { Production } from './productions';

// From a derivation of the grammar to its two texts.

/** A production with its choices made. For an open class, `source` and `target` have the word. */
export interface Sample {
  production: Production;
  source: number[];
  target: number[];
  children: Sample[];
}

export interface Pair {
  /** A sentence; or for tree rules, a tree in brackets. */
  source: string;
  target: string;
}

/** In words, without a tree's labels. */
export function sourceLength({ source }: Pair): number {
  return source.replace(/\(\S+ /g, '').split(' ').length;
}

/** `pick` chooses among so many. Each variant is as likely as any other, if it does so at random. */
function variantOf(pattern: Pattern, pick: (count: number) => number): number[] {
  return pattern.flatMap((item) => {
    if (typeof item === 'number') return item;
    let at = pick(variantCount([item]));
    return variantOf(item.find((alternative) => (at -= variantCount(alternative)) < 0) ?? [], pick);
  });
}

export function withWord(production: Production, word: number, children: Sample[]): Sample {
  const source = (production.pattern as number[]).map((code) => (kindOf(code) === Kind.Word ? word : code));
  return { production, source, target: [word], children };
}

export function sampleOf(production: Production, children: Sample[], pick: (count: number) => number): Sample {
  const { pattern, target, ways, open } = production;
  if (open) return withWord(production, open.words[pick(open.words.length)], children);
  const isPlain = ways === 1 && pattern.every((item) => typeof item === 'number');
  return { production, source: isPlain ? pattern : variantOf(pattern, pick), target, children };
}

const SENTENCE_MARKS = [KnownSymbol.SentenceStart, KnownSymbol.SentenceEnd].map((symbol) => token(Kind.Word, symbol));

export class PairWriter {
  private readonly texts: (string | undefined)[] = [];
  private words = 0;
  private isJoining = false;
  private text = '';

  constructor(private readonly grammar: Grammar) {}

  /** Nothing, if it is too long to be translated, or is empty. */
  pairOf(sample: Sample): Pair | undefined {
    const { finisher, declarations } = this.grammar;
    [this.words, this.text, this.isJoining] = [0, '', true];
    this.addSource(sample);
    const source = this.text;
    if (this.words > limits.sentenceWords || source === '') return undefined;
    const words = source.startsWith('(') && this.grammar.hasTreeRules ? source.replace(/\(\S+ /g, '') : source;
    // The decoder hands an opening capital on.
    const written =
      declarations?.text === 'both' && /^[^\p{L}\p{N}]*[\p{Lu}\p{Lt}]/u.test(words) ? [KnownSymbol.Capital] : [];
    if (!this.addTarget(sample, written)) return undefined;
    if (finisher) return { source, target: finisher.textOf(written) };
    let target = '';
    for (const symbol of written) target = target === '' ? this.textOf(symbol) : `${target} ${this.textOf(symbol)}`;
    return { source, target };
  }

  private textOf(symbol: number): string {
    return (this.texts[symbol] ??= this.grammar.symbols.text(symbol));
  }

  private addSource({ source, children }: Sample): void {
    let child = 0;
    for (const code of source) {
      const kind = kindOf(code);
      if (kind === Kind.Variable) this.addSource(children[child++]);
      else if (kind === Kind.Close) this.text += ')';
      else if (code === JOIN) this.isJoining = true;
      else if (!SENTENCE_MARKS.includes(code)) {
        const text = this.textOf(valueOf(code));
        const written =
          kind === Kind.Open
            ? `(${text}`
            : kindOf(source[0]) === Kind.Open
              ? text.replaceAll('(', '-LRB-').replaceAll(')', '-RRB-')
              : text;
        this.text += this.isJoining ? written : ` ${written}`;
        this.isJoining = false;
        this.words += Number(kind === Kind.Word);
      }
    }
  }

  private addTarget({ target, children }: Sample, written: number[]): boolean {
    for (const code of target)
      if (
        kindOf(code) === Kind.Variable
          ? !this.addTarget(children[valueOf(code)], written)
          : written.push(valueOf(code)) > limits.generatedWords
      )
        return false;
    return true;
  }
}
