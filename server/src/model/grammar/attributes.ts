import type { Constraint } from './details';

/** Attributes of one node that must be equal, and the values that are still open to them, as bits. */
interface Tie {
  attributes: number[];
  values: bigint;
}

/** The state of a node about which nothing is known. A state is the number of a list of ties. */
export const OPEN = 0;
export const CLASH = -1;

/** The places that a rule makes equal, and the values that it allows them. */
export interface Equation {
  slots: { node: number; attribute: number }[];
  values: bigint;
}

/** A constraint, applied to the states of its first variables. `state` is what its own node is then known to have. */
export interface Application {
  equations: Equation[];
  /** By variable: the attributes that the rule asks about. */
  reads: Reading[];
  states: number[];
  state: number;
  next: Map<number, Application>;
}

/** A set of attributes, with what has been worked out of states that are cut down to it. */
export interface Reading {
  attributes: number[];
  seen: Map<number, number>;
}

/** Sets that can be merged. Each is known by one of its members. */
export class Partition {
  private readonly parents: number[] = [];

  find(member: number): number {
    let root = member;
    while ((this.parents[root] ?? root) !== root) root = this.parents[root];
    return (this.parents[member] = root);
  }

  /** The first set's name stays. */
  merge(kept: number, other: number): void {
    this.parents[this.find(other)] = this.find(kept);
  }
}

/**
 * Works out what a derivation leaves open of its top node's attributes. Rules only tie attributes and narrow their values,
 * so that is always a list of ties. It follows from the rule and the states below it, so a derivation has just one.
 */
export class Attributes {
  readonly names: string[];
  /** By attribute. */
  readonly domains: bigint[];
  readonly noReading: Reading;
  private readonly bits = new Map<string, bigint>();
  private readonly states: Tie[][] = [[]];
  private readonly stateNumbers = new Map([['', OPEN]]);
  private readonly starts = new Map<string, Application>();
  private readonly readings = new Map<string, Reading>();

  constructor(private readonly declared: ReadonlyMap<string, string[]>) {
    this.names = [...declared.keys()];
    for (const value of [...declared.values()].flat())
      if (!this.bits.has(value)) this.bits.set(value, 1n << BigInt(this.bits.size));
    this.domains = Array.from(declared.values(), (values) => this.bitsOf(values));
    this.noReading = this.readingOf([]);
  }

  tiesOf(state: number): readonly Tie[] {
    return this.states[state];
  }

  bitsOf(values: readonly string[]): bigint {
    return values.reduce((bits, value) => bits | (this.bits.get(value) ?? 0n), 0n);
  }

  /** In the order of the attribute's declaration. */
  valuesOf(attribute: number, bits: bigint): string[] {
    return this.declared.get(this.names[attribute])?.filter((value) => (this.bitsOf([value]) & bits) !== 0n) ?? [];
  }

  /** Before any variable is known. */
  start(constraint: Constraint): Application {
    let start = this.starts.get(constraint.key);
    if (start) return start;
    const equations = this.equationsOf(constraint);
    const read: number[][] = [];
    for (const { node, attribute } of equations.flatMap(({ slots }) => slots))
      if (node > 0) (read[node - 1] ??= []).push(attribute);
    const reads = Array.from(read, (attributes?: number[]) => this.readingOf(attributes ?? []));
    start = { equations, reads, states: [], state: this.solve(equations, []), next: new Map() };
    this.starts.set(constraint.key, start);
    return start;
  }

  /** Whether some values satisfy it. Nothing of it is kept. */
  allows(constraint: Constraint): boolean {
    return this.merged(this.equationsOf(constraint), []).every(({ values }) => values !== 0n);
  }

  /** With the state of one more variable, as the rule reads it. */
  advance(from: Application, state: number): Application {
    let next = from.next.get(state);
    if (next) return next;
    const states = [...from.states, state];
    next = { ...from, states, state: this.solve(from.equations, states), next: new Map() };
    from.next.set(state, next);
    return next;
  }

