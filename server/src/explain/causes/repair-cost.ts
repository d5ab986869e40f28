import { similarity, slipBetween } from '../../base/spelling';
import type { Decoder } from '../../decode/decoder';
import { Kind, kindOf, Rule, token, valueOf } from '../../model/grammar/rule';
import { NO_NODE, TRIE_ROOT } from '../../model/grammar/source-trie';
import { errorOf, type WrittenRule } from './candidate-rules';
import type { UnknownWord } from './cause-writer';
import { changedSource, inCommon, isRebracketed, wordTokens, type Difference, type NearMiss } from './difference';
import type { Evidence } from './evidence';
import { GrammarPrior } from './grammar-prior';

/** The cost of a repair says how hard it is to believe that a rule was meant to match. It adds up, and the least wins. */
export const COST = {
  word: 1.1,
  label: 1.0,
  root: 0.9,
  missing: 0.9,
  /** In a sentence, any rule next to a stray piece could take it in. */
  atEdge: 0.15,
  extra: 1.05,
  order: 0.7,
  child: 1.7,
  /** The rule has the right words, but not the nodes above them. */
  childWithSameWords: 0.5,
  /** Shrinks as more of the rule agrees with a tree. A sentence has no such term: there, a parse proves the change. */
  littleInCommon: 0.7,
  /** The rule applies somewhere as it is; or it even takes part in a translation. */
  applied: 0.3,
  proven: 0.6,
  /** Another rule has the same source side, as happens when one is copied and half changed. */
  twin: -0.2,
  /** The rule's version of a label leads nowhere in the grammar. */
  strayLabel: -0.4,
  /** The change would leave rules with nothing to use them, or a variable with nothing to fill it. */
  strandsRules: 0.4,
  /** The rule's word stands in other rules too. */
  sharedWord: -0.15,
  /** For each nat by which the change would surprise, given the author's other rules. */
  shape: 0.09,
  spelling: 0.02,
  hasError: -0.6,
  /** Up or down, by whether the expected translation has the rule's target words. */
  target: 0.5,
  least: 0.05,
  /** That no rule was ever written for the place. */
  newRule: 3,
};

/** Surprise counts up to this many nats, since a small grammar shows what is usual in it only roughly. */
const MOST_SURPRISE = 6;
const USUAL_LETTER_SURPRISE = 3;

function clipped(nats: number): number {
  return Math.max(-MOST_SURPRISE, Math.min(nats, MOST_SURPRISE));
}

export class RepairCosts {
  /** The expected words, as tokens. */
  readonly expected: Set<number> | undefined;
  private readonly prior: GrammarPrior | undefined;
  private readonly similarities = new Map<string, number>();

  /** `treeTokens` are the words and labels of the input, if it is a tree. */
  constructor(
    private readonly decoder: Decoder,
    private readonly evidence: Evidence,
    private readonly treeTokens?: ReadonlySet<number>,
  ) {
    const { symbols } = decoder.grammar;
    this.expected =
      evidence.expected && new Set(evidence.expected.map((word) => token(Kind.Word, symbols.intern(word))));
    this.prior = GrammarPrior.of(decoder.grammar);
  }

  of(miss: NearMiss): number {
    const { rule, differences } = miss;
    if (differences.length === 0) return COST.least;
    let cost = this.treeTokens ? COST.littleInCommon / (1 + inCommon(miss)) : 0;
    for (const difference of differences) cost += this.ofDifference(difference, rule);
    cost += errorOf(rule) === undefined ? this.ofUse(miss) + this.ofPrior(miss) + this.ofTarget(rule) : COST.hasError;
    // Keeps its order, but never goes below 0: two changes must cost more than one.
    return cost > 0.5 ? cost : COST.least + 0.45 * Math.exp(cost - 0.5);
  }

  /** A word that no rule has, and that is no slip for the one that this rule has. */
  unknownWordIn({ differences }: NearMiss): string | undefined {
    if (differences.length !== 1) return undefined;
    const [{ kind, wants, has }] = differences;
    if (kind !== 'word' || this.decoder.grammar.occurrences(has[0]) > 0) return undefined;
    const slip = slipBetween(this.textOf(wants[0]), this.textOf(has[0]));
    // A large table has a neighbour in spelling for nearly any word.
    return slip && (slip !== 'spelling' || this.prior) ? undefined : this.textOf(has[0]);
  }

  /** What to say of a word that a near miss lacks, if it is an unknown one. */
  unknown(miss: NearMiss, word = this.unknownWordIn(miss)): UnknownWord | undefined {
    return word === undefined ? undefined : { word, isRuleSound: this.evidence.working.proven.has(miss.rule) };
  }

