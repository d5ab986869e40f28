import { testsOf, unfilledText } from '../compile/authoring/lowering';
import { Kind } from '../model/grammar/rule';
import type { SymbolTable } from '../model/grammar/symbols';
import { isChoice, type AuthoredRule, type Item } from '../syntax/authoring/authored-rule';
import { keyOf, Role } from './label-usage';
import type { RuleSummary } from './rule-index';

// What the checks across rules need to know of a rule of version 2.

function printOf(text: string): number {
  let [low, high] = [0, text.length];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ (low >>> 15), 0x2c1b3c6d) + text.charCodeAt(at) + 1;
    high = Math.imul(high ^ (high >>> 13) ^ low, 0x297a2d39);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** The same for the same attributes, in any order and under any names of their variables. */
function spellingOfTests(rule: AuthoredRule): string {
  const [values, ties] = [new Array<string>(), new Map<string, string[]>()];
  for (const { node, test } of testsOf(rule)) {
    const name = unfilledText(test.name);
    if (test.values.length > 0) values.push(`${node} ${name}=${test.values.map(unfilledText).sort().join('|')}`);
    else ties.set(test.variable ?? name, [...(ties.get(test.variable ?? name) ?? []), `${node} ${name}`]);
  }
  return [...values, ...Array.from(ties.values(), (tied) => tied.sort().join('='))].sort().join();
}

function spellingOfWord(word: Item['word']): string {
  if (word === undefined || word === 'join') return word ?? '';
  return isChoice(word)
    ? `(${word.alternatives.map((one) => one.map(spellingOfWord).join(' ')).join('|')})`
    : unfilledText(word);
}

/** `plain` is that of its first variant, without its attributes. `templates` has the lines of those around it. */
export function authoredSummary(
  plain: RuleSummary,
  rule: AuthoredRule,
  templates: string,
  symbols: SymbolTable,
): RuleSummary {
  const { root, source, holes } = rule;
  const roleOfItem = (item: Item): Role =>
    item === root ? Role.Root : item.kind === Kind.Variable ? Role.Variable : Role.Inner;
  const chosen = [root, ...source].flatMap((item) =>
    item.labels.slice(1).map((label) => keyOf(roleOfItem(item), symbols.intern(unfilledText(label)))),
  );
  const choices = source.flatMap(({ word, labels }) =>
    isChoice(word) ? spellingOfWord(word) : labels.slice(1).map(unfilledText),
  );
  const own = (holes.length > 0 ? templates : '') + spellingOfTests(rule) + choices.join('\n');
  const fingerprint = printOf(`${plain.fingerprint} ${own}`);
  // Which of two rules with holes wins depends on the row.
  const sourcePrint = holes.length > 0 ? fingerprint : printOf(`${plain.sourcePrint} ${own}`);
  return {
    ...plain,
    keys: [...new Set([...plain.keys, ...chosen])],
    ...(own !== '' && { sourcePrint, fingerprint }),
    // Probabilities may be conditioned on attributes, and those of rows are not known here.
    probability: holes.length > 0 || root.tests.length > 0 ? 0 : plain.probability,
    unary: choices.length > 0 || holes.length > 0 ? undefined : plain.unary,
    testsAttributes: testsOf(rule).some(({ node }) => node > 0),
  };
}
