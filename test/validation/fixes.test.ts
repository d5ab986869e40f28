import assert from 'node:assert/strict';
import { refactorings } from '../../server/src/ide/refactor/refactorings';
import { rulesFromNode } from '../../server/src/ide/refactor/rule-from-node';
import { fixesFor } from '../../server/src/validation/fixes';
import { syntaxFixes } from '../../server/src/validation/syntax-errors/fixes';
import { assertClose, translate } from '../support/decoding';
import { setupOf } from '../support/setup';

const nameFor = (text) => (text.startsWith('[') ? 'a.scfg' : text.startsWith('(') ? 'a.trees' : 'a.xrs');

/** The texts that the fixes of the first diagnostic with this code lead to. */
function fixed(code, text, name = nameFor(text)) {
  const { document, grammarIndex, diagnostics, after } = setupOf({ [name]: text });
  const diagnostic = diagnostics().find((found) => found.code === code);
  assert.ok(diagnostic, `only ${diagnostics().map((found) => found.code)}`);
  const fixes = fixesFor(document, diagnostic, grammarIndex);
  return fixes.filter(({ title }) => !title.startsWith('Ignore')).map(({ edits }) => after(edits));
}

describe('quick fixes', () => {
  const cases = [
    ['unclosed-bracket', 'S(A(a B(b)) -> p', 'S(A(a) B(b)) -> p'],
    ['unclosed-bracket', 'S(A(B(b -> p', 'S(A(B(b))) -> p'],
    ['unclosed-bracket', '(S (A a (B b))', '(S (A a) (B b))'],
    ['unclosed-bracket', '[S] ||| [A,1 b ||| [A,1]', '[S] ||| [A,1] b ||| [A,1]'],
    ['unclosed-bracket', '(S (P () (A a))', '(S (P -LRB-) (A a))'],
    ['extra-bracket', '(S (A a) (P )))', '(S (A a) (P -RRB-))'],
    ['empty-node', '(S (-LRB- () (A a) (-RRB- )))', '(S (-LRB- -LRB-) (A a) (-RRB- -RRB-))'],
    ['extra-bracket', 'S(A(a))) -> p', 'S(A(a)) -> p'],
    ['empty-node', 'S(A() B(b)) -> p', 'S(B(b)) -> p'],
    ['empty-node', '(S (NN like(d)) (A a))', '(S (NN like-LRB-d-RRB-) (A a))', '(S (NN like) (A a))'],
    ['empty-node', '(S (HYPH ) (A a))', '(S (A a))'],
    ['unquoted-bracket', 'A(a) -> ( p', 'A(a) -> "(" p', 'A(a) -> -LRB- p'],
    ['missing-label', 'A(x1) -> p', 'A("x1") -> p'],
    ['bad-quote', 'A(a) -> "p', 'A(a) -> "p"'],
    ['missing-arrow', 'A(a) => p', 'A(a) -> p'],
    ['missing-arrow', 'A(a) p', 'A(a) -> p'],
    ['missing-field', 'A(a) -> p prob=1', 'A(a) -> p ### prob=1'],
    ['missing-field', '[A] ||| a ||| p f=1', '[A] ||| a ||| p ||| f=1'],
    ['bad-number', 'A(a) -> p ### prob=0,5', 'A(a) -> p ### prob=0.5'],
    ['bad-number', 'A(a) -> p ### count=1,000', 'A(a) -> p ### count=1000', 'A(a) -> p ### count=1.000'],
    ['bad-number', 'A(a) -> p ### count=1,250,000', 'A(a) -> p ### count=1250000'],
    ['bad-number', 'A(a) -> p ### f=0,125', 'A(a) -> p ### f=0.125'],
    ['bad-number', 'A(a) -> p ### prob=1,000', 'A(a) -> p ### prob=1.000'],
    ...['p ###prob=0.5', 'p ## prob=0.5', 'p###prob=0.5', 'p### prob=0.5', 'p #### prob=0.5'].map((rest) => [
      'missing-field',
      `A(a) -> ${rest}`,
      'A(a) -> p ### prob=0.5',
    ]),
    ['missing-field', 'A(a) -> p ## f=1 prob=1', 'A(a) -> p ### f=1 prob=1'],
    ['missing-field', 'B(b) -> q\nA(a) -> p ||| prob=1', 'B(b) -> q\nA(a) -> p ### prob=1'],
    ['missing-field', 'A(a) -> p f=1 prob=1', 'A(a) -> p ### f=1 prob=1'],
    ['missing-field', 'A(a) -> p # prob=1', 'A(a) -> p ### prob=1', 'A(a) -> p # ### prob=1'],
    ['missing-field', 'A(a) -> C# prob=1', 'A(a) -> C# ### prob=1'],
    ...['||| p ### f=1', '||| p || f=1', '||| p |||f=1', '|| p ||| f=1', '-> p ||| f=1'].map((rest) => [
      'missing-field',
      `[A] ||| a ${rest}`,
      '[A] ||| a ||| p ||| f=1',
    ]),
    ['missing-arrow', 'A(a) =>p', 'A(a) -> p'],
    ['bad-feature', ' A(a) -> p ### f=1  % a b', ' % a b\n A(a) -> p ### f=1'],
    ['bad-feature', 'A(a) -> p ### f=1 # a b', '% a b\nA(a) -> p ### f=1'],
    ['bad-feature', '[A] ||| a ||| p ||| 0.5 # a b', '# a b\n[A] ||| a ||| p ||| 0.5'],
    ['unclosed-bracket', '[VP] ||| [V, 1] x ||| [V, 1] y', '[VP] ||| [V,1] x ||| [V,1] y'],
    ['unclosed-bracket', '[VP] ||| [V,1 ] x ||| [1 ] y', '[VP] ||| [V,1] x ||| [1] y'],
    ['extra-bracket', '[VP] ||| [ V,1] x ||| [V,1] y', '[VP] ||| [V,1] x ||| [V,1] y'],
    ['extra-bracket', '[VP] ||| [V ,1] x ||| [V ,1] y', '[VP] ||| [V,1] x ||| [V,1] y'],
    ['joined-nonterminals', '[VP] ||| [V,1][NP,2] ||| [NP,2][V,1]', '[VP] ||| [V,1] [NP,2] ||| [NP,2] [V,1]'],
    ['undefined-label', '[VP] ||| [V,1][NP,2] ||| [V,1][NP,2]', '[VP] ||| [V,1] [NP,2] ||| [V,1] [NP,2]'],
    [
      'label-mismatch',
      '[VP] ||| [V,1] [NP,2] ||| [NP,1] [V,2]',
      '[VP] ||| [V,1] [NP,2] ||| [NP,2] [V,1]',
      '[VP] ||| [V,1] [NP,2] ||| [V,1] [V,2]',
      '[VP] ||| [NP,1] [NP,2] ||| [NP,1] [V,2]',
    ],
    ['bad-probability', 'A(a) -> p ### prob=12', 'A(a) -> p ### count=12'],
    ['bad-probability', 'A(a) -> p ### prob=-2', 'A(a) -> p ### prob=e^-2'],
    ['unbound-variable', 'A(x1:B) -> x2', 'A(x1:B) -> x1', 'A(x1:B x2:X) -> x2', 'A(x1:B) ->', 'A(x1:B) -> "x2"'],
    ['unbound-variable', '[A] ||| a ||| [B,1] p', '[A] ||| a [B,1] ||| [B,1] p', '[A] ||| a ||| p'],
    ['unused-variable', 'A(a x1:B) -> p ### f=1', 'A(a x1:B) -> p x1 ### f=1', 'A(a) -> p ### f=1'],
    ['unused-variable', 'A(x1:B) -> x1。', 'A(x1:B) -> x1 。'],
    ['repeated-variable', 'A(x1:B x1:C) -> x2 x1', 'A(x1:B x2:C) -> x2 x1'],
    [
      'repeated-variable',
      '[A] ||| [B,1] [C,2] ||| [B,1] [B,1]',
      '[A] ||| [B,1] [C,2] ||| [B,1] [C,2]',
      '[A] ||| [B,1] [C,2] ||| [B,1]',
    ],
    ['label-mismatch', '[A] ||| [B,1] ||| [C,1]', '[A] ||| [B,1] ||| [B,1]', '[A] ||| [C,1] ||| [C,1]'],
    [
      'label-typo',
      '[S] ||| [NPP,1] ||| [NPP,1]\n[NP] ||| a ||| b\n[NP] ||| c ||| d',
      '[S] ||| [NP,1] ||| [NP,1]\n[NP] ||| a ||| b\n[NP] ||| c ||| d',
    ],
    ['trailing-comment', 'B(b) -> q\nA(a) -> p % why', 'B(b) -> q\n% why\nA(a) -> p'],
    ['capital-variable', 'VP(X1:V x2:N "X3:a") -> X2 X1 X3', 'VP(x1:V x2:N "X3:a") -> x2 x1 X3'],
    ['feature-typo', 'A(a) -> p ### porb=0.5', 'A(a) -> p ### prob=0.5'],
    ['unknown-code', '% treeloom-ignore never-win\nA(a) -> p', '% treeloom-ignore never-wins\nA(a) -> p'],
    ['look-alike', 'A(“a”) -> p', 'A(a) -> p'],
    [
      'duplicate-rule',
      'A(a) -> p ### count=2 f=1\nA("a") -> p ### f=1.0 count=3\nB(b) -> q',
      'A(a) -> p ### count=5 f=1\nB(b) -> q',
      'A(a) -> p ### count=2 f=1\nB(b) -> q',
    ],
    [
      'duplicate-rule',
      '[A] ||| a ||| p ||| prob=0.7\n[A] ||| a ||| p ||| prob=0.3\n',
      '[A] ||| a ||| p ||| prob=1\n',
      '[A] ||| a ||| p ||| prob=0.7\n',
    ],
    ...[
      ['count=2', 'prob=0.2'],
      ['', 'prob=0.5'],
      ['prob=0.7', 'prob=0.6'],
      ['prob=0.2 f=1', 'prob=0.3 f=2'],
      ['count=2', 'count=3 f=-1'],
      ['count=2', 'count=3 from=news'],
    ].map(([a, b]) => ['duplicate-rule', `Y(a) -> p ### ${a}\nY(a) -> p ### ${b}\n`, `Y(a) -> p ### ${a}\n`]),
    [
      'probability-sum',
      'A(a) -> p ### prob=0.9\nA(b) -> q ### prob=0.6',
      'A(a) -> p ### prob=0.6\nA(b) -> q ### prob=0.4',
    ],
  ];
  for (const [code, text, ...results] of cases)
    it(`${code}: ${text.replaceAll('\n', ' ⏎ ')}`, () => assert.deepEqual(fixed(code, text), results));

  it('move an expectation off the line of its input', () => {
    assert.deepEqual(
      ['(NN cat) => inu\n', 'the cat  => inu'].map((text) => fixed('stray-text', text, 'a.examples')),
      [['(NN cat)\n=> inu\n'], ['the cat\n=> inu']],
    );
  });

  it('tell apart by their titles the ways to mend crossed labels', () => {
    const { document, diagnostics } = setupOf({ 'a.scfg': '[VP] ||| [V,1] [NP,2] ||| [NP,1] [V,2]' });
    const titles = diagnostics().flatMap((found) => syntaxFixes(document, found).map(({ title }) => title));
    assert.deepEqual(
      [...new Set(titles)],
      [
        'Swap the numbers: [NP,2] [V,1]',
        'Change [NP,1] to [V,1] on the target side',
        'Change [V,1] to [NP,1] on the source side',
        'Change [V,2] to [NP,2] on the target side',
        'Change [NP,2] to [V,2] on the source side',
      ],
    );
  });

  it('silence a check above the first line of its rule', () => {
    const { document, grammarIndex, diagnostics, after } = setupOf({ 'a.xrs': 'S(a\n  x1:VP) -> x1' });
    const text = after(fixesFor(document, diagnostics()[0], grammarIndex)[0].edits);
    assert.deepEqual(
      [text, setupOf({ 'a.xrs': text }).diagnostics()],
      ['% treeloom-ignore undefined-label\nS(a\n  x1:VP) -> x1', []],
    );
  });
});

