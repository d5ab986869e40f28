import type { Span } from '../../base/bytes';
import type { Position } from '../../base/range';
import { formatNumber, shorten } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import { Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import type { LabelTotals } from '../../model/grammar/layer';
import { Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import { Scorer } from '../../model/grammar/scorer';
import { KnownSymbol } from '../../model/grammar/symbols';
import { Weights } from '../../model/grammar/weights';
import type { TokenList } from '../../syntax/brackets/token-list';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';
import { variableNames, writeTarget } from '../../syntax/rules/rule-writer';
import { labelSummary, type Hover } from './label-summary';
import { code, codeBlock, paragraphs } from './markdown';
import { drawTree, type DrawnToken } from './tree-drawing';

/** One rule, with what is known of the grammar around it. Until that has loaded, the file stands for the grammar. */
class RuleInContext {
  constructor(
    private readonly document: RuleDocument,
    private readonly parsed: ParsedRule,
    private readonly grammarIndex: GrammarIndex | undefined,
  ) {}

  private get scope(): string {
    return this.grammarIndex ? '' : ' in this file';
  }

  private totalsOf(label: number): LabelTotals {
    const { grammarIndex } = this;
    return grammarIndex
      ? { rules: grammarIndex.count(Role.Root, label), count: grammarIndex.countOf(label) }
      : this.document.index.usage.totalsOf(label);
  }

  label(span: Span): string {
    const label = this.document.text.slice(span);
    return labelSummary(label, this.totalsOf(this.document.symbols.intern(label)).rules, this.scope);
  }

  variable(side: TokenList, index: number): string {
    const { source, target } = this.parsed;
    const { text } = this.document;
    const [other, otherName] = side === source ? [target, 'target'] : [source, 'source'];
    const partners = other.indexesOf(Kind.Variable);
    const order = partners.findIndex((partner) => other.number(partner) === side.number(index));
    const name = `**${code(text.slice(side.span(index)))}**`;
    if (order < 0 && side === source && this.document.outline?.mayDelete) return `${name} is deleted.`;
    if (order < 0) return `${name} has no partner on the ${otherName} side.`;

    const bound = side === source ? index : partners[order];
    const context = text.slice({ start: other.start(0), end: other.end(other.length - 1) }).replace(/\s+/g, ' ');
    const pairing = `${name} pairs with ${code(text.slice(other.span(partners[order])))}, variable ${order + 1} of ${partners.length} on the ${otherName} side:`;
    return paragraphs(pairing, codeBlock(shorten(context, 200)), this.label(source.symbolSpan(bound)));
  }

  summary(sentences?: string): string {
    const { rule, symbols } = this.parsed;
    const scorer = new Scorer(
      symbols,
      this.grammarIndex?.parts.weights ?? new Weights(),
      (label) => this.totalsOf(label).count,
    );
    const terms: string[] = [];
    let logProbability = 0;
    scorer.forEachFeature(rule, (name, value) => {
      if (name === KnownSymbol.Prob) logProbability = value;
      terms.push(`${formatNumber(scorer.weightOf(name))} × ${formatNumber(value)} ${code(symbols.text(name))}`);
    });
    const [rank, probability, score] = [
      `**Rank** ${rule.rank}`,
      `**Probability** ${formatNumber(Math.exp(logProbability), 4)}${this.countNote(rule)}`,
      `**Score** ${formatNumber(scorer.score(rule))}${terms.length > 0 ? ` = ${terms.slice(0, 12).join(' + ')}${terms.length > 12 ? ' + …' : ''}` : ''}`,
    ];
    const drawing = `${drawTree(this.sourceTokens())}\n\n→ ${shorten(writeTarget(rule, symbols), 200)}`;
    const caveat = this.grammarIndex
      ? undefined
      : '*Figures are for this file alone, with default weights, until the grammar has loaded.*';
    // Figures come first: an editor cuts a tall hover short.
    return paragraphs(
      [`${rank} · ${probability}`, score, ...this.reordering()].join('  \n'),
      sentences,
      codeBlock(drawing),
      caveat,
    );
  }

  private countNote(rule: Rule): string {
    const count = rule.feature(KnownSymbol.Count);
    if (count === undefined || rule.feature(KnownSymbol.Prob) !== undefined) return '';
    return ` (count ${formatNumber(count)} of ${formatNumber(this.totalsOf(rule.root).count, 12)} for ${code(this.parsed.symbols.text(rule.root))})`;
  }

  private reordering(): string[] {
    const { rule, symbols } = this.parsed;
    if (rule.rank < 2 || rule.hasStates) return [];
    const names = variableNames(rule, symbols);
    const order = [...rule.target.view()].filter((token) => kindOf(token) === Kind.Variable).map(valueOf);
    let kind = 'permuted';
    if (order.length !== rule.rank || new Set(order).size !== rule.rank) kind = 'copied or deleted';
    else if (order.every((index, at) => index === at)) kind = 'kept in order';
    else if (order.every((index, at) => index === rule.rank - 1 - at)) kind = rule.rank === 2 ? 'swapped' : 'reversed';
    return [
      `**Reordering** ${code(shorten(names.join(' '), 120))} → ${code(shorten(order.map((index) => names[index]).join(' '), 120))} (${kind})`,
    ];
  }

  /** An SCFG rule is drawn as a tree of one level. */
  private sourceTokens(): DrawnToken[] {
    const { source, rule, rootSpan } = this.parsed;
    const { text } = this.document;
    const tokens = Array.from({ length: source.length }, (_, i) => ({
      kind: source.kind(i),
      text: text.slice(source.kind(i) === Kind.Variable ? source.span(i) : source.symbolSpan(i)),
    }));
    return rule.isTree && !rule.hasStates
      ? tokens
      : [{ kind: Kind.Open, text: text.slice(rootSpan) }, ...tokens, { kind: Kind.Close, text: '' }];
  }
}

function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

export function hoverInGrammar(
  document: RuleDocument,
  position: Position,
  grammarIndex: GrammarIndex | undefined,
  sentences?: string,
): Hover | undefined {
  const offset = document.text.offsetAt(position);
  const found = document.ruleAt(offset);
  if (!found || offset < found.parsed.span.start || offset > found.parsed.span.end) return undefined;
  const { parsed, isUsable } = found;
  const rule = new RuleInContext(document, parsed, grammarIndex);
  const hover = (span: Span, markdown: string): Hover => ({ markdown, range: document.text.rangeOf(span) });
  const ruleLine = isUsable ? document.text.positionAt(parsed.span.start).line : undefined;

  if (holds(parsed.rootSpan, offset)) {
    const summary = isUsable ? `---\n\n${rule.summary(sentences)}` : '';
    return { ...hover(parsed.rootSpan, paragraphs(rule.label(parsed.rootSpan), summary)), ruleLine };
  }
  for (const side of [parsed.source, parsed.target]) {
    for (let i = 0; i < side.length; i++) {
      if (side.kind(i) === Kind.Variable && holds(side.span(i), offset))
        return hover(side.span(i), rule.variable(side, i));
      if (side.kind(i) === Kind.Open && holds(side.symbolSpan(i), offset))
        return hover(side.symbolSpan(i), rule.label(side.symbolSpan(i)));
    }
  }
  return isUsable ? { ...hover(parsed.span, rule.summary(sentences)), ruleLine } : undefined;
}
