import { Byte, lineEnd, trimEnd } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { Rule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { AuthoredRule } from '../authoring/authored-rule';
import { Scanner, type Continuation } from '../brackets/scanner';
import { TokenList } from '../brackets/token-list';

/** A rule while it is read: its tokens with their places, for the editor, and its packed form, for the decoder. */
export class ParsedRule {
  readonly scanner: Scanner;
  readonly source = new TokenList();
  readonly target = new TokenList();
  readonly rule = new Rule();
  /** The rule's text, without the space around it. */
  readonly span = { start: 0, end: 0 };
  /** How many of the source's tokens are known to start a sound tree, and the depth after them. */
  readonly sound = { tokens: 0, depth: 0 };
  /** The root label or left-hand side. */
  readonly rootSpan = { start: 0, end: 0 };
  /** Set where the root's label is not the text of its span. */
  rootName: string | undefined;
  /** Set where the target side has labels of its own: that of its root, or else empty. */
  targetRoot: string | undefined;
  /** The offsets just after the separators that these follow, or -1. */
  targetStart = -1;
  featuresStart = -1;
  /** Set in version 2. `origin` is what the rule's offsets count from. */
  authored: { rule: AuthoredRule; origin: number } | undefined;

  constructor(
    readonly symbols: SymbolTable,
    continuation: Continuation,
    /** As in its dialect. */
    readonly isLiteral = false,
  ) {
    this.scanner = new Scanner(continuation);
  }

  /** Puts the scanner at a rule's first character. */
  begin(bytes: Buffer, first: number): void {
    this.scanner.reset(bytes, first, bytes.length);
    this.span.start = first;
    this.sound.tokens = this.sound.depth = 0;
  }

  /** Forgets the last rule, but for the first `kept` tokens of its source side. */
  clear(kept = 0): void {
    this.source.length = kept;
    this.source.origin = this.span.start;
    this.target.length = this.rootSpan.start = this.rootSpan.end = 0;
    this.targetStart = this.featuresStart = -1;
    this.rootName = this.targetRoot = this.authored = undefined;
    this.rule.clear();
  }

  /** Steps over what the reader has left of the rule's lines. */
  finish(): void {
    const { scanner, span } = this;
    const { bytes } = scanner;
    do scanner.at = bytes[scanner.at] === Byte.LineFeed ? scanner.at : lineEnd(bytes, scanner.at);
    while (scanner.more());
    span.end = trimEnd(bytes, span.start, scanner.at);
  }
}

export function lengthProblemOfRule(start: number, end: number): Problem | undefined {
  if (end - start <= limits.ruleBytes) return undefined;
  const message = `This rule is longer than the limit of ${limits.ruleBytes / 1024} KiB. Check that the file has line breaks.`;
  return { code: 'rule-too-long', start, end: start + 1, message };
}
