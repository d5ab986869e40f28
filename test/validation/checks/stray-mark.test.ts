import { isFixed } from '../../support/checks';

describe('the fix for stray-mark', () => {
  isFixed('xrs', 'stray-mark', 'A(a) -> le chat | minou ### f=-1', 'A(a) -> le chat ### f=-1\nA(a) -> minou ### f=-1');
  isFixed('xrs', 'stray-mark', 'A(cat|cats) -> p', 'A(cat) -> p\nA(cats) -> p');
  isFixed('scfg', 'stray-mark', '[S] ||| the ||| <eps>', '[S] ||| the |||');
});
