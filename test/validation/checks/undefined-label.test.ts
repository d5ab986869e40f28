import { finds, isSilent } from '../../support/checks';

describe('undefined-label', () => {
  finds(
    'marks the variable',
    'undefined-label',
    'S(x1:«VP» x2:NN) -> x1 x2\nNN(a) -> b',
    {},
    /No rule can translate VP/,
  );
  finds(
    'marks a label whose rules all need it',
    'undefined-label',
    '[S] ||| [«A»,1] ||| [1]\n[A] ||| [«A»,1] b ||| [1]',
    {},
    /needs another A/,
  );
  isSilent('when another file has the rule', { 'a.xrs': 'S(x1:VP) -> x1', 'b.xrs': 'VP(a) -> b' });
  finds(
    'leaves a rule with an error to that error',
    'unbound-variable',
    '[S] ||| [A,1] ||| [1]\n[A] ||| [B,1] ||| [1] «[2]»\n[B] ||| b ||| c',
  );
  isSilent('under fallback', 'S(x1:VP) -> x1', { fallback: true });
  isSilent('on what glue makes', '[X] ||| ( [S,1] ) ||| [1]\n[X] ||| a ||| b');
});
