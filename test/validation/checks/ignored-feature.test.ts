import { isFixed } from '../../support/checks';

describe('the fix for ignored-feature', () => {
  isFixed('xrs', 'ignored-feature', 'A(a) -> p ### f=1/4', 'A(a) -> p ### f=0.25');
  isFixed('xrs', 'ignored-feature', 'A(a) -> p ### cost=O.5', 'A(a) -> p ### cost=0.5');
  isFixed('xrs', 'ignored-feature', 'A(a) -> p ### cost="2"', 'A(a) -> p ### cost=2');
  isFixed('scfg', 'ignored-feature', '[S] ||| a ||| p ||| ||| prob=0.5', '[S] ||| a ||| p ||| prob=0.5');
});
