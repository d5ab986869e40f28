import { finds, isSilent } from '../../support/checks';

describe('look-alike', () => {
  for (const rule of [
    'A(a) -> p«\u00a0»q',
    'A(a) -> 猫«\u3000»は',
    'A(«“a”») -> p',
    'A(a«\u200b») -> p',
    'A(NN«（a）») -> p',
    '[S] ||| a «［X,1］» ||| p',
  ])
    finds(`marks ${JSON.stringify(rule)}`, 'look-alike', rule);
  finds('marks one in a tree', 'look-alike', { 'a.trees': '(A a«\u00a0»b)' });
  isSilent('on such characters as words by themselves', 'A(\u3000) -> （ “ \u3000 ” ） don’t （株） "\u3000" क्\u200cष');
});
