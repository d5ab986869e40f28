import { distance } from 'fastest-levenshtein';
import { skipBlanks } from '../../base/bytes';
import { isError } from '../../base/codes';
import { toDiagnostic } from '../../base/diagnostics';
import { SourceText } from '../../base/source-text';
import { fileName, quote } from '../../base/wording';
import { inserting, replacing, type Change } from '../../documents/edits';
import { RuleDocument } from '../../documents/rule-document';
import { shifted } from '../../documents/rule-syntax';
import { JOIN, valueOf } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { bindingOf, cellOf, holesIn } from '../../model/grammar/template';
import { directiveAt } from '../../syntax/authoring/directives';
import { wordsOfInput } from '../../syntax/inputs/inputs';
import { syntaxFixes } from '../../validation/syntax-errors/fixes';
import { isLeftOutRow, writtenRules } from '../causes/candidate-rules';
import { wordTokens } from '../causes/difference';
import type { Cause } from '../report';
import { closedColumns } from './new-rules';
import type { Correction, Proposal, Situation } from './proposal';
import { rowsOfList, type Revision } from './revision';
import { RuleEditor, withCell } from './rule-editor';
import { RuleText, type EditableFile } from './rule-text';

// Proposes texts for the rules and rows that are left out for an error.

const MOST = { rounds: 3, texts: 40, rows: 6 };
const ERROR_COST = { fix: 0.1, guess: 0.2 };

interface BrokenRule {
  rule: RuleText;
  error: string;
  /** What the error itself suggests. */
  suggested?: Change;
}

/** A file of just the rule, under the lines that decide how it is read. */
function documentOf({ home, template, text, dialect }: RuleText): { document: RuleDocument; origin: number } {
  const head = [
    home.outline?.mayCopy && '@allow copy\n',
    home.outline?.mayDelete && '@allow delete\n',
    template && '@for x\n',
  ]
    .filter(Boolean)
    .join('');
  return { document: new RuleDocument(new SourceText(head + text), dialect), origin: head.length };
}

/** The quick fixes of its first error; or for an unknown attribute or value, each that is declared. */
function fixesOf(rule: RuleText): Change[][] {
  const fault = rule.maker?.ownFaults().at(0);
  if (fault) {
    const declared = rule.home.grammar.declarations?.attributes ?? new Map<string, string[]>();
    const names = fault.code === 'unknown-value' ? [...declared.values()].flat() : [...declared.keys()];
    return [fault.suggestion ?? [], names].flat().map((name) => [replacing(fault.term, name)]);
  }
  const { document, origin } = documentOf(rule);
  const problem = document.problems().find(isError);
  return (problem ? syntaxFixes(document, toDiagnostic(document.text, problem)) : []).map(({ edits }) =>
    edits.map(({ range, newText }) => replacing(shifted(document.text.spanOf(range), -origin), newText)),
  );
}

