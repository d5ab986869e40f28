import assert from 'node:assert/strict';
import { looksLikeTrees, readTrees } from '../../server/src/syntax/inputs/inputs';
import { assertDiagnostics } from '../support/marked';

const show = (node) =>
  node.children.length === 0 ? node.label : `[${[node.label, ...node.children.map(show)].join(' ')}]`;
const treesIn = (text) => [...readTrees(Buffer.from(text), () => {})].map(({ tree }) => (tree ? show(tree) : 'broken'));

describe('treebanks', () => {
  const readings = [
    ['several trees on a line', '(A a) (B b)(C c)', ['[A a]', '[B b]', '[C c]']],
    [
      'a tree with no indentation, and blank lines inside',
      '(S\n(NP a)\n\n(VP (V b)\n(S (X c))\n)\n)\n(S d)',
      ['[S [NP a] [VP [V b] [S [X c]]]]', '[S d]'],
    ],
    ['wrappers', '( (S a) (ID 1))\n((S b))', ['[ [S a] [ID 1]]', '[ [S b]]']],
    [
      'headers and ids',
      '*x* (c) 1995 *x*\n<S ID=1>\n12 (S (A a))\nwsj_2\t( (S b))\n3\n(S c)\n</S>',
      ['[S [A a]]', '[ [S b]]', '[S c]'],
    ],
    [
      'quotes, ideographic spaces and several words',
      '(S (Q ") (P \u3000) (N New York))',
      ['[S [Q "] [P \u3000] [N New York]]'],
    ],
    [
      'the functional notation',
      'S(NP(DT("the"), NN(cat)) ,(,) P("(") N(1,000) V(x1))',
      ['[S [NP [DT the] [NN cat]] [, ,] [P (] [N 1,000] [V x1]]'],
    ],
    [
      'the functional notation with spaces',
      'NP-C (DT (the)\n  NN (gunman))\nNN (cat)',
      ['[NP-C [DT the] [NN gunman]]', '[NN cat]'],
    ],
    ['a failed parse in its place', '(A a)\n(())\n()\n(B b)', ['[A a]', 'broken', 'broken', '[B b]']],
    ['the trees after a missing bracket', '(S (NP a) (VP b)\n(FRAG c)\n(S d)', ['broken', '[FRAG c]', '[S d]']],
    [
      'the tree between a missing and a spare bracket',
      '(S (NP a)\n(S (NP b))\n(S (NP c)))',
      ['broken', '[S [NP b]]', 'broken'],
    ],
    [
      'the tree after a broken one with no indentation',
      '(ROOT\n(S\n(NP a)\n(VP b))\n(ROOT\n(S c))',
      ['broken', '[ROOT [S c]]'],
    ],
    ['a tree that closes early as one', '(S (NP a))\n   (VP b))\n(S c)', ['broken', '[S c]']],
    ['the functional trees after a missing bracket', 'S(NP(a) VP(b)\nS(c)', ['broken', '[S c]']],
  ];
  for (const [title, text, expected] of readings) it(`read ${title}`, () => assert.deepEqual(treesIn(text), expected));

  const mistakes = [
    [
      'a bracket missing after a word',
      '(S (NP (DT «the» (NN cat)) (VP (V sat)))\n(S (NP a))',
      ['unclosed-bracket', /DT is not closed/],
    ],
    [
      'a bracket missing by the indentation',
      '(S (NP (DT the) (NN cat«)»\n   (VP (V sat)\n       (PP on)))\n(S a)',
      ['unclosed-bracket', /NP is not closed/],
    ],
    [
      'a bracket missing under tabs',
      '(S (NP (A a)\n       (B (C c«)»\n       (D (E e)\n\t  (F f))))',
      ['unclosed-bracket', /B is not closed/],
    ],
    ['a bracket missing at the end', '(S (NP a)\n   (VP b«)»\n\n(S c)\n', 'unclosed-bracket'],
    [
      'a spare bracket by the indentation',
      '(ROOT\n  (S (NP (DT the)«)»\n         (NN cat))\n     (VP sat)))',
      ['extra-bracket', /closes NP/],
    ],
    ['a spare bracket at the end', '(S (NP a))«)»\n(S b)', 'extra-bracket'],
    ['a missing opening bracket', '(S «NP» (DT the)) (VP sat))', ['extra-bracket', /"NP" is a label/]],
    ['a node with no word', '(NP «(HYPH )» (NN cat))', 'empty-node'],
    ['a bracket inside a word', '(NN like«(d)»)', 'empty-node'],
    ['a node with no label', '(S «(»(NN cat)))', 'missing-label'],
    ['text outside a tree', '(A a)\n«the cat sat»\n(B b)', 'stray-text'],
    ['a failed parse', '«(())»', 'failed-parse'],
  ];
  for (const [title, marked, expected] of mistakes)
    it(`mark ${title}`, () => assertDiagnostics('a.trees', marked, expected));

  it('are told from sentences', () => {
    const trees = [
      '(S (NP a))',
      '(NN cat)',
      '( (S (NP a)))',
      '(s (np a))',
      '(ROOT\n  (S a))',
      '(\n(S (A a)))',
      'S(NP(a))',
      'NP (DT (the))',
      'NN(cat)',
      '% note\n7 (S (A a))',
      '(())',
    ];
    const sentences = [
      'the cat',
      '( ( a + b ) * c )',
      '((( x',
      '(see above) it sat',
      'f(x) is (a)',
      'He left ( again ) .',
      '',
    ];
    assert.deepEqual(
      trees.filter((text) => !looksLikeTrees(Buffer.from(text))),
      [],
    );
    assert.deepEqual(
      sentences.filter((text) => looksLikeTrees(Buffer.from(text))),
      [],
    );
  });
});
