import { limits } from '../../base/limits';
import { outerOf, type Rows } from '../../compile/authoring/templates';
import { WrittenGrammar, type WrittenFile } from '../../compile/written-grammar';
import { Decoder } from '../../decode/decoder';
import type { Layer } from '../../model/grammar/layer';
import { Rule } from '../../model/grammar/rule';
import type { RuleAddress } from '../../model/grammar/rule-store';
import type { Binding } from '../../model/grammar/template';
import type { WrittenRule } from '../causes/candidate-rules';
import { EditableFile, RuleText } from './rule-text';

// A grammar with some edits, which are compiled as the files' own rules are, and take their places among them.

/** A row of a word list. A new one has a line past the end of the list. */
export interface RowText {
  list: NonNullable<Rows['list']>;
  line: number;
  cells: readonly string[];
  isNew?: boolean;
}

export type Amendment = RuleText | RowText;

/** Stands for the line of a new rule or row, until a revision gives it one. */
export const NO_LINE = -1;

/** A rule under one row, to be compiled in place of the old. */
interface Instance {
  rule: RuleText;
  binding?: Binding;
}

export function placeOfAmendment(amendment: Amendment): string {
  return `${amendment.line} ${amendment instanceof RuleText ? amendment.file : amendment.list.file}`;
}

/** `firstRow` is what the outermost row's line counts from. */
function instanceKey(line: number, innermost: Binding | undefined, firstRow = 0): string {
  let key = String(line);
  for (let binding = innermost; binding; binding = binding.outer)
    key += ` ${binding.file === undefined ? binding.cells[0] : binding.line + (binding.outer ? 0 : firstRow)}`;
  return key;
}

function shiftedBinding(binding: Binding | undefined, lines: number): Binding | undefined {
  if (!binding || lines === 0) return binding;
  return binding.outer
    ? { ...binding, outer: shiftedBinding(binding.outer, lines) }
    : { ...binding, line: binding.line + lines };
}

export function rowsOfList(list: RowText['list']): RowText[] {
  return list.blocks.flatMap(({ block, line }) =>
    block.rows.map((row) => ({ list, line: line + row.line, cells: row.cells })),
  );
}

function endOfList({ blocks, header }: RowText['list']): number {
  const last = blocks.at(-1);
  return last ? last.line + last.block.lines : (header?.line ?? 0) + 1;
}

/** The layers of one file, with some instances compiled anew. One that had no rule goes where its line is. */
function relayered(layers: Layer[], instances: Instance[]): Layer[] {
  const pending = new Map(instances.map((instance) => [instanceKey(instance.rule.line, instance.binding), instance]));
  const lines = new Set(instances.map(({ rule }) => rule.line));
  const keyOf = ({ store }: Layer, address: RuleAddress): string =>
    lines.has(store.line(address))
      ? instanceKey(store.line(address), store.details.get(address)?.binding, store.firstRow)
      : '';
  const olds = layers.map(
    (layer) => new Set(Array.from(layer.store.addresses.view(), (address) => keyOf(layer, address))),
  );
  const fresh = [...pending].flatMap(([key, instance]) => (olds.some((keys) => keys.has(key)) ? [] : instance));
  const [done, scratch] = [new Set<string>(), new Rule()];
  const placeOf = ({ rule }: Instance): number => rule.after ?? rule.line;
  // A layer that was rebuilt has lost its first line, so its first rule tells where it starts.
  const startOf = ({ store }: Layer): number =>
    store.addresses.length > 0 ? store.line(store.addresses.data[0]) : Infinity;

  return layers.map((old, index) => {
    const own = fresh
      .filter(
        (instance) =>
          Math.max(
            0,
            layers.findLastIndex((layer) => startOf(layer) <= placeOf(instance)),
          ) === index,
      )
      .sort((a, b) => placeOf(a) - placeOf(b));
    if (own.length === 0 && ![...pending.keys()].some((key) => olds[index].has(key))) return old;
    const [{ store, dialect, leftOut }, layer] = [old, old.emptyCopy()];
    const add = ({ rule, binding }: Instance): void =>
      rule.compile(shiftedBinding(binding, -store.firstRow), (made) => layer.add(made, rule.line));
    for (const address of store.addresses.view()) {
      const [line, key] = [store.line(address), keyOf(old, address)];
      while (own.length > 0 && placeOf(own[0]) < line) add(own.splice(0, 1)[0]);
      const instance = pending.get(key);
      if (!instance) layer.add(store.unpack(address, scratch), line, old.lastLine(address));
      else if (done.size < done.add(key).size) add(instance);
    }
    own.forEach(add);
    return Object.assign(layer, { dialect, leftOut });
  });
}

export class Revision {
  private constructor(
    readonly decoder: Decoder,
    readonly files: ReadonlyMap<string, EditableFile>,
    /** By `placeOfAmendment`. */
    readonly amendments: ReadonlyMap<string, Amendment> = new Map(),
    /** The places of the last amendments, and how many rules had to be packed again for them. */
    readonly latest: string[] = [],
    readonly effort = 0,
  ) {}

  static of(decoder: Decoder): Revision {
    const { grammar } = decoder;
    const isTable = ({ file, compiled }: WrittenFile): boolean =>
      !compiled &&
      grammar.layers.some((layer) => layer.file === file && layer.store.addresses.length > limits.closelyComparedRules);
    const files =
      grammar instanceof WrittenGrammar && !grammar.hasStateRules ? grammar.files.filter((file) => !isTable(file)) : [];
    return new Revision(decoder, new Map(files.map((written) => [written.file, new EditableFile(written, grammar)])));
  }

