import { isFixed } from '../../support/checks';

describe('the fix for stray-quote', () => {
  isFixed('xrs', 'stray-quote', "A('cat') -> p", 'A(cat) -> p');
  isFixed('xrs', 'stray-quote', 'A(a) -> "\\""', 'A(a) -> """');
  isFixed('scfg', 'stray-quote', '[S] ||| "the cat" ||| p', '[S] ||| the cat ||| p');
  isFixed('scfg', 'stray-quote', '[S] ||| cat ||| "chat"', '[S] ||| cat ||| chat');
  isFixed('examples', 'stray-quote', 'a b\n!> "p q"', 'a b\n!> p q');
});
