import assert from 'node:assert/strict';
import { placing } from '../../server/src/ide/fixes/new-rules';
import { documentOf, unmark } from '../support/marked';
import { edited } from '../support/setup';

const NOUNS = 'NP(DT(the) x1:NN) -> x1\nNP(x1:NN)\n  -> x1\n\nNN(cat) -> neko\n';

describe('a new rule', () => {
  const cases = {
    'follows the rule that starts most like it': [
      NOUNS,
      ['NP(DT(a) x1:NN) -> a x1'],
      NOUNS.replace('\n', '\nNP(DT(a) x1:NN) -> «a x1»\n'),
    ],
    'follows the last line of the last rule of its label': [
      NOUNS,
      ['NP(it) -> それ'],
      NOUNS.replace('\n\n', '\nNP(it) -> «それ»\n\n'),
    ],
    'follows the rule that ends like it too': [
      'VP(MD(will) x1:VP) -> x1\nVP(MD(will) RB(not) x1:VP) -> x1 nai\n',
      ['VP(MD(can) x1:VP) -> x1'],
      'VP(MD(will) x1:VP) -> x1\nVP(MD(can) x1:VP) -> «x1»\nVP(MD(will) RB(not) x1:VP) -> x1 nai\n',
    ],
    'goes to the end if its label is new': [NOUNS, ['VB(go) -> go'], `${NOUNS}VB(go) -> «go»\n`],
    'starts a line of its own': ['A(a) -> p', ['B(b) -> b'], 'A(a) -> p\nB(b) -> «b»\n'],
    'starts an empty file': ['', ['B(b) -> b'], 'B(b) -> «b»\n'],
    'stays with the others that are added': [
      NOUNS,
      ['NP(it) -> a', 'NN(b) -> c'],
      `${NOUNS}«»NP(it) -> a\nNN(b) -> c\n`,
    ],
    'finds its label in an SCFG': [
      '[A] ||| a ||| p\n[B] ||| a ||| q\n',
      ['[A] ||| b ||| b'],
      '[A] ||| a ||| p\n[A] ||| b ||| «b»\n[B] ||| a ||| q\n',
      'a.scfg',
    ],
  };
  for (const [what, [grammar, lines, marked, name = 'a.xrs']] of Object.entries(cases))
    it(what, () => {
      const { edit, selection } = placing(documentOf(name, grammar), lines);
      assert.deepEqual({ text: edited(grammar, [edit]), ranges: [selection] }, unmark(marked));
    });
});
