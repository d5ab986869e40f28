import type { Problem } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { CompiledFile } from '../compile/authoring/compile-file';
import { UNFILLED } from '../compile/authoring/lowering';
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
  /** For version 2. `varied` are the uses that only the rows of its templates show. */
  compiled?: CompiledFile;
  varied?: LabelUsage[];
}

interface IndexParts {
  symbols: SymbolTable;
  grammars: GrammarFile[];
  /** The word lists that the grammars read. */
  lists?: Map<string, { bytes: Buffer; problems: Problem[] }>;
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
    this.usages = parts.grammars.flatMap(({ usage, varied = [] }) => (usage ? [usage, ...varied] : []));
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

  /** Whether every rule is in a document, and none in a table that is only summed up. */
  get isWhole(): boolean {
    return this.parts.grammars.every(({ document }) => document);
  }

  get isHandWritten(): boolean {
    return this.isWhole && this.isSmall;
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
    // A template counts once for each row.
    const counts = this.parts.grammars.flatMap(
      ({ compiled, usage }) => compiled?.layers.map(({ labels }) => labels.get(root)) ?? usage?.totalsOf(root),
    );
    return counts.reduce((sum, totals) => sum + (totals?.count ?? 0), 0);
  }

  symbolsIn(...roles: Role[]): number[] {
    return [...new Set(this.usages.flatMap((usage) => usage.symbolsIn(...roles)))].filter((symbol) =>
      this.isFilled(symbol),
    );
  }

  /** False for the stand-in of a label that has a hole. */
  isFilled(symbol: number): boolean {
    return !this.nameOf(symbol).startsWith(UNFILLED);
  }

  /** Nothing for a plain grammar, or if the document has changed since. */
  compiledOf(document: RuleDocument): CompiledFile | undefined {
    const compiled = this.parts.grammars.find((grammar) => grammar.document === document)?.compiled;
    return compiled?.file.text.bytes.equals(document.text.bytes) ? compiled : undefined;
  }

  /** With their values, from all the setup's files. */
  get attributes(): ReadonlyMap<string, string[]> {
    return (
      this.parts.grammars.find(({ compiled }) => compiled)?.compiled?.layers.at(0)?.declarations?.attributes ??
      new Map()
    );
  }

  /** The attributes that the rules of a label mention on it. */
  attributesOf(label: string): Set<string> {
    const symbol = this.parts.symbols.intern(label);
    const segments = this.parts.grammars.flatMap(({ compiled }) => compiled?.segments ?? []);
    return new Set(segments.flatMap(({ mentions }) => [...(mentions.get(symbol) ?? [])]));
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
