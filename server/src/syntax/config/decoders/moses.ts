import { GLUE, PASS_THROUGH, PHRASE_PENALTY, WORD_PENALTY } from '../../../model/grammar/weights';
import { POP_LIMITS } from '../../../model/settings';
import {
  activate,
  addModel,
  addWeight,
  emptyConfig,
  follow,
  raisePopLimit,
  sectionEntries,
  set,
  setRuleLimit,
  shareSpanLimit,
  spanLimitOf,
  type DecoderConfig,
  type Entry,
  type Table,
} from './config';

/** By kind of feature: Treeloom's name for it, and the factor between their weights. Moses counts −1 a word, −100 an unknown one, and natural logarithms. */
const FEATURES = new Map<string, [name: string, factor: number]>([
  ['WordPenalty', [WORD_PENALTY, Math.LN10]],
  ['UnknownWordPenalty', [PASS_THROUGH, -100]],
  ['PhrasePenalty', [PHRASE_PENALTY, 1]],
  ...['KENLM', 'SRILM', 'IRSTLM'].map((kind): [string, [string, number]] => [kind, ['lm', Math.LN10]]),
]);
const CHART_SPAN = 10;
const PHRASE_LENGTH = 20;

class MosesConfig {
  readonly config = emptyConfig('moses', { fallback: true, ruleLimit: 20 });
  private readonly entries: Entry[];
  private readonly isChart: boolean;
  private readonly isMonotone: boolean;
  /** By the name that Moses gives a feature. */
  private readonly renamed = new Map<string, [name: string, factor: number]>();
  /** The kind of each feature that has no name of its own. */
  private readonly unnamed: string[] = [];
  /** In the order in which `[mapping]` numbers them. One that cannot be read leaves a hole. */
  private readonly tables: (Table | undefined)[] = [];

  constructor(lines: string[]) {
    // Sections may come in any order, and what the others mean depends on the features.
    this.entries = sectionEntries(lines).sort(([a], [b]) => Number(b === 'feature') - Number(a === 'feature'));
    this.isChart = this.valuesOf('search-algorithm').includes('3');
    this.isMonotone = this.valuesOf('distortion-limit').includes('0');
    const { config } = this;
    const { search, weights } = config;
    search.spanLimit = this.isChart ? CHART_SPAN : PHRASE_LENGTH;
    weights.set(GLUE, 0).set(PASS_THROUGH, -100);

    follow(config, this.entries, {
      feature: (line) => this.addFeature(line),
      weight: (line) => this.addWeights(line),
      weightfile: (path) => (config.weightsFile = path),
      mapping: () => true,
      maxchartspan: (value) => spanLimitOf(value) !== undefined,
      maxphraselength: (value) => this.isChart || set(config, 'spanLimit', spanLimitOf(value)),
      distortionlimit: () => this.isChart || this.isMonotone,
      searchalgorithm: (value) => /^[013]$/.test(value),
      cubepruningpoplimit: raisePopLimit(config, POP_LIMITS.packed),
      inputtype: (value) => (value === '3' ? (search.sourceLabels = true) : value === '0'),
      nonterminals: (label) => label === 'X',
    });
    this.followMapping();
    shareSpanLimit(config);
    // With nothing but the tables, no other order scores higher.
    if (!this.isChart && this.valuesOf('distortion-limit').length === 0 && config.lm !== undefined)
      config.remarks.push('Moses reorders phrases unless distortion-limit is 0. Treeloom joins them in order.');
  }

  private valuesOf(section: string): string[] {
    return this.entries.filter(([key]) => key === section).map(([, value]) => value);
  }

  private addFeature(line: string): boolean {
    const { config } = this;
    const [kind] = line.split(/\s/);
    const field = (key: string): string | undefined => new RegExp(`\\s${key}=(\\S+)`).exec(line)?.[1];
    const name = field('name') ?? `${kind}${this.unnamed.filter((other) => other === kind).length}`;
    if (field('name') === undefined) this.unnamed.push(kind);
    const path = field('path');
    for (const key of ['input-factor', 'output-factor', 'factor'])
      if ((field(key) ?? '0') !== '0')
        config.remarks.push(
          `${name} has ${key}=${field(key)}, but factors are not followed: a token such as cat|NN is one word.`,
        );

    if (kind.startsWith('PhraseDictionary')) {
      const isText = path !== undefined && /^PhraseDictionary(Memory|Scope3)$/.test(kind);
      this.tables.push(isText ? { path, dialect: 'moses', owner: name } : undefined);
      const limit = field('table-limit');
      return isText && (limit === undefined || this.tables.length > 1 || setRuleLimit(config, limit));
    }
    const own = FEATURES.get(kind);
    if (!own) return kind === 'Distortion' && this.isMonotone;
    if (own[0] === 'lm' && !addModel(config, path)) return false;
    activate(config, own[0]);
    this.renamed.set(name, own);
    return true;
  }

  private addWeights(line: string): boolean {
    const { config } = this;
    const [key, ...values] = line.split(/=?\s+|=/);
    if (this.tables.some((table) => table?.owner === key))
      return values.every((value, index) => addWeight(config, `${key}_${index}`, value));
    const [name, factor] = this.renamed.get(key) ?? [key, 1];
    return values.length !== 1 || addWeight(config, name, values[0], factor);
  }

  /** Each line is a step, `graph T table`. A table's span limit is that of its graph. */
  private followMapping(): void {
    const { config, tables } = this;
    const spans = this.valuesOf('max-chart-span').map(spanLimitOf);
    const given = this.valuesOf('mapping');
    const graphs = new Set<string>();
    for (const step of given.length > 0 ? given : tables.map((_, at) => `${at} T ${at}`)) {
      const [, graph = '0', index] = /^(?:(\d+)\s+)?T\s+(\d+)$/.exec(step) ?? [];
      const table = tables[Number(index)];
      if (index === undefined) config.ignored.push(`mapping ${step}`);
      else if (graphs.has(graph))
        config.remarks.push(
          `The mapping "${step}" is not followed. To Moses it is a further step of graph ${graph}, which a phrase must pass too; Treeloom uses only the first step, so results may differ.`,
        );
      else if (table)
        config.grammars.push({ ...table, spanLimit: this.isChart ? (spans[Number(graph)] ?? CHART_SPAN) : undefined });
      graphs.add(graph);
    }
  }
}

export function mosesConfig(lines: string[]): DecoderConfig {
  return new MosesConfig(lines).config;
}
