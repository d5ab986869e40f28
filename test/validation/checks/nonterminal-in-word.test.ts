import { isFixed } from '../../support/checks';

describe('the fix for nonterminal-in-word', () => {
  isFixed('scfg', 'nonterminal-in-word', '[S] ||| [N,1]s ||| les-[N,1]', '[S] ||| [N,1] s ||| les- [N,1]');
});
