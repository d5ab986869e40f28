import { distance } from 'fastest-levenshtein';
import { mayBothBeWords, similarity, slipBetween } from '../../base/spelling';
import type { Decoder } from '../../decode/decoder';
import { Kind, kindOf, Rule, token, valueOf } from '../../model/grammar/rule';
import { KnownSymbol } from '../../model/grammar/symbols';
import { errorOf, isHandWritten, writtenRules, type WrittenRule } from './candidate-rules';
import { changedSource, isRebracketed, wordTokens, type Difference, type NearMiss } from './difference';
import type { Evidence } from './evidence';

/** How unlikely a slip is, where one wrong token costs 1. Costs order the search, and part edits with the same effect. */
export const COST = {
  /** Off a token's cost, in full where two spellings differ only in case or form. */
  spelling: 0.7,
  /** On, where the edit leaves a label that no rule makes or wants; half is off, where it connects one. */
  stray: 0.4,
  /** On, for a rule that is in use; and twice, if no translation is expected that could confirm the edit. */
  inUse: 0.35,
  /** On, for each mistake after the first. */
  another: 0.5,
  /** A rule that was never written, and each of its tokens. */
  newRule: 1.2,
  newToken: 0.2,
};

/** A rule is likelier to write about as many words as it reads. `surplus` is how many more it reads, before a `change` of that. */
export function ofBalance(surplus: number, change: number): number {
  return (Math.sign(Math.abs(surplus + change) - Math.abs(surplus)) * COST.newToken) / 2;
}

/** NaN for a rule that states none. */
export function ownProbability({ store, address }: Pick<WrittenRule, 'store' | 'address'>): number {
  return Math.exp(store.unpackFeatures(address, new Rule()).feature(KnownSymbol.Prob) ?? NaN);
}

export class SlipCosts {
  private readonly probabilities = new Map<number, Map<string, number>>();
  private readonly shapes = new Map<number, boolean[]>();
  private readonly similarities = new Map<string, number>();

  constructor(
    private readonly decoder: Decoder,
    readonly evidence: Evidence,
    private readonly isTree: boolean,
    /** Unset where a rule is only described as close, and no edit of it is offered. */
    private readonly isCautious = true,
  ) {}

  /** Of mending the source side. */
  of(miss: NearMiss): number {
    const { rule, differences } = miss;
    if (errorOf(rule) !== undefined || differences.length === 0) return COST.newToken + differences.length;
    const [source, written] = [
      [...rule.store.source(rule.address)],
      wordTokens(rule.store.target(rule.address)).length,
    ];
    const read = differences.reduce(
      (sum, { kind, wants, has, puts = has }) =>
        sum + (kind === 'order' ? 0 : wordTokens(puts).length - wordTokens(wants).length),
      0,
    );
    // In a sentence, any rule next to a stray piece could take it in.
    const isAtEdge =
      !this.isTree && differences.some(({ kind, at }) => kind === 'missing' && (at === 0 || at === source.length));
    const [{ kind: first, wants, has }] = differences;
    // A rule may be in use by one of its choices, and have a slip in another.
    const isUnheard = first === 'word' && this.evidence.isHeard?.(wants[0]) === false;
    // A word is given the wrong label more often than a rule asks for it.
    const ofWord = source.every((code) => kindOf(code) === Kind.Word) ? 1.5 * COST.newToken : 0;
    const shape =
      first === 'root' && !this.isTree
        ? this.ofShape(valueOf(has[0]), source) - this.ofShape(valueOf(wants[0]), source) - ofWord
        : 0;
    const prior =
      ofBalance(wordTokens(source).length - written, read) +
      (isAtEdge ? COST.newToken / 2 : 0) +
      shape +
      COST.another * (differences.length - 1);
    return differences.reduce(
      (sum, difference) => sum + this.ofDifference(difference),
      (isUnheard ? 0 : this.ofTouching(rule)) + prior - (this.completesProbability(miss) ? COST.stray : 0),
    );
  }

  ofTouching(rule: WrittenRule): number {
    const { isUsed, expected } = this.evidence;
    if (expected) return isUsed?.(rule) ? COST.inUse : 0;
    return (isUsed?.(rule) ?? this.isCautious) ? 2 * COST.inUse : 0;
  }

  /** Of the target words that would have to be mended too. */
  ofOutput(rule: WrittenRule): number {
    return Math.min(this.evidence.expected?.lacks(rule) ?? 0, 2) * 0.9;
  }

  /** Of one word for another. */
  ofReplacing(old: number, word: number): number {
    const key = `${old} ${word}`;
    let closeness = this.similarities.get(key);
    if (closeness === undefined) {
      const [a, b] = [old, word].map((code) => this.decoder.grammar.symbols.text(valueOf(code)));
      this.similarities.set(key, (closeness = slipBetween(a, b) ? similarity(a, b) : 0));
    }
    return 1 - COST.spelling * closeness;
  }

  /** Of a source word for the input's. One that the grammar has is a sign of no slip, unless an expectation confirms it. */
  ofWord(wanted: number, found: number): number {
    const { grammar } = this.decoder;
    if (this.evidence.expected) return this.ofReplacing(wanted, found);
    if (grammar.occurrences(found) > 0) return 1;
    const [a, b] = [wanted, found].map((code) => grammar.symbols.text(valueOf(code)));
    return this.ofReplacing(wanted, found) + (mayBothBeWords(a, b) && this.evidence.isUsed ? COST.newRule : 0);
  }

