import type { Work } from '../base/cancellation';
import { plural } from '../base/wording';
import { chooseGoal } from '../compile/goal';
import { DEFAULT_LABEL } from '../model/conventions';
import { variantCount, variantsOf } from '../model/grammar/details';
import type { Grammar } from '../model/grammar/grammar';
import { Layer } from '../model/grammar/layer';
import { CLOSE, Kind, kindOf, monotoneRule, Rule, token, valueOf } from '../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../model/grammar/symbols';
import { cycleThrough, unaryComponents } from '../model/grammar/unary-graph';
import { searchSettings } from '../model/settings';
import type { Dialect } from '../syntax/dialects/dialect';
import { ONLY_STATE } from '../syntax/dialects/tiburon';
import { checkExpansion, variableLabels, type FlatRule, type Losses } from './flat-rule';
import { Inliner } from './inlining';
import { LabelSplitter } from './label-splitting';

// Turns a grammar of version 2, with all that it includes, into one layer of plain rules with the same translations and scores.

interface PlainGrammar {
  layer: Layer;
  /** By the line of a rule in that layer. */
  places: FlatRule['place'][];
  notices: string[];
}

function flatRulesOf({ layers, scorer }: Grammar, losses: Losses): FlatRule[] {
  const [rules, rule]: [FlatRule[], Rule] = [[], new Rule()];
  for (const { file = '', store } of layers) {
    for (const address of store.addresses.view()) {
      const { root, details, hasStates } = store.unpack(address, rule);
      const place = { file, line: store.line(address) + 1 };
      if (hasStates || details?.wordPattern !== undefined) {
        losses.add(place, hasStates ? 'cannot mix rules with states and rules without' : 'has no open classes');
        continue;
      }
      const features = new Map<number, number>();
      scorer.forEachFeature(rule, (name, value) => features.set(name, value));
      checkExpansion(rules.length + (details?.pattern ? variantCount(details.pattern) : 1), place);
      const [target, tests] = [[...rule.target.view()], details?.constraint?.tests ?? []];
      for (const source of details?.pattern ? variantsOf(details.pattern, Infinity) : [[...rule.source.view()]])
        // The decoder never follows a rule from a label to itself.
        if (source.length > 1 || (source.length === 1 && source[0] !== token(Kind.Variable, root)))
          rules.push({ root, source, target, features, tests, place, skippable: details?.skippable });
    }
  }
  return rules;
}

class PlainWriter {
  readonly plain: PlainGrammar = { layer: new Layer(), places: [], notices: [] };
  private readonly symbols: SymbolTable;
  private readonly used: Set<string>;
  private readonly labels = new Map<string, number>();

  constructor(
    grammar: Grammar,
    private readonly splitter: LabelSplitter,
  ) {
    this.symbols = grammar.symbols;
    this.used = new Set(grammar.labels.map((label) => grammar.symbols.text(label)));
  }

  /** `NP_sg_m`, with a unary rule that makes an `NP` of it, for the rules that take any. */
  asStrings(goal: number): void {
    const { rules, states } = this.splitter;
    const taken = new Set([goal, this.symbols.intern(DEFAULT_LABEL)]);
    for (const rule of rules) variableLabels(rule).forEach((label, at) => rule.states[at] ?? taken.add(label));
    // The goal's rules come first, since the first label may be what makes it the goal.
    for (const label of taken)
      for (const state of (states.get(label)?.size ?? 0) > 1 ? (states.get(label) ?? []) : [])
        this.add(monotoneRule(label, [token(Kind.Variable, this.labelOf(label, state))]), rules[0].place);
    for (const flat of rules.toSorted((a, b) => Number(b.root === goal) - Number(a.root === goal))) {
      let variable = 0;
      const source = flat.source.map((code) =>
        kindOf(code) === Kind.Variable
          ? token(Kind.Variable, this.labelOf(valueOf(code), flat.states[variable++]))
          : code,
      );
      this.add(ruleOfFlat({ ...flat, root: this.labelOf(flat.root, flat.state), source }), flat.place);
    }
  }

  /** A tree keeps its labels, so the states become labels of the target side. */
  asTrees(hasLabels: boolean): void {
    const nameOf = (state: number | undefined): number =>
      this.symbols.intern(state === undefined ? '' : this.splitter.nameOf(state));
    for (const flat of this.splitter.rules) {
      const rule = ruleOfFlat(flat);
      const labelled = flat.target.map((code) =>
        kindOf(code) === Kind.Variable ? token(Kind.Variable, nameOf(flat.states[valueOf(code)])) : code,
      );
      if (hasLabels)
        for (const code of [token(Kind.Open, nameOf(flat.state)), ...labelled, CLOSE]) rule.targetTree.push(code);
      this.add(rule, flat.place);
    }
  }

