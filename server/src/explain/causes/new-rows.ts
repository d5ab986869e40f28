import { decodeInput } from '../../decode/decode-input';
import type { Decoder } from '../../decode/decoder';
import { textOfDerivation } from '../../decode/derivation';
import { Lexicon } from '../../decode/text/lexicon';
import { firstLetterOf, withoutCapital } from '../../decode/text/typed-text';
import type { HoleUse } from '../../model/grammar/details';
import type { Grammar } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import { Kind, kindOf, Rule, token } from '../../model/grammar/rule';
import type { RuleAddress } from '../../model/grammar/rule-store';
import type { SymbolTable } from '../../model/grammar/symbols';
import { bindingOf, cellOf, type Binding } from '../../model/grammar/template';
import { writeRow } from '../../syntax/authoring/word-list';
import type { PlacedInput } from '../../syntax/inputs/input-slice';
import { wordsOfInput } from '../../syntax/inputs/inputs';
import type { Skeleton } from '../report';
import { firstRuleWriting } from './candidate-rules';
import { wordsApart } from './nearest-text';

// For an unknown word, finds the word list that it belongs in: one where a row for it gives the input a translation.

/** A rule of a template as one row has filled it, to be copied for the new word. */
interface Model {
  layer: Layer;
  address: RuleAddress;
  row: Binding;
  use: HoleUse;
}

interface Trial {
  model: Model;
  /** The text of the cell for the hole. */
  cell: string;
}

/** Of the rows with different attributes, so many are tried for each rule. */
const MODELS_OF_A_RULE = 6;
const MOST_TRIALS = 60;
const MOST_OFFERED = 3;

const modelsByStore = new WeakMap<object, Omit<Model, 'layer'>[]>();

function modelsOf(layer: Layer, symbols: SymbolTable): Model[] {
  const { details: all } = layer.store;
  let models = modelsByStore.get(all);
  if (!models) {
    modelsByStore.set(all, (models = []));
    const seen = new Map<HoleUse, Set<string | undefined>>();
    for (const [address, { holes = [], binding, constraint }] of all)
      for (const use of holes) {
        const [row, kinds] = [bindingOf(use.name, binding), seen.get(use) ?? new Set<string | undefined>()];
        if (
          use.role !== 'source' ||
          row?.file === undefined ||
          kinds.size === MODELS_OF_A_RULE ||
          kinds.has(constraint?.key)
        )
          continue;
        // A row that leaves this hole to its default, or overrules it, is no model for it.
        const word = token(Kind.Word, symbols.intern(use.before + cellOf(use.name, row) + use.after));
        if (!layer.store.source(address).includes(word)) continue;
        seen.set(use, kinds.add(constraint?.key));
        models.push({ address, row, use });
      }
  }
  return models.map((model) => ({ ...model, layer }));
}

export class NewRows {
  private readonly grammar: Grammar;
  private readonly models: Model[];

  constructor(
    private readonly decoder: Decoder,
    private readonly placed: PlacedInput,
    private readonly expected: string | undefined,
  ) {
    const seen = new Set<string>();
    this.grammar = decoder.grammar;
    this.models = decoder.grammar.layers
      .flatMap((layer) => modelsOf(layer, decoder.grammar.symbols))
      .filter(({ layer, address, use }) => {
        const key = [
          layer.file,
          layer.store.line(address),
          use.name,
          layer.store.details.get(address)?.constraint?.key,
        ].join();
        return seen.size < seen.add(key).size;
      });
  }

  /** Best first, one for each list. The `others` are unknown too, and may be whatever a template makes. */
  for(word: string, others: string[]): Skeleton[] {
    const guesses = others.flatMap((other) => this.trialsOf(other).map((trial) => this.ruleOf(trial, trial.cell)));
    const proved = this.trialsOf(word)
      .slice(0, MOST_TRIALS)
      .flatMap((trial) => {
        const first = this.translationWith(trial, trial.cell, guesses);
        if (first === undefined) return [];
        const target = (others.length === 0 ? this.targetFor(trial, first) : undefined) ?? trial.cell;
        const text = target === trial.cell ? first : (this.translationWith(trial, target, guesses) ?? first);
        return { trial, target, cost: this.expected === undefined ? 0 : wordsApart(text, this.expected) };
      })
      .sort((a, b) => a.cost - b.cost);
    const rows = new Map<string, Skeleton>();
    for (const { trial, target } of proved) {
      const { file = '' } = trial.model.row;
      if (!rows.has(file)) rows.set(file, { file, text: this.rowOf(trial, target), kind: 'row' });
    }
    return [...rows.values()].slice(0, MOST_OFFERED);
  }

