import { isFixed } from '../../support/checks';

describe('the fix for links-from-one', () => {
  isFixed('examples', 'links-from-one', 'a b\n=> p q\n@ 1-1 2-2', 'a b\n=> p q\n@ 0-0 1-1');
});
