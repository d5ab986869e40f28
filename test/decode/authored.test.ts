import assert from 'node:assert/strict';
import { decodeInput } from '../../server/src/decode/decode-input';
import { countDerivations } from '../../server/src/decode/derivation-count';
import { sound, translates } from '../support/authored';
import { assertClose, explain, inputOf, textsOf, translate } from '../support/decoding';

// Expected values follow from the manual's account of version 2, by hand.

const NUM = '@attribute num sg pl\n@attribute gen m f\n';
const CATS = `${NUM}[S] ||| [NP{num},1] [V{num},2] ||| [1] [2]
[NP{num,gen}] ||| [D{num,gen},1] [N{num,gen},2] ||| [1] [2]
[D{num=sg,gen=m}] ||| the ||| el
[D{num=sg,gen=f}] ||| the ||| la
[D{num=pl,gen=m}] ||| the ||| los
[N{num=sg,gen=m}] ||| cat ||| gato
[N{num=pl,gen=m}] ||| cats ||| gatos
[V{num=sg}] ||| sleeps ||| duerme
[V{num=pl}] ||| sleep ||| duermen
`;
const TREES = `@attribute gen m f
S(x1:NP{gen} VP(VBZ(is) x2:JJ{gen})) -> x1 es x2
NP{gen}(x1:DT{gen} x2:NN|NNP{gen}) -> x1 x2
DT{gen=f}(the) -> la
DT{gen=m}(the) -> el
NN{gen=f}(cow|heifer) -> vaca
NNP{gen=m}(Nile) -> Nilo
JJ{gen=m}(white) -> blanco
JJ{gen=f}(white) -> blanca
`;

describe('attributes', () => {
  translates('agree across an SCFG', CATS, {
    'the cat sleeps': 'el gato duerme',
    'the cats sleep': 'los gatos duermen',
    'the cats sleeps': [],
  });
  translates('agree across a tree, with choices of labels and words', TREES, {
    '(NP (DT the) (NN heifer))': 'la vaca',
    '(S (NP (DT the) (NNP Nile)) (VP (VBZ is) (JJ white)))': 'el Nilo es blanco',
  });
  translates(
    'pass upwards only where a rule says so',
    `${NUM}[S] ||| [A{num=pl},1] ||| [1]\n[A] ||| [B,1] ||| [1]\n[B{num=sg}] ||| b ||| c`,
    { b: 'c' },
  );
  translates(
    'stay tied while they are open, also under two names',
    '@attribute p u v\n@attribute q u v\n[S] ||| [A{p=u,q=v},1] x ||| [1]\n[S] ||| [A{p=u,q=u},1] y ||| [1]\n[A{p=?a,q=?a}] ||| a ||| b',
    { 'a x': [], 'a y': 'b' },
  );
  translates(
    'hold twice where they are written twice',
    '@attribute c n a d\n[S] ||| [A{c=n|a,c=a|d},1] ||| [1]\n[A{c=n}] ||| w ||| n\n[A{c=a}] ||| w ||| a\n[A{c=d}] ||| w ||| d',
    { w: 'a' },
  );
  translates(
    'leave glue and fallback to the labels',
    `${NUM}[X{num=sg}] ||| a ||| b`,
    { 'a z a': 'b z b' },
    { fallback: true, k: 1 },
  );
  translates(
    'give way to fallback in a tree where they clash',
    TREES.replace('DT{gen=f}(the) -> la\n', ''),
    { '(NP (DT the) (NN cow))': 'el vaca' },
    { fallback: true, k: 1 },
  );

  it('share the counts of their label', async () => {
    const { translate } = await sound(
      `${NUM}[S{num=sg}] ||| (a|b) ||| x ||| count=1\n[S{num=pl}] ||| c ||| y ||| count=3`,
    );
    assertClose(translate('b').translations[0].score, Math.log(1 / 4));
  });

  it('show the values that the whole derivation leaves to each node', async () => {
    const { translate } = await sound(
      `${NUM}[S] ||| [D{num,gen},1] [N{num,gen},2] ||| [1] [2]\n[D{num=pl}] ||| les ||| the\n[N{gen=f}] ||| souris ||| mice`,
    );
    const both = { num: ['pl'], gen: ['f'] };
    assert.deepEqual(
      translate('les souris').translations[0].rules.map(({ attributes }) => attributes),
      [undefined, both, both],
    );
  });

  it('are not multiplied out: 14 of four values make one derivation', async () => {
    const names = [...'abcdefghijklmn'];
    const { decoder } = await sound(
      `${names.map((name) => `@attribute ${name} 1 2 3 4\n`).join('')}[S{${names}}] ||| [A{${names}},1] [A{${names}},2] ||| [1] [2]\n[A{a=1}] ||| w ||| w`,
    );
    const { input, text } = inputOf('w w');
    const { graph, root } = decodeInput(decoder, input, text).forest;
    assert.equal(countDerivations(graph, root), 1n);
    assert.ok(graph.nodeCount < 10);
  });
});

