import { Kind, token } from '../model/rule';
import type { SymbolTable } from '../model/symbols';
import { Byte, lineEnd, skipBlanks, trimEnd } from '../text/bytes';
import { isError, type Problem } from '../text/diagnostics';
import { encodingProblem } from '../text/encoding';
import { IntList } from '../text/int-list';
import { limits } from '../text/limits';
import { Draft, type Dialect } from './draft';
import { labelsAgree, reportVariables } from './variable-checks';

export const enum Outcome {
  /** A comment or a blank line. */
  Nothing,
  Broken,
  /** `draft.rule` is complete. There may still be warnings. */
  Usable,
}

const USED = -1;

/** Reads one record at a time, for the editor and for bulk loading alike. Each read overwrites the last one's results. */
export class RuleReader {
  readonly draft: Draft;
  /** Where the next record starts. */
  end = 0;
  /** A caller that has checked its bytes in bulk can turn this off. */
  checksEncoding = true;
  /** For each source variable, its token's index, until the target side uses it. */
  private readonly unused = new IntList();

  constructor(
    readonly dialect: Dialect,
    symbols: SymbolTable,
  ) {
    this.draft = new Draft(symbols, dialect.continuation);
  }

  get problems(): Problem[] {
    return this.draft.scanner.problems;
  }

  get horizon(): number {
    return this.draft.scanner.horizon;
  }

  read(bytes: Buffer, start: number): Outcome {
    const { draft } = this;
    const { scanner, span } = draft;
    const first = skipBlanks(bytes, start);
    scanner.reset(bytes, first, bytes.length);
    const isRule = first < bytes.length && bytes[first] !== Byte.LineFeed && !this.dialect.startsComment(bytes, first);
    draft.source.length = draft.target.length = draft.rootSpan.start = draft.rootSpan.end = 0;
    draft.rule.clear();
    const sound = isRule && this.dialect.read(draft);

    do scanner.at = bytes[scanner.at] === Byte.LineFeed ? scanner.at : lineEnd(bytes, scanner.at);
    while (isRule && scanner.more());
    this.end = Math.min(scanner.at + 1, bytes.length);
    if (!isRule) return Outcome.Nothing;
    span.start = first;
    span.end = trimEnd(bytes, first, scanner.at);

    const unreadable = this.unreadable(bytes);
    if (unreadable) scanner.problems = [unreadable];
    else if (sound && !this.lower()) reportVariables(draft, this.dialect);
    return scanner.problems.length > 0 && scanner.problems.some(isError) ? Outcome.Broken : Outcome.Usable;
  }

  private unreadable(bytes: Buffer): Problem | undefined {
    const { start, end } = this.draft.span;
    if (end - start <= limits.ruleBytes) return this.checksEncoding ? encodingProblem(bytes, start, end) : undefined;
    const message = `This rule is longer than the limit of ${limits.ruleBytes / 1024} KiB. Check that the file has line breaks.`;
    return { code: 'rule-too-long', start, end: start + 1, message };
  }

  /** Turns the tokens into the rule model. Answers false if the variables do not pair up. */
  private lower(): boolean {
    const { draft, unused } = this;
    const { source, target, rule, symbols, rootSpan } = draft;
    const { bytes } = draft.scanner;
    rule.root = symbols.internBytes(bytes, rootSpan.start, rootSpan.end);

    unused.length = 0;
    for (let i = 0; i < source.length; i++) {
      const kind = source.kind(i);
      rule.source.push(
        token(kind, kind === Kind.Close ? 0 : symbols.internBytes(bytes, source.symbolStart(i), source.symbolEnd(i))),
      );
      if (kind !== Kind.Variable) continue;
      rule.variableNumbers.push(source.number(i));
      unused.push(i);
    }

    let linked = 0;
    for (let i = 0; i < target.length; i++) {
      if (target.kind(i) === Kind.Word) {
        rule.target.push(token(Kind.Word, symbols.internBytes(bytes, target.symbolStart(i), target.symbolEnd(i))));
        continue;
      }
      let index = 0;
      while (index < rule.rank && rule.variableNumbers.data[index] !== target.number(i)) index++;
      if (index === rule.rank || unused.data[index] === USED || !labelsAgree(draft, unused.data[index], i))
        return false;
      unused.data[index] = USED;
      rule.target.push(token(Kind.Variable, index));
      linked++;
    }
    return linked === rule.rank;
  }
}
