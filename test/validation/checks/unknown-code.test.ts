import { finds, isSilent } from '../../support/checks';

describe('unknown-code', () => {
  finds('marks a slip', 'unknown-code', '% treeloom-ignore «never-win»: why\nA(a) -> b', {}, /mean never-wins\?/);
  finds(
    'marks an error',
    'unknown-code',
    '# treeloom-ignore never-wins, «bad-number»\n[S] ||| a ||| b',
    {},
    /an error/,
  );
  finds('reads examples', 'unknown-code', { 'a.examples': 'é\n% treeloom-ignore «this» one\n(A a)' }, {}, /colon/);
  isSilent('on a reason', '% treeloom-ignore never-wins as meant: well-known\n% treeloom-ignore\nA(a) -> b');
});
