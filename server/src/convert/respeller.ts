import { listOf, shorten } from '../base/wording';
import { Kind, kindOf, Rule, token, valueOf } from '../model/grammar/rule';
import type { SymbolTable } from '../model/grammar/symbols';
import type { Respelling } from '../syntax/dialects/dialect';

const EXAMPLES = 3;

/** Gives the words and labels of rules their spelling in another dialect, and remembers which it has changed. */
export class Respeller {
  private readonly result = new Rule();
  private readonly labels = new Map<number, number>();
  private readonly words = new Map<number, number>();
  /** By spelling, the first symbol that had it. */
  private readonly owners = new Map<number, number>();
  private readonly changes = new Set<string>();
  /** Whether the latest rule has a symbol that is now spelled as another is. */
  hasMerged = false;

  constructor(
    private readonly respelling: Respelling,
    private readonly symbols: SymbolTable,
  ) {}

  get notice(): string | undefined {
    return this.changes.size > 0 ? this.respelling.remark(listOf([...this.changes], EXAMPLES)) : undefined;
  }

  /** The result shares all but its sides with the rule, and is good until the next call. */
  respelled(rule: Rule): Rule {
    const { source, target } = this.result;
    this.hasMerged = false;
    source.length = target.length = 0;
    for (const code of rule.source.view()) {
      const kind = kindOf(code);
      source.push(kind === Kind.Close ? code : token(kind, this.spell(valueOf(code), kind !== Kind.Word)));
    }
    for (const code of rule.target.view())
      target.push(kindOf(code) === Kind.Word ? token(Kind.Word, this.spell(valueOf(code), false)) : code);
    const root = rule.hasStates ? rule.root : this.spell(rule.root, true);
    return Object.assign(this.result, rule, { root, source, target });
  }

  private spell(symbol: number, isLabel: boolean): number {
    const { symbols, owners } = this;
    const [known, respell] = isLabel ? [this.labels, this.respelling.label] : [this.words, this.respelling.word];
    if (!respell) return symbol;
    let spelled = known.get(symbol);
    if (spelled === undefined) {
      const text = symbols.text(symbol);
      known.set(symbol, (spelled = symbols.intern(respell(text))));
      if (spelled !== symbol) this.changes.add(`${shorten(text)} as ${shorten(symbols.text(spelled))}`);
      if (!owners.has(spelled)) owners.set(spelled, symbol);
    }
    this.hasMerged ||= owners.get(spelled) !== symbol;
    return spelled;
  }
}
