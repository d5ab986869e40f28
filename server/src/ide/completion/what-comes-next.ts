import { Byte, isBracket, isSpace, lineStart, trimEnd, type Span } from '../../base/bytes';
import { plural } from '../../base/wording';
import type { Document } from '../../documents/document';
import { holdsTrees } from '../../documents/examples-document';
import type { GrammarIndex } from '../../documents/grammar-index';
import { Role } from '../../documents/label-usage';
import { RuleDocument } from '../../documents/rule-document';
import { variablesOf, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import { LOG_PROB } from '../../model/grammar/weights';
import {
  continuations,
  labelsByFrequency,
  literally,
  translationsOf,
  wordsForRule,
  wordsUnder,
  type Suggestion,
  type Suggestions,
} from './suggestions';

/** The token that ends at the cursor. */
export function typedAt(bytes: Buffer, end: number, stopsAtBrackets: boolean): Span {
  let start = end;
  while (start > 0 && !isSpace(bytes[start - 1]) && !(stopsAtBrackets && isBracket(bytes[start - 1]))) start--;
  return { start, end };
}

/** The node that is open after these parts, with the labels of its children so far. */
function openNode(parts: Part[]): { label: string; children: string[] } | undefined {
  const path: { label: string; children: string[] }[] = [];
  for (const { kind, text } of parts) {
    if (kind === Kind.Close) path.pop();
    else path.at(-1)?.children.push(kind === Kind.Word ? '' : text);
    if (kind === Kind.Open) path.push({ label: text, children: [] });
  }
  return path.at(-1);
}

class RuleCompletion {
  private readonly span: Span;
  private readonly typed: string;
  private readonly rule: RuleSyntax | undefined;

  constructor(
    private readonly document: RuleDocument,
    private readonly grammarIndex: GrammarIndex,
    private readonly offset: number,
  ) {
    const { text, dialect } = document;
    this.span = typedAt(text.bytes, offset, dialect.hasTrees);
    this.typed = text.slice(this.span);
    const line = lineStart(text.bytes, offset);
    const continues = dialect.hasTrees && line < offset && line > 0;
    this.rule = document.syntaxAt(offset) ?? (continues ? document.syntaxAt(trimEnd(text.bytes, 0, line)) : undefined);
  }

  suggestions(): Suggestions {
    const { rule, span, offset, document } = this;
    const { bytes } = document.text;
    // An editor has closed the square bracket already.
    const replaced =
      this.typed.startsWith('[') && bytes[offset] === Byte.CloseSquare ? { ...span, end: offset + 1 } : span;
    if (!document.dialect.hasPlainVariables) return { span, items: this.symbols() };
    if (!rule || span.start <= rule.start) return { span: replaced, items: this.starts() };
    if (rule.featuresStart >= 0 && offset > rule.featuresStart) return { span, items: this.features(rule) };
    if (rule.targetStart >= 0 && offset > rule.targetStart) return { span: replaced, items: this.targets(rule) };
    return document.dialect.hasTrees ? this.inTree(rule) : { span: replaced, items: this.inString(rule) };
  }

  /** In a dialect with its own way of writing variables, only the bare symbols. */
  private symbols(): Suggestion[] {
    return [
      ...labelsByFrequency(this.grammarIndex)
        .filter(({ label }) => label !== '')
        .map((item): Suggestion => ({ ...item, kind: 'label' })),
      ...wordsUnder(this.grammarIndex),
    ];
  }

  private starts(): Suggestion[] {
    const { dialect } = this.document;
    const { padding, firstNumber } = dialect.spelling;
    const [one, two] = [firstNumber, firstNumber + 1];
    const labels = labelsByFrequency(this.grammarIndex).map(({ label, detail }): Suggestion =>
      dialect.hasTrees
        ? {
            label,
            kind: 'label',
            detail,
            snippet: `${literally(label)}${padding}(${padding}$1${padding}) ${this.arrow} $0`,
            leadsOn: true,
          }
        : { label: `[${label}]`, kind: 'label', detail, snippet: `[${literally(label)}] ||| $1 ||| $0` },
    );
    const node = (label: string, inside: string): string =>
      `\${1:${label}}${padding}(${padding}${inside}${padding}) ${this.arrow}`;
    const pair = (separator: string): string =>
      `${dialect.spelling.variable(one, 'A').replace('A', '${2:A}')}${separator}${dialect.spelling.variable(two, 'B').replace('B', '${3:B}')}`;
    const word = (name: string): string =>
      dialect.spelling.word(name).replace(name, `\${${name === 'word' ? 2 : 3}:${name}}`);
    const [lexical, swapping] = dialect.hasTrees
      ? [`${node('NN', word('word'))} ${word('translation')}`, `${node('VP', pair(' '))} x${two} x${one}`]
      : ['[${1:X}] ||| ${2:word} ||| ${3:translation}', `[\${1:X}] ||| ${pair(' ')} ||| [$3,${two}] [$2,${one}]`];
    // This feature leaves the score as it is.
    const features = dialect.needsFeature ? ` ||| ${LOG_PROB}=\${4:0}` : '';
    return [
      ...labels,
      { label: 'word', kind: 'snippet', detail: 'A rule that translates a word', snippet: lexical + features },
      { label: 'swap', kind: 'snippet', detail: 'A rule that swaps two parts', snippet: swapping + features },
    ];
  }

  private get arrow(): string {
    return this.document.dialect.separators[0];
  }

  private nextNumber({ source }: RuleSyntax): number {
    const others = variablesOf(source).filter(({ start }) => start !== this.span.start);
    return Math.max(this.document.dialect.spelling.firstNumber - 1, ...others.map(({ number }) => number)) + 1;
  }

  private inTree(rule: RuleSyntax): Suggestions {
    const { grammarIndex, span, typed } = this;
    const { spelling } = this.document.dialect;
    const node = openNode(rule.source.filter(({ end }) => end <= span.start));
    if (!node) return { span, items: [] };
    const labels = labelsByFrequency(grammarIndex, node.label, node.children);
    const name = /^x\d+:/.exec(typed)?.[0];
    if (name)
      return {
        span: { ...span, start: span.start + name.length },
        items: labels.map((item) => ({ ...item, kind: 'label' })),
      };

    const number = this.nextNumber(rule);
    const sequences = continuations(grammarIndex, node.label, node.children).map(([rest, count]): Suggestion => ({
      label: rest.map((label, index) => spelling.variable(number + index, label)).join(' '),
      kind: 'children',
      detail: `${plural(count, 'time')} under ${node.label}`,
    }));
    const words = wordsForRule(grammarIndex, node.label).map((item) => ({
      ...item,
      snippet: literally(spelling.word(item.label)),
    }));
    const { padding } = spelling;
    const nodes = labels.map((item): Suggestion => ({
      ...item,
      kind: 'label',
      snippet: `${literally(item.label)}${padding}(${padding}$0${padding})`,
      leadsOn: true,
    }));
    const variables = labels.map(({ label, detail }): Suggestion => ({
      label: spelling.variable(number, label),
      kind: 'variable',
      detail,
    }));
    return {
      span,
      items: [
        ...sequences,
        ...words,
        ...nodes,
        ...variables.filter(({ label }) => !sequences.some((other) => other.label === label)),
      ],
    };
  }

  private inString(rule: RuleSyntax): Suggestion[] {
    const number = this.nextNumber(rule);
    const variables = labelsByFrequency(this.grammarIndex).map(({ label, detail }): Suggestion => ({
      label: this.document.dialect.spelling.variable(number, label),
      kind: 'variable',
      detail,
    }));
    return this.typed.startsWith('[') ? variables : [...variables, ...wordsUnder(this.grammarIndex)];
  }

  private targets({ source, target }: RuleSyntax): Suggestion[] {
    const used = variablesOf(target)
      .filter(({ start }) => start !== this.span.start)
      .map(({ number }) => number);
    const variables = variablesOf(source)
      .filter(({ number }) => !used.includes(number))
      .map(({ number, text }): Suggestion => ({
        label: this.document.dialect.variableName(number, text),
        kind: 'variable',
        detail: text,
      }));
    const sourceWords = source.flatMap(({ kind, text }) => (kind === Kind.Word ? text : []));
    const words = translationsOf(this.grammarIndex, sourceWords).map((item) => ({
      ...item,
      snippet: literally(this.document.dialect.spelling.word(item.label)),
    }));
    return [...variables, ...words];
  }

  private features({ features }: RuleSyntax): Suggestion[] {
    const { grammarIndex } = this;
    const inRules = grammarIndex
      .symbolsIn(Role.Feature)
      .sort((a, b) => grammarIndex.count(Role.Feature, b) - grammarIndex.count(Role.Feature, a));
    const names = new Set([
      ...inRules.map((name) => grammarIndex.nameOf(name)),
      'prob',
      'count',
      ...(grammarIndex.parts.weights.given?.keys() ?? []),
    ]);
    for (const { name } of features) names.delete(name);
    const detailOf = (name: string): string =>
      name === 'count' ? 'becomes a probability' : `weighs ${grammarIndex.parts.weights.of(name)}`;
    return this.typed.includes('=')
      ? []
      : [...names].map((name) => ({
          label: name,
          kind: 'feature',
          detail: detailOf(name),
          snippet: `${literally(name)}=`,
        }));
  }
}

/** In Penn brackets: a label right after a bracket, and after a label its words. */
function inInput({ text }: Document, grammarIndex: GrammarIndex, offset: number): Suggestions {
  const span = typedAt(text.bytes, offset, true);
  const before = text.slice({ start: Math.max(lineStart(text.bytes, offset), span.start - 100), end: span.start });
  const label = /\(([^\s()]+) +$/.exec(before)?.[1];
  if (/(^|[\s()])\($/.test(before))
    return { span, items: labelsByFrequency(grammarIndex).map((item) => ({ ...item, kind: 'label' })) };
  return { span, items: label === undefined ? [] : wordsUnder(grammarIndex, label) };
}

export function complete(document: Document, grammarIndex: GrammarIndex, offset: number): Suggestions | undefined {
  if (holdsTrees(document)) return inInput(document, grammarIndex, offset);
  if (!(document instanceof RuleDocument)) return undefined;
  const line = Buffer.from(document.text.lineAround(offset).trimStart());
  return document.dialect.startsComment(line, 0)
    ? undefined
    : new RuleCompletion(document, grammarIndex, offset).suggestions();
}
