import type { Span } from '../../base/bytes';
import { formatNumber } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import { nameSpanOf } from '../../documents/occurrences';
import type { RuleDocument } from '../../documents/rule-document';
import { variablesOf } from '../../documents/rule-syntax';
import { KnownSymbol } from '../../model/grammar/symbols';
import type { Hint } from './translation-hints';

// What is shown on top of a grammar's text.

export const PAIR_COLOURS = 6;

/** Each variable with the colour of its pair, in the order of the text. One with no partner has none. */
export function variableColours(document: RuleDocument, span: Span): (Span & { colour: number })[] {
  return [...document.rules(span)].flatMap(({ source, target, authored }) => {
    const [bound, used] = [source, target].map(variablesOf);
    return [...bound, ...used].flatMap((part) => {
      const index = bound.findIndex(({ number }) => number === part.number);
      const { start, end } = document.dialect.hasTrees ? (nameSpanOf(document, part) ?? part) : part;
      // Attributes keep their own colours.
      const [open, close] = [part.symbol.end, start + document.text.bytes.subarray(start, end).lastIndexOf('}') + 1];
      const spans =
        authored && document.text.slice({ start: open, end }).startsWith('{')
          ? [
              { start, end: open },
              { start: close, end },
            ]
          : [{ start, end }];
      return index >= 0 && used.some(({ number }) => number === part.number)
        ? spans.filter((each) => each.end > each.start).map((each) => ({ ...each, colour: index % PAIR_COLOURS }))
        : [];
    });
  });
}

/** After each count, the probability that it comes to. */
export function probabilityHints(document: RuleDocument, grammarIndex: GrammarIndex, span: Span): Hint[] {
  if (!grammarIndex.knowsAllRules || document.index.usage.counts.size === 0) return [];
  return [...document.rules(span)].flatMap(({ start, isUsable, features }) => {
    if (document.outline?.templateAt(start)) return [];
    const count = features.find(({ name }) => name === 'count');
    const rule = count && isUsable ? document.ruleAt(start)?.parsed.rule : undefined;
    if (!count || !rule || rule.feature(KnownSymbol.Prob) !== undefined) return [];
    const probability = (rule.feature(KnownSymbol.Count) ?? 0) / grammarIndex.countOf(rule.root);
    return [{ position: document.text.positionAt(count.end), label: `p = ${formatNumber(probability, 3)}` }];
  });
}
