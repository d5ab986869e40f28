import { Byte, skipBlanks } from '../../base/bytes';
import { SourceText } from '../../base/source-text';
import { inserting, removing, replacing, type Change } from '../../documents/edits';
import { JOIN, Kind, kindOf, valueOf } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { bindingOf, cellOf, filled, holesIn, literalOf, type Binding, type Piece } from '../../model/grammar/template';
import { HOLE_NAME } from '../../syntax/authoring/authored-file';
import { isChoice, type Item, type Term } from '../../syntax/authoring/authored-rule';
import { escapedLabel, escapedWord } from '../../syntax/authoring/escaping';
import { joinTree, writeWord } from '../../syntax/rules/rule-writer';
import type { WrittenRule } from '../causes/candidate-rules';
import { childEnd, type Difference } from '../causes/difference';
import type { Finding, Proposal } from './proposal';
import type { Revision, RowText } from './revision';
import type { Leaf, RuleText } from './rule-text';

// Turns a change of a compiled rule into the edits of its text, or of a cell, that would give it.

/** One way to make a change. `cost` tells the ways apart. */
export interface Way {
  changes: Change[];
  row?: RowText;
  cost: number;
}

/** To fill a cell that has a default changes one form of a word, where the cell behind the default would change them all. */
const WAY_COST = { emptyCell: -0.01, template: 0.15, choice: 0.3 };

function spelledPieces(pieces: readonly Piece[]): string {
  const [first] = pieces;
  if (pieces.length === 1 && typeof first !== 'string' && !first.fallback && HOLE_NAME.test(first.name))
    return `$${first.name}`;
  return pieces
    .map((piece) =>
      typeof piece === 'string'
        ? piece
        : `\${${piece.name}${piece.fallback ? `|${spelledPieces(piece.fallback)}` : ''}}`,
    )
    .join('');
}

function byText(...changes: Change[]): Way {
  return { changes, cost: 0 };
}

export class RuleEditor {
  readonly binding: Binding | undefined;
  private readonly symbols: SymbolTable;

  private constructor(
    private readonly revision: Revision,
    private readonly written: WrittenRule,
    readonly rule: RuleText,
  ) {
    this.binding = revision.bindingOf(written);
    this.symbols = revision.decoder.grammar.symbols;
  }

  /** Nothing, if the rule cannot be edited. */
  static of(revision: Revision, written: WrittenRule): RuleEditor | undefined {
    const rule = revision.textOf(written);
    return rule?.syntax.isUsable ? new RuleEditor(revision, written, rule) : undefined;
  }

  /** Whether a trial has added the rule, or its row. */
  get isNew(): boolean {
    return (
      this.rule.isNew || (this.binding !== undefined && this.revision.rowOf(this.rule, this.binding)?.isNew === true)
    );
  }

  /** A new row's template is not for a trial to change. */
  proposals(ways: Way[], cost: number, finding: Omit<Finding, 'rule'>, remainder?: number): Proposal[] {
    return ways
      .filter(({ row }) => row ?? (this.rule.isNew || !this.isNew))
      .map((way) => ({
        corrections: [
          { amendment: way.row ?? this.rule.changed(way.changes), finding: { ...finding, rule: this.written } },
        ],
        cost: cost + way.cost,
        remainder,
      }));
  }

  /** In a template, a text that a cell has is written as its hole. */
  spelled(text: string, isSource: boolean, literal = this.word(text, isSource)): string {
    for (let binding = this.binding; binding; binding = binding.outer)
      for (const [name, column] of binding.columns)
        if (binding.cells[column] === text) return spelledPieces([{ name, start: 0, end: 0 }]);
    return literal;
  }

  /** The ways to make a term give another text. `literal` is that text as a rule would have it. */
  retext(term: Term, text: string, literal = text): Way[] {
    if (literalOf(term.pieces) === undefined)
      return this.solve(term.pieces, text, (pieces) => replacing(term, spelledPieces(pieces)));
    return [...new Set([this.spelled(text, true, literal), literal])].map((each) => byText(replacing(term, each)));
  }

  /** Nothing for an open class. */
  sourceLeaves(): Leaf[] | undefined {
    const { rule, written } = this;
    const items = written.layer.unflattened ? rule.source.filter((item) => item.kind <= Kind.Variable) : rule.source;
    return rule.syntax.authored?.rule.wordPattern === undefined
      ? rule.leavesOf(items, written.store.source(written.address), this.binding)
      : undefined;
  }

