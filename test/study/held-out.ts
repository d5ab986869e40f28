import { describeResult, translateInput } from '../../server/src/explain/translate';
import { readWhole } from '../../server/src/workspace/files/read';
import { decoderFor, inputOf } from '../support/decoding';
import { parseRule, spellRule } from '../support/mutations';
import { enja } from '../support/shared-data';
import '../../server/src/node/host';

const SENTENCES = 25;

function frontierOf(node) {
  return node.children?.flatMap(frontierOf) ?? [node];
}

/** The SCFG rule that has the tree rule's leaves as its source side. */
function flattened(line) {
  const { root, target } = parseRule(line);
  const link = (name) => name.replace(/^x(\d+)$/, (_, number) => `[${Number(number) + 1}]`);
  const children = frontierOf(root).map((leaf) => (leaf.name ? { ...leaf, name: link(leaf.name) } : leaf));
  return spellRule({ isTree: false, root: { label: root.label, children }, target: target.map(link) });
}

/** Grammars that the weighing of causes was not adjusted on: the extracted rules that the first training trees use, in both forms. */
export async function heldOutGrammars() {
  const table = String(await readWhole(enja('expected/train1000.minimal-rules.txt'))).replace(
    /\|\|\| (\d+)$/gm,
    '||| count=$1',
  );
  const decoder = decoderFor(table, { k: 1 });
  const trees = String(await readWhole(enja('train.trees.gz'))).split('\n', SENTENCES);
  const results = trees
    .map(inputOf)
    .map(({ input, text }) => describeResult(decoder, translateInput(decoder, input, text), text));
  const rules = [...new Set(results.flatMap(({ translations }) => translations[0].rules.map(({ text }) => text)))];
  const examplesOf = (inputs) =>
    inputs.map((input, index) => `${input}\n=> ${results[index].translations[0].text}`).join('\n');
  // The goal of an SCFG is S, so the label at the top takes that name.
  const stringRules = rules.map((rule) =>
    flattened(rule.replace(/(^|[ (:])S(?=[( )])/g, '$1CLAUSE').replace(/^ROOT/, 'S')),
  );
  return {
    'xRs, held out': [{ grammar: rules.join('\n'), examples: examplesOf(trees) }],
    'SCFG, held out': [
      { grammar: stringRules.join('\n'), examples: examplesOf(results.map(({ words }) => words.join(' '))) },
    ],
  };
}
