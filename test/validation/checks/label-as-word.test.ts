import { finds, isFixed, isSilent } from '../../support/checks';

describe('label-as-word', () => {
  finds('marks a label among other children', 'label-as-word', 'NP(DT(a) «NN») -> ein NN', {}, /x1:NN/);
  isSilent('on an only child, a quoted word and no label', 'NN(CD) -> p\nNP(DT(a) "CD") -> q\nNP(DT(a) DVD) -> r');
});

describe('the fix for label-as-word', () => {
  isFixed('scfg', 'label-as-word', '[S] ||| the <N,1> ||| le <N,1>', '[S] ||| the [N,1] ||| le [N,1]');
  isFixed('scfg', 'label-as-word', '[S] ||| the N₁ ||| le N₁', '[S] ||| the [N,1] ||| le [N,1]');
  isFixed('scfg', 'label-as-word', '[S] ||| NP [V,1] ||| [V,1] NP', '[S] ||| [NP,2] [V,1] ||| [V,1] [NP,2]');
});
