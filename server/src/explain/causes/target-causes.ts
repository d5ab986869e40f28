import { differingCodePoints, similarity, slipBetween } from '../../base/spelling';
import { listOf, quote } from '../../base/wording';
import type { ConstrainedSearch } from '../../decode/constrained';
import { Kind, kindOf, Rule, valueOf } from '../../model/grammar/rule';
import { variableNames } from '../../syntax/rules/rule-writer';
import type { Cause } from '../report';
import { firstRuleWriting, ruleOf, type WrittenRule } from './candidate-rules';
import type { CauseWriter } from './cause-writer';
import { distinctCauses } from './diagnosis';

/** A rule at a node, and how many things stand between it and a stretch of the target. */
interface Suspect {
  node: number;
  rule: WrittenRule;
  side: number[];
  tails: number[];
  faults: number;
}

const MOST_OF_A_KIND = 5;
/** Finding another order for a target side takes time that doubles with each of its parts. */
const MOST_PARTS_REORDERED = 10;
const SUSPECTS_KEPT = 50;

/** Says why no derivation writes a target. */
class TargetExplainer {
  /** By node, fewest faults first. Absent for a node that writes some stretch of the target. */
  private readonly suspects = new Map<number, Suspect[]>();
  /** By word: a rule that writes it and applies to the input. */
  private readonly writers = new Map<number, { node: number; rule: WrittenRule }>();

  constructor(
    private readonly search: ConstrainedSearch,
    private readonly writer: CauseWriter,
  ) {
    for (const node of search.nodes) this.examine(node);
  }

  causes(): Cause[] {
    const missing = [...new Set(this.search.target)].filter((word) => !this.writers.has(word));
    const faulty = this.faultyRules();
    const unwanted = faulty.flatMap((suspect) => this.unwantedWords(suspect) ?? []);
    const orders = faulty.flatMap(({ node }) => this.wrongOrder(node) ?? []);
    const kinds = [missing.slice(0, MOST_OF_A_KIND).map((word) => this.missingWord(word)), unwanted, orders];
    const causes = kinds.flatMap((ofKind) => distinctCauses(ofKind).slice(0, MOST_OF_A_KIND));
    return missing.length > 0 ? causes : [...causes, this.partingPoint()];
  }

  private examine(node: number): void {
    const { search } = this;
    const { graph } = search;
    this.writer.decoder.checkpoint();
    const suspects: Suspect[] = [];
    const isStuck = node === search.root || !search.writesSomeStretch(node);
    for (const edge of graph.edgesInto(node)) {
      const { layer, rules } = graph.group(edge);
      const tails = graph.tailsOf(edge);
      const below = tails.reduce((sum, tail) => sum + (this.suspects.get(tail)?.[0].faults ?? 0), 0);
      for (const address of rules) {
        const side = search.sideOf(graph.group(edge), address);
        const rule = ruleOf({ layer, rule: address });
        for (const code of side)
          if (kindOf(code) === Kind.Word && !this.writers.has(code)) this.writers.set(code, { node, rule });
        if (isStuck)
          suspects.push({ node, rule, side, tails, faults: Math.max(1, below + search.foreignWords(side).length) });
      }
    }
    if (isStuck) this.suspects.set(node, suspects.sort((a, b) => a.faults - b.faults).slice(0, SUSPECTS_KEPT));
  }

  /** The derivation with the fewest faults, as far down as it has any. */
  private faultyRules(): Suspect[] {
    const chosen = this.suspects.get(this.search.root)?.slice(0, 1) ?? [];
    for (const { tails } of chosen)
      for (const tail of tails) chosen.push(...(this.suspects.get(tail)?.slice(0, 1) ?? []));
    return chosen.reverse();
  }