  /** The start state takes a node in any state. */
  asTransducer(): void {
    const { rules, states } = this.splitter;
    const all = new Set([...states.values()].flatMap((some) => [...some]));
    const nameOf = (state: number | undefined): number =>
      this.symbols.intern(
        state === undefined || all.size === 1 ? ONLY_STATE : `${ONLY_STATE}_${this.splitter.nameOf(state)}`,
      );
    const add = (flat: FlatRule, called: (number | undefined)[]): void => {
      const rule = Object.assign(ruleOfFlat({ ...flat, target: [] }), { hasStates: true });
      for (const code of flat.target)
        if (kindOf(code) === Kind.Word) rule.target.push(code);
        else rule.addCall(valueOf(code), nameOf(called[valueOf(code)]));
      this.add(rule, flat.place);
    };
    const [source, target] = [[token(Kind.Variable, KnownSymbol.Empty)], [token(Kind.Variable, 0)]];
    for (const state of all.size > 1 ? all : [])
      add({ ...rules[0], root: nameOf(undefined), source, target, features: new Map() }, [state]);
    for (const flat of rules) add({ ...flat, root: nameOf(flat.state) }, flat.states);
  }

  private labelOf(label: number, state: number | undefined): number {
    if (state === undefined || (this.splitter.states.get(label)?.size ?? 0) < 2) return label;
    const known = this.labels.get(`${label} ${state}`);
    if (known !== undefined) return known;
    let name = `${this.symbols.text(label)}_${this.splitter.nameOf(state)}`;
    while (this.used.has(name)) name += '_';
    this.used.add(name);
    this.labels.set(`${label} ${state}`, this.symbols.intern(name));
    return this.symbols.intern(name);
  }

  private add(rule: Rule, place: FlatRule['place']): void {
    this.plain.layer.add(rule, this.plain.places.push(place) - 1);
  }
}

function ruleOfFlat({ root, source, target, features }: FlatRule): Rule {
  const rule = monotoneRule(root, source);
  rule.target.length = 0;
  for (const code of target) rule.target.push(code);
  for (const [name, value] of features) rule.addFeature(name, value);
  return rule;
}

function noticesOn({ declarations, layers, symbols }: Grammar, form: Dialect, rules: FlatRule[]): string[] {
  const steps = layers.flatMap(({ unarySteps }) => unarySteps).filter(({ from, to }) => from !== to);
  const components = unaryComponents(steps);
  const cycle = steps.find((step) => cycleThrough(step, components));
  const rewrites = declarations?.rewrites.length ?? 0;
  return [
    rewrites > 0 &&
      `${form.title} cannot rewrite its output, so ${plural(rewrites, '@rewrite line')} ${rewrites === 1 ? 'is' : 'are'} left out.`,
    declarations?.text &&
      `${form.title} has no @text. Give it input in lower case, with a space before each punctuation mark.`,
    cycle &&
      `Unary rules lead in a cycle through ${symbols.text(cycle.from)}. With its labels split, that cycle may give more translations.`,
    rules.some(({ skippable }) => skippable?.length) &&
      `${form.title} never translates a deleted node, so its rules no longer score.`,
  ].filter((notice) => typeof notice === 'string');
}

export function* multipliedOut(grammar: Grammar, form: Dialect, losses: Losses): Work<PlainGrammar> {
  const { symbols, labels, hasTreeRules, hasStringRules } = grammar;
  const hasRulesFor = (label: string): boolean => grammar.hasRulesFor(label);
  const evidence = {
    firstLabel: labels.length > 0 ? symbols.text(labels[0]) : undefined,
    closingLabel: undefined,
    hasStringRules,
    hasRulesFor,
  };
  const goal = symbols.intern(chooseGoal(searchSettings(), evidence).label);
  const keepsAttributes = !hasTreeRules || form.hasStates === true || form.hasTargetLabels === true;
  const inlined = yield* new Inliner(grammar, flatRulesOf(grammar, losses), keepsAttributes).run(losses, goal);
  const rules = inlined.filter(({ skippable, place }) => {
    if (skippable?.length && !form.hasStates)
      losses.add(place, 'cannot delete a node that has no translation, as Tiburon can');
    return !skippable?.length || form.hasStates;
  });
  const writer = new PlainWriter(grammar, new LabelSplitter(grammar.attributes, rules));
  if (!hasTreeRules) writer.asStrings(goal);
  else if (form.hasStates) writer.asTransducer();
  else writer.asTrees(keepsAttributes && grammar.uses('attributes'));
  return { ...writer.plain, notices: noticesOn(grammar, form, rules) };
}
