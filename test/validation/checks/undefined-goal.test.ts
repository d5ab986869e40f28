import { finds, isSilent } from '../../support/checks';

describe('undefined-goal', () => {
  finds('marks the first rule', 'undefined-goal', '% c\n[«TOP»] ||| a ||| b', { goal: 'TPO' }, /goal TPO.*mean TOP\?/);
  finds('marks a grammar that lacks its glue', 'undefined-goal', '[«X»] ||| a ||| b', { glue: false }, /goal S/);
  isSilent('where glue makes it', '[X] ||| a ||| b', { goal: 'TOP' });
  isSilent('for trees, which need no goal', 'A(a) -> b', { goal: 'TOP' });
});
