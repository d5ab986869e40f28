import { isFixed } from '../../support/checks';

describe('the fix for added-probability', () => {
  isFixed(
    'scfg',
    'added-probability',
    '[S] ||| a ||| p ||| 0.9\n[S] ||| b ||| q ||| 0.1',
    '[S] ||| a ||| p ||| prob=0.9\n[S] ||| b ||| q ||| prob=0.1',
  );
  isFixed(
    'xrs',
    'added-probability',
    'A(a) -> p ### w=0.7\nA(a) -> q ### w=0.3',
    'A(a) -> p ### prob=0.7\nA(a) -> q ### prob=0.3',
  );
});