describe('choices', () => {
  translates(
    'are of words, and may be optional or nested',
    '[S] ||| (please)? (turn (on|up)|start) [O,1] ||| on [1]\n[O] ||| it ||| 1',
    {
      'please turn up it': 'on 1',
      'start it': 'on 1',
      'turn it': [],
    },
  );
  translates('leave other brackets as words', '[S] ||| ( [N,1] ) f(x) \\(a\\|b\\) ||| ( [1] )\n[N] ||| 1 ||| 1', {
    '( 1 ) f(x) (a|b)': '( 1 )',
  });
  translates('keep the order of the file on a tie', '[S] ||| (a|b) ||| first\n[S] ||| a ||| second', {
    a: ['first', 'second'],
  });

  it('are not multiplied out, and each way counts', async () => {
    const { decoder, grammar } = await sound(`[S] ||| ${'(a|b|c)? '.repeat(40)}||| x`);
    const { input, text } = inputOf('a b c a b c a b c a');
    const { graph, root } = decodeInput(decoder, input, text).forest;
    assert.equal(grammar.layers[0].store.addresses.length, 1);
    // Ten of the forty places take a word.
    assert.equal(countDerivations(graph, root), 847_660_528n);
  });
});

describe('open classes', () => {
  const NAMES = '[S] ||| hi [N,1] ||| hola [1]\n@class N /\\p{Lu}\\p{Ll}+/\n[N] ||| John ||| Juan\n';
  translates('take any whole word that matches, and lose to a rule', NAMES, {
    'hi Élodie': 'hola Élodie',
    'hi John': ['hola Juan', 'hola John'],
    'hi McCoy': [],
  });
  translates('cover a node over one word', 'NP(x1:CD NN(kg)) -> x1 kilos\n@class CD /[0-9]+/', {
    '(NP (CD 12) (NN kg))': '12 kilos',
    '12 kg': '12 kilos',
    '(NP (CD x) (NN kg))': [],
  });
  translates('run in linear time', '@class S /(a*)*b/', { ['a'.repeat(3000)]: [] });

  it('weigh -100, unless the weights name Class or they have features', async () => {
    const scoreOf = async (text, weights) => (await sound(text, { weights })).translate('hi Ann').translations[0].score;
    assert.deepEqual(
      [await scoreOf(NAMES), await scoreOf(NAMES, { f: 1 }), await scoreOf(NAMES, { Class: -2 })],
      [-100, -100, -2],
    );
    assertClose(await scoreOf(NAMES.replace('+/', '+/ ### prob=0.5')), Math.log(0.5));
  });

  it('leave a plain grammar its own feature Class', () => {
    assert.equal(translate('[S] ||| a ||| b ||| Class=2', 'a').translations[0].score, 2);
  });
});

