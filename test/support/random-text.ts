import fc from 'fast-check';

const PIECES = [
  ...[
    '(',
    ')',
    '(',
    ')',
    ' ',
    ' ',
    '\n',
    '\n',
    '\n  ',
    '\t',
    '\n\n',
    '"',
    '"""',
    ',',
    ':',
    '[',
    ']',
    '%',
    '#',
    '=',
    '@',
    '<',
    '{',
    '}',
  ],
  ...[
    '->',
    '</tree>',
    '<tree label="A">',
    'q.',
    '[X][X]',
    '0-1',
    '\n=>',
    '\n!> ',
    ' -> ',
    '→',
    ' ||| ',
    ' ### ',
    '{{{',
    '}}}',
    '$$$',
    '*x*',
    'x0',
    'x1',
    'x0:',
    'x1:NP',
    '[X]',
    '[X,1]',
    '[2]',
    '[,1]',
  ],
  ...[
    'S',
    'NP',
    'ROOT',
    'cat',
    '猫',
    '😀',
    '\u3000',
    'prob=',
    'count=',
    '0.5',
    '-3',
    'e^',
    '1e999',
    '__proto__',
    '(S ',
    'S(',
    '( (',
    '()',
  ],
];

export const BIGRAMS = `\\data\\
ngram 1=6
ngram 2=3

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-1\tun\t-0.5
-1\tle\t-0.5
-1\tchat\t-0.25
-1\tminou\t-0.25

\\2-grams:
-0.25\t<s> le
-0.25\tle minou
-0.25\tminou </s>

\\end\\
`;

export const FORESTS = `sentence 1 :
a cat
DT[0,0] => a ||| -0.5
NN[1,1] => cat ||| 0
NP[0,1] => DT[0,0] NN[1,1] ||| -1
NP[0,1] => a NN^g[1,1] ||| -2
NN^g[1,1] => cat ||| 0
ROOT[0,1] => NP[0,1] ||| 0

`;

export const SAMPLES = {
  'a.transforms': '% list\nADOPT(VP, TO, NP+,, "猫", left) % +2\nFLATTEN⟨S,,⟩\n',
  'a.egret': `${FORESTS}sentence 2 :\nfailed\n\n\n${FORESTS}`,
  'a.tiburon':
    '% rules\nq\nq.S(x0:NP x1:) -> r.x1 wa q.x0 q.x0 # 0.4 @ 3 % note\nr.DT("a b") -> *e*\nn.猫 -> chat # 2\nq.x0:VB -> r.x0\n',
  'a.moses':
    '[X][X] de [NP][VP] [X] ||| [NP][VP] &apos;s [X][X] [S] ||| 0.5 0 ||| 0-2 1-1 2-0 ||| 4 4 2 ||| f 1 ||| {{Tree}}\nla 猫 ||| the cat ||| 0.6 ||| 0-0\n<s> [X] ||| <s> [S] ||| 1 |||\n',
  'a.joshua':
    '[GOAL] ||| <s> ||| <s> ||| 0\n[X] ||| [X,2] -lsb- [X,1] ||| [X,1] [X,2] ||| 0.7 rare=1 2\n[GOAL] ||| [GOAL,1] </s> ||| [GOAL,1] </s> ||| 0\n',
  'trees.cdec': '(NP (DT the) [NN]) ||| le [1] ||| R=1\n(S [NP] (VP [V] 猫)) ||| [2] [1] ||| .5\n',
  'strings.travatar': 'x0:X "de" x1:X @ X ||| x1:X "of" x0:X @ X ||| p=1\n"猫" @ N ||| "cat" @ N ||| p=e^-1\n',
  'huang-mi.xrs':
    'VP(PP VP(VV("kan") NP)) -> "see" x1 x0 ### gt_prob=-9.3\nS(, NP) -> x1 x0 ### gt_prob=-1\nNN("猫") -> "cat" ### gt_prob=0\n',
  'xml.trees': '<tree label="S"> <tree label="NP"> a &amp; 猫 </tree> b </tree>\n<tree label="N">c</tree>\n',
  'cdec.ini': 'formalism=scfg\ngrammar=g.gz\nfeature_function=WordPenalty\n',
  'moses.ini':
    '[feature]\nPhraseDictionaryMemory name=T0 path=t\nWordPenalty\n[weight]\nT0= 1 2\nWordPenalty0= -1\n[max-chart-span]\n20\n',
  'joshua.config': 'tm = thrax -owner pt -maxspan 12 -path g\ntm = thrax glue -1 h\ntm_pt_0 1\n',
  'travatar.ini': '[tm_file]\nt\n[weight_vals]\np=1\n[binarize]\nleft\n',
  'a.examples': '% note\n(S (NP a)\n  (VP b))\n=> p q\n@ 0-1 1-0\n\na b\n~> q\n!>\nS(NP(猫))\n',
  'a.xrs':
    '% rules\nS(x1:NP, VP(x2:VB\n    x3:NP)) -> x2 "x1" x1 x3\n  ### prob=0.5 n={{{a b}}}\n\nNN(猫) → cat ### count=2\nNN(猫) -> cat\n  ,(,) -> 、\n',
  'a.travatar':
    'vp ( vbd ( "saw" ) x0:np ) ||| x0 "o" "mita" @ vp ||| p=1 egfp=-0.7 ||| 1 2 3 ||| 0-1\nvp ( vbd ( "saw" ) x0:np ) ||| x0\nvp ( vbd ( "saw" ) x0:np pp ( "a")b" ) ) ||| x0\nvp ( vbd ( "sat" ) ) |||\nnp ( """ ) ||| "😀" ||| p=1\n',
  'a.scfg':
    '# rules\n[X] ||| [X,1] de [X,2] ||| [2] of [1] ||| a=0.3 1.2 ||| 1-1\n[S] ||| [X,1] ||| [X,1]\n[X] ||| [S] ||| [1] 😀\n',
  'a.trees':
    '*x* header\n( (S (NP (DT a) (NN 猫))\n     (VP (V b))) (ID 1))\n\n(S (NP c)) (S (NP d))\n(S\n(NP e)\n(VP f))\n12 (S (NP g))\nS(NP("(") VP(h))\n(())\n',
  'a.weights': '# weights\nprob 1\nlm=0.5 w -2\n',
  'treeloom.json':
    '{ "setups": { "猫": { "grammars": ["a.xrs", { "path": "b", "dialect": "cdec" }], "weights": { "a": 1 }, "k": 3 } } }',
};

const snippet = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(''));

/** Places are fractions of the text, so that an edit fits any text. */
export const edit = fc.record({ at: fc.nat(1000), removed: fc.oneof(fc.nat(2), fc.nat(40)), inserted: snippet });

export function applyEdit(text, { at, removed, inserted }) {
  const characters = [...text];
  const from = Math.round((at / 1000) * characters.length);
  const before = characters.slice(0, from).join('');
  const upToEnd = characters.slice(0, from + removed).join('');
  return { before, upToEnd, result: before + inserted + text.slice(upToEnd.length) };
}

export function textLike(sample) {
  return fc.oneof(
    fc
      .array(edit, { maxLength: 6 })
      .map((edits) => edits.reduce((text, change) => applyEdit(text, change).result, sample)),
    fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' }).map((pieces) => pieces.join('')),
    fc.string({ unit: 'binary', maxLength: 40 }).map((text) => text.replaceAll('\r', '')),
  );
}
