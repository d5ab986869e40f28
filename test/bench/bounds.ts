import { join } from 'node:path';
import { COMMAND, folderWith } from '../support/scratch';
import { measureInTurn, print, printHead, time } from './measure';

// Inputs that invite exponential or quadratic work, each beside the command that is its floor.

const range = (count) => [...Array(count).keys()];
const deep = (depth) => `${'A('.repeat(depth)}a${')'.repeat(depth)}\n`;
const line = (word) => Array(100).fill(word).join(' ');

const FILES = {
  'copy.tiburon': 'q\nq.A(x0:) -> q.x0 q.x0\nq.a -> b\n',
  'calls.tiburon': `q0\n${range(900)
    .map((at) => `q${at % 30}.x0: -> w q${Math.floor(at / 30)}.x0 # 0.5\n`)
    .join('')}q0.A(x0:) -> q0.x0\nq29.a -> b\n`,
  '1.trees': deep(1),
  '18.trees': deep(18),
  '40.trees': deep(40),
  'closed.trees': '(S (NP (DT the) (NN cat)))\n'.repeat(40_000),
  'open.trees': '(S (NP (DT the) (NN cat)\n'.repeat(40_000),
  'la.scfg': '[S] ||| [S,1] [S,2] ||| [1] [2]\n[S] ||| la ||| lo\n',
  'la.examples': `${line('la')}\n`,
  'lo.examples': `${line('la')}\n=> ${line('lo')}\n`,
};

const ONE_NODE = 'translate 1.trees -g copy.tiburon';
const JOBS = [
  ['A copying rule, 40 deep (refused)', 'translate 40.trees -g copy.tiburon', ONE_NODE],
  ['Explaining one 18 deep', 'explain 18.trees -g copy.tiburon', ONE_NODE],
  ['30 states that call each other, 40 deep', 'translate 40.trees -g calls.tiburon', ONE_NODE],
  ['`check`, 40,000 unclosed trees', 'check open.trees', 'check closed.trees'],
  ['`test`, 100 ambiguous words', 'test la.examples -g la.scfg', 'translate la.examples -g la.scfg'],
  ['The same, with `=>`', 'test lo.examples -g la.scfg', 'translate lo.examples -g la.scfg'],
];

export function benchBounds(count) {
  const folder = folderWith(FILES);
  const commandOf = (text) => [
    process.execPath,
    COMMAND,
    ...text.split(' ').map((word) => (word in FILES ? join(folder, word) : word)),
  ];
  printHead('Job', 'Wall', 'Ratio to its floor', 'Peak memory');
  for (const [name, ...commands] of JOBS) {
    const [own, floor] = measureInTurn(count, commands.map(commandOf), undefined, true, true);
    print(name, time(own.seconds), (own.seconds / floor.seconds).toFixed(1), `${own.mebibytes.toFixed(0)} MiB`);
  }
}
