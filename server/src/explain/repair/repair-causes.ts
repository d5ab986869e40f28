import { lineEnd, trimEnd, type Span } from '../../base/bytes';
import type { Range } from '../../base/range';
import { sharesLine, SourceText } from '../../base/source-text';
import { fileName, listOf, quote, shorten } from '../../base/wording';
import { stepsOf, type Derivation } from '../../decode/derivation';
import { withoutCapital } from '../../decode/text/typed-text';
import { applied, removingLines, replacing } from '../../documents/edits';
import { shifted } from '../../documents/rule-syntax';
import { cellSpan, writeRow } from '../../syntax/authoring/word-list';
import { wordsOfInput } from '../../syntax/inputs/inputs';
import { ruleOf } from '../causes/candidate-rules';
import { CauseWriter } from '../causes/cause-writer';
import { newRuleCause } from '../causes/new-rule-cause';
import type { Cause, CauseFix, FixEdit, Skeleton } from '../report';
import type { Finding, InputCorrection } from './proposal';
import type { Repair } from './repair-search';
import { rowsOfList, type Amendment, type Revision, type RowText } from './revision';
import { RuleText } from './rule-text';
import { judge, placesOfRule, type Case } from './suite';

// Tells a repair as causes, with the edits of the user's files that make it.

/** Only what differs, so that the cursor and other edits nearby stay where they are. */
function narrowed(file: string, text: SourceText, span: Span, newText: string): FixEdit {
  const [old, now] = [[...text.slice(span)], [...newText]];
  let [head, tail] = [0, 0];
  const isInWord = (a = '', b = ''): boolean => /^[\p{L}\p{M}\p{N}.]{2}$/u.test(a + b);
  while (head < Math.min(old.length, now.length) && old[head] === now[head]) head++;
  while (head > 0 && (isInWord(old[head - 1], old[head]) || isInWord(now[head - 1], now[head]))) head--;
  while (tail < Math.min(old.length, now.length) - head && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  while (tail > 0 && (isInWord(old.at(-1 - tail), old.at(-tail)) || isInWord(now.at(-1 - tail), now.at(-tail)))) tail--;
  const [oldText, start] = [
    old.slice(head, old.length - tail).join(''),
    span.start + Buffer.byteLength(old.slice(0, head).join('')),
  ];
  return {
    file,
    range: text.rangeOf({ start, end: start + Buffer.byteLength(oldText) }),
    oldText,
    newText: now.slice(head, now.length - tail).join(''),
  };
}

/** The line before is part of the edit, so that one which comes too late is noticed. */
function addingLine(file: string, text: SourceText, after: number, line: string): FixEdit {
  const { start } = text.lineSpan(after);
  const span = { start, end: lineEnd(text.bytes, start) };
  return { file, range: text.rangeOf(span), oldText: text.slice(span), newText: `${text.slice(span)}\n${line}` };
}

function editOfRule(rule: RuleText): FixEdit {
  const { home, file, line, after, text } = rule;
  if (after !== undefined) return addingLine(file, home.text, after, text);
  const span = home.spanOfRule(line);
  return narrowed(file, home.text, text === '' ? removingLines(home.text, span) : span, text);
}

function editOfRow({ list, line, cells, isNew }: RowText): FixEdit {
  const text = new SourceText(list.bytes);
  if (isNew)
    return addingLine(
      list.file,
      text,
      text.lineOf(trimEnd(list.bytes, 0, list.bytes.length)),
      writeRow(list, [...cells]),
    );
  const { block, start, line: first } = list.blocks.findLast((placed) => placed.line <= line) ?? list.blocks[0];
  const row = block.rows.find((each) => first + each.line === line) ?? block.rows[0];
  const span = shifted(row, start);
  const changes = [...cells.keys()]
    .filter((at) => cells[at] !== row.cells[at])
    .map((at) => replacing(cellSpan(list, row, start, at), writeRow(list, [cells[at]])));
  const isPlain = cells.length === row.cells.length && !text.slice(span).includes('"');
  return narrowed(
    list.file,
    text,
    span,
    isPlain ? applied(list.bytes, changes, span).toString() : writeRow(list, [...cells]),
  );
}

/** Two lines that are added at one place become one edit. */
function merged(edits: FixEdit[]): FixEdit[] {
  const byPlace = new Map<string, FixEdit>();
  const isAddition = ({ oldText, newText }: FixEdit): boolean => newText.startsWith(`${oldText}\n`);
  for (const edit of edits.toSorted((a, b) => Number(isAddition(a)) - Number(isAddition(b)))) {
    const sharesItsLine = edits.some(
      (other) => other !== edit && other.file === edit.file && sharesLine(other.range, edit.range),
    );
    const { end } = edit.range;
    const own =
      isAddition(edit) && sharesItsLine
        ? { ...edit, range: { start: end, end }, oldText: '', newText: edit.newText.slice(edit.oldText.length) }
        : edit;
    const key = JSON.stringify([own.file, own.range]);
    byPlace.set(key, { ...own, newText: (byPlace.get(key)?.newText ?? '') + own.newText });
  }
  return [...byPlace.values()];
}

function actionOfRow({ list, line, cells, isNew }: RowText): string {
  if (isNew) return `Add the row ${writeRow(list, [...cells])} to ${fileName(list.file)}`;
  const old = rowsOfList(list).find((row) => row.line === line)?.cells ?? [];
  const changes = [...cells.keys()]
    .filter((at) => cells[at] !== (old[at] ?? ''))
    .map((at) => `${list.header?.cells[at]} to ${quote(cells[at])}`);
  return `Set ${listOf(changes)} in row ${line + 1} of ${fileName(list.file)}`;
}

function actionOf(amendment: Amendment, { action }: Finding, isAlone: boolean): string {
  if (!(amendment instanceof RuleText)) return actionOfRow(amendment);
  const [text, file] = [
    shorten(amendment.text.trim().replace(/\s+/g, ' '), 100),
    isAlone ? '' : ` of ${fileName(amendment.file)}`,
  ];
  if (amendment.isNew) return `Add the rule ${text}${file.replace(' of ', ' to ')}`;
  return action
    ? `${action} in line ${amendment.line + 1}${file}`
    : `Change line ${amendment.line + 1}${file} to ${text}`;
}

function selectionAfter(
  [{ file, range, oldText, newText }, ...others]: FixEdit[],
  amendment: Amendment | undefined,
): Range {
  const above = others.filter((other) => other.file === file && other.range.end.line < range.start.line);
  const lines = above.reduce(
    (sum, other) => sum + other.newText.split('\n').length - other.oldText.split('\n').length,
    0,
  );
  const text = new SourceText(newText, { ...range.start, line: range.start.line + lines });
  const origin = amendment?.isNew ? Buffer.byteLength(oldText) + 1 : 0;
  const side = amendment instanceof RuleText && amendment.isNew ? amendment.target : [];
  return text.rangeOf({
    start: origin + (side.at(0)?.start ?? 0),
    end: side.length > 0 ? origin + side[side.length - 1].end : text.bytes.length,
  });
}

/** A line that is wrong is told before one that is missing. */
function inOrder({ amendments }: Revision): [string, Amendment][] {
  return [...amendments].sort(([, a], [, b]) => Number(a.isNew === true) - Number(b.isNew === true));
}

function fixOfRepair({ revision, findings, input, effect: { mended, breaks } }: Repair): CauseFix {
  const isAlone = new Set(revision.decoder.grammar.layers.map(({ file }) => file)).size === 1;
  const amendments = inOrder(revision).flatMap(([place, amendment]) => {
    const finding = findings.get(place);
    return finding ? { amendment, action: actionOf(amendment, finding, isAlone) } : [];
  });
  const actions =
    input?.action ?? amendments.map(({ action }, at) => (at > 0 ? withoutCapital(action) : action)).join('; ');
  const edits = input
    ? [input.edit]
    : merged(
        amendments.map(({ amendment }) =>
          amendment instanceof RuleText ? editOfRule(amendment) : editOfRow(amendment),
        ),
      );
  return {
    selection: selectionAfter(edits, amendments.at(0)?.amendment),
    title: `${actions} (mends ${mended.size}, breaks ${breaks || 'none'})`,
    edits,
    mends: mended.size,
    breaks,
  };
}

/** The input's mistake is told by what the rules make of it. */
function causeInInput(
  { place, meant, edit, message = '' }: InputCorrection,
  { text, input }: Case,
  described: Cause[],
): Cause {
  if (!place)
    return { code: 'expectation-differs', message, span: [0, wordsOfInput(input).length], range: text.rangeOf(input) };
  const { span, range } = place;
  const advice = meant === '' ? 'The word is doubled.' : `Did you mean ${quote(meant)}?`;
  const own = described.slice(0, 1).find((cause) => cause.span[0] <= span[0] && span[1] <= cause.span[1]);
  if (!own)
    return {
      code: 'word-differs',
      message: `The rules do not fit ${quote(edit.oldText.trim())} here. ${advice}`,
      span,
      range,
    };
  return { ...own, message: own.code.endsWith('-differs') ? own.message : `${own.message} ${advice}` };
}

/** One for each line that the repair changes. The first has the fix. */
export function causesOfRepair(base: Revision, example: Case, repair: Repair, described: Cause[]): Cause[] {
  const { revision, findings, input } = repair;
  if (input) return [{ ...causeInInput(input, example, described), fix: fixOfRepair(repair) }];
  const [after, before] = [revision, base].map(({ decoder }) => {
    const {
      decoded: { forest, derivations },
      derived,
      forbidden,
    } = judge(decoder, example);
    const wholes = [...forbidden, ...derived, ...derivations];
    return (
      forest && {
        writer: new CauseWriter(decoder, forest, example.text),
        steps: wholes.flatMap((whole) => stepsOf(whole).map((step) => ({ whole, step }))),
      }
    );
  });
  const isNew = (step: Derivation): boolean =>
    placesOfRule(ruleOf(step)).some((place) => revision.amendments.get(place)?.isNew);
  const causes = inOrder(revision).flatMap(([key, amendment]): Cause[] => {
    const { code = 'no-rule', message = '', at, rule } = findings.get(key) ?? {};
    const [found] = [after, before].flatMap((run) => {
      const use = run?.steps.find(({ step }) => placesOfRule(ruleOf(step)).includes(key));
      return run && use ? { ...use, writer: run.writer } : [];
    }) as ({ writer: CauseWriter; whole: Derivation; step: Derivation } | undefined)[];
    const writer = found?.writer ?? before?.writer;
    if (!writer) return [];
    const isRule = amendment instanceof RuleText;
    const file = isRule ? amendment.file : amendment.list.file;
    if (amendment.isNew) {
      const skeleton: Skeleton = isRule
        ? { file, text: amendment.text }
        : { file, text: writeRow(amendment.list, [...amendment.cells]), kind: 'row' };
      const cause = found
        ? newRuleCause(writer, before?.writer.decoder.grammar ?? base.decoder.grammar, found.whole, found.step, isNew)
        : writer.cause('no-rule', 'A rule is missing.', writer.words([0, writer.forest.words.length]));
      return [{ ...cause, skeletons: [skeleton] }];
    }
    const place = found ? writer.placeIn(found.step, at) : writer.words([0, writer.forest.words.length]);
    const cause = writer.cause(code, message, place, rule ?? (isRule || !found ? undefined : ruleOf(found.step)));
    const line = { file, line: amendment.line + 1 };
    return [isRule ? { ...cause, rule: line, rows: undefined } : { ...cause, rows: [line] }];
  });
  return causes.map((cause, at) => (at === 0 ? { ...cause, fix: fixOfRepair(repair) } : cause));
}