  /** Regular forms come before those that a cell spells out. */
  private trialsOf(word: string): Trial[] {
    const { grammar } = this;
    const lexicon = new Lexicon(grammar);
    const forms = grammar.declarations?.text && this.startsWith(word) ? [withoutCapital(word), word] : [word];
    const stems = (form: string): string[] =>
      grammar.uses('source joins')
        ? [...form].map((_, at) => form.slice(0, at)).filter((stem) => stem && lexicon.spelled(form.slice(stem.length)))
        : [];
    return [...new Set(forms.flatMap((form) => [...stems(form), form]))]
      .flatMap((form) =>
        this.models.flatMap((model) => {
          const { before, after } = model.use;
          const fits = form.startsWith(before) && form.endsWith(after) && form.length > before.length + after.length;
          return fits ? { model, cell: form.slice(before.length, form.length - after.length) } : [];
        }),
      )
      .sort((a, b) => Number(a.model.use.hasDefault) - Number(b.model.use.hasDefault) || a.cell.length - b.cell.length);
  }

  private startsWith(word: string): boolean {
    return (
      wordsOfInput(this.placed.input)
        .find((one) => firstLetterOf(one) >= 0)
        ?.includes(word) === true
    );
  }

  private targetUseOf({ layer, address }: Model): HoleUse | undefined {
    return layer.store.details.get(address)?.holes?.find(({ role, hasDefault }) => role === 'target' && !hasDefault);
  }

  /** The model's rule, with the new word for its own, and `target` in its target side's hole. */
  private ruleOf({ model, cell }: Trial, target: string): Rule {
    const { symbols } = this.grammar;
    const rule = model.layer.store.unpack(model.address, new Rule());
    const wordOf = ({ before, after }: HoleUse, text: string): number =>
      token(Kind.Word, symbols.intern(before + text + after));
    const [use, old] = [this.targetUseOf(model), wordOf(model.use, cellOf(model.use.name, model.row))];
    rule.setSource(rule.source.view().map((code) => (code === old ? wordOf(model.use, cell) : code)));
    if (use) {
      const written = rule.target.view();
      const at = written.indexOf(wordOf(use, cellOf(use.name, model.row)));
      written[at < 0 ? written.findIndex((code) => kindOf(code) === Kind.Word) : at] = wordOf(use, target);
    }
    rule.details &&= { ...rule.details, pattern: undefined };
    return rule;
  }

  private translationWith(trial: Trial, target: string, guesses: Rule[]): string | undefined {
    const { grammar, decoder, placed } = this;
    const layer = trial.model.layer.emptyCopy();
    layer.declarations &&= { ...layer.declarations, rewrites: [] };
    for (const rule of [this.ruleOf(trial, target), ...guesses]) layer.add(rule, 0);
    const tried = decoder.withLayer(layer);
    const best = decodeInput(tried, placed.input, placed.text).derivations.at(0);
    return best && textOfDerivation(grammar, best);
  }

  /** The one expected word that the translation lacks, as a cell. */
  private targetFor({ model }: Trial, translation: string): string | undefined {
    const [use, bare] = [
      this.targetUseOf(model),
      (text: string): string[] => text.match(/[\p{L}\p{M}\p{N}'’-]+/gu) ?? [],
    ];
    const has = new Set(bare(translation).map(withoutCapital));
    const lacking = bare(this.expected ?? '')
      .map((word, at) => (at === 0 ? withoutCapital(word) : word))
      .filter(
        (word) =>
          !has.has(withoutCapital(word)) &&
          !firstRuleWriting(this.grammar, token(Kind.Word, this.grammar.symbols.intern(word))),
      );
    const [word] = lacking;
    if (!use || lacking.length !== 1 || !word.startsWith(use.before) || !word.endsWith(use.after)) return undefined;
    return word.slice(use.before.length, word.length - use.after.length) || undefined;
  }

  /** Words are the new one's; attributes, labels and features are the model's; and what has a default stays empty. */
  private rowOf({ model, cell }: Trial, target: string): string {
    const { row, layer } = model;
    const uses = [...layer.store.details.values()].flatMap(({ binding, holes = [] }) =>
      bindingOf(model.use.name, binding)?.cells === row.cells ? holes : [],
    );
    const cells = new Array<string>(Math.max(...row.columns.values()) + 1).fill('');
    for (const [name, column] of row.columns) {
      const needed = uses.find((use) => use.name === name && (!use.hasDefault || use.role === 'other'));
      if (name === model.use.name) cells[column] = cell;
      else if (needed) cells[column] = { source: cell, target, other: row.cells[column] ?? '' }[needed.role];
    }
    return writeRow({ separator: row.separator ?? ',' }, cells);
  }
}