function refactored(kind, marked) {
  const { document, grammarIndex, span, after } = setupOf({ [nameFor(marked)]: marked });
  return refactorings(document, span, grammarIndex)[kind].map(({ edits }) => after(edits));
}

describe('refactorings', () => {
  const cases = [
    [
      'extract',
      'VP(x1:V P«»P(IN(by) x2:NP)) -> bei x2 x1 ### prob=0.7',
      'VP(x1:V x2:PP) -> x2 x1 ### prob=0.7\nPP(IN(by) x1:NP) -> bei x1',
    ],
    ['extract', 'A(a «B(x1:C x2:D)») -> p x2 q x1', 'A(a x1:B) -> p x1\nB(x1:C x2:D) -> x2 q x1'],
    ['extract', 'A(x1:E B(«»x2:C x3:D)) -> x2 x1 x3'],
    ['extract', '«»A(B(b)) -> p'],
    [
      'extract',
      'NP(«JJ(big») NN(cat)) -> ooki neko\nJJ(big) -> dekai\nJJ(big) ->\nJJ(big) -> ooki',
      'NP(x1:JJ NN(cat)) -> x1 neko\nJJ(big) -> dekai\nJJ(big) ->\nJJ(big) -> ooki',
    ],
    ['extract', 'NP(«JJ(big») NN(cat)) -> ooki neko\nJJ(big) -> dekai'],
    ['extract', 'VP(x1:V P«»P(IN(by) x2:NP)) -> bei x1 x2'],
    ['extract', 'NP(«»DT(the) x1:NN) -> x1', 'NP(x1:DT x2:NN) -> x2 x1\nDT(the) ->'],
    ['extract', 'A(«»B(b)) -> p\nB(b) ->', 'A(x1:B) -> x1\nB(b) -> p\nB(b) ->'],
    [
      'extract',
      'A(a «»B(b x1:C x2:D)) -> p x2 q x1\nB(b x7:C x8:D) -> x8 q x7',
      'A(a x1:B) -> p x1\nB(b x7:C x8:D) -> x8 q x7',
    ],
    [
      'extract',
      '[NP] ||| «big» cat ||| ooki neko\n[JJ] ||| big ||| ooki',
      '[NP] ||| [JJ,1] cat ||| [JJ,1] neko\n[JJ] ||| big ||| ooki',
    ],
    [
      'extract',
      '[S] ||| [A,1] «by [B,2]» ||| [B,2] ni [A,1]',
      '[S] ||| [A,1] [S_1,2] ||| [S_1,2] [A,1]\n[S_1] ||| by [B,1] ||| [B,1] ni',
    ],
    ['inline', 'A(x1:«»B x2:C) -> x2 x1\nB(b x1:D) -> x1 q', 'A(B(b x1:D) x2:C) -> x2 x1 q\nB(b x1:D) -> x1 q'],
    [
      'inline',
      '[A] ||| «»[B,1] a ||| [1] ||| prob=0.5\n[B] ||| b ||| q ||| prob=0.5 f=2',
      '[A] ||| b a ||| q ||| prob=0.25 f=2\n[B] ||| b ||| q ||| prob=0.5 f=2',
    ],
    ['rewrite', '«»A(x7:B x2:C) -> x2 x7', 'A(x1:B x2:C) -> x2 x1'],
    ['rewrite', '«»[A] ||| [B,2] [C,1] ||| [1] [B,2]', '[A] ||| [B,1] [C,2] ||| [2] [B,1]'],
    ['rewrite', '«»A(x0:B x1:C) -> x1 x0'],
  ];
  for (const [kind, marked, ...results] of cases)
    it(`${kind}: ${marked.replaceAll('\n', ' ⏎ ')}`, () => assert.deepEqual(refactored(kind, marked), results));

  it('keep the score of a derivation when rules with counts are inlined', () => {
    const grammar =
      'A(«»x1:B) -> x1 p ### count=1\nA(a) -> r ### count=3\nB(b) -> q ### count=2\nB(c) -> s ### count=8';
    const [inlined] = refactored('inline', grammar);
    assertClose(translate(inlined, '(A (B b))').translations[0].score, Math.log((1 / 4) * (2 / 10)));
    assertClose(translate(inlined, '(A a)').translations[0].score, Math.log(3 / 4));
  });

  it('make a rule from a tree node, binarized as the setup says', () => {
    const { document, grammarIndex, span, after } = setupOf(
      { 'a.trees': '(S «(NP (DT a) (JJ b) (NN c))» (V d))', 'a.xrs': 'V(d) -> e' },
      { binarize: 'right' },
    );
    assert.deepEqual(
      rulesFromNode(document, span, grammarIndex).map(({ edits }) => after(edits, 'a.xrs')),
      ["V(d) -> e\nNP(x1:DT x2:NP') -> x1 x2\n", "V(d) -> e\nNP(DT(a) NP'(JJ(b) NN(c))) -> a b c\n"],
    );
  });
});
