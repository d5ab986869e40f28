import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { assertDiagnostics, documentOf } from '../support/marked';

function cases(fileName, table) {
  for (const [title, marked, ...expected] of table) it(title, () => assertDiagnostics(fileName, marked, ...expected));
}

describe('diagnostics in .xrs', () => {
  cases('a.xrs', [
    ['none for commas between children', 'S(x1:NP, VP(x2:VB,x3:NP)) -> x2 x1 x3'],
    ['none for spaces before brackets, and the arrow of the papers', 'NP-C (DT (the) NN (gunman)) → qiangshou'],
    ['none for quotes', 'VP(VBD("was") x1:VBN) -> "bei" "x9" "->" "###" """ "(" x1 ### prob=0.7'],
    ['none for punctuation labels', 'NP(x0:NP ,(,) x1:, x2:: :(":") PRP$(my) -LRB-("(") \'\'(""")) -> x0 x1 x2'],
    [
      'none for continued lines, with a comment among them',
      'S(x1:NP-C x2:VP\n  % why\n  PUNC(.))\n  -> x1\n  x2 。\n  ### count=12',
    ],
    ['none for rules that are all indented', '  NN(cat) -> neko\n  NN(dog) -> inu'],
    ['none for an empty target side', 'DT(the) ->\nDT(a) -> ### prob=0.5'],
    [
      "none for ISI's values",
      '$$$ header\nNN(cat) -> neko ### id=1 p=10^-2 prob=e^-3 note={{{a b}}} from=news align=0-1',
    ],
    ['none for an arrow as a word, and # as a label', 'SYM(->) -> to\n#(#) -> pound'],
    [
      'a bracket missing after a word',
      'NP(DT(«the» NN(cat)) -> neko',
      ['unclosed-bracket', /DT is not closed.*after "the"/],
    ],
    [
      'a bracket missing before the arrow',
      'S(x0:NP VP(x1:VB«)» -> x0 x1\nNN(cat) -> neko',
      ['unclosed-bracket', /S is not closed/],
    ],
    [
      'a bracket missing by the indentation',
      'S(NP(x0:DT «x1:NN»\n  x2:VP) -> x0 x1 x2',
      ['unclosed-bracket', /NP is not closed/],
    ],
    ['an unindented line that starts a new rule', 'S(«x0:NP»\nVP(x1:VB) -> x1', 'unclosed-bracket'],
    ['a bracket that closes the root early', 'S(NP(x0:NN)«)» x1:VP) -> x0 x1', ['extra-bracket', /closes S before/]],
    ['a spare bracket', 'NN(cat)«)» -> neko', 'extra-bracket'],
    ['no arrow', 'S(x0:NP x1:VP) «x1» x0', ['missing-arrow', /before "x1"/]],
    ['a wrong arrow', 'NN(cat) «=>» neko', ['missing-arrow', /not by "=>"/]],
    ['two arrows', 'NN(cat) -> neko «->» chat', 'extra-arrow'],
    ['no source side', '«->» neko', 'empty-source'],
    ['no tree', '«cat» -> neko', 'missing-label'],
    ['two trees', 'DT(a) «NN(cat)» -> neko', 'stray-text'],
    ['Penn brackets in a rule', '«(»NN cat) -> neko', ['missing-label', /label before the bracket/]],
    ['a variable with no label', 'S(«x0» x1:VP) -> x0 x1', ['missing-label', /x0:NP/]],
    ['a variable with an empty label', 'S(«x0:» x1:VP) -> x0 x1', 'missing-label'],
    ['an empty node', 'NP(«DT()» x0:NN) -> x0', 'empty-node'],
    ['an unclosed quote', 'NN(«"cat») -> neko', 'bad-quote'],
    ['a bracket in the target', 'NN(cat) -> «N(neko)»', 'unquoted-bracket'],
    [
      'an unbound variable',
      'S(x0:NP x1:VP) -> x0 x1 «x2»',
      ['unbound-variable', /^x2 is on the target side, but the source side has only x0 and x1\./],
    ],
    ['an unused variable', 'S(x0:NP «x1:VP») -> x0', 'unused-variable'],
    ['a variable run into a comma', 'S(x0:NP x1:VP) -> «x0,» x1', ['unused-variable', /"x0," is read as one word/]],
    ['a variable bound twice', 'S(x0:NP «x0:VP») -> x0', 'repeated-variable'],
    ['a variable used twice', 'S(x0:NP) -> x0 «x0»', 'repeated-variable'],
    ['another label on the target side', 'S(x0:NP) -> «x0:VP»', 'label-mismatch'],
    ['features with no ###', 'NN(cat) -> neko «prob=0.5»', 'missing-field'],
    ['a decimal comma', 'NN(cat) -> neko ### prob=«0,5»', ['bad-number', /Write 0\.5/]],
    ['a thousands separator', 'NN(cat) -> neko ### count=«1,000»', ['bad-number', /Write 1000, .* or 1\.000/]],
    ['any feature after a mistyped separator', 'NN(cat) -> neko ## «lex=0.5»', 'missing-field'],
    ['none for an equation as a word', 'NN(a) -> n=2 # m=3 ## "k=4"'],
    ['a comment after the features', 'NN(cat) -> neko ### f=1 «% a comment»', ['bad-feature', /comment/]],
    ['a feature with no value', 'NN(cat) -> neko ### «prob=»', 'bad-number'],
    ['a feature with no name', 'NN(cat) -> neko ### «0.5»', 'bad-feature'],
    ['a probability above 1', 'NN(cat) -> neko ### prob=«1.5»', 'bad-probability'],
    ['a probability of 0', 'NN(cat) -> neko ### prob=«0»', 'bad-probability'],
    ['a logarithm for a probability', 'NN(cat) -> neko ### prob=«-2»', ['bad-probability', /prob=e\^-2/]],
    ['a negative count', 'NN(cat) -> neko ### count=«-2»', 'bad-number'],
    ['a feature given twice', 'NN(cat) -> neko ### a=1 «a=2»', 'ignored-feature'],
    [
      'a duplicate in another spelling',
      'S(x0:A b) -> x0 c\n% note\n«S ( x5:A, "b" ) → x5 "c" ### prob=0.1»',
      ['duplicate-rule', /Line 1/],
    ],
    ['none for the same variables in another order', 'S(x0:A x1:A) -> x0 x1\nS(x0:A x1:A) -> x1 x0'],
    ['columns in UTF-16 units', 'NN(😀猫) -> 😀 «x1»', 'unbound-variable'],
  ]);

  it('refuses an overlong rule, and reads on', () => {
    assertDiagnostics(
      'a.xrs',
      `«N»N(${'a '.repeat(200_000)}) -> b\nNN(cat) -> «x1»`,
      'rule-too-long',
      'unbound-variable',
    );
  });

  it('keeps an error that follows a flood of warnings', () => {
    const codes = diagnosticsOf(documentOf('a.xrs', `${'NN(cat) -> neko\n'.repeat(1500)}NN(dog) -> x1`)).map(
      ({ code }) => code,
    );
    assert.equal(codes.length, 1001);
    assert.deepEqual(codes.slice(-2), ['unbound-variable', 'too-many-problems']);
  });
});

