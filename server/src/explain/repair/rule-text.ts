import { textOf, type Span } from '../../base/bytes';
import { SourceText } from '../../base/source-text';
import { wordsOfText } from '../../base/wording';
import { Lowering } from '../../compile/authoring/lowering';
import { RuleMaker } from '../../compile/authoring/rule-maker';
import { outerOf, type Rows } from '../../compile/authoring/templates';
import { Outcome, RuleCompiler } from '../../compile/rule-compiler';
import type { WrittenFile } from '../../compile/written-grammar';
import { applied, type Change } from '../../documents/edits';
import { syntaxOf, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import type { Grammar } from '../../model/grammar/grammar';
import { Kind, Rule, valueOf } from '../../model/grammar/rule';
import { filled, type Binding } from '../../model/grammar/template';
import { isChoice, type Item, type Term } from '../../syntax/authoring/authored-rule';
import type { Outline, Template } from '../../syntax/authoring/directives';
import type { Dialect } from '../../syntax/dialects/dialect';

// A rule as its author wrote it, to be edited and compiled by itself.

/** A token of a compiled rule, with the written item that it came from. */
export interface Leaf {
  item: Item;
  /** For a word: its term, all the words that the term gives, and which of them this is. */
  term?: Term;
  words: string[];
  index: number;
}

const MOST_VARIANTS = 64;

function itemOf({ kind, start, end, symbol, text, number }: Part): Item {
  const isWord = kind === Kind.Word;
  const labels = isWord || text === '' ? [] : [{ ...symbol, pieces: [text] }];
  return {
    kind,
    start,
    end,
    symbol,
    number,
    labels,
    tests: [],
    word: isWord ? { start, end, pieces: [text] } : undefined,
  };
}

/** One list of leaves for each way to make the item's choices. */
function variantsOfItem(item: Item, binding: Binding | undefined, word = item.word): Leaf[][] {
  if (word === undefined || word === 'join') return [[{ item, words: [], index: 0 }]];
  if (isChoice(word))
    return word.alternatives.flatMap((parts) =>
      parts.reduce<Leaf[][]>(
        (heads, part) =>
          heads
            .flatMap((head) => variantsOfItem(item, binding, part).map((rest) => [...head, ...rest]))
            .slice(0, MOST_VARIANTS),
        [[]],
      ),
    );
  const words = wordsOfText(filled(word.pieces, binding) ?? '');
  return [words.map((_, index) => ({ item, term: word, words, index }))];
}

export class EditableFile {
  readonly text: SourceText;
  readonly compiler: RuleCompiler;
  private readonly rules = new Map<number, RuleText>();

  constructor(
    readonly written: WrittenFile,
    readonly grammar: Grammar,
  ) {
    this.text = written.compiled?.file.text ?? new SourceText(written.bytes);
    this.compiler = new RuleCompiler(written.dialect, grammar.symbols);
  }

  get outline(): Outline | undefined {
    return this.written.compiled?.file.outline;
  }

  /** From the start of its line, which counts from 0. */
  spanOfRule(line: number): Span {
    const { start } = this.text.lineSpan(line);
    this.compiler.read(this.text.bytes, start, this.outline?.contextAt(start, this.written.dialect.hasTrees));
    return { start, end: Math.max(start, this.compiler.parsed.span.end) };
  }

  ruleOn(line: number): RuleText {
    let rule = this.rules.get(line);
    if (rule) return rule;
    const span = this.spanOfRule(line);
    const template = this.outline?.templateAt(span.start);
    this.rules.set(line, (rule = new RuleText(this, line, this.text.slice(span), template?.close && template)));
    return rule;
  }

  /** What fills a template and those around it, outermost first. Nothing, if one cannot be expanded. */
  rowsAround(innermost: Template | undefined): Rows[] | undefined {
    const all: Rows[] = [];
    for (let template = innermost; template; template = outerOf(template)) {
      const rows = this.written.compiled?.templates.rows.get(template);
      if (!rows) return undefined;
      all.unshift(rows);
    }
    return all;
  }
}

/** Offsets count from the start of `text`. */
export class RuleText {
  readonly bytes: Buffer;
  readonly syntax: RuleSyntax;
  readonly root: Item;
  readonly source: Item[];
  readonly target: Item[];
  /** Absent for a plain rule. */
  readonly maker: RuleMaker | undefined;
  /** A new rule goes after the line `after`, and has a `line` past the end of the file. An empty text deletes a rule. */
  constructor(
    readonly home: EditableFile,
    readonly line: number,
    readonly text: string,
    readonly template?: Template,
    readonly after?: number,
  ) {
    const { compiler, grammar, written } = home;
    this.bytes = Buffer.from(text);
    this.syntax = syntaxOf(compiler.parsed, this.read() === Outcome.Usable);
    const authored = this.syntax.authored?.rule;
    this.source = authored?.source ?? this.syntax.source.map(itemOf);
    this.target = authored?.target ?? this.syntax.target.map(itemOf);
    this.root = authored?.root ?? itemOf(this.syntax.root);
    if (!authored || !this.syntax.isUsable) return;
    const [declared, lowering] = [
      grammar.declarations?.attributes ?? new Map<string, string[]>(),
      new Lowering(grammar.symbols, new Rule()),
    ];
    this.maker = new RuleMaker(authored, written.dialect.hasTrees, declared, lowering, grammar.symbols);
  }

  get file(): string {
    return this.home.written.file;
  }

  get dialect(): Dialect {
    return this.home.written.dialect;
  }

  get isNew(): boolean {
    return this.after !== undefined;
  }

  withText(text: string, line = this.line): RuleText {
    return new RuleText(this.home, line, text, this.template, this.after);
  }

  changed(changes: Change[]): RuleText {
    return this.withText(applied(this.bytes, changes).toString());
  }

  slice({ start, end }: Span): string {
    return textOf(this.bytes, start, end);
  }

  /** Gives `add` what the rule compiles to under one row. */
  compile(binding: Binding | undefined, add: (rule: Rule) => void): void {
    if (this.maker) this.maker.make(binding, add);
    else if (!this.dialect.isVersion2 && this.read() === Outcome.Usable) add(this.home.compiler.parsed.rule);
  }

  /** One for each of the tokens that some items were compiled to. Nothing, if they do not give those. */
  leavesOf(items: Item[], tokens: ArrayLike<number>, binding: Binding | undefined): Leaf[] | undefined {
    const { symbols } = this.home.grammar;
    let reached = new Map<number, Leaf[]>([[0, []]]);
    for (const item of items) {
      const [variants, next] = [variantsOfItem(item, binding), new Map<number, Leaf[]>()];
      for (const [at, before] of reached)
        for (const leaves of variants) {
          const fits = ({ term, words, index }: Leaf, offset: number): boolean =>
            !term || words[index].normalize('NFC') === symbols.text(valueOf(tokens[at + offset] ?? 0));
          if (variants.length === 1 || leaves.every(fits)) next.set(at + leaves.length, [...before, ...leaves]);
        }
      reached = next;
    }
    return reached.get(tokens.length);
  }

  private read(): Outcome {
    const { compiler, outline, written } = this.home;
    const context = outline && {
      ...outline.contextAt(0, written.dialect.hasTrees),
      isInTemplate: this.template !== undefined,
    };
    return compiler.read(this.bytes, 0, context);
  }
}
