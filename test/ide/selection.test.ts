import assert from 'node:assert/strict';
import { selectInputs } from '../../server/src/ide/translate/selection';
import { readSlices } from '../../server/src/syntax/inputs/input-slice';
import { documentOf, unmark } from '../support/marked';

function selected(name, marked) {
  const { text, ranges } = unmark(marked);
  const document = documentOf(name, text);
  return Array.from(
    readSlices(selectInputs(document, ranges[0])),
    ({ input, text: own }) =>
      `${input.words ? 'words' : 'tree'} ${document.text.slice(document.text.spanOf(own.rangeOf(input)))}${input.expected === undefined ? '' : ` => ${input.expected}`}`,
  );
}

describe('a selection in examples', () => {
  const file = (input, claim = '~> q p') => `(A (B b))\n\n${input}\n=> p  q\n${claim}\n`;

  it('takes the example under the cursor, with its best translation or the one that the cursor is on', () => {
    assert.deepEqual(selected('a.examples', file('a «»b')), ['words a b => p q']);
    assert.deepEqual(selected('a.examples', file('a b', '~> q«» p')), ['words a b => q p']);
  });

  for (const [where, marked, expected] of [
    ['on the opening comment', '«»% About\n\na\n\nb', 'a'],
    ['on a long comment above one', 'a\n\n% one«»\n% two\n% three\nb', 'b'],
    ['on a comment below one', 'a\n% «»one\n\nb', 'a'],
    ['on a heading', 'a\n\n% «»One\n\nb', 'b'],
    ['just below one', 'a\n«»\n\n\nb', 'a'],
    ['midway between two', 'a\n«»\nb', 'b'],
    ['past the last', 'a\nb\n\n\n«»', 'b'],
  ])
    it(`takes the nearest example for a cursor ${where}`, () =>
      assert.deepEqual(selected('a.examples', marked), [`words ${expected}`]));

  it('takes nothing where the file has no example', () => assert.deepEqual(selected('a.examples', '% «»a\n'), []));

  it('expects nothing of a part of the input', () => {
    assert.deepEqual(selected('a.examples', file('(S (A «a») (B b))')), ['tree (A a)']);
    assert.deepEqual(selected('a.examples', file('a «b»')), ['words b']);
  });
});

describe('a selection', () => {
  const cases = [
    ['that is a cursor takes its whole tree', 'a.trees', '(A a)\n(S (NP «»b) (VP c))', ['tree (S (NP b) (VP c))']],
    ['that is a cursor after a tree takes that tree', 'a.trees', '(A a) (B b)  «»\n(C c)', ['tree (B b)']],
    ['on a blank line takes nothing', 'a.trees', '(A a)\n«»\n(C c)', []],
    ['of a subtree takes it, whatever space is around it', 'a.trees', '(S« (NP (N 猫)) »(VP c))', ['tree (NP (N 猫))']],
    ['of a word takes its node', 'a.trees', '(S (NP (N «cat»)))', ['tree (N cat)']],
    [
      'that is ragged grows to the enclosing node',
      'a.trees',
      '(S (NP (D t«he) (N c»at)) (VP c))',
      ['tree (NP (D the) (N cat))'],
    ],
    [
      'over several trees takes each whole',
      'a.trees',
      '(A a)\n(B «b)\n% note\nC(»c)\n(D d)',
      ['tree (B b)', 'tree C(c)'],
    ],
    ['of whole lines stops before the next tree', 'a.trees', '«(A a)\n»(B b)', ['tree (A a)']],
    ['of text between trees takes it as a sentence', 'a.trees', '(A a)\n«the cat»', ['words the cat']],
    ['that is a cursor in plain text takes its line', 'a.txt', 'a b\nc «»d\ne', ['words c d']],
    [
      'in plain text grows to whole words, a sentence a line',
      'a.txt',
      'one t«wo\n\nthree fo»ur five',
      ['words two', 'words three four'],
    ],
    ['in plain text finds a treebank', 'a.txt', '(S (NP a)\n   (VP «»b))', ['tree (S (NP a)\n   (VP b))']],
    ['in plain text finds a tree amid prose', 'a.md', 'Try this one, «(NP (N cat))» here.', ['tree (NP (N cat))']],
    ['in a grammar takes a tree from a comment', 'a.xrs', '% (NN «»cat)\nNN(cat) -> neko', ['tree (NN cat)']],
    ['in a grammar takes a sentence from a comment', 'a.scfg', '# the «»cat\n[X] ||| a ||| b', ['words the cat']],
    ['on a rule takes nothing', 'a.xrs', 'NN(«»cat) -> neko', []],
  ];
  for (const [title, name, marked, expected] of cases)
    it(title, () => assert.deepEqual(selected(name, marked), expected));
});
