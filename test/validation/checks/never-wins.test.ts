import { finds, isSilent } from '../../support/checks';

describe('never-wins', () => {
  finds(
    'marks the lower score, counts too',
    'never-wins',
    '«A(a) -> p ### count=1»\nA(a) -> q ### count=3',
    {},
    /line 2 .* scores 1\.099 more/,
  );
  finds(
    'marks the later of a tie',
    'never-wins',
    { 'b.xrs': 'A(a) -> p\n«A(a) -> q»' },
    {},
    /same score, and comes first/,
  );
  finds(
    'goes by the weights, across files',
    'never-wins',
    { 'a.xrs': '«A(a) -> p ### f=2»', 'b.xrs': 'A(a) -> q ### f=1' },
    { weights: { f: -1 } },
    /line 1 of b\.xrs/,
  );
  isSilent(
    'on a grammar full of alternatives',
    Array.from({ length: 80 }, (_, i) => `A(w${i >> 1}) -> t${i}`).join('\n'),
  );
});