describe("diagnostics in Travatar's tables", () => {
  cases('a.travatar', [
    [
      'none for all five fields',
      'vp ( vbd ( "saw" ) x0:np ) ||| x0:n "o" "mita" @ vp ||| p=1 egfp=-0.7 ||| 1 2 3 ||| 0-1',
    ],
    ['none for awkward words and labels', 'x ( , ( "," ) x0:$, y ( "|||" "a")b" """ ) ) ||| x0 "|||" "@" ||| p=1'],
    ['no separator', 'np ( "a" ) «"b"»', 'missing-field'],
    ['no target field', 'np ( "a" ) ||| «p=1 w=2»', 'missing-field'],
    ['a missing bracket', 'np ( dt ( «"a"» x0:nn ) ||| x0 ||| p=1', 'unclosed-bracket'],
    ['a bad value', 'np ( "a" ) ||| "b" ||| p=«high»', 'bad-number'],
  ]);
});

describe('diagnostics in .scfg', () => {
  cases('a.scfg', [
    ['none for both kinds of comment', '% a\n# b\n[X] ||| was [X,1] by [X,2] ||| bei [X,2] [X,1] ||| prob=0.7'],
    ["none for cdec's short forms", '[X] ||| [X] de [X] ||| [2] of [1] ||| EgivenF=0.3 1.2 ||| 1-1'],
    ['none for odd labels and words', '[$+,] ||| # [ [,,1] ] ||| [,,1] (((\n[X] ||| the ||| ||| prob=1'],
    ['no target side', '[X] ||| «cat»', 'missing-field'],
    ['features for a target side', '[X] ||| cat ||| «prob=0.5»', 'missing-field'],
    ['no left-hand side', '«cat» ||| neko', 'missing-label'],
    ['no separator after the label', '«[X]» cat ||| neko', 'missing-field'],
    ['an empty source side', '[X] «||| |||» neko', 'empty-source'],
    ['an unclosed nonterminal', '[X] ||| a «[X,1» ||| b [X,1]', 'unclosed-bracket'],
    ['a space in a nonterminal', '[X] ||| «[V,» 1] ||| b', ['unclosed-bracket', /space cuts/]],
    [
      'nonterminals with no space between them',
      '[VP] ||| «[Vé,1][NP,2]» ||| «[NP,2][Vé,1]»',
      ['joined-nonterminals', /"\[Vé,1\]\[NP,2\]" is read as one/],
      'joined-nonterminals',
    ],
    ['links with no space between them', '[VP] ||| [V,1] [NP,2] ||| «[2][1]»', 'joined-nonterminals'],
    ['a comment after the features', '[X] ||| a ||| b ||| 0.5 «% a comment»', ['bad-feature', /comment/]],
    ['a link to nothing', '[X] ||| a «[X,1]» ||| «[X,2]» b', 'unused-variable', ['unbound-variable', /only \[X,1\]/]],
    ['a link used twice', '[X] ||| [X,1] «[X,1]» ||| [X,1]', 'repeated-variable'],
    ['a link left out', '[X] ||| [X,1] [X,2] ||| [X,2] «[X]»', 'missing-link'],
    ['labels that differ', '[S] ||| [NP,1] a ||| «[VP,1]» b', ['label-mismatch', /NP on the source side, but VP here/]],
    ['a bad value', '[X] ||| a ||| b ||| 0.5 «1.2.3»', 'bad-number'],
    ['a duplicate', '[X] ||| a [X] ||| [1]\n«[X] ||| a [X,1] ||| [X,1] ||| f=1»', 'duplicate-rule'],
    ['none for the same sides under two labels', '[A] ||| a ||| b\n[B] ||| a ||| b'],
    [
      'a unary cycle',
      '[S] ||| [A,1] ||| [1]\n«[A] ||| [B,1] ||| [1]»\n«[B] ||| [A,1] ||| [1]»',
      ['unary-cycle', /A and B/],
      'unary-cycle',
    ],
    ['a unary loop', '«[A] ||| [A,1] ||| very [1]»', ['unary-cycle', /A into itself/]],
  ]);
});

describe('diagnostics in weights', () => {
  cases('a.weights', [
    ['none for both notations', '# note\nprob 1\nlm=0.5 w = -2e-1\n\n猫\t3'],
    ['no value', 'a 1\n«lm»\nb 2', 'bad-weight'],
    ['a bad value', '猫 «0,5»', 'bad-number'],
    ['a name given twice', 'a 1\n«a» 2', 'duplicate-weight'],
  ]);
});

describe('diagnostics in treeloom.json', () => {
  cases('treeloom.json', [
    ['none for comments and trailing commas', '{ // note\n "setups": { "a": { "grammars": ["a.xrs",], } } }'],
    [
      'an unknown setting',
      '{ "setups": { "猫": { "grammars": ["a.xrs"], «"span_limit"»: 3 } } }',
      ['bad-config', /spanLimit/],
    ],
    [
      'a value of the wrong kind',
      '{ "setups": { "a": { "grammars": ["a.xrs"], "binarize": «"up"» } } }',
      ['bad-config', /"left"/],
    ],
    ['a setup with no grammar', '{ "setups": { «"a"»: {} } }', 'bad-config'],
  ]);
});