describe('copying and deleting', () => {
  it('copies one translation, and scores it once', async () => {
    const { translate } = await sound(
      '@allow copy\n[S] ||| [A,1] twice ||| [1] [1]\n[A] ||| go ||| x ||| f=-1\n[A] ||| go ||| y ||| f=-2',
    );
    assert.deepEqual(
      translate('go twice').translations.map(({ text, score }) => [text, score]),
      [
        ['x x', -1],
        ['y y', -2],
      ],
    );
  });

  it('deletes a node that has no rule, and scores one that has', async () => {
    const { translate } = await sound('@allow delete\nS(x1:A x2:P) -> x1\nA(a) -> b\nP(p) -> q ### f=-1');
    assert.deepEqual(
      ['(S (A a) (P z))', '(S (A a) (P p))'].map((tree) =>
        translate(tree).translations.map(({ text, score }) => [text, score]),
      ),
      [[['b', 0]], [['b', -1]]],
    );
  });

  it('refuses an output past the limit', async () => {
    const { translate } = await sound('@allow copy\n[S] ||| a [S,1] ||| [1] [1]\n[S] ||| b ||| c', { k: 1 });
    assert.match(translate(`${'a '.repeat(40)}b`).failure.message, /limit of 2,000,000/);
  });
});

describe('joins and rewrites', () => {
  translates(
    'join on both sides',
    '[S] ||| [STEM,1] &+ s ||| [1] &+ a\n[S] ||| [STEM,1] ||| [1] &+ ar\n[STEM] ||| walk ||| camin',
    { walks: 'camina', walk: 'caminar', 'walk s': [] },
  );
  translates('join a word of a class', '[S] ||| [N,1] &+ kg ||| [1] kilos\n@class N /[0-9]+/', { '25kg': '25 kilos' });
  translates('take an escaped or a plain &+ as a word', '[S] ||| a \\&+ b ||| c \\&+ d', {
    'a &+ b': 'c &+ d',
    ab: [],
  });
  translates(
    'rewrite once from the left, with the first rule that matches',
    '[S] ||| w ||| a a apple b\n@rewrite a /[aeiou]p.*/ -> an \\2\n@rewrite a a -> b\n@rewrite b -> c',
    { w: 'b apple c' },
  );
  translates('join, rewrite, and join again', "[S] ||| w ||| l &+ e ami\n@rewrite le /[aeiou].*/ -> l' &+ \\2", {
    w: "l'ami",
  });
  translates(
    'list each finished text once',
    '[S] ||| w ||| de el\n[S] ||| w ||| del\n[S] ||| w ||| d &+ el\n[S] ||| w ||| al ||| f=-1\n@rewrite de el -> del',
    { w: ['del', 'al'] },
    { k: 2 },
  );

  it('gives spans in the finished text, and beside it in the words as written', async () => {
    const { translate } = await sound('[S] ||| of [A,1] ||| de [1]\n[A] ||| it ||| el gato\n@rewrite de el -> del');
    const [{ rules, written }] = translate('of it').translations;
    assert.deepEqual(
      [rules.map(({ targetSpan }) => targetSpan), written.text, written.targetSpans],
      [
        [
          [0, 2],
          [0, 2],
        ],
        'de el gato',
        [
          [0, 3],
          [1, 3],
        ],
      ],
    );
  });
});

