import type { Work } from '../base/cancellation';
import { constraintOf } from '../model/grammar/details';
import type { Grammar } from '../model/grammar/grammar';
import { JOIN, Kind, kindOf, token, valueOf } from '../model/grammar/rule';
import { checkExpansion, variableLabels, type FlatRule, type Losses } from './flat-rule';

// Takes out joins, copies and deletions by putting a variable's rules in its place, where they come to an end.

/** With the labels that were put in on the way to each of its variables. */
type Unfinished = FlatRule & { chains: number[][] };

function isLeaf(code: number): boolean {
  return kindOf(code) <= Kind.Variable;
}

function isWordToken(code: number | undefined): code is number {
  return code !== undefined && kindOf(code) === Kind.Word && code !== JOIN;
}

function hasOpenJoin({ source, target }: FlatRule): boolean {
  return [source.filter(isLeaf), target].some((side) => side[0] === JOIN || side.at(-1) === JOIN);
}

export class Inliner {
  private readonly byLabel = new Map<number, FlatRule[]>();
  /** The labels whose text may start or end with a join. */
  private readonly joining = new Set<number>();
  private hidden = 0;
  private made = 0;

  /** `keepsAttributes` says whether the dialect has labels or states that can stand for them. */
  constructor(
    private readonly grammar: Grammar,
    private readonly rules: FlatRule[],
    private readonly keepsAttributes: boolean,
  ) {
    for (const rule of rules) if (!this.byLabel.get(rule.root)?.push(rule)) this.byLabel.set(rule.root, [rule]);
    for (let size = -1; size < this.joining.size;) {
      size = this.joining.size;
      for (const rule of rules) if (hasOpenJoin(rule) || this.endsInJoining(rule)) this.joining.add(rule.root);
    }
  }

  *run(losses: Losses, goal: number): Work<FlatRule[]> {
    const plain: FlatRule[] = [];
    for (const rule of this.rules) {
      const own = this.inlined(rule);
      if (typeof own === 'string') losses.add(rule.place, own);
      // A rule that ends in a join has been put into those that use it.
      else for (const each of own) if (each.root === goal || !hasOpenJoin(each)) plain.push(...this.joined(each));
      yield;
    }
    return plain;
  }

  private endsInJoining(rule: FlatRule): boolean {
    const [labels, leaves] = [variableLabels(rule), rule.source.filter(isLeaf)];
    const ofSource = [leaves[0], leaves[leaves.length - 1]]
      .filter((code) => kindOf(code) === Kind.Variable)
      .map(valueOf);
    const ofTarget = [...rule.target.slice(0, 1), ...rule.target.slice(-1)].filter(
      (code) => kindOf(code) === Kind.Variable,
    );
    return [...ofSource, ...ofTarget.map((code) => labels[valueOf(code)])].some((label) => this.joining.has(label));
  }

  /** The first variable that cannot stay, and what the dialect lacks for it. */
  private obstacle(rule: FlatRule): { variable: number; lack: string } | undefined {
    const leaves = rule.source.filter(isLeaf);
    const places = [...leaves.keys()].filter((at) => kindOf(leaves[at]) === Kind.Variable);
    for (const [variable, at] of places.entries()) {
      const uses = [...rule.target.keys()].filter((index) => rule.target[index] === token(Kind.Variable, variable));
      const neighbours = [
        leaves[at - 1],
        leaves[at + 1],
        ...uses.flatMap((index) => [rule.target[index - 1], rule.target[index + 1]]),
      ];
      if (neighbours.includes(JOIN) || this.joining.has(valueOf(leaves[at])))
        return { variable, lack: 'cannot join words' };
      if (uses.length !== 1 && !rule.skippable?.includes(variable))
        return { variable, lack: 'cannot copy or delete a variable' };
      if (!this.keepsAttributes && rule.tests.some(({ node }) => node === variable + 1))
        return { variable, lack: 'has no labels for attributes, as Travatar and Tiburon have' };
    }
    return undefined;
  }

  /** Answers with the reason if there is no end to it. */
  private inlined(rule: FlatRule): FlatRule[] | string {
    const done: FlatRule[] = [];
    const pending: Unfinished[] = [{ ...rule, chains: variableLabels(rule).map(() => []) }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const obstacle = this.obstacle(next);
      if (!obstacle) {
        done.push(next);
        continue;
      }
      const { variable, lack } = obstacle;
      const label = variableLabels(next)[variable];
      if (next.chains[variable].includes(label))
        return `${lack}, and ${this.grammar.symbols.text(label)} has no end of forms to list`;
      for (const child of (this.byLabel.get(label) ?? []).toReversed()) {
        checkExpansion(++this.made, rule.place);
        const both = this.composed(next, variable, child);
        const constraint = constraintOf(both.tests);
        if (!constraint || this.grammar.attributes.allows(constraint)) pending.push(both);
      }
    }
    return done;
  }

  private composed(parent: Unfinished, variable: number, child: FlatRule): Unfinished {
    const added = variableLabels(child).length;
    const moved = (index: number): number => (index < variable ? index : index + added - 1);
    const inner = child.target.map((code) =>
      kindOf(code) === Kind.Variable ? token(Kind.Variable, variable + valueOf(code)) : code,
    );
    const at = [...parent.source.keys()].filter((index) => kindOf(parent.source[index]) === Kind.Variable)[variable];
    const node = -++this.hidden;
    const features = new Map(parent.features);
    for (const [name, value] of child.features) features.set(name, (features.get(name) ?? 0) + value);
    const chain = [...parent.chains[variable], child.root];
    return {
      ...parent,
      source: parent.source.toSpliced(at, 1, ...child.source),
      target: parent.target.flatMap((code) =>
        kindOf(code) !== Kind.Variable
          ? code
          : valueOf(code) === variable
            ? inner
            : token(Kind.Variable, moved(valueOf(code))),
      ),
      features,
      tests: [
        ...parent.tests.map((test) => ({
          ...test,
          node: test.node <= 0 ? test.node : test.node === variable + 1 ? node : moved(test.node - 1) + 1,
        })),
        ...child.tests.map((test) => ({
          ...test,
          node: test.node === 0 ? node : test.node + variable,
          variable: test.variable && `${node} ${test.variable}`,
        })),
      ],
      skippable: [...(parent.skippable ?? []).map(moved), ...(child.skippable ?? []).map((index) => index + variable)],
      chains: parent.chains.toSpliced(variable, 1, ...Array.from({ length: added }, () => chain)),
    };
  }

  /** Nothing, if a join of the source side has no word on one of its sides, and so can never match. */
  private joined(rule: FlatRule): FlatRule[] {
    const { symbols } = this.grammar;
    const merged = (side: number[]): number[] =>
      side.reduce<number[]>((codes, code, at) => {
        const last = codes.at(-1);
        if (side[at - 1] !== JOIN || !isWordToken(code) || !isWordToken(last))
          return code === JOIN ? codes : [...codes, code];
        return codes.with(
          -1,
          token(Kind.Word, symbols.intern(symbols.text(valueOf(last)) + symbols.text(valueOf(code)))),
        );
      }, []);
    const { source, target } = rule;
    if (source.some((code, at) => code === JOIN && !(isWordToken(source[at - 1]) && isWordToken(source[at + 1]))))
      return [];
    return [
      source.includes(JOIN) || target.includes(JOIN)
        ? { ...rule, source: merged(source), target: merged(target) }
        : rule,
    ];
  }
}
