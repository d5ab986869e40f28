import type { LabelTotals } from '../model/grammar/layer';
import { Kind, kindOf, token, valueOf, type Rule } from '../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../model/grammar/symbols';

/** What a symbol is to a rule. */
export const enum Role {
  Root,
  Variable,
  /** The label of a node below the root. */
  Inner,
  Feature,
}

/** Shapes that no binarized tree has, or only one binarized in one direction. They are keys too. */
export const enum Shape {
  Wide = -1,
  PrimeFirst = -2,
  PrimeLast = -3,
  /** And a source side that ends the sentence. */
  Closing = -4,
}

export function keyOf(role: Role, symbol: number): number {
  return (symbol << 2) | role;
}

function roleOf(key: number): Role | undefined {
  return key < 0 ? undefined : key & 3;
}

/** What the checks across rules need to know of each. */
export interface RuleTraits {
  root: number;
  isTree: boolean;
  count: number;
  /** Each once. */
  keys: number[];
}

export function traitsOf(rule: Rule, symbols: SymbolTable): RuleTraits {
  const { root, hasStates, source, featureNames } = rule;
  const isTree = rule.isTree || hasStates;
  const keys = [keyOf(Role.Root, root)];
  const note = (key: number): unknown => keys.includes(key) || keys.push(key);
  /** For each open node, its children so far. */
  const widths: number[] = [];
  for (let i = 0; i < source.length; i++) {
    const kind = kindOf(source.data[i]);
    const symbol = valueOf(source.data[i]);
    if (kind === Kind.Close) {
      if ((widths.pop() ?? 0) > 2) note(Shape.Wide);
      continue;
    }
    const position = widths.length > 0 ? widths[widths.length - 1]++ : -1;
    if (kind === Kind.Word) continue;
    if (kind === Kind.Open) widths.push(0);
    // In a transducer, states do what labels do elsewhere.
    if (hasStates ? symbol !== KnownSymbol.Empty : kind === Kind.Variable || i > 0)
      note(keyOf(kind === Kind.Open || hasStates ? Role.Inner : Role.Variable, symbol));
    if (position >= 0 && isPrimed(symbols.text(symbol))) note(position === 0 ? Shape.PrimeFirst : Shape.PrimeLast);
  }
  for (let i = 1; i < rule.calls.length; i += 2) note(keyOf(Role.Variable, rule.calls.data[i]));
  if (!isTree && source.data[source.length - 1] === token(Kind.Word, KnownSymbol.SentenceEnd)) note(Shape.Closing);
  for (let i = 0; i < featureNames.length; i++) keys.push(keyOf(Role.Feature, featureNames.data[i]));
  return { root, isTree, count: rule.feature(KnownSymbol.Count) ?? 0, keys: keys.slice() };
}

/** A label that binarization makes, as opposed to the Penn label of a closing quote. */
export function isPrimed(label: string): boolean {
  return label.endsWith("'") && label.length > 1 && !label.endsWith("''");
}

function adjust(counts: Map<number, number>, key: number, change: number): void {
  const count = (counts.get(key) ?? 0) + change;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
}

/** The fields of a usage, with the names of its symbols, to cross from the worker. */
export type UsageData = Pick<LabelUsage, 'rules' | 'treeRules' | 'uses' | 'needs' | 'counts'> & {
  names: Map<number, string>;
};

/** How the rules of one file use labels and features. */
export class LabelUsage {
  rules = 0;
  treeRules = 0;
  /** By key: how many rules have it. */
  readonly uses = new Map<number, number>();
  /** By root, then by a variable's label: how many rules have both. */
  readonly needs = new Map<number, Map<number, number>>();
  /** By root: the sum of its rules' counts. */
  readonly counts = new Map<number, number>();

  static from({ names, ...data }: UsageData, symbols: SymbolTable): LabelUsage {
    const usage = Object.assign(new LabelUsage(), { rules: data.rules, treeRules: data.treeRules });
    const own = (symbol: number): number => symbols.intern(names.get(symbol) ?? '');
    for (const [key, count] of data.uses) if (key >= 0) usage.uses.set(keyOf(key & 3, own(key >> 2)), count);
    for (const [root, labels] of data.needs)
      usage.needs.set(own(root), new Map([...labels].map(([label, count]) => [own(label), count])));
    for (const [root, count] of data.counts) usage.counts.set(own(root), count);
    return usage;
  }

  toData(symbols: SymbolTable): UsageData {
    const named = [...this.uses.keys()]
      .filter((key) => key >= 0)
      .map((key): [number, string] => [key >> 2, symbols.text(key >> 2)]);
    return { ...this, names: new Map(named) };
  }

  tally({ root, isTree, count, keys }: RuleTraits, change: 1 | -1): void {
    this.rules += change;
    if (isTree) this.treeRules += change;
    if (count > 0) adjust(this.counts, root, change * count);
    let needs = this.needs.get(root);
    if (!needs) this.needs.set(root, (needs = new Map<number, number>()));
    for (const key of keys) {
      adjust(this.uses, key, change);
      if (roleOf(key) === Role.Variable) adjust(needs, key >> 2, change);
    }
    if (this.uses.has(keys[0])) return;
    this.needs.delete(root);
    this.counts.delete(root);
  }

  count(role: Role, symbol: number): number {
    return this.uses.get(keyOf(role, symbol)) ?? 0;
  }

  symbolsIn(...roles: Role[]): number[] {
    const symbols = new Set<number>();
    for (const key of this.uses.keys()) if (key >= 0 && roles.includes(key & 3)) symbols.add(key >> 2);
    return [...symbols];
  }

  totalsOf(label: number): LabelTotals {
    return { rules: this.count(Role.Root, label), count: this.counts.get(label) ?? 0 };
  }
}

export const LABEL_ROLES = [Role.Root, Role.Variable, Role.Inner];
