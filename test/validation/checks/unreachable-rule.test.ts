import { finds, isSilent } from '../../support/checks';

describe('unreachable-rule', () => {
  finds(
    'follows variables from the goal',
    'unreachable-rule',
    '[S] ||| [A,1] ||| [1]\n[A] ||| a ||| b\n[«B»] ||| [C,1] c ||| [1]\n[«C»] ||| c ||| d',
    {},
    /from the goal S/,
  );
  const files = { 'a.xrs': 'S(x1:NP VB(go)) -> x1\nNP(a) -> b\n«VB»(go) -> c', 'a.trees': '(ROOT (S (NP a) (VB go)))' };
  finds("follows them from the project's trees", 'unreachable-rule', files);
  isSilent(
    'where fallback leads everywhere',
    { ...files, 'a.xrs': files['a.xrs'].replace(/[«»]/g, '') },
    { fallback: true },
  );
  isSilent('with no trees', 'S(a) -> b\nNP(c) -> d');
  isSilent('through glue', '[X] ||| a ||| b');
});
