import { chooseGoal } from '../compile/goal';
import { DEFAULT_LABEL } from '../model/conventions';
import { Layer, unaryStepOf, type UnaryStep } from '../model/grammar/layer';
import { Kind, kindOf, type Rule } from '../model/grammar/rule';
import type { SymbolTable } from '../model/grammar/symbols';
import { cycleThrough, unaryComponents } from '../model/grammar/unary-graph';
import { searchSettings } from '../model/settings';
import type { Dialect, TableShape } from '../syntax/dialects/dialect';
import { Respeller } from './respeller';

function mostChildren({ source }: Rule): number {
  const open: number[] = [];
  let most = 0;
  for (const code of source.view()) {
    if (kindOf(code) === Kind.Close) most = Math.max(most, open.pop() ?? 0);
    else if (open.length > 0) open[open.length - 1]++;
    if (kindOf(code) === Kind.Open) open.push(0);
  }
  return most;
}

/** A whole table on its way to a decoder: its spellings, its first line, and the settings that it needs there. */
export class TableExport {
  private readonly tally = new Layer();
  private readonly unarySteps: UnaryStep[] = [];
  private readonly respeller: Respeller | undefined;
  private mostChildren = 0;
  private longestSpan = 0;
  private hasTargetLabels = false;
  /** The lines that wait for one that can lead. */
  private held: string[] | undefined;

  constructor(
    private readonly form: Dialect,
    private readonly symbols: SymbolTable,
  ) {
    if (form.canLead) this.held = [];
    this.respeller = form.respelling && new Respeller(form.respelling, symbols);
  }

  /** The rule as the table must spell it; nothing if one of its symbols would then be taken for another. */
  spelled(rule: Rule): Rule | undefined {
    const result = this.respeller?.respelled(rule) ?? rule;
    return this.respeller?.hasMerged ? undefined : result;
  }

  /** Takes a rule with its line, and answers with the lines to write now. */
  add(rule: Rule, line: string): string[] {
    const { form, held } = this;
    if (form.setupFor) this.measure(rule);
    if (!held) return [line];
    if (form.canLead?.(line)) return [line, ...this.end()];
    held.push(line);
    return [];
  }

  /** The lines that are still to be written. */
  end(): string[] {
    const { held = [] } = this;
    this.held = undefined;
    return held;
  }

  notices(): string[] {
    const setup = this.tally.labels.size > 0 ? this.form.setupFor?.(this.shape()) : undefined;
    return [this.respeller?.notice ?? [], setup ?? []].flat();
  }

  private measure(rule: Rule): void {
    this.tally.skip(rule);
    this.hasTargetLabels ||= rule.targetTree.length > 0;
    const step = unaryStepOf(rule);
    if (step) this.unarySteps.push(step);
    if (rule.isTree) this.mostChildren = Math.max(this.mostChildren, mostChildren(rule));
    else this.longestSpan = Math.max(this.longestSpan, rule.rank > 0 ? Infinity : rule.source.length);
  }

  private shape(): TableShape {
    const { tally, symbols, unarySteps, mostChildren, longestSpan, hasTargetLabels } = this;
    const labels = [...tally.labels.keys()].map((label) => symbols.text(label));
    const { label, isGlued } = chooseGoal(searchSettings(), {
      firstLabel: labels[0],
      closingLabel: tally.closingLabel === undefined ? undefined : symbols.text(tally.closingLabel),
      hasStringRules: tally.stringRules > 0,
      hasRulesFor: (wanted) => labels.includes(wanted),
    });
    const components = unaryComponents(unarySteps);
    const cyclic = unarySteps.find((step) => cycleThrough(step, components));
    return {
      goal: label,
      isGlued,
      hasGlueLabel: labels.includes(DEFAULT_LABEL),
      hasSentenceMarks: tally.closingLabel !== undefined,
      unaryCycle: cyclic && cycleThrough(cyclic, components)?.map((each) => symbols.text(each)),
      mostChildren,
      longestSpan,
      hasTargetLabels,
    };
  }
}
