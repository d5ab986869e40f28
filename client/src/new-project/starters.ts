/** The files that a new project starts with, by their extension. Each passes its own examples. */
interface Starter {
  label: string;
  description: string;
  files: Record<string, string>;
}

export const STARTERS: Starter[] = [
  {
    label: 'Trees to strings',
    description: 'xRs rules, for parsed input',
    files: {
      xrs: `% A rule turns a piece of a tree into words.
% A variable, like x1:NP, is a whole node.
S(x1:NP VP(x2:VBZ x3:NP)) -> x1 wa x3 o x2
NP(DT(the) x1:NN) -> x1

NN(cat) -> neko
NN(fish) -> sakana
VBZ(eats) -> taberu
`,
      examples: `% A test: an input, its translation (=>),
% and the links between their words (@).
% Change cat to dog, and see why it fails.
(S (NP (DT the) (NN cat))
   (VP (VBZ eats) (NP (DT the) (NN fish))))
=> neko wa sakana o taberu
@ 1-0 2-4 4-2
`,
    },
  },
  {
    label: 'Strings to strings',
    description: 'a synchronous context-free grammar, for plain sentences',
    files: {
      scfg: `% A rule is a label, a source and a target.
% The numbers pair up its nonterminals.
[S] ||| [NP,1] [V,2] [NP,3] ||| [NP,1] wa [NP,3] o [V,2]
[NP] ||| the [N,1] ||| [N,1]

[N] ||| cat ||| neko
[N] ||| fish ||| sakana
[V] ||| eats ||| taberu
`,
      examples: `% A test: an input, and its translation (=>).
% Change cat to dog, and see why it fails.
the cat eats the fish
=> neko wa sakana o taberu
`,
    },
  },
];