  /**
   * Whether a rule with source words that the input lacks could have been meant for it. One that has nothing else in
   * common with the example is a rule for another word, and no mistake.
   */
  mayBeMeant(rule: WrittenRule, absent: number[], input: Iterable<number>): boolean {
    const { expected } = this.evidence;
    const [source, target] = [rule.store.source(rule.address), wordTokens(rule.store.target(rule.address))];
    const hasMore = source.filter((code) => kindOf(code) <= Kind.Variable).length > absent.length;
    if (absent.length === 0 || (expected ? expected.lacks(rule) === 0 && (hasMore || target.length > 0) : hasMore))
      return true;
    if (expected && target.length > 0 && expected.lacks(rule) > 0) return false;
    const isIdle = expected !== undefined && this.evidence.isUsed?.(rule) === false;
    return isIdle || absent.every((word) => wordTokens([...input]).some((other) => this.ofReplacing(word, other) < 1));
  }

  /** What the probabilities of a source side's rules add up to. Nothing, unless it has rules and each has one. */
  probabilityOf(root: number, source: ArrayLike<number>): number | undefined {
    const sums = this.probabilities.get(root) ?? new Map<string, number>();
    for (const { store, address } of this.probabilities.has(root) || !isHandWritten(this.decoder.grammar)
      ? []
      : writtenRules(this.decoder.grammar, root)) {
      const key = store.source(address).join();
      sums.set(key, (sums.get(key) ?? 0) + ownProbability({ store, address }));
    }
    this.probabilities.set(root, sums);
    return sums.get(Array.from(source).join()) || undefined;
  }

  /** Whether the mended rule would be just what the probabilities of its rivals leave room for. */
  private completesProbability(miss: NearMiss): boolean {
    const own = ownProbability(miss.rule);
    if (!own) return false;
    const { root, source } = changedSource(miss);
    return Math.abs(own + (this.probabilityOf(root, source) ?? Infinity) - 1) < 0.01;
  }

  /** A rule is likelier under a label whose other rules have its shape: all words, or not. */
  ofShape(root: number, source: number[]): number {
    const isLexical = (tokens: Iterable<number>): boolean =>
      [...tokens].every((code) => kindOf(code) !== Kind.Variable);
    const kin =
      this.shapes.get(root) ??
      Array.from(writtenRules(this.decoder.grammar, root), ({ store, address }) => isLexical(store.source(address)));
    this.shapes.set(root, kin);
    return (COST.stray * (kin.filter((lexical) => lexical !== isLexical(source)).length + 0.5)) / (kin.length + 1);
  }

  /** A word in a new rule costs more if it has a rule of its own, which the new one would bypass. */
  ofNewWord(hasOwnRule: boolean): number {
    return COST.newToken * (hasOwnRule ? 3 : 1);
  }

  private ofDifference({ kind, wants, has, puts = has }: Difference): number {
    const lost = wants.filter((code) => kind !== 'order' && kind !== 'root' && kindOf(code) === Kind.Variable);
    const gained = puts.filter((code) => kind !== 'order' && kind !== 'root' && kindOf(code) === Kind.Variable);
    const strays =
      lost.reduce((sum, code) => sum + this.ofLosing(code, false), 0) +
      gained.reduce((sum, code) => sum + this.ofGaining(code, false), 0);
    if (kind === 'word') return this.ofWord(wants[0], has[0]);
    if (kind === 'child') return (isRebracketed(wants, has) ? 1 : 1.5) + strays;
    if (kind !== 'label' && kind !== 'root')
      return 1 + strays + (kind === 'extra' && wants.length > 3 ? COST.stray : 0);
    const ofRoot = kind === 'root' ? this.ofLosing(wants[0], true) + this.ofGaining(has[0], true) : 0;
    // Labels are short, so two that are both in use often look alike.
    const isUnconnected = this.madeBy(wants[0]) === 0 || this.wantedBy(wants[0]) === 0;
    const [old, label] = [wants, has].map(([code]) => this.decoder.grammar.symbols.text(valueOf(code)));
    const isMisspelt = isUnconnected && (distance(old, label) === 1 || slipBetween(old, label) !== undefined);
    // Some other label fits nearly any rule into place, so that one does says less than a word would.
    return (isMisspelt ? 1 - COST.spelling : 1 + COST.newToken) + strays + ofRoot;
  }

  private madeBy(code: number): number {
    return this.decoder.grammar.totalsOf(valueOf(code)).rules;
  }

  private wantedBy(code: number): number {
    const { grammar, goal } = this.decoder;
    const isGoal = !this.isTree && grammar.symbols.text(valueOf(code)) === goal;
    return grammar.occurrences(token(Kind.Variable, valueOf(code))) + Number(isGoal);
  }

  /** Of a rule that no longer makes the label, or no longer wants it. */
  private ofLosing(code: number, isRoot: boolean): number {
    const [own, partners] = isRoot
      ? [this.madeBy(code), this.wantedBy(code)]
      : [this.wantedBy(code), this.madeBy(code)];
    return own === 1 && partners > 0 ? COST.stray : 0;
  }

  private ofGaining(code: number, isRoot: boolean): number {
    return (isRoot ? this.madeBy(code) : this.wantedBy(code)) === 0 ? -COST.stray / 2 : 0;
  }
}