  private ofDifference({ kind, at, wants, has }: Difference, rule: WrittenRule): number {
    const [wanted] = wants;
    switch (kind) {
      case 'word':
        return COST.word * (1 - this.likeness(wanted, has[0])) + this.ofLosingWord(wanted);
      case 'label':
      case 'root':
        return this.ofRelabelling(kind, wanted, has[0], rule);
      case 'child':
        return isRebracketed(wants, has) ? COST.childWithSameWords : COST.child;
      case 'extra':
        return (
          COST.extra + (kindOf(wanted) === Kind.Word ? this.ofLosingWord(wanted) : this.ofLosingLabel(wanted, rule))
        );
      case 'missing':
        return (
          COST.missing + (this.treeTokens || (at > 0 && at < rule.store.source(rule.address).length) ? 0 : COST.atEdge)
        );
      case 'order':
        return COST.order;
    }
  }

  private ofRelabelling(kind: 'label' | 'root', wanted: number, found: number, rule: WrittenRule): number {
    const loss = kind === 'root' ? this.ofLosingRoot(valueOf(wanted)) : this.ofLosingLabel(wanted, rule);
    // Labels are short, so two that are both in use often look alike.
    const likeness = this.likeness(wanted, found) / (loss < 0 || this.treeTokens ? 2 : 8);
    const [before, after] = [wanted, found].map((code) => this.prior?.surpriseOfSpelling(code).total ?? 0);
    // A change that joins a label nobody makes to one nobody wants explains both.
    const other = valueOf(found);
    const joins = (kind === 'root' ? this.decoder.grammar.totalsOf(other).rules : this.demandFor(other)) === 0;
    const ofStray = COST.spelling * clipped(after - before) + (joins && !this.treeTokens ? COST.strayLabel / 2 : 0);
    return COST[kind] * (1 - likeness) + loss + (loss < 0 ? ofStray : 0);
  }

  private likeness(a: number, b: number): number {
    const key = `${a} ${b}`;
    let closeness = this.similarities.get(key);
    if (closeness === undefined)
      this.similarities.set(key, (closeness = 0.9 * similarity(this.textOf(a), this.textOf(b))));
    return closeness;
  }

  private ofLosingWord(code: number): number {
    if (this.decoder.grammar.occurrences(code) > 1) return COST.sharedWord;
    const { total = 0, letters = 0 } = this.prior?.surpriseOfSpelling(code) ?? {};
    return -COST.spelling * Math.max(0, clipped(total - USUAL_LETTER_SURPRISE * letters));
  }

  private demandFor(label: number): number {
    const { grammar, goal } = this.decoder;
    const isStart = this.treeTokens ? false : grammar.symbols.text(label) === goal;
    return grammar.occurrences(token(Kind.Variable, label)) + Number(isStart);
  }

  private ofLosingRoot(label: number): number {
    if (this.demandFor(label) === 0) return COST.strayLabel;
    return this.decoder.grammar.totalsOf(label).rules === 1 ? COST.strandsRules : 0;
  }

  private ofLosingLabel(code: number, rule: WrittenRule): number {
    const { grammar } = this.decoder;
    const label = valueOf(code);
    const own = Number(errorOf(rule) === undefined);
    const demand = this.demandFor(label);
    if (kindOf(code) === Kind.Open)
      return demand > 0 || grammar.occurrences(code) > own || this.treeTokens?.has(code) ? 0 : COST.strayLabel / 2;
    // Several rules that want a label vouch for it, even if none makes it.
    if (grammar.totalsOf(label).rules === 0) return demand > own ? 0 : COST.strayLabel;
    return demand === own ? COST.strandsRules : 0;
  }

  private ofUse({ rule, differences: [{ kind }] }: NearMiss): number {
    const { applied, proven } = this.evidence.working;
    // In a sentence, a rule with the wrong label or too few symbols still applies.
    const tells = this.treeTokens !== undefined || (kind !== 'root' && kind !== 'missing');
    const use = proven.has(rule) ? COST.proven : tells && applied.has(rule) ? COST.applied : 0;
    return this.hasTwin(rule) ? COST.twin + use / 3 : use;
  }

  private ofPrior(miss: NearMiss): number {
    const { store, address } = miss.rule;
    const before = { root: store.root(address), source: store.source(address) };
    return COST.shape * clipped(this.prior?.surpriseOfChange(before, changedSource(miss)) ?? 0);
  }

  private ofTarget({ store, address }: WrittenRule): number {
    const { expected } = this;
    const words = expected ? wordTokens(store.target(address)) : [];
    if (words.length === 0) return 0;
    if (!words.every((word) => expected?.has(word))) return COST.target;
    return this.treeTokens ? -COST.target / 2 : 0;
  }

  /** A rule with features is probably one of several on purpose. */
  private hasTwin({ layer, store, address }: WrittenRule): boolean {
    if (!this.prior || store.unpack(address, new Rule()).featureNames.length > 0) return false;
    const node = store
      .source(address)
      .reduce((at, code) => (at === NO_NODE ? at : layer.trie.child(at, code)), TRIE_ROOT);
    return layer.trie.rulesAt(node).some((other) => other !== address && store.root(other) === store.root(address));
  }

  private textOf(code: number): string {
    return this.decoder.grammar.symbols.text(valueOf(code));
  }
}
