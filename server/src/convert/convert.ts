import type { Work } from '../base/cancellation';
import { formatNumber } from '../base/wording';
import { RuleCompiler } from '../compile/rule-compiler';
import { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import { Kind, kindOf, Rule, token, valueOf } from '../model/grammar/rule';
import type { RuleAddress } from '../model/grammar/rule-store';
import { KnownSymbol } from '../model/grammar/symbols';
import { LOG_PROB } from '../model/grammar/weights';
import { formOfLayer, formsOf, type DialectName } from '../syntax/dialects';
import type { Dialect, Features } from '../syntax/dialects/dialect';
import { ONLY_STATE } from '../syntax/dialects/tiburon';
import { withFeatures } from '../syntax/rules/field-spacing';
import { Losses, type FlatRule } from './flat-rule';
import { multipliedOut } from './multiply-out';
import { outlineOf, refusalOf, UNWRITABLE } from './read-back';
import { Respeller } from './respeller';
import { TableExport } from './table-export';
import { renumber } from './table-writer';

interface Conversion {
  /** How many rules were left out, since the dialect cannot express them. */
  lost: number;
  /** That, and whatever else differs. */
  notices: string[];
}

const DIGITS = 15;
const RULES_A_STEP = 1000;

/** Makes a plain rule of a transducer's that uses each variable once, under a label. Answers whether it is such a rule. */
function dropStates(rule: Rule): boolean {
  const used = rule.calls.view().filter((_, at) => at % 2 === 0);
  const isLabelled = !rule.source.view().includes(token(Kind.Variable, KnownSymbol.Empty));
  if (!rule.isTree || !isLabelled || used.length !== rule.rank || new Set(used).size !== rule.rank) return false;
  rule.target
    .view()
    .forEach(
      (code, at, side) => kindOf(code) === Kind.Variable && (side[at] = token(Kind.Variable, used[valueOf(code)])),
    );
  Object.assign(rule, { hasStates: false, root: valueOf(rule.source.data[0]) });
  return true;
}

/** The decoders that have their own glue want its marks on both sides. */
function restoreSentenceMarks({ source, target }: Rule): void {
  const [start, end] = [KnownSymbol.SentenceStart, KnownSymbol.SentenceEnd].map((symbol) => token(Kind.Word, symbol));
  if (source.data[0] === start && !target.view().includes(start)) target.splice(0, 0, [start], 0);
  if (source.data[source.length - 1] === end && !target.view().includes(end)) target.push(end);
}

class Converter {
  private readonly form: Dialect;
  private readonly compiler: RuleCompiler;
  private readonly table: TableExport;
  /** Takes off what only the grammar's own dialect needs. */
  private readonly plain: Respeller | undefined;
  private readonly rule = new Rule();
  private readonly changes = new Set<string>();

  constructor(
    private readonly grammar: Grammar,
    private readonly layer: Layer,
    form: Dialect,
    private readonly losses: Losses,
    /** By line, where the layer's are not those of a file. */
    private readonly places?: FlatRule['place'][],
  ) {
    const from = formOfLayer(layer);
    this.form = form.fittedTo?.(layer.featureNames) ?? form;
    this.table = new TableExport(this.form, grammar.symbols);
    if (from?.plainSpelling && from.name !== form.name) this.plain = new Respeller(from.plainSpelling, grammar.symbols);
    this.compiler = new RuleCompiler(this.form, grammar.symbols);
  }

  *run(write: (line: string) => void): Work<Conversion> {
    const { form, table } = this;
    const start = form.hasStates ? this.startState() : undefined;
    if (start !== undefined) write(start);
    for (const [index, address] of this.order().entries()) {
      // The reader holds the rule as it was read back.
      const line = this.lineFor(address);
      if (line !== undefined) for (const ready of table.add(this.compiler.parsed.rule, line)) write(ready);
      if (index % RULES_A_STEP === 0) yield;
    }
    for (const line of table.end()) write(line);
    const notices = [
      this.losses.notices(form.title),
      [...this.changes],
      this.plain?.notice ?? [],
      table.notices(),
    ].flat();
    return { lost: this.losses.count, notices };
  }

  /** A transducer must open with its one start state, whether or not the grammar names it. */
  private startState(): string | undefined {
    const { store, treeRules, stateRules } = this.layer;
    if (stateRules === 0) return treeRules > 0 ? ONLY_STATE : undefined;
    const addresses = store.addresses.view();
    const starts = addresses.filter((address) => store.root(address) === KnownSymbol.Empty);
    const state = starts.length > 0 ? store.unpack(starts[0], this.rule).calls.data[1] : store.root(addresses[0]);
    return this.grammar.symbols.text(state);
  }

  private order(): RuleAddress[] {
    const { store } = this.layer;
    const addresses = [...store.addresses.view()];
    if (!this.form.needsGroups) return addresses;
    const groups = new Map<string, RuleAddress[]>();
    for (const address of addresses) {
      // Two source sides may become one when their quotes come off.
      const source = this.plain?.respelled(store.unpack(address, this.rule)).source.view() ?? store.source(address);
      const key = `${store.root(address)} ${source.join()}`;
      if (!groups.get(key)?.push(address)) groups.set(key, [address]);
    }
    return [...groups.values()].flat();
  }

  private lose(address: RuleAddress, reason: string): undefined {
    const line = this.layer.store.line(address);
    this.losses.add(this.places?.[line] ?? { file: '', line: line + 1 }, reason);
    return undefined;
  }

  private lineFor(address: RuleAddress): string | undefined {
    const { form, grammar, compiler } = this;
    const rule = this.layer.store.unpack(address, this.rule);
    if (form.hasTrees !== grammar.hasTreeRules)
      return this.lose(address, form.hasTrees ? 'has no rules for sentences' : 'has no rules for trees');
    const features = this.featuresOf(rule);
    const score = grammar.scorer.score(rule);
    if (rule.hasStates && rule.root === KnownSymbol.Empty) return undefined;
    if (rule.hasStates && !form.hasStates) {
      if (grammar.labels.filter((state) => state !== KnownSymbol.Empty).length > 1)
        return this.lose(address, 'has no states');
      if (!dropStates(rule))
        return this.lose(address, 'cannot copy or delete a variable, leave out its label, or rewrite a bare word');
    }
    if (!form.isLenient || formOfLayer(this.layer) !== form) renumber(rule, form);
    if (rule.targetTree.length > 0 && !form.hasTargetLabels)
      this.changes.add(
        `${form.title} has no target labels, so they are dropped, and more translations may be derivable.`,
      );
    const spelled = this.table.spelled(this.plain?.respelled(rule) ?? rule);
    if (!spelled) return this.lose(address, UNWRITABLE);
    const outline = outlineOf(spelled);
    if (form.needsSentenceMarks) restoreSentenceMarks(spelled);
    const pairs = features.map(([name, value]) => `${name}=${formatNumber(value, DIGITS)}`).join(' ');
    const line =
      form.writeLine?.(spelled, grammar.symbols, features) ??
      withFeatures(form, form.write(spelled, grammar.symbols), pairs);

    // Reading it back finds every word and number that the dialect has no way to write.
    const refusal = refusalOf(compiler, line, outline);
    if (refusal !== undefined) return this.lose(address, refusal);
    return Math.abs(grammar.scorer.score(compiler.parsed.rule) - score) <= 1e-9 * (1 + Math.abs(score))
      ? line
      : this.lose(address, 'has no way to write some scores');
  }

  private featuresOf(rule: Rule): Features {
    const { form, grammar, changes } = this;
    const keepsCounts = form.isLenient && !rule.hasStates;
    const features: Features = [];
    const add = (name: number, value: number): unknown => features.push([grammar.symbols.text(name), value]);
    if (keepsCounts) rule.featureNames.view().forEach((name, at) => add(name, rule.featureValues[at]));
    else grammar.scorer.forEachFeature(rule, add);
    if (!keepsCounts && rule.feature(KnownSymbol.Count) !== undefined)
      changes.add('Counts have become probabilities, among the rules of this file.');

    for (const remark of form.remarksOn?.(features.map(([name]) => name)) ?? []) changes.add(remark);
    if (form.writeLine) return features;
    const written = features.map(([name, value]): Features[number] => {
      if (name !== 'prob') return [name, value];
      if (form.takesProbabilities && value <= 0 && Math.exp(value) > 0) return [name, Math.exp(value)];
      changes.add(
        `${form.title} uses values as they stand, so prob has become its logarithm, ${LOG_PROB}. Give that a weight there.`,
      );
      return [LOG_PROB, value];
    });
    // The decoders want a field of features.
    return written.length > 0 || form.separators[0] !== '|||' ? written : [[LOG_PROB, 0]];
  }
}

/** Writes the rules of a grammar's one file, and of those that it includes, in another dialect, a line at a time. They score the same when every weight is 1. */
export function* convert(grammar: Grammar, to: DialectName, write: (line: string) => void): Work<Conversion> {
  const forms = formsOf(to);
  const form = forms.find(({ hasTrees }) => hasTrees === grammar.hasTreeRules) ?? forms[0];
  const [{ symbols, weights, declarations }, [first]] = [grammar, grammar.layers];
  const losses = new Losses(grammar.layers.some(({ file }) => file !== first.file));
  if (!declarations) return yield* new Converter(grammar, first, form, losses).run(write);
  const { layer, places, notices } = yield* multipliedOut(grammar, form, losses);
  const own = yield* new Converter(new Grammar(symbols, [layer], weights), layer, form, losses, places).run(write);
  return { lost: own.lost + declarations.rewrites.length, notices: [...notices, ...own.notices] };
}
