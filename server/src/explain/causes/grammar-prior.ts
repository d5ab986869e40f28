import type { Grammar } from '../../model/grammar/grammar';
import { Kind, kindOf, token, valueOf } from '../../model/grammar/rule';
import { errorOf, isHandWritten, writtenRules } from './candidate-rules';

type Event = [context: string, outcome: string];

/** Counts of outcomes by context, smoothed towards their counts in any context. */
class Tally {
  private readonly counts = new Map<string, number>();

  add(events: Event[], amount: number): void {
    for (const [context, outcome] of events)
      for (const key of [`${context}>${outcome}`, `${context}>`, `>${outcome}`, '>'])
        this.counts.set(key, this.count(key) + amount);
  }

  /** In nats. */
  surprise(events: Event[]): number {
    return events.reduce((sum, [context, outcome]) => {
      const anywhere = (this.count(`>${outcome}`) + 0.2) / (this.count('>') + 5);
      return sum - Math.log((this.count(`${context}>${outcome}`) + 2 * anywhere) / (this.count(`${context}>`) + 2));
    }, 0);
  }

  /** Measures as if `own` had never been counted: a rule is no evidence for itself. */
  without<T>(own: Event[], measure: () => T): T {
    this.add(own, -1);
    const result = measure();
    this.add(own, 1);
    return result;
  }

  private count(key: string): number {
    return this.counts.get(key) ?? 0;
  }
}

/** Each child after the one before it, under its parent. All words count as one. */
function shapeOf(root: number, source: Iterable<number>): Event[] {
  const events: Event[] = [];
  const path = [{ label: root, last: 'start' }];
  let isFirst = true;
  for (const code of source) {
    const top = path[path.length - 1];
    const kind = kindOf(code);
    const outcome = kind === Kind.Word ? 'word' : kind === Kind.Close ? 'end' : String(valueOf(code));
    if (!isFirst || kind !== Kind.Open) {
      events.push([`${top.label} ${top.last}`, outcome]);
      top.last = outcome;
      if (kind === Kind.Open) path.push({ label: valueOf(code), last: 'start' });
      else if (kind === Kind.Close) path.pop();
    }
    isFirst = false;
  }
  return path.length > 0 ? [...events, [`${root} ${path[0].last}`, 'end']] : events;
}

function lettersOf(text: string, isWord: boolean): Event[] {
  return [...text].map((letter) => [isWord ? 'word' : 'label', `${letter} `]);
}

/** How the author of a hand-written grammar shapes rules and spells symbols. A mistake tends to be unusual by that measure. */
export class GrammarPrior {
  private readonly shapes = new Tally();
  private readonly letters = new Tally();
  private readonly symbols = new Set<number>();

  private constructor(private readonly grammar: Grammar) {
    for (const rule of writtenRules(grammar)) {
      if (errorOf(rule) !== undefined) continue;
      const [root, source] = [rule.store.root(rule.address), rule.store.source(rule.address)];
      this.shapes.add(shapeOf(root, source), 1);
      for (const code of [token(Kind.Open, root), ...source])
        if (kindOf(code) !== Kind.Close) this.symbols.add(symbolOf(code));
    }
    for (const code of this.symbols) this.letters.add(this.spelling(code), 1);
  }

  /** Nothing for an extracted table, which has no author. */
  static of(grammar: Grammar): GrammarPrior | undefined {
    if (!learned.has(grammar) && isHandWritten(grammar)) learned.set(grammar, new GrammarPrior(grammar));
    return learned.get(grammar);
  }

  /** How much more surprising a rule of the grammar would be after a change. */
  surpriseOfChange(before: { root: number; source: Iterable<number> }, after: typeof before): number {
    const [own, changed] = [before, after].map(({ root, source }) => shapeOf(root, source));
    return this.shapes.without(own, () => this.shapes.surprise(changed) - this.shapes.surprise(own));
  }

  surpriseOfSpelling(code: number): { total: number; letters: number } {
    const events = this.spelling(code);
    const total = this.letters.without(this.symbols.has(symbolOf(code)) ? events : [], () =>
      this.letters.surprise(events),
    );
    return { total, letters: events.length };
  }

  private spelling(code: number): Event[] {
    return lettersOf(this.grammar.symbols.text(valueOf(code)), kindOf(code) === Kind.Word);
  }
}

const learned = new WeakMap<Grammar, GrammarPrior>();

/** A label is the same symbol on a node and on a variable. */
function symbolOf(code: number): number {
  return kindOf(code) === Kind.Word ? code : token(Kind.Open, valueOf(code));
}
