import { wordsOfText } from '../../base/wording';
import { firstVariant, type Pattern } from '../../model/grammar/details';
import { CLOSE, JOIN, Kind, kindOf, token, type Rule } from '../../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../../model/grammar/symbols';
import { literalOf, type Piece } from '../../model/grammar/template';
import {
  isChoice,
  type AuthoredRule,
  type Choice,
  type Item,
  type Term,
  type WrittenTest,
} from '../../syntax/authoring/authored-rule';

// Turns a written rule, with its holes filled, into the rule model.

/** Gives a term's text. With none, the rule is skipped. */
export type TextOf = (term: Term) => string | undefined;

/** Made once, since an empty cell is common and a stack trace is slow. */
const SKIPPED = new Error('A term has no text.');

/** No input word has a space. */
function classStandIn(pattern: string): string {
  return ` /${pattern}/`;
}

export class Lowering {
  private textOf: TextOf = () => undefined;

  constructor(
    private readonly symbols: SymbolTable,
    readonly rule: Rule,
  ) {}

  /**
   * Fills the rule's sides, under one of its own labels. Answers with its pattern, if it has choices; or with `false`,
   * if a term has no text or leaves a side or a node empty.
   */
  lower(authored: AuthoredRule, root: Term, textOf: TextOf): Pattern | boolean {
    this.textOf = textOf;
    try {
      return this.fill(authored, root);
    } catch (error) {
      if (error === SKIPPED) return false;
      throw error;
    }
  }

  private fill({ root: own, source, target, wordPattern }: AuthoredRule, root: Term): Pattern | boolean {
    const { rule, symbols } = this;
    rule.clear();
    rule.root = this.symbolOf(root);
    const pattern: Pattern = [];
    const standIn = wordPattern === undefined ? undefined : token(Kind.Word, symbols.intern(classStandIn(wordPattern)));
    for (const item of source) {
      const { kind, labels, word } = item;
      if (kind === Kind.Variable) rule.variableNumbers.push(item.number);
      if (item === own) pattern.push(token(Kind.Open, rule.root));
      else if (kind === Kind.Close) pattern.push(CLOSE);
      else if (standIn !== undefined) pattern.push(standIn);
      else if (word) this.addWords(pattern, word, true);
      else if (labels.length > 1) pattern.push(labels.map((label) => [token(kind, this.symbolOf(label))]));
      else pattern.push(token(kind, labels.length > 0 ? this.symbolOf(labels[0]) : KnownSymbol.Empty));
    }
    const hasChoices = pattern.some((item) => typeof item !== 'number');
    const first = hasChoices ? firstVariant(pattern) : (pattern as number[]);
    for (let at = 0; at < first.length; at++) {
      if (first[at] === CLOSE && kindOf(first[at - 1]) === Kind.Open) return false;
      rule.source.push(first[at]);
    }
    if (first.length === 0) return false;
    const written: Pattern = standIn === undefined ? [] : [standIn];
    for (const { word, number } of target) {
      if (word) this.addWords(written, word, false);
      else written.push(token(Kind.Variable, Math.max(0, rule.variableNumbers.view().indexOf(number))));
    }
    for (const code of written) rule.target.push(code as number);
    return hasChoices ? pattern : true;
  }

  private text(term: Term): string {
    const text = this.textOf(term);
    if (text === undefined) throw SKIPPED;
    return text;
  }

  private symbolOf(label: Term): number {
    return this.symbols.intern(this.text(label));
  }

  /** An input word is looked up in all its Unicode forms, so one form does for the source sides. */
  private addWords(pattern: Pattern, word: Term | Choice | 'join', isSource: boolean): Pattern {
    if (word === 'join') pattern.push(JOIN);
    else if (isChoice(word))
      pattern.push(
        word.alternatives.map((words) => words.reduce<Pattern>((one, each) => this.addWords(one, each, true), [])),
      );
    else {
      const text = this.text(word);
      // Most words are one word of ASCII, and a long list has many.
      if (/^[!-~]+$/.test(text)) pattern.push(token(Kind.Word, this.symbols.internAscii(text)));
      else
        for (const each of wordsOfText(isSource ? text.normalize('NFC') : text))
          pattern.push(token(Kind.Word, this.symbols.intern(each)));
    }
    return pattern;
  }
}

/** Starts the stand-in for a term with holes. */
export const UNFILLED = '\u2063';

/** A term's text where no row is at hand. */
export function unfilledText({ pieces }: Term): string {
  const spelled = (some: Piece[]): string =>
    some
      .map((piece) =>
        typeof piece === 'string' ? piece : `\${${piece.name}${piece.fallback ? `|${spelled(piece.fallback)}` : ''}}`,
      )
      .join('');
  return literalOf(pieces) ?? UNFILLED + spelled(pieces);
}

/** The tests on the rule's own label (node 0) and on its variables, from either side. */
export function testsOf({ root, source, target }: AuthoredRule): { node: number; item: Item; test: WrittenTest }[] {
  const variables = source.filter(({ kind }) => kind === Kind.Variable);
  const nodes = new Map(variables.map(({ number }, index) => [number, index + 1]));
  return [root, ...variables, ...target].flatMap((item) =>
    item.tests.map((test) => ({ node: item === root ? 0 : (nodes.get(item.number) ?? 0), item, test })),
  );
}
