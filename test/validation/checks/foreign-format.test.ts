import { isFixed } from '../../support/checks';

describe('the fix for foreign-format', () => {
  isFixed(
    'scfg',
    'foreign-format',
    "S -> V N [1.0]\nN -> 'cat' [1.0] # noun",
    '[S] ||| [V,1] [N,2] ||| [V,1] [N,2] ||| prob=1.0\n# noun\n[N] ||| cat ||| cat ||| prob=1.0',
  );
  isFixed(
    'scfg',
    'foreign-format',
    'S -> N1 N2 , N2 N1\nN -> I , watashi',
    '[S] ||| [N,1] [N,2] ||| [N,2] [N,1]\n[N] ||| I ||| watashi',
  );
  isFixed(
    'scfg',
    'foreign-format',
    'S → ⟨yes , S₁, hai S₁⟩\nS -> <a, p>, 0.4',
    '[S] ||| yes , [S,1] ||| hai [S,1]\n[S] ||| a ||| p ||| prob=0.4',
  );
  isFixed(
    'scfg',
    'foreign-format',
    'cat\tchat\t0.7\ncat\tminou\t0.3',
    '[X] ||| cat ||| chat ||| prob=0.7\n[X] ||| cat ||| minou ||| prob=0.3',
  );
  isFixed('scfg', 'foreign-format', 'cat,chat\ndog,chien', '[X] ||| cat ||| chat\n[X] ||| dog ||| chien');
  isFixed(
    'scfg',
    'foreign-format',
    'S ||| cat ||| chat\nS ||| dog ||| chien',
    '[S] ||| cat ||| chat\n[S] ||| dog ||| chien',
  );
  isFixed(
    'scfg',
    'foreign-format',
    "S -> NP 'slept'\nNP -> 'it' [0.4] | 'we' [0.6]",
    '[S] ||| [NP,1] slept ||| [NP,1] slept\n[NP] ||| it ||| it ||| prob=0.4\n[NP] ||| we ||| we ||| prob=0.6',
  );
  isFixed(
    'scfg',
    'foreign-format',
    '% Chiang\nX -> <X1 de X2, X2 of X1>\nX -> <Aozhou, Australia>',
    '% Chiang\n[X] ||| [X,1] de [X,2] ||| [X,2] of [X,1]\n[X] ||| Aozhou ||| Australia',
  );
  isFixed('trees', 'foreign-format', '[.S [.N cat ] [.V naps ] ]\n[S [N it]]', '(S (N cat) (V naps))\n(S (N it))');
  isFixed('trees', 'foreign-format', '(S (N (cat)) (V (naps)))', '(S (N cat) (V naps))');
});
