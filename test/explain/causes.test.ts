import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { explain } from '../support/decoding';
import { unmark } from '../support/marked';

/** The first cause has this code, line and message, and lies at the marked range. */
function assertCause(grammar, marked, [code, line, pattern], settings) {
  const { text, ranges } = unmark(marked);
  const { causes } = explain(grammar, text, settings);
  assert.deepEqual([causes[0].code, causes[0].rule?.line, causes[0].range], [code, line, ranges[0]], causes[0].message);
  assert.match(causes[0].message, pattern);
  return causes;
}

const TREES = [
  'S(x1:NP x2:VP) -> x1 x2',
  'NP(DT(the) NN(police)) -> jingfang',
  'NP(DT(a) x1:NN) -> x1',
  'NN(café) -> kafei',
  'VP(VBD(was) x1:VBN) -> bei x1',
  'VBN(seen) -> kanjian',
].join('\n');
const clause = (subject, verb = '(VP (VBD was) (VBN seen))') => `(S ${subject} ${verb})`;
const POLICE = '(NP (DT the) (NN police))';

describe('why a tree has no translation', () => {
  const cases = {
    'a label': [
      clause(POLICE, '(VP «(VBZ was)» (VBN seen))'),
      'label-differs',
      5,
      /^The rule on line 5 of g0 wants VBD here, but the tree has VBZ\.$/,
    ],
    'the label at the root of a rule': [
      clause('«(NPS (DT the) (NN police))»'),
      'child-differs',
      1,
      /wants NP here, but the tree has NPS/,
    ],
    case: [
      clause('(NP (DT «The») (NN police))'),
      'word-differs',
      2,
      /wants "the" here, but the tree has "The": they differ in case/,
    ],
    spelling: [clause('(NP (DT the) (NN «polcie»))'), 'word-differs', 2, /differ in spelling/],
    'Unicode form': [clause('(NP (DT a) (NN «ｃafé»))'), 'word-differs', 4, /Unicode form \(U\+0063 against U\+FF43\)/],
    'a child that the rule lacks': [
      clause('(NP (DT the) «(JJ new)» (NN police))'),
      'missing-child',
      2,
      /no place for JJ "new"/,
    ],
    'a child that the tree lacks': [
      clause('«(NP (NN police))»'),
      'extra-child',
      2,
      /wants DT "the" here, which the tree lacks/,
    ],
    'the order of children': [
      clause(POLICE, '(VP «(VBN seen)» (VBD was))'),
      'child-order',
      5,
      /wants VBD "was" before VBN "seen"/,
    ],
    'a word with no node above it': [
      clause('(NP «the» (NN police))'),
      'child-differs',
      2,
      /wants DT "the" here, but the tree has "the"/,
    ],
    'an unknown word': [clause('(NP (DT a) (NN «tram»))'), 'unknown-word', undefined, /^No rule has the word "tram"/],
    'a node that nothing comes close to': ['«(FRAG (UH oh) (UH no))»', 'no-rule', undefined, /FRAG "oh no"/],
  };
  for (const [name, [input, ...cause]] of Object.entries(cases))
    it(`names ${name}`, () => void assertCause(TREES, input, cause));

  it('blames neither the root nor the inner nodes that a larger rule would cover', () => {
    const tree = readFileSync('examples/gunman.trees', 'utf8').replace('(IN by)', '(IN bye)');
    const { causes } = explain(readFileSync('examples/gunman.xrs', 'utf8'), tree);
    const told = causes.map(({ code, rule, span }) => `${code} ${rule.line} ${span}`);
    assert.deepEqual([told.slice(0, 2).sort(), causes.length], [['word-differs 11 4,5', 'word-differs 15 4,5'], 3]);
    assert.match(causes[2].message, /matches, but its variable x2, .*bye the police", has no translation/);
  });

  it('lists two independent culprits', () => {
    const { causes } = explain(TREES, clause('(NP (DT The) (NN police))', '(VP (VBD was) (VBN Seen))'));
    assert.deepEqual(
      causes.slice(0, 2).map(({ rule }) => rule.line),
      [2, 6],
    );
  });

  for (const [error, rule] of Object.entries({ 'x7 is': 'VBN(seen) -> x7', '"\\)"': 'VBN(seen -> kanjian' })) {
    it(`traces a failure to ${rule}, which has an error`, () => {
      const cause = ['rule-has-error', 6, new RegExp(`would match here, but is left out for an error: .*${error}`)];
      assertCause(TREES.replace('VBN(seen) -> kanjian', rule), clause(POLICE, '(VP (VBD was) «(VBN seen)»)'), cause, {
        broken: true,
      });
    });
  }

  it('says when the rules are for binarized trees', () => {
    assertCause("A(B(b) A'(C(c) D(d))) -> p", '«(A (B b) (C c) (D d))»', [
      'needs-binarization',
      undefined,
      /binarize set to right/,
    ]);
  });

  it('suspects the rule that writes the expected word', () => {
    assert.equal(
      explain('NN(dog) -> inu\nNN(hen) -> neko\nNN(pig) -> buta', '(NN cat)', { expected: 'buta' }).causes[0].rule.line,
      3,
    );
  });

  it('offers skeletons in the dialect of the last grammar that can hold them', () => {
    const tree = '(NP (JJ big) (NN café))';
    assert.deepEqual(explain(TREES, tree).causes[0].skeletons, [{ file: 'g0', text: 'NP(JJ(big) x1:NN) -> big x1' }]);
    const [{ skeletons, message }] = explain([TREES, 'A ( "a" ) ||| "b" ||| p=1'], tree).causes;
    assert.deepEqual(skeletons[0], { file: 'g1', text: 'NP ( JJ ( "big" ) x0:NN ) ||| "big" x0 ||| logprob=0' });
    assert.match(message, /line 3 of g0/);
  });

  it('blames no rule for a word that none has', () => {
    const [{ message, rule }] = explain('NN(dog) -> inu', '(NN tram)').causes;
    assert.deepEqual([message, rule], ['No rule has the word "tram".', undefined]);
  });

  it('tells another label over another word as one difference, and punctuation by its word', () => {
    const grammar = 'SQ(VBP(do) x1:NP x2:VP) -> x1 x2 ka\nNP(you) -> anata\nVP(go) -> iku';
    const messages = (tree) => explain(grammar, tree).causes.map(({ message }) => message);
    assert.equal(
      messages('(SQ (MD can) (NP you) (VP go))')[0],
      'The rule on line 1 of g0 wants VBP "do" here, but the tree has MD "can".',
    );
    assert.match(
      messages('(SQ (VBP do) (NP you) (VP go) (. ?))')[0],
      /^The rule on line 1 of g0 has no place for "\?", which/,
    );
  });

  it('gives a skeleton the target of a rule that differs only in a label, and leaves other culprits out of it', () => {
    const grammar = 'VP(x1:VBD x2:NP) -> x2 o x1\nVBZ(eats) -> taberu\nNP(fish) -> sakana\nPP(IN(in) x1:NP) -> x1 de';
    const first = (tree) =>
      explain(grammar, tree).causes.flatMap(({ skeletons = [] }) => skeletons.slice(0, 1).map(({ text }) => text));
    assert.ok(first('(VP (VBZ eats) (NP fish))').includes('VP(x1:VBZ x2:NP) -> x2 o x1'));
    assert.ok(first('(PP (IN under) (NP trams))').includes('PP(IN(under) x1:NP) -> under x1'));
  });

  it('copes with a tree that is 20,000 nodes deep', () => {
    const { causes } = explain('A(x1:A) -> x1\nA(a) -> p', `${'(A '.repeat(20_000)}A${')'.repeat(20_000)}`);
    assert.deepEqual([causes[0].code, causes[0].rule.line], ['word-differs', 2]);
  });
});

const SENTENCES = [
  '[S] ||| [NP,1] [VP,2] ||| [NP,1] [VP,2]',
  '[VP] ||| was [V,1] by [NP,2] ||| bei [NP,2] [V,1]',
  '[NP] ||| the [N,1] ||| [N,1]',
  '[N] ||| gunman ||| qiangshou',
  '[N] ||| police ||| jingfang',
  '[V] ||| killed ||| jibi',
].join('\n');

describe('why a sentence has no translation', () => {
  it('names each unknown word, with a skeleton under the label that the place needs', () => {
    const causes = assertCause(SENTENCES, 'the gunman was «shot» by the army', [
      'unknown-word',
      undefined,
      /No rule has the word "shot"/,
    ]);
    assert.deepEqual(
      causes.slice(0, 2).map(({ skeletons }) => skeletons[0].text),
      ['[V] ||| shot ||| shot', '[N] ||| army ||| army'],
    );
  });

  it('says to split off punctuation, and takes no number for a misspelling of another', () => {
    assertCause(SENTENCES, 'the gunman was killed by the «police.»', ['word-differs', 5, /put a space before "\."/]);
    assertCause('[S] ||| in 1815 ||| 1815', 'in «1816»', ['unknown-word', undefined, /^No rule has the word "1816"/]);
  });

  it('names the rule that lacks one piece, and the largest spans that parsed', () => {
    const causes = assertCause(SENTENCES, 'the gunman «was killed the police»', [
      'extra-child',
      2,
      /wants "by" here, which the sentence lacks/,
    ]);
    assert.match(causes.at(-1).message, /are NP "the gunman", V "killed" and NP "the police"/);
  });

  it('finds a mistake in a rule that the sentence needs twice', () => {
    const { causes } = explain(
      SENTENCES.replace('the [N,1] ||| [N,1]', 'the [M,1] ||| [M,1]'),
      'the gunman was killed by the police',
    );
    assert.deepEqual(
      [causes[0].rule.line, causes[0].message],
      [3, 'The rule on line 3 of g0 wants M here, but the sentence has N.'],
    );
  });

  it('names the span limit, and the least that would do', () => {
    assertCause(
      SENTENCES,
      '«the gunman was killed by the police»',
      ['span-limit', 1, /must cover 7 words here, but the span limit is 5/],
      { spanLimit: 5 },
    );
  });

  it('traces a failure to a rule with an error', () => {
    const grammar = SENTENCES.replace('bei [NP,2]', 'bei [NP,3]');
    assert.equal(
      explain(grammar, 'the gunman was killed by the police', { broken: true }).causes[0].code,
      'rule-has-error',
    );
  });

  it('says that a transducer takes no sentence', () => {
    assertCause('q.NP(DT(the) x0:) -> q.x0', '«the police»', ['unusable-input', undefined, /plain sentence/]);
  });
});

describe('why not this translation', () => {
  const grammar =
    'S(x1:A x2:B) -> x1 x2\nA(a) -> p ### prob=0.5 w=1\nA(a) -> q ### prob=0.25 w=1\nB(b) -> r\nB(c) -> s';
  const ask = (expected) => explain(grammar, '(S (A a) (B b))', { expected });
  const told = (expected) => ask(expected).causes.map(({ code, rule, message }) => `${code} ${rule?.line}: ${message}`);

  it('has nothing to say of the best, however it is spaced', () => {
    assert.deepEqual([ask(' p \t r').expected.rank, ask('p r').causes], [1, []]);
  });

  it('gives the rank, and the rules and features that make the difference', () => {
    const { translations, expected } = ask('q r');
    assert.deepEqual(
      [
        expected.rank,
        translations[0].rules[expected.onlyInBest].line,
        expected.translation.rules[expected.onlyInExpected].line,
      ],
      [2, 2, 3],
    );
    assert.deepEqual(expected.features, [{ name: 'prob', weight: 1, best: Math.log(0.5), expected: Math.log(0.25) }]);
    assert.deepEqual(told('q r'), [
      'outscored 3: It ranks 2, 0.6931 behind the best. It uses line 3 of g0 where the best uses line 2 of g0.',
    ]);
  });

  it('names the words that no rule writes, and those that cannot be avoided', () => {
    assert.deepEqual(told('p R'), [
      'missing-target-word 4: No rule writes "R", but line 4 of g0 writes "r": they differ in case.',
      'unwanted-target-word 4: The rule on line 4 of g0 writes "r" for B "b", which the expected translation lacks.',
    ]);
    assert.match(told('p s')[0], /^missing-target-word 5: No rule that fits this input writes "s"/);
  });

  it('names the order that no rule has', () => {
    assert.deepEqual(told('r p'), [
      'target-order 1: The rule on line 1 of g0 writes "x1 x2" for S "a b". The expected translation needs "x2 x1", and no rule has that order.',
      'target-order undefined: No translation starts with "r".',
    ]);
    assert.match(told('p r r')[0], /up to "p r", but none goes on with "r"/);
  });
});
