import { IntList } from '../../base/int-list';
import { ChoiceTrie } from './choice-trie';
import { canBeEmpty, tokensIn, type Declarations, type Pattern, type RuleDetails } from './details';
import { JOIN, Kind, kindOf, token, valueOf, type Rule } from './rule';
import { RuleStore, type RuleAddress, type StoreData } from './rule-store';
import { SourceTrie, type Trie } from './source-trie';
import { KnownSymbol, type SymbolTable } from './symbols';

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

/** A rule with choices may be unary in several ways, or only once its optional words are left out. */
function unaryStepsOf({ root }: Rule, pattern: Pattern): UnaryStep[] {
  const needed = pattern.filter((item) => !canBeEmpty(item));
  const variables = needed.length === 1 ? tokensIn(needed).filter((code) => kindOf(code) === Kind.Variable) : [];
  // Nobody means `[X] ||| (please)? [X,1]` as a cycle.
  return variables.map((code) => ({ from: valueOf(code), to: root })).filter(({ from }) => from !== root);
}

/** Which parts of version 2 a layer's rules use. */
export type Construct = 'attributes' | 'choices' | 'copies' | 'skips' | 'source joins' | 'target joins';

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
  'constructs',
  'classes',
  'declarations',
] as const;
type Tallies = Pick<Layer, (typeof TALLIES)[number]>;

/** All of a layer that translating needs, as plain data. */
export interface LayerData extends Tallies, Pick<Layer, 'file' | 'dialect'> {
  store: StoreData;
}

const SENTENCE_END = token(Kind.Word, KnownSymbol.SentenceEnd);
const LEFT_OUT_KEPT = 1000;

/** The rules of one file, or of a part of a long template. A grammar stacks layers, so an edit reloads only its own. */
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
  readonly constructs = new Set<Construct>();
  /** The rules that stand for open classes. */
  readonly classes: RuleAddress[] = [];
  /** Set for every layer of version 2. */
  declarations: Declarations | undefined;
  /** Set for the decoder's own rules that neither score nor show their words to a language model. */
  isUnscored = false;
  /** Where tree rules have been flattened to parse a sentence: the layer that has them as written, in the same order. */
  unflattened: Layer | undefined;
  /** Shared with the layer's moved copies. */
  private lookups: { trie?: Trie; tokenCounts?: IntList | Map<number, number>; words?: Set<string> } = {};
  /** The source sides of the first rules that have errors, so that a failure can be traced to one. */
  readonly leftOut = { store: new RuleStore(), errors: new Map<RuleAddress, string>() };
  /** By first line, for the rules that take several. Both count from the store's first. */
  private readonly lastLines = new Map<number, number>();
  private readonly featureSeen = new IntList();
  /** A table's rules come in long runs with one root. */
  private latest = { root: -1, totals: { rules: 0, count: 0 } };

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

  get trie(): Trie {
    return (this.lookups.trie ??= new (this.constructs.has('choices') ? ChoiceTrie : SourceTrie)(this.store));
  }

  /** The same rules, after an edit has moved them or their rows. */
  movedTo(firstLine: number, firstRow: number): Layer {
    if (firstLine === this.store.firstLine && firstRow === this.store.firstRow) return this;
    return Object.assign(Object.create(Layer.prototype) as Layer, this, {
      store: this.store.movedTo(firstLine, firstRow),
      leftOut: { ...this.leftOut, store: this.leftOut.store.movedTo(firstLine, firstRow) },
    });
  }

  /** A layer for other forms of this one's rules, which keep their places. */
  emptyCopy(): Layer {
    const layer = Object.assign(new Layer(this.file), { spanLimit: this.spanLimit, declarations: this.declarations });
    layer.store.firstRow = this.store.firstRow;
    return layer;
  }

  lastLine(address: RuleAddress): number {
    const { firstLine } = this.store;
    const line = this.store.line(address) - firstLine;
    return firstLine + (this.lastLines.get(line) ?? line);
  }

  /** The rule that stands on a line, counted from 0. */
  ruleOn(line: number): RuleAddress | undefined {
    const { store } = this;
    return store.addresses.view().find((address) => store.line(address) <= line && line <= this.lastLine(address));
  }

  leaveOut(rule: Rule, line: number, error: string): void {
    const { store, errors } = this.leftOut;
    if (errors.size < LEFT_OUT_KEPT) errors.set(store.add(rule, line), error);
  }

  add(rule: Rule, line: number, lastLine = line): RuleAddress {
    const { lookups } = this;
    lookups.trie = lookups.tokenCounts = lookups.words = undefined;
    if (lastLine > line) this.lastLines.set(line, lastLine);
    const { details } = rule;
    const unary = details?.pattern ? undefined : unaryStepOf(rule);
    if (unary) this.unarySteps.push(unary);
    this.tally(rule);
    const address = this.store.add(rule, line);
    if (details) this.noteDetails(rule, details, address);
    return address;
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
    const counts = (this.lookups.tokenCounts ??= this.countTokens());
    return (counts instanceof Map ? counts.get(code) : counts.data[code]) ?? 0;
  }

  /** Those of the source sides. Looking a text up here adds no symbol. */
  words(symbols: SymbolTable): ReadonlySet<string> {
    if (this.lookups.words) return this.lookups.words;
    const words = (this.lookups.words = new Set<string>());
    this.forEachToken((code) => kindOf(code) === Kind.Word && code !== JOIN && words.add(symbols.text(valueOf(code))));
    return words;
  }

  private forEachToken(visit: (code: number) => unknown): void {
    const { details, addresses } = this.store;
    let index = 0;
    this.store.forEachSource(({ data, length }) => {
      const pattern = details.size > 0 ? details.get(addresses.data[index++])?.pattern : undefined;
      if (pattern) tokensIn(pattern).forEach(visit);
      else for (let i = 0; i < length; i++) visit(data[i]);
    });
  }

  /** A list by token is quicker for a table, but too large for each of a template's many layers. */
  private countTokens(): IntList | Map<number, number> {
    const [list, map] = [new IntList(), new Map<number, number>()];
    this.forEachToken((code) => {
      if (this.declarations) return map.set(code, (map.get(code) ?? 0) + 1);
      list.reserve(code + 1);
      return list.data[code]++;
    });
    return this.declarations ? map : list;
  }

  private noteDetails(rule: Rule, details: RuleDetails, address: RuleAddress): void {
    const { constructs } = this;
    const { constraint, pattern, wordPattern, skippable, copiesOrDeletes } = details;
    if (constraint) constructs.add('attributes');
    if (pattern) constructs.add('choices');
    if (pattern && !rule.isTree) this.unarySteps.push(...unaryStepsOf(rule, pattern));
    if (copiesOrDeletes) constructs.add('copies');
    if (skippable) constructs.add('skips');
    if (wordPattern !== undefined) this.classes.push(address);
    if ((pattern ? tokensIn(pattern) : rule.source).includes(JOIN)) constructs.add('source joins');
    if (rule.target.includes(JOIN)) constructs.add('target joins');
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
      if (name === KnownSymbol.Count && !rule.details?.isVariant) totals.count += rule.featureValues[i];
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

/** For rules that are tried out. Each has its index as its line. */
export function layerOf(rules: Rule[]): Layer {
  const layer = new Layer();
  rules.forEach((rule, index) => layer.add(rule, index));
  return layer;
}
