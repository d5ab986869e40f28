import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readExamples } from '../../server/src/syntax/inputs/examples';
import { wordsOfInput } from '../../server/src/syntax/inputs/inputs';
import { folderWith, treeloom } from '../support/scratch';

const { TRAVATAR, CDEC } = process.env;

/** The examples that expect a best translation, each input on one line. */
function examplesOf(grammar) {
  const bytes = readFileSync(grammar.replace(/\.\w+$/, '.examples'));
  return readExamples(bytes).examples.flatMap(({ input, claims }) =>
    claims
      .filter(({ kind }) => kind === 'best')
      .map(({ text }) => ({
        line: input.tree
          ? bytes.toString('utf8', input.start, input.end).replace(/\s+/g, ' ')
          : wordsOfInput(input).join(' '),
        text,
      })),
  );
}

const JOBS = [
  [
    'travatar',
    TRAVATAR,
    'library.xrs',
    ['-config_file', 'ini'],
    '[tm_file]\nrules\n\n[binarize]\nnone\n\n[weight_vals]\nlogprob=1 unk=-99\n',
  ],
  [
    'travatar',
    TRAVATAR,
    'kitchen.scfg',
    ['-config_file', 'ini'],
    '[tm_file]\nrules\n\n[tm_storage]\nfsm\n\n[in_format]\nword\n\n[weight_vals]\nlogprob=1 unk=-99\n',
  ],
  ['cdec', CDEC, 'library.xrs', ['-c', 'ini'], 'formalism=t2s\ngrammar=rules\nweights=weights\n'],
  [
    'cdec',
    CDEC,
    'kitchen.scfg',
    ['-c', 'ini'],
    'formalism=scfg\ngrammar=rules\nweights=weights\nscfg_max_span_limit=30\n',
  ],
];

describe('converted grammars, where TRAVATAR and CDEC are set', () => {
  for (const [dialect, peer, name, args, ini] of JOBS) {
    (peer ? it : it.skip)(
      `${dialect} loads ${name}, and it and its configuration give the expected translations`,
      () => {
        const examples = examplesOf(join('examples', name));
        const rules = treeloom(['convert', join('examples', name), '--to', dialect]).stdout;
        const cwd = folderWith({ rules, ini, weights: 'logprob 1\n' });
        const [input, expected] = ['line', 'text'].map((key) =>
          examples.map((example) => `${example[key]}\n`).join(''),
        );
        const { stdout, stderr } = spawnSync(peer, args, { cwd, input, encoding: 'utf8' });
        assert.equal(stdout, expected, `${stdout}\n${stderr}`);
        assert.equal(treeloom('translate --config ini', { cwd, input }).stdout, expected);
        assert.doesNotMatch(treeloom(`check rules --dialect ${dialect}`, { cwd }).stdout, /not-portable/);
      },
    );
  }
});
