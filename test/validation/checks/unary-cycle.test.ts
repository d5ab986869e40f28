import { finds, isSilent } from '../../support/checks';

describe('unary-cycle', () => {
  finds(
    'marks each rule of the cycle',
    'unary-cycle',
    '«[S] ||| [A,1] ||| [1]»\n«[A] ||| [S,1] ||| [1] b»\n[A] ||| a ||| p',
    {},
    /through A and S/,
  );
  isSilent('where a word stands in the way', '[S] ||| [A,1] ||| [1]\n[A] ||| [S,1] b ||| [1]\n[A] ||| a ||| p');
});
