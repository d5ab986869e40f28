import assert from 'node:assert/strict';
import { finish } from '../../server/src/base/cancellation';
import { followRule, ruleOnLine } from '../../server/src/explain/rule-usage';
import { decoderFor, inputOf } from '../support/decoding';

function fatesOf(grammar, line, inputs, settings) {
  const decoder = decoderFor(grammar.join('\n'), settings);
  const rule = ruleOnLine(decoder, () => true, line);
  if (typeof rule === 'string') return rule;
  const { fates } = finish(
    followRule(
      decoder,
      rule,
      inputs.map((input) => ({ ...inputOf(input), file: '' })),
    ),
  );
  return fates.map(
    ({ outcome, text, message, rivals }) => `${outcome} at ${text} [${rivals.map((rival) => rival.line)}]: ${message}`,
  );
}

describe('what became of a rule', () => {
  const trees = [
    'NP(DT(the) x1:NN)\n  -> x1 ### prob=0.5',
    'NP(DT(the) NN(cat)) -> Mieze',
    'NN(cat) -> Katze',
    'NN(dog) -> Hund',
    'S(NP(DT(the) NN(dog))) -> Wau',
  ];

  it('in trees: used, beaten, bypassed, stuck and near, asked from any of its lines', () => {
    const inputs = [
      '(NP (DT the) (NN dog))',
      '(NP (DT the) (NN cat))',
      '(S (NP (DT the) (NN dog)))',
      '(NP (DT the) (NN hen))',
      '(NP (DT the) (NNS dogs))',
      '(VP (V go))',
    ];
    assert.deepEqual(fatesOf(trees, 2, inputs), [
      'used at the dog []: It writes "Hund".',
      'beaten at the cat [3]: It loses by 0.6931 to line 3 of g0. With it, the translation would be "Katze".',
      'bypassed at the dog [6]: It applies, but no rule that leads to a translation takes NP here. The words are covered by line 6 of g0.',
      'stuck at the hen []: It matches, but its variable x1, NN "hen", has no translation.',
      'near at dogs []: It wants NN here, but the tree has NNS.',
    ]);
  });

  it('does not call a rule for one word near every other word', () => {
    assert.deepEqual(fatesOf(trees, 4, ['(NN dog)', '(NN Cat)']), [
      'near at Cat []: It wants "cat" here, but the tree has "Cat": they differ in case.',
    ]);
  });

  it('in sentences: near, and past the span limit', () => {
    const grammar = ['[X] ||| not [X,1] yet ||| noch nicht [X,1]', '[X] ||| here ||| hier'];
    assert.deepEqual(fatesOf(grammar, 1, ['not here Yet']), [
      'near at Yet []: It wants "yet" here, but the sentence has "Yet": they differ in case.',
    ]);
    assert.match(fatesOf(grammar, 1, ['not here yet'], { spanLimit: 2 })[0], /^near .* span limit of 2/);
  });

  it('says why a line has no rule', () => {
    assert.match(fatesOf(['% note', 'A(a) -> p'], 1, []), /no usable rule on line 1/);
    assert.match(fatesOf(['A(a) -> x1'], 1, [], { broken: true }), /left out for an error: x1/);
  });
});
