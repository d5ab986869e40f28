import { IntList } from '../../base/int-list';
import { Kind, kindOf, token, valueOf, type Rule } from './rule';
import { RuleStore, type RuleAddress, type StoreData } from './rule-store';
import { SourceTrie } from './source-trie';
import { KnownSymbol } from './symbols';

export interface LabelTotals {
  rules: number;
  /** The sum of the rules' `count` features. */
  count: number;
}

/** A unary rule as a step from the label it consumes to the label it makes. */
export interface UnaryStep {
  from: number;
  to: number;
}

export function unaryStepOf(rule: Rule): UnaryStep | undefined {
  return rule.source.length === 1 && rule.rank === 1 && !rule.hasStates
    ? { from: valueOf(rule.source.data[0]), to: rule.root }
    : undefined;
}

/** What decoding needs to know of a file's dialect. */
export interface DialectTraits {
  /** For people, and unique. */
  title: string;
  /** Whether a label such as `NP/NN` stands for a source label and a target label. */
  pairsLabels?: boolean;
  /** The feature of a copied word, where tables are used with the weights of their home decoder. */
  copyFeature?: [name: string, value: number];
  /** The word or label that a token's text stands for. */
  unescape?: (text: string) => string;
}

/** The most words that a file's rules may cover. Those of glue cover any number, from the first word on. */
export type SpanLimit = number | 'glue';

const TALLIES = [
  'labels',
  'featureNames',
  'unarySteps',
  'treeRules',
  'stringRules',
  'phrases',
  'stateRules',
  'closingLabel',
  'spanLimit',
  'skippedLabels',
] as const;
type Tallies = Pick<Layer, (typeof TALLIES)[number]>;

/** All of a layer that translating needs, as plain data. */
export interface LayerData extends Tallies, Pick<Layer, 'file' | 'dialect'> {
  store: StoreData;
}

const SENTENCE_END = token(Kind.Word, KnownSymbol.SentenceEnd);
const LEFT_OUT_KEPT = 1000;

/** The rules of one file. A grammar stacks layers, so editing a small file never reloads a large one. */
export class Layer {
  readonly store = new RuleStore();
  /** By root label, in order of first appearance. */
  readonly labels = new Map<number, LabelTotals>();
  readonly featureNames: number[] = [];
  readonly unarySteps: UnaryStep[] = [];
  treeRules = 0;
  stringRules = 0;
  /** The string rules that have no variable. */
  phrases = 0;
  stateRules = 0;
  /** The label of a rule that ends a sentence at `</s>`. A file with one is glue, and has the input wrapped. */
  closingLabel: number | undefined;
  /** Set where it is not the setup's. */
  spanLimit: SpanLimit | undefined;
  dialect: DialectTraits | undefined;
  /** The labels in the source sides of rules that were counted, but not kept. */
  readonly skippedLabels = new Set<number>();
  private tokenCounts: IntList | undefined;
  /** The source sides of the first rules that have errors, so that a failure can be traced to one. */
  readonly leftOut = { store: new RuleStore(), errors: new Map<RuleAddress, string>() };
  /** By first line, for the rules that take several. */
  private readonly lastLines = new Map<number, number>();
  private readonly featureSeen = new IntList();
  /** A table's rules come in long runs with one root. */
  private latest = { root: -1, totals: { rules: 0, count: 0 } };
  private builtTrie: SourceTrie | undefined;

  /** `file` is absent for the rules that the decoder supplies: glue and fallback. */
  constructor(readonly file?: string) {}

  static from({ store, file, ...rest }: LayerData): Layer {
    const layer = Object.assign(new Layer(file), rest);
    layer.store.adopt(store);
    return layer;
  }

  /** For another thread, which must not add to it. */
  get data(): LayerData {
    const { file, dialect, store } = this;
    const tallies = Object.fromEntries(TALLIES.map((name) => [name, this[name]])) as Tallies;
    return {
      ...tallies,
      file,
      // A function cannot cross to a thread.
      dialect: dialect && { title: dialect.title, pairsLabels: dialect.pairsLabels, copyFeature: dialect.copyFeature },
      store: store.data,
    };
  }

  get trie(): SourceTrie {
    return (this.builtTrie ??= new SourceTrie(this.store));
  }

  lastLine(address: RuleAddress): number {
    const line = this.store.line(address);
    return this.lastLines.get(line) ?? line;
  }

  /** The rule that stands on a line, counted from 0. */
  ruleOn(line: number): RuleAddress | undefined {
    const { store } = this;
    const address = store.addresses.view().findLast((candidate) => store.line(candidate) <= line);
    return address !== undefined && line <= this.lastLine(address) ? address : undefined;
  }

  leaveOut(rule: Rule, line: number, error: string): void {
    const { store, errors } = this.leftOut;
    if (errors.size < LEFT_OUT_KEPT) errors.set(store.add(rule, line), error);
  }

  add(rule: Rule, line: number, lastLine = line): RuleAddress {
    this.builtTrie = this.tokenCounts = undefined;
    if (lastLine > line) this.lastLines.set(line, lastLine);
    const unary = unaryStepOf(rule);
    if (unary) this.unarySteps.push(unary);
    this.tally(rule);
    return this.store.add(rule, line);
  }

  /** For a rule that no input can use. It still counts wherever it would change the score or the match of another. */
  skip(rule: Rule): void {
    this.tally(rule);
    const { data, length } = rule.source;
    for (let i = 0; i < length; i++)
      if (kindOf(data[i]) === Kind.Open || kindOf(data[i]) === Kind.Variable) this.skippedLabels.add(valueOf(data[i]));
  }

  /** How often the source sides have a token. */
  occurrences(code: number): number {
    if (!this.tokenCounts) {
      const counts = (this.tokenCounts = new IntList());
      this.store.forEachSource(({ data, length }) => {
        for (let i = 0; i < length; i++) {
          counts.reserve(data[i] + 1);
          counts.data[data[i]]++;
        }
      });
    }
    return this.tokenCounts.data[code] ?? 0;
  }

  private tally(rule: Rule): void {
    if (rule.hasStates) this.stateRules++;
    else if (rule.isTree) this.treeRules++;
    else {
      this.stringRules++;
      if (rule.rank === 0) this.phrases++;
      if (rule.source.data[rule.source.length - 1] === SENTENCE_END && !rule.target.view().includes(SENTENCE_END))
        this.closingLabel ??= rule.root;
    }
    const totals = this.latest.root === rule.root ? this.latest.totals : this.totalsOf(rule.root);
    totals.rules++;
    const { data: names, length } = rule.featureNames;
    for (let i = 0; i < length; i++) {
      const name = names[i];
      if (name === KnownSymbol.Count) totals.count += rule.featureValues[i];
      if (name >= this.featureSeen.data.length || this.featureSeen.data[name] === 0) this.noteFeature(name);
    }
  }

  private totalsOf(root: number): LabelTotals {
    const totals = this.labels.get(root) ?? { rules: 0, count: 0 };
    this.labels.set(root, totals);
    this.latest = { root, totals };
    return totals;
  }

  private noteFeature(name: number): void {
    this.featureSeen.reserve(name + 1);
    this.featureSeen.data[name] = 1;
    this.featureNames.push(name);
  }
}