describe('@text', () => {
  translates('takes capitals and closing marks, sentence by sentence', `@text\n${CATS}`, {
    'The cat sleeps.': 'El gato duerme.',
    'the cat sleeps': 'el gato duerme',
    'The cat sleeps?! the cats sleep... The cat sleeps': 'El gato duerme?! los gatos duermen... El gato duerme',
    'The Cat sleeps.': [],
    'The cat, sleeps.': [],
  });
  translates(
    'prefers a rule for the closing mark',
    '@text\n[S] ||| ready ||| listo ||| f=1\n[S] ||| ready ? ||| ¿ listo ?',
    { 'Ready?': '¿Listo?', 'Ready!': 'Listo!' },
  );
  translates(
    'keeps a word that the grammar has as typed',
    "@text\n[S] ||| Mr. O'Neil , e.g. ||| el señor O'Neil , p.ej.",
    { "Mr. O'Neil, e.g.": "El señor O'Neil, p.ej." },
  );
  translates(
    'splits contractions as the grammar has them',
    "@text\n[S] ||| do n't ||| a\n[S] ||| can n't ||| b\n[S] ||| it 's ||| c\n[S] ||| l' ami ||| d\n[S] ||| isn 't ||| e\n[S] ||| well - known ||| f",
    { "Don't": 'A', "can't": 'b', 'It’s.': 'C.', "L'ami": 'D', "isn't": 'e', 'well-known': 'f' },
  );
  translates('tries a first word both ways', '@text\n[S] ||| may go ||| puede ir\n[S] ||| May came ||| llegó mayo', {
    'May go.': 'Puede ir.',
    'May came.': 'Llegó mayo.',
  });
  translates(
    'cuts a script without spaces by the words that parse',
    '@text\n[S] ||| 研究 [N,1] ||| study [1]\n[N] ||| 生命 ||| life\n[N] ||| 研究生 ||| student',
    { '研究生命。': 'study life。' },
  );
  translates(
    'leaves numbers whole, and gives no closing mark to a class',
    '@text\n[S] ||| pay [N,1] ||| paga [1]\n@class N /\\S+/',
    { 'Pay $3.50.': 'Paga $3.50.' },
    { k: 1 },
  );
  translates('closes up brackets and quotes', '@text\n[S] ||| say " hi " ( twice ) ||| di " hola " ( dos veces )', {
    'Say "hi" (twice).': 'Di "hola" (dos veces).',
  });
  translates('with input, leaves the output alone', '@text input\n[S] ||| list all ||| select * from t ;', {
    'List all.': 'select * from t ;',
  });
  translates(
    'glues each sentence by itself',
    '@text\n[X] ||| a ||| b',
    { 'A a. A z!': 'B b. B z!' },
    { fallback: true, k: 1 },
  );
  translates('serves trees too', `@text\n${TREES}`, {
    '(S (NP (DT The) (NN cow)) (VP (VBZ is) (JJ white)) (. .))': 'La vaca es blanca.',
    'The cow is white.': 'La vaca es blanca.',
  });
});

describe('a plain sentence under tree rules', () => {
  const PLAIN = 'NP(DT(the) x1:NN) -> le x1 ### prob=0.5\nS(x1:NP VP(VBZ(sleeps))) -> x1 dort\nNN(cat) -> chat';

  it('is parsed with their source sides from S, in a plain file too, and names the rules as they were written', () => {
    const [{ text, score, rules }] = translate(PLAIN, 'the cat sleeps').translations;
    assert.deepEqual(
      [text, rules.map((rule) => `${rule.line} ${rule.text}`)],
      ['le chat dort', ['2 S(x1:NP VP(VBZ(sleeps))) -> x1 dort', '1 NP(DT(the) x1:NN) -> le x1', '3 NN(cat) -> chat']],
    );
    assertClose(score, Math.log(0.5));
  });

  it("starts from the first rule's label where there is no S, or from the goal", () => {
    assert.deepEqual(textsOf(PLAIN.replace('S(', 'T('), 'the cat'), ['le chat']);
    assert.deepEqual(textsOf(PLAIN, 'cat', { goal: 'NN' }), ['chat']);
  });

  it('is offered a tree rule for an unknown word', () => {
    assert.equal(explain(PLAIN, 'the zebra sleeps').causes[0].skeletons[0].text, 'NN(zebra) -> zebra');
  });
});

describe('version 2 in reverse', () => {
  translates(
    'keeps attributes, joins and choices',
    `${NUM}[S] ||| [A{num},1] [B{num},2] ||| [2] [1]\n[A{num=sg}] ||| (a|an) ||| x\n[A{num=pl}] ||| some ||| x\n[B{num=sg}] ||| b ||| y &+ z`,
    { 'yz x': ['a b', 'an b'] },
    { reverse: true },
  );

  it('leaves out copies, deletions and rewrites, with a notice', async () => {
    const { notices, texts } = await sound(
      '@allow copy\n[S] ||| a ||| b\n[S] ||| [S,1] twice ||| [1] [1]\n@rewrite a -> c',
      { reverse: true },
    );
    assert.deepEqual([texts('b'), texts('b b')], [['a'], []]);
    assert.match(notices.join('\n'), /1 rule of g.scfg with a variable that is copied or deleted.*\n.*1 rewrite/);
  });
});
