import { finds, isSilent } from '../../support/checks';

describe('label-as-word', () => {
  finds('marks a label among other children', 'label-as-word', 'NP(DT(a) «NN») -> ein NN', {}, /x1:NN/);
  isSilent('on an only child, a quoted word and no label', 'NN(CD) -> p\nNP(DT(a) "CD") -> q\nNP(DT(a) DVD) -> r');
});