  private missingWord(word: number): Cause {
    const { writer } = this;
    const text = this.textOf(word);
    const [near] = [...this.writers]
      .filter(([other]) => !this.search.target.includes(other) && slipBetween(this.textOf(other), text))
      .sort(([a], [b]) => similarity(this.textOf(b), text) - similarity(this.textOf(a), text));
    const elsewhere = firstRuleWriting(writer.decoder.grammar, word);
    if (elsewhere) {
      const message = `No rule that fits this input writes ${quote(text)}. It is written by ${writer.ruleName(elsewhere)}, which does not fit.`;
      return writer.cause('missing-target-word', message, writer.node(this.search.root), elsewhere);
    }
    if (!near)
      return writer.cause('missing-target-word', `No rule writes ${quote(text)}.`, writer.node(this.search.root));
    const [other, { node, rule }] = [this.textOf(near[0]), near[1]];
    const slip = slipBetween(other, text);
    const detail = slip === 'Unicode form' ? ` (${differingCodePoints(other, text)})` : '';
    const message = `No rule writes ${quote(text)}, but ${writer.ruleName(rule)} writes ${quote(other)}: they differ in ${slip}${detail}.`;
    return writer.cause('missing-target-word', message, writer.node(node), rule);
  }

  private unwantedWords({ node, rule, side }: Suspect): Cause | undefined {
    const { writer } = this;
    const words = this.search.foreignWords(side).map((word) => quote(this.textOf(word)));
    const place = writer.node(node);
    const message = `${writer.ruleName(rule)} writes ${listOf(words)} for ${writer.name(place)}, which the expected translation lacks.`;
    return words.length > 0 ? writer.cause('unwanted-target-word', message, place, rule) : undefined;
  }

  private wrongOrder(node: number): Cause | undefined {
    const { writer } = this;
    for (const suspect of this.suspects.get(node) ?? []) {
      const order = suspect.faults === 1 ? this.orderThatFits(suspect) : undefined;
      if (!order) continue;
      const { rule, side } = suspect;
      const names = variableNames(rule.store.unpack(rule.address, new Rule()), writer.decoder.grammar.symbols);
      const [has, needs] = [side, order].map((codes) =>
        codes.map((code) => (kindOf(code) === Kind.Word ? this.textOf(code) : names[valueOf(code)])).join(' '),
      );
      const place = writer.node(node);
      const message = `${writer.ruleName(rule)} writes ${quote(has)} for ${writer.name(place)}. The expected translation needs ${quote(needs)}, and no rule has that order.`;
      return writer.cause('target-order', message, place, rule);
    }
    return undefined;
  }

  /** The parts of a target side in an order that spells a stretch of the target; at the root, all of it. */
  private orderThatFits({ node, side, tails }: Suspect): number[] | undefined {
    const { search } = this;
    const { target } = search;
    if (side.length > MOST_PARTS_REORDERED) return undefined;
    const isRoot = node === search.root;
    const pending = (isRoot ? [0] : [...target.keys()]).map((at) => ({ at, used: 0, order: new Array<number>() }));
    const seen = new Set<number>();
    for (const { at, used, order } of pending) {
      if (order.length === side.length && (!isRoot || at === target.length)) return order;
      side.forEach((code, part) => {
        const isWord = kindOf(code) === Kind.Word;
        const ends = isWord
          ? target[at] === code
            ? [at + 1]
            : []
          : (search.from(tails[valueOf(code)], at)?.keys() ?? []);
        for (const end of used & (1 << part) ? [] : ends) {
          const state = (end << MOST_PARTS_REORDERED) | used | (1 << part);
          if (!seen.has(state)) pending.push({ at: end, used: used | (1 << part), order: [...order, code] });
          seen.add(state);
        }
      });
    }
    return undefined;
  }

  /** Where the target leaves all that the grammar can write. */
  private partingPoint(): Cause {
    const words = this.search.target.map((word) => this.textOf(word));
    const length = this.search.longestPrefix();
    const before = (length > 4 ? '… ' : '') + words.slice(Math.max(0, length - 4), length).join(' ');
    let message = `Translations can start as expected up to "${before}", but none goes on with ${quote(words[length] ?? '')}.`;
    if (length === 0)
      message = words.length > 0 ? `No translation starts with ${quote(words[0])}.` : 'No translation is empty.';
    else if (length === words.length)
      message = `Every translation that starts as expected has more words after "${before}".`;
    return this.writer.cause('target-order', message, this.writer.node(this.search.root));
  }

  private textOf(word: number): string {
    return this.writer.decoder.grammar.symbols.text(valueOf(word));
  }
}

export function whyUnderivable(search: ConstrainedSearch, writer: CauseWriter): Cause[] {
  return new TargetExplainer(search, writer).causes();
}
