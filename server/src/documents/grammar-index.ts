import { limits } from '../base/limits';
import { chooseGoal, type GoalEvidence } from '../compile/goal';
import type { SymbolTable } from '../model/grammar/symbols';
import type { Weights } from '../model/grammar/weights';
import type { SearchSettings } from '../model/settings';
import { shorterForms } from '../model/tree/labels';
import type { InputFacts } from './input-facts';
import { LABEL_ROLES, Role, Shape, type LabelUsage } from './label-usage';
import type { RuleDocument } from './rule-document';

export interface GrammarFile {
  file: string;
  /** Absent for a large or gzipped table that is not open. */
  document?: RuleDocument;
  /** Absent while a table is still being read, or if the file cannot be. */
  usage?: LabelUsage;
}

interface IndexParts {
  symbols: SymbolTable;
  grammars: GrammarFile[];
  settings: SearchSettings;
  weights: Weights;
  hasLanguageModel?: boolean;
  hasTransformations?: boolean;
  /** `facts` is absent while a large file is still being read. Of very many files, the last entry sums up the rest. */
  inputs: { file: string; facts?: InputFacts }[];
}

/** All the files of one setup, as checks and editing features see them. It reads its documents as they are now. */
export class GrammarIndex {
  readonly documents: { file: string; document: RuleDocument }[];
  readonly usages: LabelUsage[];
  readonly inputFacts: InputFacts[];

  constructor(readonly parts: IndexParts) {
    this.documents = parts.grammars.flatMap(({ file, document }) => (document ? [{ file, document }] : []));
    this.usages = parts.grammars.flatMap(({ usage }) => usage ?? []);
    this.inputFacts = parts.inputs.flatMap(({ facts }) => facts ?? []);
  }

  /** With the labels of rules that have errors, so that one error does not raise alarms at every rule around it. */
  get asWritten(): GrammarIndex {
    const grammarIndex = new GrammarIndex(this.parts);
    grammarIndex.usages.push(...this.documents.map(({ document }) => document.index.sketched));
    return grammarIndex;
  }

  get knowsAllRules(): boolean {
    return this.parts.grammars.every(({ usage }) => usage);
  }

  /** What is lacking from a grammar can be told only when all of it is known. */
  get isComplete(): boolean {
    return this.knowsAllRules && this.inputFacts.length === this.parts.inputs.length;
  }

  get isSmall(): boolean {
    return (
      this.documents.reduce((sum, { document }) => sum + document.index.usage.rules, 0) <= limits.closelyComparedRules
    );
  }

  get goal(): ReturnType<typeof chooseGoal> {
    return chooseGoal(this.parts.settings, this.goalEvidence);
  }

  get goalEvidence(): GoalEvidence {
    const first = this.documents.at(0)?.document.records.filter(({ rule }) => rule !== undefined, 1)[0]?.value.rule;
    return {
      firstLabel: first && this.nameOf(first.root),
      closingLabel: this.documents.flatMap(({ document }) => document.rulesWith(Shape.Closing, 1)).at(-1)?.root.text,
      hasRulesFor: (label) => this.count(Role.Root, this.parts.symbols.intern(label)) > 0,
      hasStringRules: this.usages.some(({ rules, treeRules }) => rules > treeRules),
    };
  }

  nameOf(symbol: number): string {
    return this.parts.symbols.text(symbol);
  }

  count(role: Role, symbol: number): number {
    return this.usages.reduce((sum, usage) => sum + usage.count(role, symbol), 0);
  }

  /** The sum of the counts of the rules with a root label. */
  countOf(root: number): number {
    return this.usages.reduce((sum, usage) => sum + usage.totalsOf(root).count, 0);
  }

  symbolsIn(...roles: Role[]): number[] {
    return [...new Set(this.usages.flatMap((usage) => usage.symbolsIn(...roles)))];
  }

  treesHave(label: string): boolean {
    return this.inputFacts.some(({ labels, bases }) => labels.has(label) || bases.has(label));
  }

  /** A label of the trees as rules should have it: in the form that they know, or else with no function tags. */
  fitted(label: string): string {
    const forms = this.parts.settings.stripTags ? shorterForms(label) : [label];
    const isKnown = (form: string): boolean =>
      LABEL_ROLES.some((role) => this.count(role, this.parts.symbols.intern(form)) > 0);
    return forms.length === 1 ? label : (forms.find(isKnown) ?? forms[forms.length - 1]);
  }
}
