import type { Dialect, Draft } from '../formats/draft';
import { Outcome, RuleReader } from '../formats/rule-reader';
import { SymbolTable } from '../model/symbols';
import { cycleThrough, unaryComponents } from '../model/unary-graph';
import { skipBlanks, trimEnd, type Span } from '../text/bytes';
import { shiftProblem, type Problem } from '../text/diagnostics';
import { RecordList, type Reading } from '../text/records';
import type { Edit, SourceText } from '../text/source-text';
import { Document } from './document';
import { unaryCycleMessage } from './notices';
import { RuleIndex, summarize, type RuleRecord } from './rule-index';

const NO_PROBLEMS: readonly Problem[] = [];

/** A grammar file. An edit reads again only the rules that it touched. */
export class RuleDocument extends Document {
  readonly symbols = new SymbolTable();
  readonly index = new RuleIndex();
  private readonly reader: RuleReader;
  private readonly records: RecordList<RuleRecord>;

  constructor(
    text: SourceText,
    readonly dialect: Dialect,
  ) {
    super(text);
    this.reader = new RuleReader(dialect, this.symbols);
    this.records = new RecordList(text, (bytes, start) => this.read(bytes, start), this.index);
  }

  /** The rule whose lines hold the offset. The draft is good until the next call or edit. */
  ruleAt(offset: number): { draft: Draft; isUsable: boolean } | undefined {
    const record = this.records.at(offset);
    const outcome = record ? this.reader.read(this.text.bytes, record.start) : Outcome.Nothing;
    return outcome === Outcome.Nothing ? undefined : { draft: this.reader.draft, isUsable: outcome === Outcome.Usable };
  }

  protected override edited(edit: Edit): void {
    this.records.update(edit);
  }

  protected override problems(): Problem[] {
    const broken =
      this.index.recordsWithProblems > 0 ? this.records.filter((record) => record.problems.length > 0) : [];
    const own = broken.flatMap(({ start, value }) => value.problems.map((problem) => shiftProblem(problem, start)));
    return [...own, ...this.duplicates(), ...this.unaryCycles()];
  }

  private read(bytes: Buffer, start: number): Reading<RuleRecord> {
    const { reader } = this;
    const { rule } = reader.draft;
    const summary = reader.read(bytes, start) === Outcome.Usable ? summarize(rule) : undefined;
    const problems =
      reader.problems.length > 0 ? reader.problems.map((problem) => shiftProblem(problem, -start)) : NO_PROBLEMS;
    return { end: reader.end, horizon: reader.horizon, value: { rule: summary, problems } };
  }

  private trimmed({ start, end }: Span): Span {
    return { start: skipBlanks(this.text.bytes, start), end: trimEnd(this.text.bytes, start, end) };
  }

  private duplicates(): Problem[] {
    const { repeated } = this.index;
    if (repeated.size === 0) return [];
    const firsts = new Map<number | undefined, Span>();
    return this.records
      .filter(({ rule }) => rule !== undefined && repeated.has(rule.fingerprint))
      .flatMap((record): Problem[] => {
        const span = this.trimmed(record);
        const first = firsts.get(record.value.rule?.fingerprint);
        if (!first) {
          firsts.set(record.value.rule?.fingerprint, span);
          return [];
        }
        const line = this.text.positionAt(first.start).line + 1;
        const message = `Line ${line} has the same rule, and only the better score counts. Delete one, or merge their features.`;
        return [{ code: 'duplicate-rule', ...span, message, related: { ...first, message: 'The same rule' } }];
      });
  }

  private unaryCycles(): Problem[] {
    const steps = [...this.index.unarySteps];
    const components = unaryComponents(steps);
    if (!steps.some((step) => cycleThrough(step, components))) return [];
    return this.records
      .filter(({ rule }) => rule?.unary !== undefined)
      .flatMap((record): Problem[] => {
        const step = record.value.rule?.unary;
        const cycle = step && cycleThrough(step, components);
        if (!cycle) return [];
        return [
          {
            code: 'unary-cycle',
            ...this.trimmed(record),
            message: unaryCycleMessage(cycle.map((label) => this.symbols.text(label))),
          },
        ];
      });
  }
}
