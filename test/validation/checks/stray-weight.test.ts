import { finds, isFixed, isSilent } from '../../support/checks';

describe('stray-weight', () => {
  for (const rule of ['A(a) -> p «# 0.4»', 'A(b) -> q\nA(c) -> r\nA(a) -> p «||| 0.4»'])
    finds(rule, 'stray-weight', rule, {}, /write ### prob=0\.4/);
  finds('in an SCFG', 'stray-weight', '[S] ||| a ||| p «# 0.4»', {}, /write \|\|\| prob=0\.4/);
  isSilent('on numbers that are words', 'A(one) -> # 1\nA(0.5) -> # 0.5\nA(b) -> "#" 0.4\nA(c) -> # 0.4 ### prob=1');
});

describe('the fix for stray-weight', () => {
  isFixed('xrs', 'stray-weight', 'A(a) -> p [0.5]', 'A(a) -> p ### prob=0.5');
  isFixed('xrs', 'stray-weight', 'A(a) -> p 0,5', 'A(a) -> p ### prob=0.5');
  isFixed('scfg', 'stray-weight', '[S] ||| a ||| p (0.5)', '[S] ||| a ||| p ||| prob=0.5');
  isFixed('xrs', 'stray-weight', 'A(a) -> p -1.5', 'A(a) -> p ### score=-1.5');
  isFixed('scfg', 'stray-weight', '[S] ||| a ||| p\t0.5', '[S] ||| a ||| p\t||| prob=0.5');
  isFixed('scfg', 'stray-weight', '[S] ||| a ||| p ### 1', '[S] ||| a ||| p ||| prob=1');
});
