import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { UNINTERRUPTED } from '../../server/src/base/cancellation';
import { Decoder } from '../../server/src/decode/decoder';
import { noticesAbout } from '../../server/src/explain/notices';
import { translateInput } from '../../server/src/explain/translate';
import { Grammar } from '../../server/src/model/grammar/grammar';
import { Weights } from '../../server/src/model/grammar/weights';
import { searchSettings } from '../../server/src/model/settings';
import { assertClose, decoderFor, inputOf, textsOf, translate } from '../support/decoding';

const PAPER = readFileSync('examples/gunman.xrs', 'utf8');
const GUNMAN = readFileSync('examples/gunman.trees', 'utf8');

describe('tree-to-string decoding', () => {
  it("lists the paper's two derivations as one string, with the better score", () => {
    const { translations } = translate(PAPER, GUNMAN);
    assert.deepEqual(
      translations.map(({ text }) => text),
      ['qiangshou bei jingfang jibi 。'],
    );
    assertClose(translations[0].score, Math.log(0.7));
    assert.deepEqual(
      translations[0].rules.map(({ label, parent, span, targetSpan }) => [label, parent, span, targetSpan]),
      [
        ['S', -1, [0, 8], [0, 5]],
        ['NP-C', 0, [0, 2], [0, 1]],
        ['VP', 0, [2, 7], [1, 4]],
        ['VBN', 2, [3, 4], [3, 4]],
        ['NP-C', 2, [5, 7], [2, 3]],
      ],
    );
  });

  it('does not take "was asleep by sunset" for a passive', () => {
    const grammar = `${PAPER}JJ(asleep) -> shuizhao\nNP-C(NN(sunset)) -> riluo`;
    assert.deepEqual(textsOf(grammar, '(VP (VBD was) (ADJP (JJ asleep)) (PP (IN by) (NP-C (NN sunset))))'), []);
  });

  it('turns counts into probabilities over a root label, across files, unless prob is given', () => {
    const layers = [
      'NN(cat) -> a ### count=1\nNN(dog) -> b ### count=4\nVB(cat) -> c ### count=90',
      'NN(cat) -> d ### count=3\nNN(cat) -> e ### count=2 prob=0.9\nNN(cat) -> f',
    ];
    const { translations } = translate(layers, '(NN cat)');
    assert.deepEqual(
      translations.map(({ text }) => text),
      ['f', 'e', 'd', 'a'],
    );
    [1, 0.9, 0.3, 0.1].forEach((probability, rank) => assertClose(Math.exp(translations[rank].score), probability));
  });

  it('weighs an omitted feature 0, except prob, and says so', () => {
    const grammar = 'NN(cat) -> neko ### prob=0.5 a=2 b=7 c=10^-2 id=9';
    assertClose(translate(grammar, '(NN cat)').translations[0].score, Math.log(0.5) + 9 + Math.log(0.01));
    assertClose(translate(grammar, '(NN cat)', { weights: { a: 3 } }).translations[0].score, Math.log(0.5) + 6);
    assert.deepEqual(noticesAbout(decoderFor(grammar, { weights: { a: 3 } })), [
      'The weights leave out b and c, so they weigh 0.',
    ]);
  });

  it('breaks a tie by the order of the rules', () => {
    assert.deepEqual(textsOf('NN(cat) -> z\nNN(cat) -> a\nNN(cat) -> m', '(NN cat)'), ['z', 'a', 'm']);
  });

  it('falls back only where no source side matches', () => {
    const [best, ...others] = translate('NP(x0:DT x1:NN) -> x1 x0\nDT(a) -> un', '(S (NP (DT a) (NN cat)) (V sat))', {
      fallback: true,
    }).translations;
    assert.deepEqual([best.text, best.features, others], ['cat un sat', { unk: 3 }, []]);
  });

  it('binarizes to either side', () => {
    const words = 'W(a) -> a\nW(b) -> b\nW(c) -> c\nW(d) -> d\n';
    const grammar = `${words}P(x0:W x1:P') -> x0 < x1 >\nP'(x0:W x1:P') -> x0 < x1 >\nP(x0:P' x1:W) -> < x0 > x1\nP'(x0:P' x1:W) -> < x0 > x1\nP'(x0:W x1:W) -> x0 x1`;
    const tree = '(P (W a) (W b) (W c) (W d))';
    assert.deepEqual(textsOf(grammar, tree, { binarize: 'right' }), ['a < b < c d > >']);
    assert.deepEqual(textsOf(grammar, tree, { binarize: 'left' }), ['< < a b > c > d']);
    assert.deepEqual(textsOf(grammar, tree), []);
  });

  it('looks through a wrapper, unless the grammar has rules for it', () => {
    assert.deepEqual(textsOf('NN(cat) -> neko', '( (ROOT (NN cat)) (ID 7))'), ['neko']);
    assert.deepEqual(textsOf('NN(cat) -> neko\nROOT(x0:NN) -> x0 da', '(ROOT (NN cat))'), ['neko da']);
  });

  it('names the node that blocks a translation, and the parts that have one', () => {
    const { failure } = translate(PAPER, GUNMAN.replace('killed', 'chased'));
    assert.equal(failure.message, 'No rule matches VBN "chased".');
    assert.deepEqual(failure.blocked[0].range, { start: { line: 2, character: 13 }, end: { line: 2, character: 25 } });
    assert.deepEqual(
      failure.parts.map(({ label, translation }) => [label, translation]),
      [
        ['NP-C', 'qiangshou'],
        ['PP', 'bei jingfang'],
      ],
    );
  });

  it('needs no stack for a tree 30,000 deep, or as wide', () => {
    const grammar = 'A(x0:A) -> x0\nA(a) -> p\nA(a) -> q ### f=-1';
    assert.deepEqual(textsOf(grammar, `${'(A '.repeat(30_000)}a${')'.repeat(30_000)}`, { k: 1 }), ['p']);
    assert.deepEqual(textsOf(grammar, `${'(A '.repeat(30_000)}a${')'.repeat(30_000)}`), ['p', 'q']);
    assert.deepEqual(textsOf(grammar, `(S ${'(A a) '.repeat(30_000)})`, { k: 1, fallback: true, binarize: 'right' }), [
      'p '.repeat(30_000).trim(),
    ]);
  });

  it('asks for a tree when given a sentence, where it follows a decoder that does', () => {
    assert.match(translate(PAPER, 'the gunman', { decoder: 'travatar' }).failure.message, /translates trees/);
  });
});

