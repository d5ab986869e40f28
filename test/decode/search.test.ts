import assert from 'node:assert/strict';
import { assertClose, explain, textsOf, translate } from '../support/decoding';
import { BIGRAMS } from '../support/random-text';

// The rules rank un chat (0), un minou (−1), le chat (−2), le minou (−3).
// The model gives them −0.5−1 −0.5−1 −0.25−1 = −4.25, −1.5−1.5−0.25 = −3.25, −0.25−1.5−1.25 = −3, and −0.25×3 = −0.75.
const GRAMMAR =
  'NP(x0:DT x1:NN) -> x0 x1\nDT(a) -> un\nDT(a) -> le ### f=-2\nNN(cat) -> chat\nNN(cat) -> minou ### f=-1\n';
const TREE = '(NP (DT a) (NN cat))';

function ranked(settings) {
  const { translations } = translate(GRAMMAR, TREE, { lm: BIGRAMS, ...settings });
  return translations.map(({ text, score }) => [text, score]);
}

describe('a language model', () => {
  it('reorders the translations', () =>
    assert.deepEqual(ranked({}), [
      ['le minou', -3.75],
      ['un chat', -4.25],
      ['un minou', -4.25],
      ['le chat', -5],
    ]));

  for (const name of ['lm', 'LanguageModel', 'lm_0'])
    it(`answers to the weight ${name}`, () => {
      const [best] = translate(GRAMMAR, TREE, { lm: BIGRAMS, weights: { f: 1, [name]: 2 } }).translations;
      assert.deepEqual([best.score, best.features], [-4.5, { f: -3, [name]: -0.75 }]);
    });

  it('gives −100 to an unknown word where it has no <unk>, and shows each word', () => {
    const [{ wordScores }] = translate('NN(a) -> le chien', '(NN a)', { lm: BIGRAMS }).translations;
    assert.deepEqual(wordScores, [
      { score: -0.25, length: 2, isKnown: true },
      { score: -100.5, length: 1, isKnown: false },
      { score: -1, length: 1, isKnown: true },
    ]);
  });

  it('tells why an expected translation loses, with the model counted', () => {
    const { expected } = explain(GRAMMAR, TREE, { lm: BIGRAMS, expected: 'un chat' });
    assert.deepEqual([expected.derivable, expected.rank, expected.translation.score], [true, 2, -4.25]);
  });
});

describe('rescore', () => {
  it('sees only as many candidates as it is given', () => {
    assert.deepEqual(ranked({ search: 'rescore', candidates: 3, k: 1 }), [['un chat', -4.25]]);
    assert.deepEqual(ranked({ search: 'rescore', candidates: 4, k: 1 }), [['le minou', -3.75]]);
  });

  it('adds a length bonus, with no model too', () => {
    const settings = { search: 'rescore', weights: { f: 1, LengthBonus: 0.75 } };
    const [best] = translate('NN(a) -> b\nNN(a) -> b c d ### f=-1', '(NN a)', settings).translations;
    assert.deepEqual([best.text, best.score], ['b c d', 1.25]);
  });
});

describe('beam', () => {
  const texts = (settings) => ranked({ search: 'beam', ...settings }).map(([text]) => text);

  it('keeps the best rules up to the table limit', () => assert.deepEqual(texts({ tableLimit: 1 }), ['un chat']));

  // ln 0.2 is −1.6.
  it('drops the rules below the table threshold', () =>
    assert.deepEqual(texts({ tableThreshold: 0.2 }), ['un chat', 'un minou']));

  // After <s>, un scores −1.5 and le −2.25. By themselves, chat scores −1 and minou −2.
  it('keeps the best hypotheses up to the stack limit', () => assert.deepEqual(texts({ stackLimit: 1 }), ['un chat']));

  // ln 0.4 is −0.92.
  it('drops the hypotheses below the stack threshold', () =>
    assert.deepEqual(texts({ stackThreshold: 0.4 }), ['un chat', 'le chat']));

  it('takes a phrase for any node over its words', () => {
    const phrases = 'a cat ||| matou ||| 0.5\ncat ||| félin ||| 0.25\n';
    const { translations } = translate(['NP(x0:DT x1:NN) -> x0 x1\nDT(a) -> un', phrases], TREE, { search: 'beam' });
    assert.deepEqual(
      translations.map(({ text }) => text),
      ['matou', 'un félin'],
    );
    assertClose(translations[1].score, Math.log(0.25));
  });
});

describe('labels on the other side', () => {
  const treeToTree = [
    'NP ( x0:DT x1:NN ) ||| x0:det x1:fem @ gn ||| f=0',
    'DT ( "a" ) ||| "une" @ det ||| f=0',
    'NN ( "cat" ) ||| "chat" @ masc ||| f=0',
    'NN ( "cat" ) ||| "chatte" @ fem ||| f=-1',
  ];

  it('let only agreeing tree rules combine, unless that is turned off', () => {
    assert.deepEqual(textsOf(treeToTree.join('\n'), TREE), ['une chatte']);
    assert.deepEqual(textsOf(treeToTree.join('\n'), TREE, { lm: BIGRAMS }), ['une chatte']);
    assert.deepEqual(textsOf(treeToTree.join('\n'), TREE, { targetLabels: false }), ['une chat', 'une chatte']);
  });

  it('make the target tree', () =>
    assert.deepEqual(translate(treeToTree.join('\n'), TREE).translations[0].targetTree, [
      { label: 'gn', parent: -1, span: [0, 2], rule: 0 },
      { label: 'det', parent: 0, span: [0, 1], rule: 1 },
      { label: 'fem', parent: 0, span: [1, 2], rule: 2 },
    ]));

  it('are named as the cause where they clash', () => {
    const [{ code, message, rule }] = explain(treeToTree.slice(0, 3).join('\n'), TREE).causes;
    assert.deepEqual([code, rule.line], ['target-label', 1]);
    assert.match(message, /fem/);
  });

  it("constrain a string-to-tree grammar in Travatar's form", () => {
    const grammar = [
      '"a" x0:X @ S ||| "une" x0:fem @ S ||| f=0',
      '"cat" @ X ||| "chat" @ masc ||| f=0',
      '"cat" @ X ||| "chatte" @ fem ||| f=-1',
    ];
    assert.deepEqual(textsOf(grammar.join('\n'), 'a cat'), ['une chatte']);
  });

  it("let a tree confine an SCFG's labels to its nodes", () => {
    const grammar = [
      '[S] ||| [NP,1] c ||| ( [1] ) c ||| f=1',
      '[S] ||| a [NP,1] ||| a ( [1] )',
      '[NP] ||| a b ||| a b',
      '[NP] ||| b c ||| b c',
    ].join('\n');
    const tree = '(S (X a) (NP (X b) (X c)))';
    assert.deepEqual(textsOf(grammar, tree), ['( a b ) c', 'a ( b c )']);
    assert.deepEqual(textsOf(grammar, tree, { sourceLabels: true }), ['a ( b c )']);
  });
});
