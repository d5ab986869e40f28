import assert from 'node:assert/strict';
import { SourceText } from '../../server/src/base/source-text';
import { sentenceOf } from '../../server/src/documents/aligned-example';
import { hoverOnTransformation } from '../../server/src/ide/hover/transform-help';
import { transformed } from '../../server/src/model/tree/transformation';
import { readTransformations } from '../../server/src/syntax/transforms-file';
import { writeTree } from '../../server/src/syntax/trees/tree-writer';
import { consistencyOf } from '../../server/src/training/transform/alignment-consistency';
import { inputOf } from '../support/decoding';
import { exampleOf } from '../support/extraction';
import { FIGURE_1 } from '../support/papers';

const listOf = (text) => readTransformations(Buffer.from(text)).transformations;
/** A lower-case letter stands for a word under its capital. */
const expand = (tree) => tree.replace(/[a-z]/g, (letter) => `(${letter.toUpperCase()} ${letter})`);

describe('a transformation', () => {
  for (const [list, before, after] of [
    ['ARTICULATE(A,B,C)', '(A b c b c d)', '(A (B+C b c) (B+C b c) d)'],
    ['ARTICULATE(A,B,B)', '(A b b b)', '(A (B+B b b) b)'],
    ['ARTICULATE(A,B,C)\nARTICULATE(A,B+C,D)', '(A b c d)', '(A (B+C b c) d)'],
    ['FLATTEN(A,B)', '(A (B d (B e f)) b)', '(A d e f b)'],
    ['FLATTENINCONTEXT(A,B,C,left)', '(A (B d e) c (B d e))', '(A d e c (B d e))'],
    ['FLATTENINCONTEXT(A,B,C,right)', '(A (B d e) c (B d e))', '(A (B d e) c d e)'],
    ['PROMOTE(A,B,C,left)', '(A (B c c d c))', '(A c c (B d c))'],
    ['PROMOTE(A,B,C,right)', '(A (B c d c) (B c))', '(A (B c d) c c)'],
    ['DEMOTE(A,B,C,left)', '(A c (B d) c b c)', '(A c (B d c) b c)'],
    ['DEMOTE(A,B,C,right)', '(A c (B d) c)', '(A (B c d) c)'],
    ['TRANSFER(A,B,C,D,left)', '(A (B e) (C d f))', '(A (B e d) (C f))'],
    ['TRANSFER(A,B,C,D,right)', '(A (C d) (B e) (C f d) b)', '(A (B d e) (C f d) b)'],
    ['ADOPT(A,B,C,D,left)', '(A b (C d d f))', '(A (B+D b d) (C d f))'],
    ['ADOPT(A,B,C,D,right)', '(A (C d) b)', '(A (D+B d b))'],
    ['DEMOTE(A,A,C,left)', '(A (A (A d) e) c (A (A d)) c)', '(A (A (A d) e c) (A (A d c)))'],
  ])
    it(`${list.replace('\n', ', ')} makes ${after}`, () =>
      assert.equal(writeTree(transformed(inputOf(expand(before)).input.tree, listOf(list))), expand(after)));

  it("raises the agreement of Burkett and Klein's Figure 1 from 4 to 6", () => {
    const scores = ['', 'ADOPT(VP,TO,VP,VB,left)'].map((list) =>
      consistencyOf(sentenceOf(exampleOf(FIGURE_1), listOf(list))),
    );
    assert.deepEqual(scores, [
      { spans: 6, extractable: 5, agreement: 4 },
      { spans: 6, extractable: 6, agreement: 6 },
    ]);
  });

  it('is drawn before and after', () =>
    assert.ok(
      hoverOnTransformation(new SourceText('ADOPT(VP, TO, S, VB, left)'), 2).markdown.includes(
        [
          'VP        →  VP',
          '├─ …         ├─ …',
          '├─ TO        ├─ TO+VB',
          '├─ S         │  ├─ TO',
          '│  ├─ VB     │  └─ VB',
          '│  └─ …      ├─ S',
        ].join('\n'),
      ),
    ));
});

describe('a .transforms file', () => {
  it('takes commas and plus signs in labels, and the spelling of the paper', () =>
    assert.deepEqual(
      listOf('% one\nTRANSFER⟨NP,NP+,,SBAR,WHNP,left⟩\narticulate(S,,,NP) % two\nFLATTEN( ,+NP , "a,b" )').map(
        ({ labels }) => labels,
      ),
      [
        ['NP', 'NP+,', 'SBAR', 'WHNP'],
        ['S', ',', 'NP'],
        [',+NP', 'a,b'],
      ],
    ));

  for (const [line, marked, message] of [
    ['FLATEN(A, B)', 'FLATEN', /no transformation/],
    ['PROMOTE(猫, B, C)', 'PROMOTE(猫, B, C)', /takes 4 arguments, but this has 3/],
    ['PROMOTE(猫, B, C, lft)', 'lft', /left or right/],
    ['FLATTEN(A B)', 'B)', /"," or a "\)" is missing/],
    ['FLATTEN(A, B) FLATTEN(A, C)', ' FLATTEN(A, C)', /own line/],
  ])
    it(`marks ${line}, and keeps the other lines`, () => {
      const bytes = Buffer.from(`${line}\nFLATTEN(A, B)\n`);
      const { transformations, problems } = readTransformations(bytes);
      assert.deepEqual(
        [transformations.length, problems.map(({ start, end }) => bytes.toString('utf8', start, end))],
        [1, [marked]],
      );
      assert.match(problems[0].message, message);
    });
});
