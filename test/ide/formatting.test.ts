import assert from 'node:assert/strict';
import { applied } from '../../server/src/documents/edits';
import { format } from '../../server/src/ide/formatting/format';
import { documentOf } from '../support/marked';

describe('formatting', () => {
  const cases = [
    [
      'a.xrs',
      'keep',
      '  S( x1:NP ,VP ("a",  ,(,)))->x1   "b"  ###  f=1   g=2 ',
      'S(x1:NP VP("a" ,(,))) -> x1 "b" ### f=1 g=2',
    ],
    ['a.xrs', 'keep', 'S(x1:NP\n      VP(V(a) x2:NP)) →\n x1 x2', 'S(\n  x1:NP\n  VP(V(a) x2:NP)) → x1 x2'],
    ['a.xrs', 'line', 'S(x1:NP\n  V(a)) -> x1\n\n%  kept  \nA(a  -> b', 'S(x1:NP V(a)) -> x1\n\n%  kept  \nA(a  -> b'],
    ['a.xrs', 'line', 'S(x1:NP\n% why\n  V(a)) -> x1', 'S(x1:NP\n% why\n  V(a)) -> x1'],
    // Joined, the first rule would have the marks of a Travatar table.
    ['a.xrs', 'line', 'S(x1:A\n  x2:B) -> x1 x2 ||| p', 'S(x1:A\n  x2:B) -> x1 x2 ||| p'],
    ['a.scfg', 'indented', '[S]  |||\t[A,1]  b |||   [1] |||  f=1', '[S] ||| [A,1] b ||| [1] ||| f=1'],
    [
      'a.trees',
      'indented',
      '( (S (NP (DT a)(NN b)) (VP (V c) (NP (N d)))) )',
      '(\n  (S\n    (NP (DT a) (NN b))\n    (VP\n      (V c)\n      (NP (N d)))))',
    ],
    ['a.trees', 'line', '7 (S\n  (A a)\n  )\nS( A ("(") , B(b) )', '7 (S (A a))\nS(A("(") B(b))'],
    ['a.examples', 'keep', '(S  (A a) )\n=>p   q\n@  0-0\na   b\n  !>', '(S (A a))\n=> p q\n@  0-0\na b\n!>'],
  ];
  for (const [name, style, text, expected] of cases) {
    it(`${name}, ${style}: ${text.replaceAll('\n', ' ⏎ ')}`, () => {
      const document = documentOf(name, text);
      assert.equal(String(applied(document.text.bytes, format(document, style))), expected);
    });
  }
});
