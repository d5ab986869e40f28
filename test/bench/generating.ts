import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { COMMAND, folderWith } from '../support/scratch';
import { SHARED } from '../support/shared-data';
import { measureInTurn, print, printHead, time } from './measure';

// `generate` beside NLTK, and `coverage` and `diff` beside `translate`.

const PAIRS = 1_000_000;
const words = (label, count) => Array.from({ length: count }, (_, at) => [label, `${label.toLowerCase()}${at}`]);
/** It has far more than a million sentences, of 5 to 10 words. */
const RULES = [
  ['S', 'NP', 'VP'],
  ['NP', 'D', 'N'],
  ['NP', 'D', 'A', 'N'],
  ['VP', 'V', 'NP'],
  ['VP', 'V', 'NP', 'P', 'D', 'N'],
  ...Object.entries({ D: 3, N: 20, A: 8, V: 10, P: 4 }).flatMap(([label, count]) => words(label, count)),
];
const isLabel = (item) => /^[A-Z]/.test(item);
const SCFG = RULES.map(([label, ...items]) => {
  const side = items.map((item, at) => (isLabel(item) ? `[${item},${at + 1}]` : item));
  return `[${label}] ||| ${side.join(' ')} ||| ${side.toReversed().join(' ')}\n`;
}).join('');
const CFG = RULES.map(
  ([label, ...items]) => `${label} -> ${items.map((item) => (isLabel(item) ? item : `'${item}'`)).join(' ')}`,
).join('\n');
const NLTK = `import sys
from nltk import CFG
from nltk.parse.generate import generate
for words in generate(CFG.fromstring(sys.argv[1]), n=${PAIRS}): sys.stdout.write(' '.join(words) + '\\n')`;

const own = (...args) => [process.execPath, COMMAND, ...args];

function report(names, results) {
  for (const [at, { seconds, mebibytes }] of results.entries())
    print(names[at], time(seconds), (seconds / results[0].seconds).toFixed(2), `${mebibytes.toFixed(0)} MiB`);
}

export function benchGenerating(rounds) {
  const enja = `${SHARED}/data/enja`;
  const japanese = readFileSync('examples/japanese.xrs', 'utf8');
  const folder = folderWith({
    'g.scfg': SCFG,
    'new.xrs': japanese,
    'old.xrs': japanese.replaceAll(' wa ', ' ga '),
    'train.trees': gunzipSync(readFileSync(`${enja}/train.trees.gz`)),
  });
  const generating = (n) => own('generate', '-g', join(folder, 'g.scfg'), '-n', String(n));
  const peer = process.env.NLTK_PYTHON ? [[process.env.NLTK_PYTHON, '-c', NLTK, CFG]] : [];
  printHead('Job', 'Wall', 'Ratio to the first of its group', 'Peak memory');
  const results = measureInTurn(rounds, [...peer, generating(PAIRS), generating(PAIRS / 10)]);
  for (const { output } of results.slice(0, -1)) assert.equal(output.split('\n').length - 1, PAIRS);
  report(
    [...peer.map(() => 'NLTK, a million sentences'), '`generate`, a million pairs', '`generate`, 100,000 pairs'],
    results,
  );

  for (const [name, grammar, old, inputs] of [
    ['A hand-written grammar', join(folder, 'new.xrs'), join(folder, 'old.xrs'), join(folder, 'train.trees')],
    ['An extracted table', `${enja}/t2s.travatar.gz`, `${enja}/t2s.travatar.gz`, `${enja}/test.trees`],
  ]) {
    const commands = [['translate'], ['coverage'], ['diff', '--against', old]];
    const runs = commands.map((command) => own(...command, '-g', grammar, inputs));
    report(
      commands.map(([command]) => `${name}: \`${command}\``),
      measureInTurn(rounds, runs, undefined, true, true),
    );
  }
}
