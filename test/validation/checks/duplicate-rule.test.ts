import { finds } from '../../support/checks';

describe('duplicate-rule', () => {
  finds(
    'finds a rule in another file and dialect',
    'duplicate-rule',
    { 'a.xrs': '«A(x1:A b) -> x1 c»\nA(a) -> a', 'b.travatar': 'A ( x0:A "b" ) ||| x0 "c" ||| p=1' },
    {},
    /line 1 of b\.travatar/,
  );
});