/** A mark that is lost, doubled or mistyped shows only later in the line, so each place is tried. */
function guessesOf({ bytes, dialect, syntax }: RuleText): Change[][] {
  const text = bytes.toString('latin1');
  const count = (mark: string): number => text.split(mark).length;
  const changes = Array.from(text.matchAll(/[!-/:-@[-`{-~]/g), ({ index }) =>
    replacing({ start: index, end: index + 1 }, ''),
  );
  const insert = (mark: string, places: RegExp): number =>
    changes.push(...Array.from(text.matchAll(places), ({ index }) => inserting(index, mark)));
  for (const [open, close] of ['()', '[]', '{}']) {
    if (count(open) > count(close)) insert(close, /(?<=[^ ([{])(?=[ ,)\](]|$)/g);
    if (count(open) < count(close))
      insert(open, open === '[' ? /(?<=^| )(?=\S)/g : /(?<=[A-Z$.,])(?=[^A-Z ])|(?<=[A-Z])(?=[A-Z]+[(:])/g);
  }
  insert(dialect.hasTrees ? ':' : ',', dialect.hasTrees ? /(?<=x\d)(?=[^ :)])/g : /(?=\d\])/g);
  for (const { 0: mark, index } of text.matchAll(/(?<= )([-=]+>|\|+)(?= )/g))
    changes.push(replacing({ start: index, end: index + mark.length }, dialect.separators[0]));
  changes.push(
    ...Array.from(text.matchAll(/(?<=x) (?=\d)/g), ({ index }) => replacing({ start: index, end: index + 1 }, '')),
  );
  const nextKeys: Record<string, string> = {
    '{': '[(',
    '}': '])',
    '(': '[',
    ')': ']',
    '[': '({',
    ']': ')}',
    ';': ',:',
    '.': ',',
    ':': ',=',
    ',': ':',
  };
  for (const { 0: mark, index } of text.matchAll(/[{}()[\];.:,]/g))
    for (const other of nextKeys[mark]) changes.push(replacing({ start: index, end: index + 1 }, other));
  const features =
    syntax.featuresStart < 0 ? [] : text.slice(syntax.featuresStart).matchAll(/([a-z_]\w*)\W*?(-?\d*[.,]?\d+)/gi);
  const tidy = Array.from(features, ([, name, value]) => ` ${name}=${value.replace(',', '.')}`).join('');
  if (syntax.featuresStart >= 0) changes.push(replacing({ start: syntax.featuresStart, end: bytes.length }, tidy));
  if (syntax.targetStart < 0) insert(` ${dialect.separators[0]}`, /(?= )/g);
  return changes.map((change) => [change]);
}

function mendedTexts({ rule: broken, suggested }: BrokenRule): { rule: RuleText; cost: number }[] {
  const mended = new Map<string, { rule: RuleText; cost: number }>();
  let open = [{ rule: broken, cost: 0 }];
  for (let round = 0; round < MOST.rounds; round++) {
    const next = open.flatMap(({ rule, cost }) => [
      ...[...(round === 0 && suggested ? [[suggested]] : []), ...fixesOf(rule)].map((changes, rank) => ({
        rule: rule.changed(changes),
        cost: cost + ERROR_COST.fix + rank / 100,
      })),
      ...(round === 0 && !rule.maker ? guessesOf(rule) : []).map((changes) => ({
        rule: rule.changed(changes),
        cost: ERROR_COST.guess,
      })),
    ]);
    const isSound = ({ rule }: (typeof next)[number]): boolean =>
      rule.syntax.isUsable && !rule.maker?.ownFaults().length;
    for (const one of next.filter(isSound)) if (!mended.has(one.rule.text)) mended.set(one.rule.text, one);
    open = next.filter((one) => !isSound(one) && one.cost < ERROR_COST.guess).slice(0, 3);
  }
  return [...mended.values()].slice(0, MOST.texts);
}

function isDirective({ bytes }: RuleText): boolean {
  return !['class', undefined].includes(directiveAt(bytes, skipBlanks(bytes, 0)));
}

/** The first error in a line that other rules depend on, as a cause at the place of another. */
export function errorOfDirective({ files }: Revision, { span, range }: Cause): Cause | undefined {
  for (const { written, text } of files.values())
    for (const {
      message,
      range: { start },
    } of written.errors) {
      const name = directiveAt(text.bytes, skipBlanks(text.bytes, text.lineSpan(start.line).start));
      if (name !== 'for' && name !== 'include' && name !== 'attribute') continue;
      const rule = { file: written.file, line: start.line + 1 };
      return {
        code: 'rule-has-error',
        message: `Rules are left out for an error on line ${rule.line} of ${fileName(rule.file)}: ${message}`,
        span,
        range,
        rule,
      };
    }
  return undefined;
}

const brokenRules = new WeakMap<EditableFile, BrokenRule[]>();

function brokenIn(home: EditableFile): BrokenRule[] {
  const startOf = (line: number): number => {
    const { start } = home.text.lineSpan(line);
    const earlier = Array.from({ length: Math.min(line, 20) }, (_, back) => line - 1 - back);
    return earlier.findLast((other) => home.spanOfRule(other).end > start) ?? line;
  };
  const found =
    brokenRules.get(home) ??
    home.written.errors
      .map((diagnostic) => ({ diagnostic, rule: home.ruleOn(startOf(diagnostic.range.start.line)) }))
      .filter(({ rule }, at, all) => !isDirective(rule) && all.findIndex((other) => other.rule === rule) === at)
      .map(({ rule, diagnostic: { message, range, suggestion } }): BrokenRule => {
        const span = shifted(home.text.spanOf(range), -home.spanOfRule(rule.line).start);
        return { rule, error: message, suggested: suggestion === undefined ? undefined : replacing(span, suggestion) };
      });
  brokenRules.set(home, found);
  return found;
}

/** What differs between two texts, in whole tokens. */
function actionBetween(old: string, text: string): string {
  const [a, b] = [old, text].map((each) => each.trim().split(/\s+/));
  while (a.length > 1 && b.length > 1 && a[0] === b[0]) for (const side of [a, b]) side.shift();
  while (a.length > 1 && b.length > 1 && a.at(-1) === b.at(-1)) for (const side of [a, b]) side.pop();
  return `Change ${quote(a.join(' '))} to ${quote(b.join(' '))}`;
}

function mending({ rule, error }: BrokenRule, amendment: RuleText): Correction {
  const message = `line ${rule.line + 1} of ${fileName(rule.file)} would apply here, but is left out for an error: ${error}`;
  return {
    amendment,
    finding: { code: 'rule-has-error', message, action: actionBetween(rule.text, amendment.text), isOpen: true },
  };
}

function hasWordsOf({ forest, example }: Situation, source: Iterable<number>, symbols: SymbolTable): boolean {
  const letters = [...wordsOfInput(example.input), ...forest.words.map(({ label }) => label)].join(' ').toLowerCase();
  return wordTokens([...source]).every(
    (code) => code === JOIN || letters.includes(symbols.text(valueOf(code)).toLowerCase()),
  );
}

/** Rows that are left out for a cell which is empty, or has no value of its attribute. */
function cellEdits(situation: Situation): Proposal[] {
  const { revision, writer } = situation;
  const { grammar } = writer.decoder;
  const rules = [...(grammar.declarations ? writtenRules(grammar) : [])].filter(
    (rule) => isLeftOutRow(rule) && hasWordsOf(situation, rule.store.source(rule.address), grammar.symbols),
  );
  return rules.slice(0, MOST.rows).flatMap((rule) => {
    const editor = RuleEditor.of(revision, rule);
    const fault = editor?.rule.maker?.make(editor.binding, () => undefined).at(0);
    const hole =
      holesIn(fault?.term.pieces ?? []).at(0) ??
      editor?.rule.syntax.authored?.rule.holes.find(
        ({ name, fallback }) => !fallback && cellOf(name, editor.binding) === '',
      );
    const binding = hole && bindingOf(hole.name, editor?.binding);
    const row = editor && binding && revision.rowOf(editor.rule, binding);
    if (!editor || !hole || !row) return [];
    const [column = 0, finding] = [binding.columns.get(hole.name), writer.nearMiss({ rule, differences: [] })];
    const isClosed = closedColumns(editor.rule, row.list).includes(column);
    const values = isClosed ? rowsOfList(row.list).map(({ cells }) => cells[column]) : row.cells.slice(0, 1);
    return [...new Set([fault?.suggestion, ...values])]
      .slice(0, MOST.rows + 2)
      .flatMap((value, rank) =>
        value
          ? editor.proposals(
              [{ changes: [], row: withCell(row, column, value), cost: 0 }],
              ERROR_COST.guess + rank / 100,
              { ...finding, action: '', isOpen: true },
            )
          : [],
      );
  });
}

const proposed = new WeakMap<BrokenRule, Proposal[]>();

export function errorEdits(situation: Situation): Proposal[] {
  const { revision, writer } = situation;
  const ofLines = [...revision.files.values()].flatMap(brokenIn).flatMap((broken) => {
    const proposals =
      proposed.get(broken) ??
      mendedTexts(broken).map(({ rule, cost }) => ({ corrections: [mending(broken, rule)], cost }));
    proposed.set(broken, proposals);
    return proposals.filter(({ corrections: [{ amendment }] }) => {
      let fits = !(amendment instanceof RuleText) || amendment.template !== undefined;
      if (!fits && amendment instanceof RuleText)
        amendment.compile(undefined, ({ source, details }) => {
          fits ||=
            (details?.pattern ?? details?.wordPattern) !== undefined ||
            hasWordsOf(situation, source.view(), writer.decoder.grammar.symbols);
        });
      return fits;
    });
  });
  return [...ofLines, ...cellEdits(situation)];
}

/** A new rule that is nearly a broken line is what that line meant. */
export function inPlaceOfBroken(revision: Revision, added: RuleText): Correction | undefined {
  const letters = (text: string): string => text.replace(/\{[^{} ]*\}|\|\p{Lu}+|\w+=\S+|[^\p{L}]/gu, '');
  const [broken] = [...revision.files.values()]
    .flatMap(brokenIn)
    .map((each) => ({
      ...each,
      apart: distance(letters(each.rule.text), letters(added.text)) / letters(added.text).length,
    }))
    .filter(({ rule, apart }) => !rule.template && apart < 0.4)
    .sort((a, b) => a.apart - b.apart) as (BrokenRule | undefined)[];
  const features =
    added.syntax.featuresStart < 0 ? broken?.rule.text.match(/(?<=\s)\w+=\d*\.?\d+(?=\s|$)/g) : undefined;
  return (
    broken &&
    mending(
      broken,
      broken.rule.withText(features ? added.text + added.dialect.featureLead + features.join(' ') : added.text),
    )
  );
}
