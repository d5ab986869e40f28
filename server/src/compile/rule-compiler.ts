import { Byte, lineEnd, lineStart, nextLine, skipBlanks, textOf, trimEnd } from '../base/bytes';
import { isError } from '../base/codes';
import type { Problem } from '../base/diagnostics';
import { encodingProblem } from '../base/encoding';
import { IntList } from '../base/int-list';
import { limits } from '../base/limits';
import { CLOSE, Kind, kindOf, token, valueOf } from '../model/grammar/rule';
import type { SymbolTable } from '../model/grammar/symbols';
import type { RuleContext } from '../syntax/authoring/authored-rule';
import { directiveAt, needsVersion2, Outline } from '../syntax/authoring/directives';
import { readAuthoredRule } from '../syntax/authoring/rule-reader';
import { isTypedByHand, type Dialect } from '../syntax/dialects/dialect';
import { foreignMessage } from '../syntax/rules/foreign-grammars';
import { lengthProblemOfRule, ParsedRule } from '../syntax/rules/parsed-rule';
import { keepSharedPrefix } from '../syntax/rules/shared-prefix';
import { addTargetLabels } from '../syntax/rules/target-labels';
import { blameJoinedNonterminals, labelsAgree, reportVariables } from '../syntax/rules/variable-checks';
import { adoptReading, lowerUnfilled } from './authoring/written-form';

export const enum Outcome {
  /** A comment or a blank line. */
  Nothing,
  Broken,
  /** `parsed.rule` is complete. There may still be warnings. */
  Usable,
}

const USED = -1;
const LONGEST_SHOWN = 600;

/** Reads one record at a time, for the editor and for bulk loading alike. Each read overwrites the last one's results. */
export class RuleCompiler {
  readonly parsed: ParsedRule;
  /** Where the next record starts. */
  end = 0;
  /** For version 2: that of the file which is read. Without one, a rule is read as if it stood alone. */
  outline: Outline | undefined;
  /** Bytes that a caller has promised to be UTF-8, and never to change. */
  private trusted: Buffer | undefined;
  /** Whether the parsed rule holds a usable rule that was read from the trusted bytes. */
  private isResumable = false;
  private readonly plainSymbols = new Map<number, number>();
  /** For each source variable, its token's index; and the same, until the target side uses it. */
  private readonly variables = new IntList();
  private readonly unused = new IntList();

  constructor(
    readonly dialect: Dialect,
    symbols: SymbolTable,
  ) {
    this.parsed = new ParsedRule(symbols, dialect.continuation, dialect.isLiteral);
  }

  get problems(): Problem[] {
    return this.parsed.scanner.problems;
  }

  get horizon(): number {
    return this.parsed.scanner.horizon;
  }

  /** Lets reading be quicker, for bytes that are valid UTF-8 and will not change. */
  trust(bytes: Buffer): void {
    this.trusted = bytes;
    this.isResumable = false;
  }

  /** `context` overrules the outline. */
  read(bytes: Buffer, start: number, context?: RuleContext): Outcome {
    const { parsed } = this;
    const { scanner, span } = parsed;
    const first = skipBlanks(bytes, start);
    parsed.begin(bytes, first);
    const isRule = first < bytes.length && bytes[first] !== Byte.LineFeed && !this.dialect.startsComment(bytes, first);
    const kept = isRule && this.isResumable && bytes === this.trusted ? keepSharedPrefix(parsed) : 0;
    this.isResumable = false;
    parsed.clear(kept);
    const directive = directiveAt(bytes, first);
    if (!isRule || (this.dialect.isVersion2 && directive && directive !== 'class')) {
      this.end = nextLine(bytes, first);
      return Outcome.Nothing;
    }
    if (this.dialect.isVersion2) return this.readAuthored(bytes, lineStart(bytes, first), context);
    const isComparable = this.dialect.read(parsed);
    parsed.finish();
    this.end = Math.min(scanner.at + 1, bytes.length);
    const unreadable = this.unreadable(bytes);
    if (unreadable) scanner.problems = [unreadable];
    else if (isComparable && !this.lower(kept)) reportVariables(parsed, this.dialect);
    if (scanner.problems.length > 0 && scanner.problems.some(isError)) {
      if (!this.dialect.hasTrees && this.dialect.hasPlainVariables) blameJoinedNonterminals(parsed);
      const { foreign } = this.dialect;
      if (foreign && !unreadable) {
        const end = trimEnd(bytes, first, lineEnd(bytes, first));
        const message = foreignMessage(foreign, textOf(bytes, first, Math.min(end, first + LONGEST_SHOWN)));
        scanner.problems = [{ code: 'foreign-format', start: first, end, message, cause: foreign.name }];
      }
      if (directive && !unreadable && isTypedByHand(this.dialect))
        scanner.problems = [needsVersion2(bytes, span.start, directive)];
      return Outcome.Broken;
    }
    this.isResumable = this.dialect.resumes === true && bytes === this.trusted;
    return Outcome.Usable;
  }

