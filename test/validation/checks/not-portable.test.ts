import { isFixed } from '../../support/checks';

describe('the fix for not-portable', () => {
  isFixed('tiburon', 'not-portable', 'q.A(a) -> p q', 'q\nq.A(a) -> p q');
});