  /** The ways to undo one difference between the source side and an input. */
  source({ kind, at, wants, has, puts = has }: Difference): Way[] {
    const { rule, written } = this;
    const tokens = written.store.source(written.address);
    const leaves = this.sourceLeaves();
    const name = (code: number): string => this.symbols.text(valueOf(code));
    if (kind === 'root') return this.relabel(rule.root, name(wants[0]), name(has[0]));
    if (!leaves) return [];
    if (kind === 'label') return this.relabel(leaves[at].item, name(wants[0]), name(has[0]));
    const end = at + wants.length;
    if (kind === 'order') return this.swap(leaves, at, end, childEnd(tokens, end));
    const isWords = [...wants, ...puts].every((code) => kindOf(code) === Kind.Word && code !== JOIN);
    const inTerms = isWords ? this.withinTerms(leaves, at, end, puts.map(name), true) : [];
    const isWhole = (index: number): boolean => index === 0 || leaves[index - 1].item !== leaves.at(index)?.item;
    const lost = leaves.slice(at, end);
    if (!isWhole(at) || !isWhole(end) || (kind === 'word' && inTerms.length > 0)) return inTerms;
    const number = Math.max(rule.dialect.spelling.firstNumber - 1, ...rule.source.map((item) => item.number)) + 1;
    const text = this.sourceText(puts, number);
    const change =
      lost.length > 0
        ? this.replacingItems(lost, text)
        : this.insertion(leaves.at(at)?.item, at > 0 ? leaves[at - 1].item : undefined, text);
    return [...inTerms, byText(change, ...this.followingVariables(lost, puts, number))];
  }

  /** The ways to give the rule another target side. */
  target(side: number[]): Way[] {
    const { rule, written } = this;
    const old = written.store.target(written.address);
    const leaves = rule.leavesOf(rule.target, old, this.binding);
    if (!leaves || rule.syntax.targetStart < 0) return [];
    let [start, end] = [0, old.length];
    const growth = side.length - old.length;
    while (start < end && old[start] === side[start]) start++;
    while (end > start && end + growth > start && old[end - 1] === side[end + growth - 1]) end--;
    const put = side.slice(start, end + growth);
    const isWords = [...old.slice(start, end), ...put].every((code) => kindOf(code) === Kind.Word && code !== JOIN);
    const inTerms = isWords
      ? this.withinTerms(
          leaves,
          start,
          end,
          put.map((code) => this.symbols.text(valueOf(code))),
          false,
        )
      : [];
    while (start > 0 && leaves[start - 1].item === leaves.at(start)?.item) start--;
    while (end > 0 && leaves[end - 1].item === leaves.at(end)?.item) end++;
    const [lost, text] = [leaves.slice(start, end), this.targetText(side.slice(start, end + growth), old, leaves)];
    if (lost.length === 0) {
      const [next, previous] = [leaves.at(start)?.item, start > 0 ? leaves[start - 1].item : undefined];
      return [
        byText(
          (next ?? previous) ? this.insertion(next, previous, text) : inserting(rule.syntax.targetStart, ` ${text}`),
        ),
        ...inTerms,
      ];
    }
    // To write one row's word in place of a hole would spoil the other rows.
    const losesHole =
      put.length > 0 &&
      lost.some(({ term }) => term && holesIn(term.pieces).length > 0 && !text.includes(rule.slice(term)));
    return losesHole || (inTerms.length > 0 && put.length > 0 && lost.length === 1)
      ? inTerms
      : [byText(this.replacingItems(lost, text)), ...inTerms];
  }

  private word(text: string, isSource: boolean): string {
    const { spelling, hasTrees, isVersion2 } = this.rule.dialect;
    const word =
      isVersion2 && !isSource && (!hasTrees || writeWord(text) === text)
        ? escapedWord(text, hasTrees, false)
        : spelling.word(text);
    return this.rule.template ? word.replaceAll('$', '\\$') : word;
  }

  private label(text: string): string {
    const { hasTrees, isVersion2 } = this.rule.dialect;
    return isVersion2 ? escapedLabel(text, hasTrees) : text;
  }

