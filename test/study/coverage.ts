import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { folderWith, treeloom } from '../support/scratch';
import { SHARED } from '../support/shared-data';

// How much of a corpus is translated after taking the first suggestions of `treeloom coverage`, from an empty grammar.

const TAKEN = [50, 200, 1000];
const gum = readdirSync(`${SHARED}/data/treebanks`).filter((name) => name.startsWith('GUM_'));
const CORPORA = {
  GUM: gum.map((name) => readFileSync(`${SHARED}/data/treebanks/${name}`)).join('\n'),
  'enja, test': readFileSync(`${SHARED}/data/enja/test.trees`),
  'enja, training': gunzipSync(readFileSync(`${SHARED}/data/enja/train.trees.gz`)),
};

function coverageOf(trees, missing) {
  const cwd = folderWith({ 'in.trees': trees, 'g.xrs': missing.map(({ rule }) => `${rule}\n`).join('') });
  return JSON.parse(treeloom('coverage in.trees -g g.xrs --json', { cwd }).stdout);
}

console.log(
  `\n| Trees | Order | ${TAKEN.map((count) => `${count} rules`).join(' | ')} |\n|---|---|${'--:|'.repeat(TAKEN.length)}`,
);
for (const [name, trees] of Object.entries(CORPORA)) {
  const { inputs, missing } = coverageOf(trees, []);
  // Equally frequent rules are in the order of their text, so that they take nothing from the suggested order.
  const byFrequency = missing.toSorted((a, b) => b.inputs - a.inputs || (a.rule < b.rule ? -1 : 1));
  for (const [order, rules] of Object.entries({ Suggested: missing, 'By frequency': byFrequency })) {
    const shares = TAKEN.map((count) => (100 * coverageOf(trees, rules.slice(0, count)).translated) / inputs);
    console.log(`| ${name} (${inputs}) | ${order} | ${shares.map((share) => `${share.toFixed(1)}%`).join(' | ')} |`);
  }
}
