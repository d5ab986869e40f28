import type { Span } from '../../base/bytes';
import { fileName, listOf, plural, shorten } from '../../base/wording';
import type { CompiledFile } from '../../compile/authoring/compile-file';
import { nameAt, sourceOfHole, type Name } from '../../documents/authored-names';
import type { GrammarIndex } from '../../documents/grammar-index';
import { Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { isPlainRule, labelsOf, shifted, touches } from '../../documents/rule-syntax';
import { variantCount, variantsOf } from '../../model/grammar/details';
import { CLOSE, Kind, kindOf, valueOf } from '../../model/grammar/rule';
import { filled } from '../../model/grammar/template';
import { isChoice } from '../../syntax/authoring/authored-rule';
import type { DirectiveName } from '../../syntax/authoring/directives';
import { joinTree } from '../../syntax/rules/rule-writer';
import { labelSummary, type Hover } from './label-summary';
import { code, codeBlock, paragraphs, plain } from './markdown';

// Hovers on what version 2 adds: directives, attributes, holes, and the rules that a template makes.

export const DIRECTIVE_HELP: Record<DirectiveName, string> = {
  treeloom: 'Turns on version 2 of the rule language for this file.',
  text: 'Reads sentences as people type them, with capitals and punctuation.',
  attribute: 'Declares an attribute and its values, for the whole setup.',
  for: 'Repeats the rules up to @end for each row of a word list, or each listed value.',
  end: 'Ends the rules that @for repeats.',
  include: 'Adds the rules of another grammar.',
  class: 'Lets any word that matches a pattern have a label, and translates it as itself.',
  rewrite: 'Changes words of the output, in one pass from the left.',
  allow: 'Lets the rules of this file copy or delete a variable.',
};

const MOST_SHOWN = 8;

function sample(lines: string[], total: number): string {
  const shown = lines.slice(0, MOST_SHOWN).map((line) => shorten(line, 160));
  return codeBlock(
    [...shown, ...(total > shown.length ? [`… and ${(total - shown.length).toLocaleString('en-US')} more`] : [])].join(
      '\n',
    ),
  );
}

/** What the rules on some lines come to, row by row. Lines count from 0. */
function expansions({ layers }: CompiledFile, first: number, last: number): string {
  const [lines, made] = [new Array<string>(), { count: 0 }];
  for (const { store } of layers)
    for (const [address, { pieces, binding, text }] of store.details) {
      if (store.line(address) < first || store.line(address) > last) continue;
      if (made.count++ < MOST_SHOWN) lines.push(filled(pieces, binding) ?? text);
    }
  return made.count === 0
    ? 'This makes no rule. A row is skipped where a rule needs a cell that is empty, or has a fault.'
    : paragraphs(`**Makes ${plural(made.count, 'rule')}**`, sample(lines, made.count));
}

function onHole(name: Name, compiled: CompiledFile | undefined): string | undefined {
  const rows = sourceOfHole(compiled, name.start, name.text)?.rows;
  if (!rows) return undefined;
  if (!rows.list) return `${code(name.text)} is each of ${code(shorten(rows.values?.join(' ') ?? '', 200))} in turn.`;
  const { blocks, file, rowCount } = rows.list;
  const cells = blocks
    .flatMap(({ block }) => block.rows.map((row) => row.cells.at(rows.columns.get(name.text) ?? 0) ?? ''))
    .filter(Boolean);
  const empty = cells.length < rowCount ? `, ${(rowCount - cells.length).toLocaleString('en-US')} of them empty` : '';
  const distinct = [...new Set(cells)];
  return paragraphs(
    `The column ${code(name.text)} of ${plain(fileName(file))}: ${plural(rowCount, 'row')}${empty}.`,
    cells.length > 0 ? sample(distinct, distinct.length) : '',
  );
}

function onName(name: Name, grammarIndex: GrammarIndex, compiled: CompiledFile | undefined): string | undefined {
  if (name.kind === 'hole') return onHole(name, compiled);
  if (name.kind === 'path') return undefined;
  if (name.kind === 'tie') return `Every attribute with ${code(`?${name.text}`)} in this rule has the same value.`;
  const attribute = name.kind === 'value' ? name.attribute : name.text;
  const values = grammarIndex.attributes.get(attribute);
  if (!values) return undefined;
  const labels = grammarIndex
    .symbolsIn(Role.Root)
    .map((label) => grammarIndex.nameOf(label))
    .filter((label) => grammarIndex.attributesOf(label).has(attribute));
  return paragraphs(
    codeBlock(shorten(`@attribute ${attribute} ${values.join(' ')}`, 400)),
    name.kind === 'attribute' && name.isShort ? `Every bare ${code(attribute)} in this rule has the same value.` : '',
    labels.length > 0 ? `Rules give it to ${listOf(labels.sort().map(code), 12)}.` : 'No rule gives it to a label yet.',
  );
}

function onChoices(document: RuleDocument, offset: number): string | undefined {
  const pattern = document.ruleAt(offset)?.parsed.rule.details?.pattern;
  if (!pattern) return undefined;
  const spell = (code: number): string =>
    code === CLOSE ? ')' : document.symbols.text(valueOf(code)) + (kindOf(code) === Kind.Open ? '(' : '');
  const sides = variantsOf(pattern, MOST_SHOWN).map((side) => joinTree(Int32Array.from(side), side.map(spell)));
  return paragraphs(
    `**Its choices give ${plural(variantCount(pattern), 'source side')}**, each with the whole score.`,
    sample(sides, variantCount(pattern)),
  );
}

/** Nothing where the hover of a plain rule serves. */
export function hoverInAuthored(
  document: RuleDocument,
  offset: number,
  grammarIndex: GrammarIndex,
  sentences?: string,
): Hover | undefined {
  const { text, outline } = document;
  const compiled = grammarIndex.compiledOf(document);
  const hover = (span: Span, ...parts: (string | undefined)[]): Hover | undefined =>
    parts.some(Boolean) ? { markdown: paragraphs(...parts), range: text.rangeOf(span) } : undefined;
  const [name, directive, rule] = [nameAt(document, offset), outline?.directiveAt(offset), document.syntaxAt(offset)];
  const isRepeated = rule && outline?.templateAt(rule.start);
  const made =
    compiled && rule?.isUsable && isRepeated
      ? expansions(compiled, text.lineOf(rule.start), text.lineOf(rule.start))
      : undefined;
  const ofName = name && onName(name, grammarIndex, compiled);
  if (name && ofName) return hover(name, ofName, name.kind === 'hole' ? made : '');
  const label = rule && labelsOf(rule).find(({ symbol }) => touches(symbol, offset));
  if (label && !isPlainRule(rule)) {
    const attributes = [...grammarIndex.attributesOf(label.text)].map(code);
    const summary = labelSummary(label.text, grammarIndex.count(Role.Root, document.symbols.intern(label.text)), '');
    const isRoot = label.start <= rule.root.end;
    const found = hover(
      label.symbol,
      summary,
      attributes.length > 0 ? `Its attributes: ${listOf(attributes, 12)}.` : '',
      isRoot ? sentences : '',
      isRoot ? made : '',
    );
    return found && isRoot ? { ...found, ruleLine: text.lineOf(rule.start) } : found;
  }
  if (directive) {
    const template =
      directive.name === 'for' || directive.name === 'end'
        ? outline?.templateAt(directive.name === 'for' ? offset : directive.start - 1)
        : undefined;
    return hover(
      directive,
      plain(DIRECTIVE_HELP[directive.name]),
      compiled && template ? expansions(compiled, text.lineOf(template.start), text.lineOf(template.end)) : made,
    );
  }
  if (!rule?.isUsable || !touches(rule, offset)) return undefined;
  const word = rule.authored?.rule.source.find((item) =>
    touches(shifted(item, rule.authored?.origin ?? 0), offset),
  )?.word;
  const own = made ?? (isChoice(word) ? onChoices(document, offset) : undefined);
  const found = own ? hover(rule, sentences, own) : undefined;
  return found && { ...found, ruleLine: text.lineOf(rule.start) };
}