  private relabel(item: Item, old: string, label: string): Way[] {
    const term = item.labels.find(({ pieces }) => filled(pieces, this.binding) === old);
    const isVariable = item.kind === Kind.Variable;
    const linked = this.rule.target.filter(
      (other) => isVariable && other.kind === Kind.Variable && other.number === item.number,
    );
    const inStep = linked.flatMap(({ labels }) => labels.filter(({ pieces }) => filled(pieces, this.binding) === old));
    const ways = (term ? this.retext(term, label, this.label(label)) : []).map((way) => ({
      ...way,
      changes: way.changes.flatMap((change) => [change, ...inStep.map((other) => replacing(other, change.text))]),
    }));
    const wider =
      term && item.labels.length > 1
        ? [{ changes: [inserting(term.end, `|${this.label(label)}`)], cost: WAY_COST.choice }]
        : [];
    return [...ways, ...wider];
  }

  private swap(leaves: Leaf[], start: number, middle: number, end: number): Way[] {
    const [first, second] = [leaves.slice(start, middle), leaves.slice(middle, end)].map((some) => ({
      start: some[0].item.start,
      end: some[some.length - 1].item.end,
    }));
    return first.end > second.start
      ? []
      : [byText(replacing(first, this.rule.slice(second)), replacing(second, this.rule.slice(first)))];
  }

  /** Words that change within one term, or that are added to a term beside them, which may be a cell of several words. */
  private withinTerms(leaves: Leaf[], start: number, end: number, put: string[], isSource: boolean): Way[] {
    const hosts =
      start < end
        ? [start]
        : [start - 1, start].filter((at, index) => leaves[at] && (index === 0 || leaves[at].index === 0));
    return hosts.flatMap((at) => {
      const { item, term, words, index } = leaves[at];
      const from = index + start - at;
      if (!term || from + end - start > words.length) return [];
      const changed = words.toSpliced(from, end - start, ...put);
      const [isLiteral, isInChoice] = [literalOf(term.pieces) !== undefined, isChoice(item.word)];
      if (isLiteral ? !isInChoice && (start === end || put.length === 0) : changed.length === 0) return [];
      const literal = changed.map((word) => this.word(word, isSource)).join(' ');
      const ways = this.retext(
        isLiteral && !isInChoice ? { ...term, start: item.start, end: item.end } : term,
        changed.join(' '),
        literal,
      );
      const isAlternative =
        isChoice(item.word) && item.word.alternatives.some((parts) => parts.length === 1 && parts[0] === term);
      return isAlternative && literal
        ? [...ways, { changes: [inserting(term.end, `|${literal}`)], cost: WAY_COST.choice }]
        : ways;
    });
  }

