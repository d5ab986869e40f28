import { Rule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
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

  constructor(
    readonly symbols: SymbolTable,
    continuation: Continuation,
    /** As in its dialect. */
    readonly isLiteral = false,
  ) {
    this.scanner = new Scanner(continuation);
  }
}
