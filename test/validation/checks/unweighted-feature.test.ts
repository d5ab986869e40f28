import { finds, isSilent } from '../../support/checks';

describe('unweighted-feature', () => {
  finds(
    'marks its first use',
    'unweighted-feature',
    'A(a) -> p ### prob=1 «lexx»=1\nB(a) -> p ### lexx=2 count=1',
    { weights: { lex: 1 } },
    /Did you mean lex\?/,
  );
  isSilent('with no weights', 'A(a) -> p ### lexx=1');
});
