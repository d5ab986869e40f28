import { skipBlanks, trimEnd, type Span } from '../base/bytes';
import type { Problem } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { Edit, SourceText } from '../base/source-text';
import { Outcome, RuleCompiler } from '../compile/rule-compiler';
import { SymbolTable } from '../model/grammar/symbols';
import { Outline } from '../syntax/authoring/directives';
import type { Dialect } from '../syntax/dialects/dialect';
import type { ParsedRule } from '../syntax/rules/parsed-rule';
import { authoredSummary } from './authored-summary';
import { Document } from './document';
import { traitsOf } from './label-usage';
import { codesOf } from './problem-index';
import { RecordList, type Reading } from './record-list';
import { RuleIndex, summarize, type RuleRecord } from './rule-index';
import { syntaxOf, type RuleSyntax } from './rule-syntax';

/** All the problems of the record that the compiler has just read. */
type RecordCheck = (compiler: RuleCompiler, bytes: Buffer, record: Span, outcome: Outcome) => Problem[];

/** A grammar file. An edit reads again only the rules that it touched. */
export class RuleDocument extends Document {
  readonly index = new RuleIndex();
  readonly records: RecordList<RuleRecord>;
  private readonly compiler: RuleCompiler;
  /** A check asks for a long rule once for each of its labels. */
  private latest: { offset: number; syntax: RuleSyntax | undefined } | undefined;

  constructor(
    text: SourceText,
    readonly dialect: Dialect,
    readonly symbols = new SymbolTable(),
    private readonly check: RecordCheck = ({ problems }) => [...problems],
  ) {
    super(text);
    this.compiler = new RuleCompiler(dialect, symbols);
    if (dialect.isVersion2) this.compiler.outline = new Outline(text.bytes);
    this.records = new RecordList(text, (bytes, start) => this.read(bytes, start), this.index);
  }

  /** Set for version 2. */
  get outline(): Outline | undefined {
    return this.compiler.outline;
  }

  /** The rule whose lines hold the offset. The parsed rule is good until the next call or edit. */
  ruleAt(offset: number): { parsed: ParsedRule; isUsable: boolean } | undefined {
    const record = this.records.at(offset);
    const outcome = record ? this.compiler.read(this.text.bytes, record.start) : Outcome.Nothing;
    if (outcome === Outcome.Nothing || offset > this.compiler.parsed.scanner.at) return undefined;
    return { parsed: this.compiler.parsed, isUsable: outcome === Outcome.Usable };
  }

  syntaxAt(offset: number): RuleSyntax | undefined {
    if (this.latest?.offset !== offset) {
      const found = this.ruleAt(offset);
      this.latest = { offset, syntax: found && syntaxOf(found.parsed, found.isUsable) };
    }
    return this.latest.syntax;
  }

  /** The rules, usable or not, that touch the span. */
  *rules(span: Span = { start: 0, end: Infinity }): Generator<RuleSyntax> {
    for (const { start } of this.records.touching(span)) {
      const syntax = this.syntaxAt(start);
      if (syntax) yield syntax;
    }
  }

  /** The first usable rules that have a key. */
  rulesWith(key: number, most: number): RuleSyntax[] {
    const rare = this.index.rare.get(key);
    const count = Math.min(most, this.index.usage.uses.get(key) ?? 0);
    const records = rare
      ? this.records.locate(rare).slice(0, most)
      : this.records.filter(({ rule }) => rule?.keys.includes(key) ?? false, count);
    return records.flatMap(({ start }) => this.syntaxAt(start) ?? []);
  }

  /** A record's rule, without the space around it. */
  spanOf({ start, end }: Span): Span {
    return { start: skipBlanks(this.text.bytes, start), end: trimEnd(this.text.bytes, start, end) };
  }

  protected override edited(edit: Edit): void {
    this.latest = undefined;
    const [before, { bytes }] = [this.outline, this.text];
    const after = before && (this.compiler.outline = new Outline(bytes));
    const touches = (outline: Outline | undefined, end: number): boolean =>
      outline?.directives.some(
        ({ name, start, end: last }) =>
          ['for', 'end', 'allow'].includes(name) && start <= end + 1 && last >= edit.start - 1,
      ) === true;
    // Those lines change how others are read, however far away.
    const isFarReaching =
      before?.signature !== after?.signature || touches(before, edit.oldEnd) || touches(after, edit.newEnd);
    this.records.update(
      isFarReaching ? { start: 0, oldEnd: bytes.length - edit.newEnd + edit.oldEnd, newEnd: bytes.length } : edit,
    );
  }

  override problems(): Problem[] {
    const { bytes } = this.text;
    return this.records
      .locate(this.index.problemIndex.shown)
      .flatMap(({ start }) => this.problemsOfRead(bytes, start, this.compiler.read(bytes, start)));
  }

  private read(bytes: Buffer, start: number): Reading<RuleRecord> {
    const { compiler } = this;
    const { rule } = compiler.parsed;
    const outcome = compiler.read(bytes, start);
    const problemCodes = codesOf(this.problemsOfRead(bytes, start, outcome));
    const { authored } = compiler.parsed;
    let summary = outcome === Outcome.Usable ? summarize(rule, this.symbols) : undefined;
    if (summary && authored)
      summary = authoredSummary(summary, authored.rule, this.templatesAround(start), this.symbols);
    const sketch = outcome === Outcome.Broken && compiler.sketch() ? traitsOf(rule, this.symbols) : undefined;
    return { end: compiler.end, horizon: compiler.horizon, value: { order: 0, rule: summary, sketch, problemCodes } };
  }

  private templatesAround(offset: number): string {
    let heads = '';
    for (
      let template = this.outline?.templateAt(offset), depth = 0;
      template && depth++ < limits.nesting;
      template = template.outer
    )
      heads += `${template.head.arguments.map(({ text }) => text).join(' ')}\n`;
    return heads;
  }

  /** Of the record that the reader has just read. */
  private problemsOfRead(bytes: Buffer, start: number, outcome: Outcome): Problem[] {
    return this.check(this.compiler, bytes, { start, end: this.compiler.end }, outcome);
  }
}
