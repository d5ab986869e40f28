import { finds, isSilent } from '../../support/checks';

describe('label-typo', () => {
  const nouns = '\nNOUN(a) -> b\nNOUN(c) -> d';
  for (const typo of ['NOUNN', 'NUON', 'NON', 'noun'])
    finds(`takes ${typo} for NOUN`, 'label-typo', `S(x1:«${typo}») -> x1${nouns}`, {}, /Did you mean NOUN\?/);
  finds('marks a left-hand side', 'label-typo', '[S] ||| [NP,1] ||| [1]\n[NP] ||| a ||| b\n[«NPP»] ||| c ||| d');
  finds(
    'knows the labels of the trees',
    'label-typo',
    { 'a.xrs': 'S(«DTT»(a)) -> b', 'a.trees': '(S (DT a))' },
    {},
    /DT\?/,
  );
  isSilent('on a rare Penn label', 'VBD(a) -> b\nVBD(c) -> d\nVBD(e) -> f\nVBZ(g) -> h');
  isSilent('on a label that the trees have', { 'a.xrs': `NOUNS(e) -> f${nouns}`, 'a.trees': '(NOUNS e)\n(NOUN a)' });
  isSilent(
    'on a label that is both made and wanted',
    '[S] ||| [NM,1] [NF,2] ||| [1] [2]\n[NM] ||| a ||| b\n[NM] ||| c ||| d\n[NM] ||| g ||| d\n[NF] ||| e ||| f',
  );
});
