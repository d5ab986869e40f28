import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { guessLegacyEncoding } from '../../server/src/base/legacy-encoding';
import { fixesFor } from '../../server/src/validation/fixes';
import { setupOf } from '../support/setup';

/** Those of a line that is right in itself, but is the only one of its grammar. */
const OF_THE_GRAMMAR = /^(undefined-label|unreachable-rule|never-wins|label-typo)$/;

function checked(extension, text) {
  const opened = setupOf({ [`a.${extension}`]: text });
  return { ...opened, found: opened.diagnostics().filter(({ code }) => !OF_THE_GRAMMAR.test(code)) };
}

describe('what was plainly meant', () => {
  // The kind of file, the code, the text, and what its first fix makes of it.
  const cases = [
    ['xrs', 'bad-number', 'A(a) -> p ### f=−0．5', 'A(a) -> p ### f=-0.5'],
    ['xrs', 'bad-number', 'A(a) -> p ### prob=25%', 'A(a) -> p ### prob=0.25'],
    ['xrs', 'ignored-feature', 'A(a) -> p ### f=1/4', 'A(a) -> p ### f=0.25'],
    ['xrs', 'ignored-feature', 'A(a) -> p ### cost=O.5', 'A(a) -> p ### cost=0.5'],
    ['xrs', 'ignored-feature', 'A(a) -> p ### cost="2"', 'A(a) -> p ### cost=2'],
    ['weights', 'bad-number', 'f –2', 'f -2'],
    ['scfg', 'ignored-feature', '[S] ||| a ||| p ||| ||| prob=0.5', '[S] ||| a ||| p ||| prob=0.5'],
    ['xrs', 'stray-weight', 'A(a) -> p [0.5]', 'A(a) -> p ### prob=0.5'],
    ['xrs', 'stray-weight', 'A(a) -> p 0,5', 'A(a) -> p ### prob=0.5'],
    ['scfg', 'stray-weight', '[S] ||| a ||| p (0.5)', '[S] ||| a ||| p ||| prob=0.5'],
    ['scfg', 'trailing-comment', '[S] ||| a ||| p /* usual word */', '% usual word\n[S] ||| a ||| p'],
    ['scfg', 'label-as-word', '[S] ||| the <N,1> ||| le <N,1>', '[S] ||| the [N,1] ||| le [N,1]'],
    ['scfg', 'label-as-word', '[S] ||| the N₁ ||| le N₁', '[S] ||| the [N,1] ||| le [N,1]'],
    ['examples', 'mistyped-mark', 'a\n＝＞ p', 'a\n=> p'],
    [
      'scfg',
      'foreign-format',
      "S -> V N [1.0]\nN -> 'cat' [1.0] # noun",
      '[S] ||| [V,1] [N,2] ||| [V,1] [N,2] ||| prob=1.0\n# noun\n[N] ||| cat ||| cat ||| prob=1.0',
    ],
    [
      'scfg',
      'foreign-format',
      'S -> N1 N2 , N2 N1\nN -> I , watashi',
      '[S] ||| [N,1] [N,2] ||| [N,2] [N,1]\n[N] ||| I ||| watashi',
    ],
    [
      'scfg',
      'foreign-format',
      'S → ⟨yes , S₁, hai S₁⟩\nS -> <a, p>, 0.4',
      '[S] ||| yes , [S,1] ||| hai [S,1]\n[S] ||| a ||| p ||| prob=0.4',
    ],
    [
      'scfg',
      'foreign-format',
      'cat\tchat\t0.7\ncat\tminou\t0.3',
      '[X] ||| cat ||| chat ||| prob=0.7\n[X] ||| cat ||| minou ||| prob=0.3',
    ],
    ['scfg', 'foreign-format', 'cat,chat\ndog,chien', '[X] ||| cat ||| chat\n[X] ||| dog ||| chien'],
    [
      'scfg',
      'foreign-format',
      'S ||| cat ||| chat\nS ||| dog ||| chien',
      '[S] ||| cat ||| chat\n[S] ||| dog ||| chien',
    ],
    ['xrs', 'stray-weight', 'A(a) -> p -1.5', 'A(a) -> p ### score=-1.5'],
    ['scfg', 'stray-weight', '[S] ||| a ||| p\t0.5', '[S] ||| a ||| p\t||| prob=0.5'],
    ['scfg', 'stray-weight', '[S] ||| a ||| p ### 1', '[S] ||| a ||| p ||| prob=1'],
    ['xrs', 'stray-mark', 'A(a) -> le chat | minou ### f=-1', 'A(a) -> le chat ### f=-1\nA(a) -> minou ### f=-1'],
    ['xrs', 'stray-mark', 'A(cat|cats) -> p', 'A(cat) -> p\nA(cats) -> p'],
    ['scfg', 'stray-mark', '[S] ||| the ||| <eps>', '[S] ||| the |||'],
    ['xrs', 'stray-quote', "A('cat') -> p", 'A(cat) -> p'],
    ['xrs', 'stray-quote', 'A(a) -> "\\""', 'A(a) -> """'],
    ['scfg', 'stray-quote', '[S] ||| "the cat" ||| p', '[S] ||| the cat ||| p'],
    ['scfg', 'stray-quote', '[S] ||| cat ||| "chat"', '[S] ||| cat ||| chat'],
    ['xrs', 'trailing-comment', 'A(a) -> p % rare word ### f=-1', '% rare word\nA(a) -> p ### f=-1'],
    ['xrs', 'mistyped-mark', '#NN(cow) -> vache', '%NN(cow) -> vache'],
    ['scfg', 'nonterminal-in-word', '[S] ||| [N,1]s ||| les-[N,1]', '[S] ||| [N,1] s ||| les- [N,1]'],
    ['scfg', 'unused-variable', '[S] ||| in [P,1] ||| in([1])', '[S] ||| in [P,1] ||| in( [1] )'],
    ['scfg', 'unbound-variable', '[S] ||| [N,1]s ||| les [N,1]', '[S] ||| [N,1] s ||| les [N,1]'],
    ['scfg', 'label-as-word', '[S] ||| NP [V,1] ||| [V,1] NP', '[S] ||| [NP,2] [V,1] ||| [V,1] [NP,2]'],
    [
      'scfg',
      'added-probability',
      '[S] ||| a ||| p ||| 0.9\n[S] ||| b ||| q ||| 0.1',
      '[S] ||| a ||| p ||| prob=0.9\n[S] ||| b ||| q ||| prob=0.1',
    ],
    [
      'xrs',
      'added-probability',
      'A(a) -> p ### w=0.7\nA(a) -> q ### w=0.3',
      'A(a) -> p ### prob=0.7\nA(a) -> q ### prob=0.3',
    ],
    [
      'scfg',
      'foreign-format',
      "S -> NP 'slept'\nNP -> 'it' [0.4] | 'we' [0.6]",
      '[S] ||| [NP,1] slept ||| [NP,1] slept\n[NP] ||| it ||| it ||| prob=0.4\n[NP] ||| we ||| we ||| prob=0.6',
    ],
    [
      'scfg',
      'foreign-format',
      '% Chiang\nX -> <X1 de X2, X2 of X1>\nX -> <Aozhou, Australia>',
      '% Chiang\n[X] ||| [X,1] de [X,2] ||| [X,2] of [X,1]\n[X] ||| Aozhou ||| Australia',
    ],
    ['trees', 'foreign-format', '[.S [.N cat ] [.V naps ] ]\n[S [N it]]', '(S (N cat) (V naps))\n(S (N it))'],
    ['trees', 'foreign-format', '(S (N (cat)) (V (naps)))', '(S (N cat) (V naps))'],
    ['trees', 'unquoted-bracket', '(S (X \\() (Y \\)))', '(S (X -LRB-) (Y -RRB-))'],
    ['trees', 'untagged-word', '(S (N cat)g (V naps))', '(S (N cat)(V naps))'],
    ['trees', 'trailing-comment', '(S (N cat) # subject\n  (V naps))', '% subject\n(S (N cat)\n  (V naps))'],
    ['trees', 'skipped-text', '(A a)\noops\n(A b)', '(A a)\n(())\n(A b)'],
    ['examples', 'trailing-comment', 'a b\n!> p q // too literal', '% too literal\na b\n!> p q'],
    ['examples', 'trailing-comment', 'a b # rare order\n!>', '% rare order\na b\n!>'],
    ['examples', 'stray-quote', 'a b\n!> "p q"', 'a b\n!> p q'],
    ['examples', 'mistyped-mark', 'a b\n! > p q', 'a b\n!> p q'],
    ['examples', 'links-from-one', 'a b\n=> p q\n@ 1-1 2-2', 'a b\n=> p q\n@ 0-0 1-1'],
    ['tiburon', 'not-portable', 'q.A(a) -> p q', 'q\nq.A(a) -> p q'],
  ];
  for (const [extension, code, text, expected] of cases)
    it(`${code}: ${JSON.stringify(text)}`, () => {
      const { document, grammarIndex, found, after } = checked(extension, text);
      const diagnostic = found.find((each) => each.code === code);
      assert.ok(diagnostic, `only ${found.map((each) => each.code)}`);
      const [{ edits }] = fixesFor(document, diagnostic, grammarIndex);
      assert.equal(after(edits), expected);
      assert.deepEqual(
        checked(extension, expected).found.filter((each) => each.code !== 'failed-parse'),
        [],
      );
    });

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
