import { finds, isFixed, isSilent } from '../../support/checks';

describe('trailing-comment', () => {
  finds('leaves a mistyped separator to its error', 'missing-field', '[S] ||| go ||| iku # «prob=0.5»');
  for (const rule of [
    'NN(cat) -> neko «% a comment»',
    'NN(cat) -> neko «%informal»',
    'NN(cat) -> neko «# a comment»',
    'NN(cat) -> neko «// a comment»',
    'DT(the) -> «% dropped»',
    'A(x1:A x2:A) -> x2 x1 «% swap»\nA(a) -> b',
    'A(a «% the head»\n  b) -> c',
    'A(a) -> b «% why»\n  ### prob=1',
    '[S] ||| cat ||| neko «% a comment»',
    '[S] ||| cat ||| neko «# a comment»',
  ])
    finds(`marks ${JSON.stringify(rule)}`, 'trailing-comment', rule, {}, /line of its own/);
  for (const rule of [
    'NN(%) -> %',
    'A(x1:B pasento) -> x1 %',
    'A(x1:B pasento) -> x1 % no',
    'A(x1:CD pasento) -> x1 % of the',
    'A(x1:B pasento x2:B) -> x1 % of the x2',
    'A(percent) -> % of the',
    'A(half) -> 50 % of it',
    'A(a) -> b "%" c d',
    'A(a) -> b %s',
    'A(a) -> b / c d',
    'A(x1:CD) -> x1 # of it',
    'A(a) -> b % c d ### prob=1',
    '[S] ||| a % b c ||| d',
  ])
    isSilent(`on ${rule}`, rule, { levels: { 'undefined-label': 'off' } });
});

describe('the fix for trailing-comment', () => {
  isFixed('scfg', 'trailing-comment', '[S] ||| a ||| p /* usual word */', '% usual word\n[S] ||| a ||| p');
  isFixed('xrs', 'trailing-comment', 'A(a) -> p % rare word ### f=-1', '% rare word\nA(a) -> p ### f=-1');
  isFixed('trees', 'trailing-comment', '(S (N cat) # subject\n  (V naps))', '% subject\n(S (N cat)\n  (V naps))');
  isFixed('examples', 'trailing-comment', 'a b\n!> p q // too literal', '% too literal\na b\n!> p q');
  isFixed('examples', 'trailing-comment', 'a b # rare order\n!>', '% rare order\na b\n!>');
});
