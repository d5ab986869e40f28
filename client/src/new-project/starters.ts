/** The files that a new project starts with, by their extension. Each passes its own examples. */
interface Starter {
  label: string;
  description: string;
  files: Record<string, string>;
  /** By name. */
  lists?: Record<string, string>;
}

export const STARTERS: Starter[] = [
  {
    label: 'Strings to strings',
    description: 'a synchronous context-free grammar with a word list, for plain sentences',
    files: {
      scfg: `@treeloom 2
@text
@attribute gen m f

% A rule is a label, a source and a target.
[S] ||| [NP,1] sleeps ||| [1] duerme
% {gen} makes the two words agree.
[NP] ||| [D{gen},1] [N{gen},2] ||| [1] [2]
[D{gen=m}] ||| the ||| el
[D{gen=f}] ||| the ||| la

@for nouns.csv
  [N{gen=$gender}] ||| $english ||| $spanish
@end
`,
      examples: `% A test: an input, and its translation (=>).
% Change cat to dog, and see why it fails.
The cat sleeps.
=> El gato duerme.

The cow sleeps.
=> La vaca duerme.
`,
    },
    lists: { 'nouns.csv': 'english,spanish,gender\ncat,gato,m\ncow,vaca,f\n' },
  },
  {
    label: 'Trees to strings',
    description: 'xRs rules, for parsed input',
    files: {
      xrs: `@treeloom 2
@text

% A rule turns a piece of a tree into words.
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
];