  /** Nothing, if the rule's file cannot be edited. */
  textOf({ layer, store, address }: WrittenRule): RuleText | undefined {
    const home = this.files.get(layer.file ?? '');
    return home && this.ruleOn(home, store.line(address));
  }

  /** With the lines of the lists themselves. */
  bindingOf({ store, address }: WrittenRule): Binding | undefined {
    return shiftedBinding(store.details.get(address)?.binding, store.firstRow);
  }

  rowOf(rule: RuleText, { file, line, cells }: Binding): RowText | undefined {
    const list = rule.home.rowsAround(rule.template)?.find((rows) => rows.list?.file === file)?.list;
    return list && { list, line, cells, isNew: line >= endOfList(list) };
  }

  /** Nothing, if that would compile more rules than a trial may. */
  with(given: Amendment[]): Revision | undefined {
    const amendments = new Map(this.amendments);
    const own = given.map((amendment) => {
      const placed = amendment.line === NO_LINE ? this.placed(amendment, amendments.size) : amendment;
      amendments.set(placeOfAmendment(placed), placed);
      return placed;
    });
    const next = new Revision(this.decoder, this.files, amendments);
    const instances = own.flatMap((amendment) => next.instancesOf(amendment));
    if (instances.length > limits.closelyComparedRules) return undefined;
    const { grammar, settings, checkpoint, models } = this.decoder;
    let layers = [...grammar.layers];
    for (const file of new Set(instances.map(({ rule }) => rule.file))) {
      const rebuilt = relayered(
        layers.filter((layer) => layer.file === file),
        instances.filter(({ rule }) => rule.file === file),
      );
      layers = layers.map((layer) => (layer.file === file ? rebuilt.splice(0, 1)[0] : layer));
    }
    const effort = layers.reduce(
      (sum, layer, at) => sum + (layer === grammar.layers[at] ? 0 : layer.store.addresses.length),
      0,
    );
    const decoder = new Decoder(grammar.withLayers(layers), settings, checkpoint, models);
    return new Revision(decoder, this.files, amendments, own.map(placeOfAmendment), effort);
  }

  /** Visits all that the amendments compile to. */
  forEachAmendedRule(visit: (rule: Rule) => void): void {
    for (const amendment of this.amendments.values())
      for (const { rule, binding } of this.instancesOf(amendment)) rule.compile(binding, visit);
  }

  private ruleOn(home: EditableFile, line: number): RuleText {
    const amended = this.amendments.get(`${line} ${home.written.file}`);
    return amended instanceof RuleText ? amended : home.ruleOn(line);
  }

  private placed(amendment: Amendment, index: number): Amendment {
    if (!(amendment instanceof RuleText)) return { ...amendment, line: endOfList(amendment.list) + index };
    const { text } = amendment.home;
    return amendment.withText(amendment.text, text.lineOf(text.bytes.length) + 1 + index);
  }

  private instancesOf(amendment: Amendment): Instance[] {
    if (amendment instanceof RuleText)
      return this.bindingsOf(amendment).map((binding) => ({ rule: amendment, binding }));
    return [...this.files.values()].flatMap((home) =>
      templateLinesOf(home).flatMap((line) => {
        const rule = this.ruleOn(home, line);
        const reads = home.rowsAround(rule.template)?.some(({ list }) => list?.file === amendment.list.file);
        return reads ? this.bindingsOf(rule, amendment).map((binding) => ({ rule, binding })) : [];
      }),
    );
  }

  /** With `only`, its list has just that row. */
  private bindingsOf({ home, template }: RuleText, only?: RowText): (Binding | undefined)[] {
    let bindings: (Binding | undefined)[] = [undefined];
    for (const { columns, list, values = [] } of home.rowsAround(template) ?? [
      { columns: new Map<string, number>() },
    ]) {
      const rows = !list
        ? values.map((value) => ({ line: 0, cells: [value] }))
        : list.file === only?.list.file
          ? [only]
          : this.rowsOf(list);
      bindings = bindings.slice(0, Math.ceil((limits.closelyComparedRules + 1) / rows.length)).flatMap((outer) =>
        rows.map(({ line, cells }) => ({
          columns,
          cells,
          line,
          file: list?.file,
          separator: list?.separator,
          outer,
        })),
      );
    }
    return bindings;
  }

  private rowsOf(list: RowText['list']): RowText[] {
    const amended = [...this.amendments.values()].flatMap((row) =>
      'list' in row && row.list.file === list.file ? row : [],
    );
    return [...new Map([...rowsOfList(list), ...amended].map((row) => [row.line, row])).values()];
  }
}

const templateLines = new WeakMap<EditableFile, number[]>();

/** The first lines of the rules that stand in templates. */
export function templateLinesOf(home: EditableFile): number[] {
  let lines = templateLines.get(home);
  if (lines) return lines;
  templateLines.set(home, (lines = []));
  const { text, outline } = home;
  for (const template of outline?.templates.filter((each) => each.close && !outerOf(each)) ?? [])
    for (let line = text.lineOf(template.start) + 1; line < text.lineOf(template.end); line++) {
      if (home.ruleOn(line).syntax.source.length === 0) continue;
      lines.push(line);
      line = text.lineOf(home.spanOfRule(line).end);
    }
  return lines;
}
