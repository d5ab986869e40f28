import { Byte, countLines, nextLine } from '../base/bytes';
import { isError } from '../base/codes';
import { shiftProblem, type Problem } from '../base/diagnostics';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import { isUtf8 } from '../base/utf8';
import type { Rule } from '../model/grammar/rule';
import { KnownSymbol } from '../model/grammar/symbols';
import { secondStartState } from '../syntax/rules/start-state';
import { Outcome, type RuleCompiler } from './rule-compiler';

export interface RuleSink {
  /** `rule` is reused for the next one. Lines count from 0. */
  rule(rule: Rule, line: number, lastLine: number): void;
  /** What could be made out of the source side of a rule with an error. */
  leftOut?(rule: Rule, line: number, error: string): void;
  /** `text` is the record that the problem's offsets refer to. */
  problem(problem: Problem, text: SourceText): void;
}

/** Feeds a file to a reader chunk by chunk, holding back a record until what follows shows that it is complete. */
export class RuleStream {
  private held: Buffer = Buffer.alloc(0);
  private line = 0;
  /** Of a transducer's start state. */
  private startLine: number | undefined;
  private insideOverlongLine = false;

  constructor(
    private readonly compiler: RuleCompiler,
    private readonly sink: RuleSink,
  ) {}

  push(chunk: Buffer): void {
    // The first line usually completes what is held, and then the rest of the chunk needs no copy.
    const firstLine = nextLine(chunk, 0);
    this.append(chunk.subarray(0, firstLine));
    if (firstLine < chunk.length) this.append(chunk.subarray(firstLine));
  }

  finish(): void {
    this.consume(this.held, true);
    this.held = Buffer.alloc(0);
  }

  private append(chunk: Buffer): void {
    if (this.insideOverlongLine) {
      this.insideOverlongLine = !chunk.includes(Byte.LineFeed);
      chunk = chunk.subarray(nextLine(chunk, 0));
    }
    const bytes = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    const wholeLines = bytes.lastIndexOf(Byte.LineFeed) + 1;
    this.held = bytes.subarray(this.consume(bytes.subarray(0, wholeLines), false));
    if (bytes.length - wholeLines > limits.ruleBytes) {
      this.finish();
      this.insideOverlongLine = true;
    }
  }

  private consume(bytes: Buffer, isLast: boolean): number {
    const { compiler, sink } = this;
    if (isUtf8(bytes)) compiler.trust(bytes);
    let start = 0;
    while (start < bytes.length) {
      const outcome = compiler.read(bytes, start);
      if (!isLast && compiler.horizon >= bytes.length) break;
      const { rule, span } = compiler.parsed;
      // Only a reader that looked past the first line can have taken more than one.
      const lines = compiler.horizon > span.start ? countLines(bytes, start, compiler.end) : 1;
      const isStart = outcome === Outcome.Usable && rule.hasStates && rule.root === KnownSymbol.Empty;
      if (isStart && (this.startLine ??= this.line) < this.line)
        compiler.problems.push(secondStartState(span, this.startLine));
      else if (outcome === Outcome.Usable) sink.rule(rule, this.line, this.line + lines - 1);
      else if (outcome === Outcome.Broken && compiler.sketch())
        sink.leftOut?.(rule, this.line, compiler.problems.find(isError)?.message ?? '');
      if (compiler.problems.length > 0) {
        const text = new SourceText(bytes.subarray(start, compiler.end), { line: this.line, character: 0 });
        for (const problem of compiler.problems) sink.problem(shiftProblem(problem, -start), text);
      }
      this.line += lines;
      start = compiler.end;
    }
    return start;
  }
}
