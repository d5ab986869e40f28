import { trimEnd } from '../../base/bytes';
import { fileName } from '../../base/wording';
import { TableWriter } from '../../convert/table-writer';
import { stepsOf, type Derivation } from '../../decode/derivation';
import { replacing } from '../../documents/edits';
import type { Grammar } from '../../model/grammar/grammar';
import { JOIN, Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import { bindingOf, literalOf, type Piece } from '../../model/grammar/template';
import { errorOf, ruleOf, writtenRules, type WrittenRule } from '../causes/candidate-rules';
import { COST } from '../causes/slip-costs';
import type { NewSource } from '../causes/source-plans';
import { homeFor } from '../rule-home';
import type { Correction, Proposal, Situation } from './proposal';
import { NO_LINE, placeOfAmendment, rowsOfList, templateLinesOf, type RowText } from './revision';
import { RuleEditor, withCell } from './rule-editor';
import { RuleText, type EditableFile } from './rule-text';
import { placesOfRule } from './suite';

// Proposes a rule that the grammar lacks: as a row of a word list where a template would make it, or else as a line.

const MODELS_OF_A_TEMPLATE = 6;

function likeness(a: Int32Array, b: Int32Array): number {
  const shared = (one: Int32Array, other: Int32Array): number =>
    Math.min(one.length, ...[...one.keys()].filter((at) => one[at] !== other[at]));
  const kinds = (source: Int32Array): string => source.map(kindOf).join();
  return (
    shared(a, b) +
    shared(a.toReversed(), b.toReversed()) +
    Number(kinds(a) === kinds(b)) +
    1 / (2 + Math.abs(a.length - b.length))
  );
}

/** After the last of the rules with its label that are most like it, and outside any template. */
function lineBefore(home: EditableFile, grammar: Grammar, rule: Rule): number {
  const { text, outline, written } = home;
  const last = text.lineOf(trimEnd(text.bytes, 0, text.bytes.length));
  const kin = [...writtenRules(grammar, rule.root)].filter(
    ({ layer, store, address }) => layer.file === written.file && store.line(address) <= last,
  );
  const shares = kin.map(({ store, address }) => likeness(rule.source.view(), store.source(address)));
  const closest = kin.at(shares.lastIndexOf(shares.reduce((a, b) => Math.max(a, b), 0)));
  if (!closest) return last;
  const span = home.spanOfRule(closest.store.line(closest.address));
  return text.lineOf(
    (outline?.templates.find(({ start, end }) => start <= span.start && span.start < end) ?? span).end,
  );
}

export function newLine({ revision, writer }: Situation, rule: Rule): Correction | undefined {
  const { grammar } = revision.decoder;
  const kin = [...revision.files.values()].filter(
    ({ written: { file, dialect } }) =>
      dialect.hasTrees === writer.hasTreeRules &&
      grammar.layers.some((layer) => layer.file === file && layer.labels.has(rule.root)),
  );
  // Where one file has all the rules of a label, the new one belongs there too.
  const home = kin.length === 1 ? kin[0] : revision.files.get(homeFor(grammar, writer.hasTreeRules)?.file ?? '');
  const line = home && new TableWriter(home.written.dialect, grammar.symbols).line(writer.asWritten(rule));
  if (!home || line === undefined) return undefined;
  let amendment = new RuleText(home, NO_LINE, line, undefined, lineBefore(home, grammar, rule));
  if (amendment.dialect.isVersion2 && !amendment.dialect.hasTrees)
    amendment = amendment.changed(
      amendment.target.flatMap((item) => (item.kind === Kind.Variable ? replacing(item, `[${item.number}]`) : [])),
    );
  return { amendment, finding: { code: 'no-rule', action: 'Add' } };
}

/** The columns that take one of a few values, which a new row must copy from another. */
export function closedColumns(rule: RuleText, list: RowText['list']): number[] {
  const rows = rowsOfList(list).slice(0, 300);
  const uses = templateLinesOf(rule.home).flatMap((line) => {
    const other = rule.home.ruleOn(line);
    return other.home.rowsAround(other.template)?.some((each) => each.list?.file === list.file)
      ? (other.maker?.holeUses ?? [])
      : [];
  });
  return [...list.columns].flatMap(([name, column]) => {
    const [own, values] = [uses.filter((use) => use.name === name), new Set(rows.map(({ cells }) => cells[column]))];
    const isFew =
      values.size <= 4 &&
      values.size * 2 <= rows.length &&
      own.some(({ role, hasDefault }) => role === 'target' && !hasDefault);
    return isFew || own.some(({ role }) => role === 'other') ? column : [];
  });
}

/** The cells with which a term gives some words, when the row has no other words yet. */
function cellsGiving(pieces: readonly Piece[], words: string): [name: string, cell: string][] {
  const at = pieces.findIndex((piece) => typeof piece !== 'string');
  const [hole, before, after] = [pieces[at], literalOf(pieces.slice(0, at)), literalOf(pieces.slice(at + 1))];
  if (typeof hole !== 'object' || before === undefined || after === undefined) return [];
  if (!words.startsWith(before) || !words.slice(before.length + 1).endsWith(after)) return [];
  const cell = words.slice(before.length, words.length - after.length);
  const regular = hole.fallback ? cellsGiving(hole.fallback, cell) : [];
  return cell === '' || regular.length > 0 ? regular : [[hole.name, cell]];
}

/** Rows with which a template's rule has the source side: those that lack the word, and new ones. A new one's other words are copies, until an expectation corrects them. */
export function newRows({ revision, writer }: Situation, { root, source }: NewSource): Correction[] {
  const { grammar } = writer.decoder;
  const rows = new Map<string, RowText>();
  const models = new Map<string, WrittenRule>();
  for (const model of grammar.declarations ? writtenRules(grammar, root) : []) {
    const key = `${model.store.line(model.address)} ${model.layer.file}`;
    if (!models.has(key) && errorOf(model) === undefined && model.store.rows(model.address).length > 0)
      models.set(key, model);
  }
  for (const model of models.values()) {
    const [editor, old] = [RuleEditor.of(revision, model), model.store.source(model.address)];
    const leaves = editor?.sourceLeaves() ?? [];
    const first = leaves.findIndex(({ term }) => term && literalOf(term.pieces) === undefined);
    if (!editor || first < 0) continue;
    const { term, words } = leaves[first];
    const end = source.length - (old.length - first - words.length);
    const middle = source.slice(first, end);
    const fits =
      [...old].toSpliced(first, words.length, ...middle).join() === source.join() &&
      middle.every((code) => kindOf(code) === Kind.Word && code !== JOIN);
    const text = middle.map((code) => grammar.symbols.text(valueOf(code))).join(' ');
    for (const [name, cell] of fits ? cellsGiving(term?.pieces ?? [], text) : []) {
      const binding = bindingOf(name, editor.binding);
      const list = binding && revision.rowOf(editor.rule, binding)?.list;
      if (!list) continue;
      const [column = 0, isOptional] = [
        list.columns.get(name),
        editor.rule.maker?.holeUses.some((use) => use.name === name && use.hasDefault),
      ];
      const lacking = isOptional ? [] : rowsOfList(list).filter(({ cells }) => !cells[column]);
      // A column that many rows leave empty is meant so.
      for (const row of lacking.length * 3 <= list.rowCount ? lacking.slice(0, MODELS_OF_A_TEMPLATE) : [])
        rows.set(placeOfAmendment(row), withCell(row, column, cell));
      for (const cells of cellsOfNewRow(editor.rule, list, name, cell))
        rows.set([list.file, ...cells].join('\n'), { list, line: NO_LINE, cells, isNew: true });
    }
  }
  return Array.from(rows.values(), (amendment): Correction => {
    const message = `Row ${amendment.line + 1} of ${fileName(amendment.list.file)} would apply here, but its cell for the word is empty.`;
    return {
      amendment,
      finding: amendment.isNew ? { code: 'no-rule', action: 'Add' } : { code: 'rule-has-error', message, action: '' },
    };
  });
}

/** One for each of the commonest ways to fill the closed columns. What has a default stays empty. */
function cellsOfNewRow(rule: RuleText, list: RowText['list'], name: string, cell: string): string[][] {
  const [closed, counts] = [closedColumns(rule, list), new Map<string, number>()];
  const rows = rowsOfList(list).slice(0, 300);
  const needed = [...list.columns].filter(
    ([other, column]) =>
      other === name ||
      rows.every(({ cells }) => cells[column]) ||
      rule.maker?.holeUses.some((use) => use.name === other && !use.hasDefault),
  );
  const isUsed = (other: string): boolean =>
    templateLinesOf(rule.home).some((line) => rule.home.ruleOn(line).maker?.holeUses.some((use) => use.name === other));
  const words = needed.filter(([other]) => isUsed(other)).map(([, column]) => column);
  for (const { cells } of rows) {
    const own = Array.from({ length: list.header?.cells.length ?? 0 }, (_, column) =>
      closed.includes(column) ? (cells[column] ?? '') : words.includes(column) ? cell : '',
    );
    counts.set(JSON.stringify(own), (counts.get(JSON.stringify(own)) ?? 0) + 1);
  }
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MODELS_OF_A_TEMPLATE)
    .map(([cells]) => JSON.parse(cells) as string[]);
}

/** A new row's copied words are guesses. Those that the example does not need are better left empty. */
export function withoutGuesses({ revision }: Situation, derivation: Derivation): Proposal[] {
  const steps = stepsOf(derivation).map(ruleOf);
  return [...revision.amendments].flatMap(([place, row]) => {
    if (row instanceof RuleText || !row.isNew) return [];
    const editors = steps.flatMap((rule) =>
      placesOfRule(rule).includes(place) ? (RuleEditor.of(revision, rule) ?? []) : [],
    );
    const holes = editors.flatMap(({ rule }) => rule.syntax.authored?.rule.holes ?? []);
    const kept = [
      ...editors.slice(0, 1).flatMap(({ rule }) => closedColumns(rule, row.list)),
      ...holes.map(({ name }) => row.list.columns.get(name)),
    ];
    const cells = row.cells.map((cell, column) => (kept.includes(column) ? cell : ''));
    return cells.join() === row.cells.join()
      ? []
      : {
          corrections: [{ amendment: { ...row, cells }, finding: { code: 'no-rule', action: '' } as const }],
          cost: -COST.newToken / 2,
        };
  });
}