  /** The cells, or the other pieces, with which some pieces give a text. */
  private solve(pieces: readonly Piece[], text: string, write: (pieces: Piece[]) => Change): Way[] {
    const padded = [
      ...(typeof pieces[0] === 'string' ? [] : ['']),
      ...pieces,
      ...(typeof pieces.at(-1) === 'string' ? [] : ['']),
    ];
    return padded.flatMap((piece, at): Way[] => {
      const [before, after] = [padded.slice(0, at), padded.slice(at + 1)].map((some) => filled(some, this.binding));
      if (
        before === undefined ||
        after === undefined ||
        !text.startsWith(before) ||
        !text.slice(before.length).endsWith(after)
      )
        return [];
      const middle = text.slice(before.length, text.length - after.length);
      const using = (other: Piece): Change => write(padded.with(at, other).filter((each) => each !== ''));
      if (typeof piece === 'string')
        return /^[\p{L}\p{M}\p{N}'’_-]*$/u.test(middle) ? [{ changes: [using(middle)], cost: WAY_COST.template }] : [];
      const [binding, isEmpty] = [bindingOf(piece.name, this.binding), cellOf(piece.name, this.binding) === ''];
      const [row, column = 0] = [binding && this.revision.rowOf(this.rule, binding), binding?.columns.get(piece.name)];
      const ways =
        isEmpty && piece.fallback
          ? this.solve(piece.fallback, middle, (fallback) => using({ ...piece, fallback }))
          : [];
      if (middle === '' || !binding) return ways;
      // An empty cell gives the default, which may be what was meant.
      const cell = !isEmpty && piece.fallback && filled(piece.fallback, this.binding) === middle ? '' : middle;
      if (row)
        ways.push({
          changes: [],
          row: withCell(row, column, cell),
          cost: isEmpty && piece.fallback && !this.isNew ? WAY_COST.emptyCell : 0,
        });
      for (const [name, other] of binding.columns)
        if (binding.cells[other] === middle)
          ways.push({ changes: [using({ ...piece, name })], cost: WAY_COST.template });
      return ways;
    });
  }

  private replacingItems(leaves: Leaf[], text: string): Change {
    const span = { start: leaves[0].item.start, end: leaves[leaves.length - 1].item.end };
    const { source, dialect, bytes } = this.rule;
    // A flattened rule's word takes the node above it along.
    const at = text === '' && this.written.layer.unflattened ? source.indexOf(leaves[0].item) : 0;
    if (at > 1 && source[at - 1].kind === Kind.Open && source[at + 1].kind === Kind.Close)
      Object.assign(span, { start: source[at - 1].start, end: source[at + 1].end });
    if (text !== '') return replacing(span, text);
    return dialect.hasTrees && bytes[span.start - 1] !== Byte.Space
      ? replacing({ ...span, end: skipBlanks(bytes, span.end) }, '')
      : removing(new SourceText(bytes), span);
  }

  private insertion(next: Item | undefined, previous: Item | undefined, text: string): Change {
    return next && (next.kind !== Kind.Close || !previous)
      ? inserting(next.start, `${text} `)
      : inserting(previous?.end ?? 0, ` ${text}`);
  }

  private sourceText(tokens: number[], number: number): string {
    const { spelling } = this.rule.dialect;
    const spellings = tokens.map((code) => {
      const text = kindOf(code) === Kind.Close ? '' : this.symbols.text(valueOf(code));
      if (kindOf(code) === Kind.Word) return code === JOIN ? '&+' : this.spelled(text, true);
      if (kindOf(code) === Kind.Variable) return spelling.variable(number++, this.label(text));
      return kindOf(code) === Kind.Close
        ? `${spelling.padding})`
        : `${this.label(text)}${spelling.padding}(${spelling.padding}`;
    });
    return joinTree(Int32Array.from(tokens), spellings);
  }

  /** As the rule's other target variables are written. */
  private targetVariable(number: number, label: string): string {
    const { target, dialect } = this.rule;
    const isLabelled =
      !dialect.hasTrees &&
      (target.find(({ kind }) => kind === Kind.Variable)?.labels.length ?? Number(!dialect.isVersion2)) > 0;
    return dialect.variableName(number, isLabelled ? this.label(label) : '');
  }

  /** The target side loses the variables that the source side does. A new one comes last, until the expected order moves it. */
  private followingVariables(lost: Leaf[], puts: number[], number: number): Change[] {
    const { target, syntax, bytes } = this.rule;
    const numbers = lost.flatMap(({ item }) => (item.kind === Kind.Variable ? item.number : []));
    const gone = target.filter((item) => item.kind === Kind.Variable && numbers.includes(item.number));
    const changes = gone.map((item) =>
      replacing({ start: item.start - Number(bytes[item.start - 1] === Byte.Space), end: item.end }, ''),
    );
    const added = puts
      .filter((code) => kindOf(code) === Kind.Variable)
      .map((code, at) => this.targetVariable(number + at, this.symbols.text(valueOf(code))));
    if (added.length === 0) return changes;
    return [...changes, inserting(target.at(-1)?.end ?? syntax.targetStart, ` ${added.join(' ')}`)];
  }

  /** What the old side had is written as it was, with its holes and attributes. */
  private targetText(side: number[], old: number[], leaves: Leaf[]): string {
    const parts: string[] = [];
    for (let at = 0; at < side.length;) {
      const lengthOf = (leaf: Leaf): number => Math.max(1, leaf.words.length);
      const kept = leaves.find(
        (leaf, from) =>
          leaf.index === 0 &&
          old.slice(from, from + lengthOf(leaf)).every((code, offset) => code === side[at + offset]),
      );
      const [code, variables] = [side[at], this.rule.source.filter(({ kind }) => kind === Kind.Variable)];
      if (kept) parts.push(this.rule.slice(kept.item));
      else if (kindOf(code) === Kind.Word)
        parts.push(code === JOIN ? '&+' : this.spelled(this.symbols.text(valueOf(code)), false));
      else parts.push(this.rule.dialect.variableName(variables[valueOf(code)].number, ''));
      at += kept ? lengthOf(kept) : 1;
    }
    return parts.join(' ');
  }
}

export function withCell(row: RowText, column: number, text: string): RowText {
  const cells = Array.from({ length: Math.max(row.cells.length, column + 1) }, (_, at) => row.cells[at] ?? '');
  return { ...row, cells: cells.with(column, text) };
}
