import { finds, isSilent } from '../../support/checks';

describe('feature-typo', () => {
  for (const [name, meant] of [
    ['porb', 'prob'],
    ['Prob', 'prob'],
    ['cout', 'count'],
  ])
    finds(
      `takes ${name} for ${meant}`,
      'feature-typo',
      `A(a) -> p ### «${name}»=0.5`,
      {},
      new RegExp(`mean ${meant}\\?`),
    );
  finds('leaves it to the weights', 'unweighted-feature', 'A(a) -> p ### «porb»=1', { weights: { f: 1 } }, /mean prob/);
  isSilent('on names made on purpose', 'A(a) -> p ### lprob=1 prob2=1 cost=1\nA(b) -> p ### prop=1 prob=1');
  isSilent('on a name that has a weight', 'A(a) -> p ### prop=1', { weights: { prop: 1 } });
});
