import { isFixed } from '../../support/checks';

describe('the fix for mistyped-mark', () => {
  isFixed('examples', 'mistyped-mark', 'a\n＝＞ p', 'a\n=> p');
  isFixed('xrs', 'mistyped-mark', '#NN(cow) -> vache', '%NN(cow) -> vache');
  isFixed('examples', 'mistyped-mark', 'a b\n! > p q', 'a b\n!> p q');
});
