import type { GrammarIndex } from '../../documents/grammar-index';
import { Shape } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { forwards, marksPerSymbol, type Check, type Finding } from '../check';

function* rulesThatNeverMatch(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { binarize } = grammarIndex.parts.settings;
  if (binarize === 'none') return;
  const [shape, side] = binarize === 'right' ? [Shape.PrimeFirst, 'last'] : [Shape.PrimeLast, 'first'];
  const reasons = new Map([
    [Shape.Wide, 'no node has more than two children. Split the node, or set binarize to none'],
    [shape, `a primed label is always the ${side} child. Move it, or binarize the other way`],
  ]);
  for (const [key, reason] of reasons) {
    for (const { start, source } of document.rulesWith(key, marksPerSymbol(document)))
      yield {
        start,
        end: source[source.length - 1].end,
        message: `This rule never matches: trees are binarized to the ${binarize}, so ${reason}.`,
      };
  }
}

export const neverMatches: Check = { code: 'never-matches', inSetup: forwards(rulesThatNeverMatch) };