describe('SCFG decoding', () => {
  const WORDS = '[X] ||| a ||| A\n[X] ||| b ||| B\n';

  it('glues X in order, at a small cost', () => {
    const [best] = translate(WORDS, 'a b a').translations;
    assert.deepEqual([best.text, best.features], ['A B A', { Glue: 2 }]);
    assertClose(best.score, -0.2);
  });

  it('adds no glue where the goal has rules', () => {
    assert.deepEqual(textsOf(`${WORDS}[S] ||| [X,1] b ||| [1] !`, 'a a'), []);
    assert.deepEqual(textsOf(WORDS, 'a b', { goal: 'X' }), []);
  });

  it("takes the first rule's label for the goal where there is no S and no X", () => {
    assert.deepEqual(textsOf('[Q] ||| [N,1] ? ||| ask [1]\n[N] ||| a ||| A', 'a ?'), ['ask A']);
  });

  it('links nonterminals by number, not by position', () => {
    assert.deepEqual(textsOf(`${WORDS}[S] ||| [X,2] [X,1] ||| [X,1] [X,2]`, 'a b'), ['B A']);
  });

  it('copies a word only as a last resort, whatever the word looks like', () => {
    assert.equal(
      textsOf('[X] ||| a ||| A ||| f=-90', 'a [X,1] ||| __proto__', { fallback: true })[0],
      'A [X,1] ||| __proto__',
    );
  });

  it("scores cdec's unlabelled features and word penalty", () => {
    const weights = { PhraseModel_1: 2, WordPenalty: 1 };
    assertClose(
      translate('[S] ||| a ||| p q r ||| f=9 1.5', 'a', { weights }).translations[0].score,
      3 - 3 / Math.log(10),
    );
  });

  it('ends in a unary cycle that gains score, and says so', () => {
    const grammar = ['[S] ||| [A,1] ||| s [1] ||| f=1\n[A] ||| a ||| A', '[A] ||| [S,1] ||| a [1] ||| f=1'];
    assert.deepEqual(textsOf(grammar, 'a'), ['s A']);
    assert.match(noticesAbout(decoderFor(grammar)).join(), /cycle through A and S/);
  });

  it('finds the best way through a dense cycle of 20 labels', () => {
    const labels = Array.from({ length: 20 }, (_, i) => i);
    const steps = labels.flatMap((to) =>
      labels.map((from) => `[L${to}] ||| [L${from},1] ||| [1] ${to} ||| f=${to === from + 1 ? -1 : -50}`),
    );
    assert.deepEqual(textsOf(`[L0] ||| a ||| 0\n${steps.join('\n')}`, 'a', { goal: 'L19', k: 1 }), [labels.join(' ')]);
  });

  it('translates a tree by its words', () => {
    assert.deepEqual(textsOf(WORDS, '( (S (P a) (Q b)) (ID 1))'), ['A B']);
  });

  it('names the words that no rule covers, or else the parts that no rule joins', () => {
    const grammar = readFileSync('examples/telescope.scfg', 'utf8');
    const unknown = translate(grammar, 'the man drew a star').failure;
    assert.equal(unknown.message, 'No rule covers "a".');
    assert.deepEqual(
      unknown.parts.map(({ translation }) => translation),
      ['otoko', 'kaita', 'hoshi'],
    );
    assert.equal(
      translate(grammar, 'the man drew').failure.message,
      'No rule joins the parts NP and V into the goal S.',
    );
  });

  it('refuses a sentence past the limit', () => {
    assert.equal(textsOf(WORDS, 'a '.repeat(1000))[0].length, 1999);
    assert.match(translate(WORDS, 'a '.repeat(1001)).failure.message, /limit is 1000/);
  });
});

describe('a grammar that follows an edit', () => {
  it('scores a layer again where the weights or the counts of another layer have changed', () => {
    const bestUnder = (earlier, layers, weights) => {
      const grammar = new Grammar(earlier.symbols, layers, new Weights(weights)).inherit(earlier);
      const { input, text } = inputOf('(A a)');
      return [
        grammar,
        translateInput(new Decoder(grammar, searchSettings(), UNINTERRUPTED), input, text).derivations[0].score,
      ];
    };
    const { grammar } = decoderFor(['A(a) -> b ### count=1', 'A(c) -> d ### count=3', 'A(a) -> b ### f=2']);
    const [counted, other, weighed] = grammar.layers;
    assertClose(bestUnder(bestUnder(grammar, [counted])[0], [counted, other])[1], Math.log(1 / 4));
    const [first] = bestUnder(grammar, [weighed], new Map([['f', 1]]));
    assert.equal(bestUnder(first, [weighed], new Map([['f', 3]]))[1], 6);
  });
});
