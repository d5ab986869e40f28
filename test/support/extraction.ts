import { pairOf } from '../../server/src/documents/aligned-example';
import { SymbolTable } from '../../server/src/model/grammar/symbols';
import { readExamples } from '../../server/src/syntax/inputs/examples';
import { writeRule } from '../../server/src/syntax/rules/rule-writer';
import { METHODS } from '../../server/src/training/extract/methods';
import { penn } from './random-grammars';

export function exampleText({ tree, target, links }) {
  return `${penn(tree)}\n=> ${target.join(' ')}\n${links ? `@ ${links.map((link) => link.join('-')).join(' ')}\n` : ''}`;
}

export const exampleOf = (text) => readExamples(Buffer.from(text)).examples[0];

/** The rules of one example, as text. The methods for sentences get its tree only with `labels`. */
export function rulesOf(text, method, { labels, ...settings } = {}) {
  const [symbols, pair, rules] = [new SymbolTable(), pairOf(exampleOf(text)), []];
  const sourceTree = METHODS[method].hasTrees || labels ? pair.sourceTree : undefined;
  METHODS[method].extract({ ...pair, sourceTree }, symbols, settings, (rule) => rules.push(writeRule(rule, symbols)));
  return rules;
}
