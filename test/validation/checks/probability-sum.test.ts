import { finds, isSilent } from '../../support/checks';

describe('probability-sum', () => {
  finds(
    'sums over a label, across files',
    'probability-sum',
    { 'a.xrs': 'A(a) -> p ### «prob=0.7»', 'b.xrs': 'A(b) -> q ### prob=0.6' },
    {},
    /2 rules for A sum to 1\.3/,
  );
  isSilent('on rounded thirds', 'A(a) -> p ### prob=0.334\nA(b) -> p ### prob=0.334\nA(c) -> p ### prob=0.334');
  const bySource = 'A(a) -> p ### prob=1\nA(b) -> p ### prob=1\nA(c) -> p ### prob=0.6\nA(c) -> q ### ';
  isSilent('where each source side sums to 1', `${bySource}prob=0.4`, { levels: { 'never-wins': 'off' } });
  finds(
    'then marks the source side that is over',
    'probability-sum',
    `${bySource}«prob=0.5»`,
    { levels: { 'never-wins': 'off' } },
    /this source side sum to 1\.1/,
  );
});