  /** What a state says of some attributes alone. */
  read(state: number, { attributes, seen }: Reading): number {
    let result = seen.get(state);
    if (result !== undefined) return result;
    const cut = this.states[state].map((tie) => ({
      ...tie,
      attributes: tie.attributes.filter((one) => attributes.includes(one)),
    }));
    seen.set(state, (result = this.stateOf(cut)));
    return result;
  }

  /** How many of a rule's equations the states of its variables break. */
  clashCount({ equations, states }: Application): number {
    return this.merged(equations, states).filter(({ values }) => values === 0n).length;
  }

  private readingOf(listed: number[]): Reading {
    const attributes = [...new Set(listed)].sort((a, b) => a - b);
    const reading = this.readings.get(attributes.join()) ?? { attributes, seen: new Map<number, number>() };
    this.readings.set(attributes.join(), reading);
    return reading;
  }

  private equationsOf({ tests }: Constraint): Equation[] {
    const [sets, firsts] = [new Partition(), new Map<string, number>()];
    tests.forEach(({ node, attribute, variable }, index) => {
      for (const key of [`${node} ${attribute}`, ...(variable === undefined ? [] : [`?${variable}`])]) {
        if (!firsts.has(key)) firsts.set(key, index);
        sets.merge(firsts.get(key) ?? index, index);
      }
    });
    const equations = new Map<number, Equation>();
    tests.forEach(({ node, attribute: name, values }, index) => {
      const attribute = this.names.indexOf(name);
      const equation = equations.get(sets.find(index)) ?? { slots: [], values: -1n };
      equations.set(sets.find(index), equation);
      if (firsts.get(`${node} ${name}`) === index) equation.slots.push({ node, attribute });
      equation.values &= this.domains[attribute] & (values ? this.bitsOf(values) : -1n);
    });
    return [...equations.values()];
  }

  /** The equations, joined and narrowed by the states, each with the attributes that it has at the rule's own node. */
  private merged(equations: Equation[], states: number[]): Tie[] {
    const [sets, values] = [new Partition(), equations.map((equation) => equation.values)];
    const firsts = new Map<string, number>();
    equations.forEach(({ slots }, index) => {
      for (const { node, attribute } of slots) {
        const ties = node > 0 && node <= states.length ? this.states[states[node - 1]] : [];
        const tie = ties.findIndex(({ attributes }) => attributes.includes(attribute));
        if (tie < 0) continue;
        values[index] &= ties[tie].values;
        if (!firsts.has(`${node} ${tie}`)) firsts.set(`${node} ${tie}`, index);
        sets.merge(firsts.get(`${node} ${tie}`) ?? index, index);
      }
    });
    const merged = new Map<number, Tie>();
    equations.forEach(({ slots }, index) => {
      const tie = merged.get(sets.find(index)) ?? { attributes: [], values: -1n };
      merged.set(sets.find(index), tie);
      tie.values &= values[index];
      for (const { node, attribute } of slots) if (node === 0) tie.attributes.push(attribute);
    });
    return [...merged.values()];
  }

  private solve(equations: Equation[], states: number[]): number {
    const ties = this.merged(equations, states);
    return ties.some(({ values }) => values === 0n) ? CLASH : this.stateOf(ties);
  }

  /** Lists that allow the same assignments get the same number. */
  private stateOf(given: Tie[]): number {
    const ties = given
      .flatMap(({ attributes, values }) =>
        (values & (values - 1n)) === 0n
          ? attributes.map((one) => ({ attributes: [one], values }))
          : { attributes: attributes.toSorted((a, b) => a - b), values },
      )
      .filter(
        ({ attributes, values }) => attributes.length > 1 || attributes.some((one) => values !== this.domains[one]),
      )
      .sort((a, b) => a.attributes[0] - b.attributes[0]);
    const key = ties.map(({ attributes, values }) => `${attributes.join()}=${values.toString(32)}`).join(' ');
    const state = this.stateNumbers.get(key) ?? this.states.push(ties) - 1;
    this.stateNumbers.set(key, state);
    return state;
  }
}
