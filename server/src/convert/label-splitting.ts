import { CLASH, OPEN, type Application, type Attributes } from '../model/grammar/attributes';
import { constraintOf } from '../model/grammar/details';
import { checkExpansion, variableLabels, type FlatRule } from './flat-rule';

// Multiplies attributes out: each label becomes one for each state that its derivations can have.

/** A rule for one state of its label. A variable's state is absent where the rule asks nothing of it. */
interface SplitRule extends FlatRule {
  state: number;
  states: (number | undefined)[];
}

export class LabelSplitter {
  /** By label. */
  readonly states = new Map<number, Set<number>>();
  readonly rules: SplitRule[] = [];
  private readonly names = new Map<number, string>();

  constructor(
    private readonly attributes: Attributes,
    rules: FlatRule[],
  ) {
    const count = (): number => [...this.states.values()].reduce((sum, { size }) => sum + size, 0);
    for (let known = -1; known < count();) {
      known = count();
      this.rules.length = 0;
      for (const rule of rules) this.split(rule);
    }
  }

  /** Such as `sg_m`. It is unique, and made of letters, digits and `_`. */
  nameOf(state: number): string {
    const { attributes, names } = this;
    const known = names.get(state);
    if (known !== undefined) return known;
    const parts = attributes
      .tiesOf(state)
      .map(({ attributes: tied, values }) =>
        values === attributes.domains[tied[0]]
          ? tied.map((one) => attributes.names[one]).join('_is_')
          : attributes.valuesOf(tied[0], values).join('_or_'),
      );
    const plain = parts.join('_').replace(/[^\p{L}\p{N}_]/gu, '') || 'any';
    const name = [...names.values()].includes(plain) ? `${plain}_${state}_` : plain;
    names.set(state, name);
    return name;
  }

  private split(rule: FlatRule): void {
    const { attributes } = this;
    const constraint = constraintOf(rule.tests);
    const start = constraint && attributes.start(constraint);
    let ways: { application?: Application; states: SplitRule['states'] }[] =
      start?.state === CLASH ? [] : [{ application: start, states: [] }];
    for (const [at, label] of variableLabels(rule).entries()) {
      const reading = start?.reads.at(at);
      const options = reading?.attributes.length ? [...(this.states.get(label) ?? [])] : [undefined];
      checkExpansion(this.rules.length + ways.length * options.length, rule.place);
      ways = ways
        .flatMap(({ application, states }) =>
          options.map((state) => ({
            application:
              application && reading
                ? attributes.advance(application, attributes.read(state ?? OPEN, reading))
                : application,
            states: [...states, state],
          })),
        )
        .filter(({ application }) => application?.state !== CLASH);
    }
    for (const { application, states } of ways) {
      const state = application?.state ?? OPEN;
      this.states.set(rule.root, (this.states.get(rule.root) ?? new Set<number>()).add(state));
      this.rules.push({ ...rule, state, states });
    }
  }
}
