import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { guessLegacyEncoding } from '../../server/src/base/legacy-encoding';
import { checked, isFixed } from '../support/checks';

describe('what was plainly meant', () => {
  isFixed('xrs', 'bad-number', 'A(a) -> p ### f=−0．5', 'A(a) -> p ### f=-0.5');
  isFixed('xrs', 'bad-number', 'A(a) -> p ### prob=25%', 'A(a) -> p ### prob=0.25');
  isFixed('weights', 'bad-number', 'f –2', 'f -2');
  isFixed('scfg', 'unused-variable', '[S] ||| in [P,1] ||| in([1])', '[S] ||| in [P,1] ||| in( [1] )');
  isFixed('scfg', 'unbound-variable', '[S] ||| [N,1]s ||| les [N,1]', '[S] ||| [N,1] s ||| les [N,1]');
  isFixed('trees', 'unquoted-bracket', '(S (X \\() (Y \\)))', '(S (X -LRB-) (Y -RRB-))');
  isFixed('trees', 'untagged-word', '(S (N cat)g (V naps))', '(S (N cat)(V naps))');
  isFixed('trees', 'skipped-text', '(A a)\noops\n(A b)', '(A a)\n(())\n(A b)');

  it('is not a rule that has run into the alignment of the one above', () =>
    assert.match(checked('moses', 'a ||| p ||| 0.5 ||| 0-0b ||| q ||| 0.5\n').found[0].message, /line of its own/));
});

describe('what only looks like a slip', () => {
  const cases = {
    xrs: [
      'A(a) -> p ### added=2020-01-02 by=v2 rank=3rd',
      'CD(half) -> 0.5',
      'NP(x1:CD NN(halves)) -> x1 fois 0.5',
      'SYM(epsilon) -> ε',
      'NP(x1:A CC(or) x2:A) -> x1 | x2',
      "NNP(Japan) -> 'JP'",
      "POS('s) -> no\nVBZ('s) -> est",
      '# (#) -> livre',
      'A(a) -> p ### f=0.5\nB(b) -> q ### f=0.25',
    ],
    scfg: [
      "[S] ||| novels ||| genre = 'fiction'",
      '[S] ||| paris ||| "paris"',
      "[S] ||| 'm here , '' ||| ici",
      '[S] ||| first of [A,1] ||| [A,1] a[0]',
      '[N] ||| CD ||| CD',
      '[S] ||| a ||| p ||| -0.5\n[S] ||| b ||| q ||| 0.5',
      '[S] ||| a ||| p ||| f=-1 ||| 0-0 ||| (S a)',
    ],
    trees: [
      '(NP the big (NN cat))',
      '(NP (CD 5)\n  (NN %)\n  (IN of))',
      '(QP 1.5 million)',
      '(S (SYM \\) (A a))',
      'wsj_0001.1\n(A a)',
      'S(a B(b) C(c))',
    ],
    examples: [
      '50 % of them\n=> 50 % des gens',
      'five percent of them\n!> cinq % des gens',
      'a\n=> p\n@ 0-0\n\nb c\n=> q r\n@ 1-1',
      'a ; b\n!> p ; q',
    ],
  };
  for (const [extension, texts] of Object.entries(cases))
    for (const text of texts)
      it(`${extension}: ${JSON.stringify(text)}`, () => assert.deepEqual(checked(extension, text).found, []));
});

describe('a legacy encoding', () => {
  const samples = {
    'windows-1252': 'Größe über café',
    'windows-1251': 'кошка спит на столе',
    'koi8-r': 'кошка спит на столе',
    'euc-jp': '猫 は 犬 を 見た',
    shift_jis: '猫 は 犬 を 見た',
    gbk: '枪手 被 警方 击毙',
    'euc-kr': '고양이 가 잔다',
  };
  for (const [encoding, words] of Object.entries(samples))
    it(`${encoding} is known by a few words among the syntax`, () => {
      const rules = words.split(' ').map((word, at) => `NN(w${at}) -> ${word} ### prob=0.5\n`);
      assert.equal(guessLegacyEncoding(iconv.encode(rules.join(''), encoding)).likely, encoding);
    });
});
