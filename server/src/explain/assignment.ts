import { stepsOf, type Derivation } from '../decode/derivation';
import { Partition, type Attributes, type Equation } from '../model/grammar/attributes';
import type { Constraint } from '../model/grammar/details';
import type { Grammar } from '../model/grammar/grammar';
import { Kind, kindOf, valueOf } from '../model/grammar/rule';

// Solves the attributes of one derivation: the values that each node is left with, or where they clash.

/** What is known of some attributes that are equal, and the step that made it so. */
export interface Known {
  attribute: number;
  values: bigint;
  step: Derivation;
}

/** The rule of `step` needs two things equal that are not. With `isDemand`, the second is what the rule itself asks for. */
export interface Clash {
  step: Derivation;
  sides: [Known, Known];
  isDemand: boolean;
}

export class Assignment {
  readonly clashes: Clash[] = [];
  private readonly attributes: Attributes;
  private readonly sets = new Partition();
  /** By step, then by attribute: its number among the sets. */
  private readonly slots = new Map<Derivation, Map<number, number>>();
  private readonly known: Known[] = [];

  constructor(
    private readonly grammar: Grammar,
    derivation: Derivation,
    /** Tries out other attributes for some steps. */
    constraintOf?: (step: Derivation) => Constraint | undefined,
  ) {
    const attributes = (this.attributes = grammar.attributes);
    for (const step of stepsOf(derivation).reverse()) {
      const constraint = constraintOf?.(step) ?? step.layer.store.details.get(step.rule)?.constraint;
      for (const equation of constraint ? attributes.start(constraint).equations : []) this.impose(step, equation);
    }
  }

  /** Nothing, if no attribute of the node is narrowed. */
  valuesAt(step: Derivation): Record<string, string[]> | undefined {
    const { attributes } = this;
    const narrowed = [...(this.slots.get(step) ?? [])]
      .sort(([a], [b]) => a - b)
      .map(([attribute, slot]) => ({ attribute, values: this.known[this.sets.find(slot)].values }))
      .filter(({ attribute, values }) => values !== attributes.domains[attribute])
      .map(({ attribute, values }): [string, string[]] => [
        attributes.names[attribute],
        attributes.valuesOf(attribute, values),
      ]);
    return narrowed.length > 0 ? Object.fromEntries(narrowed) : undefined;
  }

  /** Of the words in its rule's source side, if it has no variable. */
  private lengthOf({ layer, rule, children }: Derivation): number {
    const words = children.length > 0 ? [] : [...layer.store.source(rule)].filter((code) => kindOf(code) === Kind.Word);
    return words.reduce((sum, code) => sum + this.grammar.symbols.text(valueOf(code)).length, 0);
  }

  private slotOf(step: Derivation, attribute: number): number {
    const own = this.slots.get(step) ?? new Map<number, number>();
    const slot =
      own.get(attribute) ?? this.known.push({ attribute, values: this.attributes.domains[attribute], step }) - 1;
    this.slots.set(step, own.set(attribute, slot));
    return this.sets.find(slot);
  }

  private impose(step: Derivation, { slots, values }: Equation): void {
    const { known, sets } = this;
    const members = slots.toSorted((a, b) => Number(a.node === 0) - Number(b.node === 0));
    const [first, ...others] = members.map(({ node, attribute }) =>
      this.slotOf(node === 0 ? step : step.children[node - 1], attribute),
    );
    const meet = (other: Known, isDemand: boolean): boolean => {
      const own = known[sets.find(first)];
      const both = own.values & other.values;
      if (both === 0n) this.clashes.push({ step, sides: [own, other], isDemand });
      else if (both !== own.values)
        known[sets.find(first)] = both === other.values ? other : { ...own, values: both, step };
      // Of two words that say the same, the longer is likelier to be the one that decides: "cats", and not "the".
      else if (both === other.values && !isDemand && this.lengthOf(other.step) > this.lengthOf(own.step))
        known[sets.find(first)] = other;
      return both !== 0n;
    };
    for (const other of others) if (meet(known[sets.find(other)], false)) sets.merge(first, other);
    meet({ attribute: members[0].attribute, values, step }, true);
  }
}