  /** After a broken rule, fills `parsed.rule` with its source side, brackets evened out. Answers false if it has none. */
  sketch(): boolean {
    const { source, rule, symbols, rootSpan, scanner, span, authored } = this.parsed;
    if (authored) return lowerUnfilled(this.parsed, { ...authored.rule, target: [] }, this.dialect.hasTrees);
    rule.clear();
    if (
      this.dialect.foreign ||
      source.length === 0 ||
      rootSpan.end <= rootSpan.start ||
      span.end - span.start > limits.ruleBytes
    )
      return false;
    rule.root = symbols.internBytes(scanner.bytes, rootSpan.start, rootSpan.end);
    let depth = 0;
    for (let i = 0; i < source.length && (depth > 0 || !rule.isTree); i++) {
      const kind = source.kind(i);
      if (kind === Kind.Open || kind === Kind.Close) depth += kind === Kind.Open ? 1 : -1;
      if (kind === Kind.Variable) rule.variableNumbers.push(source.number(i));
      const end = kind === Kind.Close ? 0 : source.symbolEnd(i);
      rule.source.push(token(kind, end === 0 ? 0 : symbols.internBytes(scanner.bytes, source.symbolStart(i), end)));
    }
    for (; depth > 0; depth--) rule.source.push(CLOSE);
    return rule.isTree === this.dialect.hasTrees && !this.dialect.hasStates;
  }

  private readAuthored(bytes: Buffer, start: number, context: RuleContext | undefined): Outcome {
    const { parsed, dialect } = this;
    const outline = this.outline ?? new Outline(Buffer.alloc(0));
    const reading = readAuthoredRule(bytes, start, context ?? outline.contextAt(parsed.span.start, dialect.hasTrees));
    adoptReading(parsed, reading, start);
    parsed.scanner.horizon = reading.horizon;
    this.end = nextLine(bytes, start + reading.end);
    return !reading.problems.some(isError) && lowerUnfilled(parsed, reading.rule, dialect.hasTrees)
      ? Outcome.Usable
      : Outcome.Broken;
  }

  private unreadable(bytes: Buffer): Problem | undefined {
    const { start, end } = this.parsed.span;
    return (
      lengthProblemOfRule(start, end) ??
      (bytes === this.trusted ? undefined : encodingProblem(bytes, start, end, 'setup'))
    );
  }

  /** Turns the tokens into the rule model, which already has the first `kept`. Answers false if the variables do not pair up. */
  private lower(kept: number): boolean {
    const { parsed, variables, unused } = this;
    const { source, target, rule, symbols, rootSpan } = parsed;
    const { bytes } = parsed.scanner;
    rule.source.reserve(source.length);
    rule.source.length = source.length;
    const codes = rule.source.data;
    while (variables.length > 0 && variables.data[variables.length - 1] >= kept) variables.length--;
    for (let i = kept; i < source.length; i++) {
      const kind = source.kind(i);
      const symbol = kind === Kind.Close ? 0 : symbols.internBytes(bytes, source.symbolStart(i), source.symbolEnd(i));
      codes[i] = token(kind, symbol);
      if (kind === Kind.Variable) variables.push(i);
    }
    unused.length = 0;
    for (let i = 0; i < variables.length; i++) {
      rule.variableNumbers.push(source.number(variables.data[i]));
      unused.push(variables.data[i]);
    }
    rule.hasStates = this.dialect.hasStates === true;
    if (parsed.rootName !== undefined) rule.root = symbols.intern(parsed.rootName);
    else
      rule.root =
        rule.isTree && !rule.hasStates ? valueOf(codes[0]) : symbols.internBytes(bytes, rootSpan.start, rootSpan.end);

    let linked = 0;
    for (let i = 0; i < target.length; i++) {
      if (target.kind(i) === Kind.Word) {
        rule.target.push(token(Kind.Word, symbols.internBytes(bytes, target.symbolStart(i), target.symbolEnd(i))));
        continue;
      }
      let index = 0;
      while (index < rule.rank && rule.variableNumbers.data[index] !== target.number(i)) index++;
      if (rule.hasStates && index < rule.rank) {
        rule.addCall(index, symbols.internBytes(bytes, target.symbolStart(i), target.symbolEnd(i)));
        continue;
      }
      if (index === rule.rank || unused.data[index] === USED || !labelsAgree(parsed, unused.data[index], i))
        return false;
      unused.data[index] = USED;
      rule.target.push(token(Kind.Variable, index));
      linked++;
    }
    if (parsed.targetRoot !== undefined) addTargetLabels(parsed, parsed.targetRoot);
    if (this.dialect.unescape) this.unescape(this.dialect.unescape);
    return rule.hasStates ? new Set(rule.variableNumbers.view()).size === rule.rank : linked === rule.rank;
  }

  private unescape(plainOf: (text: string) => string): void {
    const { rule } = this.parsed;
    rule.root = this.plainSymbol(rule.root, plainOf);
    for (const side of [rule.source, rule.target]) {
      for (let i = 0; i < side.length; i++) {
        const kind = kindOf(side.data[i]);
        // A target variable's value is an index, not a symbol.
        if (kind === Kind.Word || side === rule.source)
          side.data[i] = token(kind, this.plainSymbol(valueOf(side.data[i]), plainOf));
      }
    }
  }

  private plainSymbol(symbol: number, plainOf: (text: string) => string): number {
    const { symbols } = this.parsed;
    let plain = this.plainSymbols.get(symbol);
    if (plain === undefined) this.plainSymbols.set(symbol, (plain = symbols.intern(plainOf(symbols.text(symbol)))));
    return plain;
  }
}
