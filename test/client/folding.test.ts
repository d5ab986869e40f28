import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { savedQueryIn } from '../../client/src/translate/saved-query';
import { failureScene } from '../../client/src/webview/drawing/failure-scene';
import { isFigureState } from '../../client/src/webview/drawing/figure-state';
import { foldScene } from '../../client/src/webview/drawing/folded-scene';
import { Folding } from '../../client/src/webview/drawing/folding';
import { foldsAfterEdit } from '../../client/src/webview/drawing/folds';
import { derivationScene, treeScene, withCurrent } from '../../client/src/webview/drawing/scene';
import { excerpt, wrap } from '../../client/src/webview/drawing/wrap';
import { SourceText } from '../../server/src/base/source-text';
import { plainPicture } from '../../server/src/explain/picture';
import { readInputs } from '../../server/src/syntax/inputs/input-kinds';
import { explain } from '../support/decoding';
import { LONG_SCFG, LONG_SENTENCE, LONG_TREE, LONG_XRS } from '../support/long-sentence';
import { seeded } from '../support/random-grammars';
import { hasSharedData, SHARED } from '../support/shared-data';

const WIDTH = 490;
const measure = (text) => 7 * text.length;
const wordsOf = (leaves) => leaves.flatMap(({ words }) => words);
const textsOf = (words) => words.map(({ text }) => text);

function sceneOf(grammar, input) {
  const result = explain(grammar, input);
  return result.failure ? failureScene(result, result.failure) : derivationScene(result, result.translations[0]);
}

function fitted(scene, saved, width = WIDTH) {
  const folding = new Folding(scene, measure, saved);
  folding.setWidth(width);
  return folding;
}

/** No word is lost or moved, and no text lies on another or outside the picture. */
function assertSound(scene, folding) {
  const { shown, layout } = folding.layOut(WIDTH);
  assert.deepEqual([shown.words, shown.target].map(wordsOf), [scene.words, scene.target].map(textsOf));
  const boxes = [...layout.nodes.filter((_, at) => !shown.nodes[at].isAdded), ...layout.words, ...layout.target];
  for (const [index, { x, y, width }] of boxes.entries()) {
    assert.ok(x - width / 2 > 0 && x + width / 2 < layout.width && y > 0 && y < layout.height);
    for (const other of boxes.slice(0, index))
      assert.ok(other.y !== y || Math.abs(other.x - x) >= (other.width + width) / 2);
  }
  return { shown, layout };
}

describe('folding a drawing', () => {
  const small = () =>
    sceneOf('S(x1:A x2:B) -> x2 x1\nA(x1:C d) -> x1 p\nC(c) -> q\nB(b) -> r', '(S (A (C c) d) (B b))');

  it('draws a subtree, and its translation, as one block each', () => {
    const { nodes, words, target } = foldScene(small(), [[0, 2]]);
    assert.deepEqual(
      nodes.map(({ label }) => label),
      ['S', 'A', 'B'],
    );
    assert.deepEqual(
      [words, target].map((leaves) => leaves.map((leaf) => leaf.words.join(' '))),
      [
        ['c d', 'b'],
        ['r', 'q p'],
      ],
    );
  });

  it('folds nothing that fits', () => assert.deepEqual(fitted(small()).saved.folds, []));

  for (const [kind, grammar, input] of [
    ['tree', LONG_XRS, LONG_TREE],
    ['sentence', LONG_SCFG, LONG_SENTENCE],
  ]) {
    it(`fits a ${kind} of 40 words to the width`, () => {
      const scene = sceneOf(grammar, input);
      const { shown, layout } = assertSound(scene, fitted(scene));
      assert.equal(scene.words.length, 40);
      assert.ok(layout.width <= WIDTH && shown.words.length >= 4, `${shown.words.length} leaves in ${layout.width}`);
    });

    it(`leaves the culprit of a ${kind} unfolded, whichever word it is`, () => {
      for (const word of ['young', 'mountain', 'comet', 'largest', 'winter']) {
        const scene = sceneOf(grammar, input.replace(word, 'zebra'));
        const { shown, layout } = assertSound(scene, fitted(scene));
        const { span } = shown.nodes.find(({ mark }) => mark === 'culprit');
        assert.deepEqual(
          shown.words.slice(...span).map(({ words }) => words),
          [['zebra']],
        );
        assert.ok(layout.width <= WIDTH, `${word}: ${layout.width}`);
      }
    });

    it(`shows each rule of a ${kind} that the debugger comes to, also under the user's folds`, () => {
      const plain = sceneOf(grammar, input);
      const own = fitted(plain);
      own.fold([0, 40]);
      for (let { saved } of [fitted(plain), own])
        for (const piece of plain.pieces.keys()) {
          const scene = withCurrent(plain, piece);
          const folding = fitted(scene, saved);
          folding.show(scene.pieces[piece].node);
          assert.ok(assertSound(scene, folding).shown.nodes.some(({ isCurrent }) => isCurrent));
          ({ saved } = folding);
        }
    });
  }

  it('stays sound under any clicks, and can always be opened to the last word', () => {
    const scene = sceneOf(LONG_XRS, LONG_TREE);
    const property = fc.property(fc.array(fc.tuple(fc.boolean(), fc.nat())), (clicks) => {
      const folding = fitted(scene);
      for (const [isFold, at] of clicks) {
        const { folds } = folding.saved;
        const { nodes } = foldScene(scene, folds);
        if (isFold) folding.fold(nodes[at % nodes.length].wholeSpan);
        else if (folds.length > 0) folding.unfold(folds[at % folds.length]);
        assertSound(scene, folding);
      }
      for (let left = scene.nodes.length; left > 0 && folding.saved.folds.length > 0; left--)
        folding.unfold(folding.saved.folds[0]);
      assert.deepEqual(folding.saved.folds, []);
    });
    fc.assert(property, seeded(50));
  });

  it('folds a derivation that copies and deletes', () => {
    const grammar =
      'q\nq.S(x0:A x1:A x2:A) -> q.x2 q.x0 r.x0\nq.A(x0:B x1:B) -> q.x1 q.x0\nr.A(x0:B x1:B) -> q.x0\nq.B(b) -> p';
    const scene = sceneOf(grammar, `(S ${'(A (B b) (B b)) '.repeat(3)})`);
    assert.equal(scene.target.length, 5);
    for (const width of [1, 60, 90, 120, WIDTH]) assertSound(scene, fitted(scene, undefined, width));
  });

  it("keeps the user's folds when the width changes, and fits its own again", () => {
    const scene = sceneOf(LONG_XRS, LONG_TREE);
    const own = fitted(scene);
    assert.deepEqual(fitted(scene, own.saved, 9000).saved.folds, []);
    own.unfoldAll();
    own.fold([0, 3]);
    assert.deepEqual(fitted(scene, own.saved, 9000).saved.folds, [[0, 3]]);
  });

  it('moves folds with an edit of the words, and opens one whose end is edited', () => {
    const after = (text) =>
      foldsAfterEdit(
        [
          [0, 2],
          [3, 6],
        ],
        [...'abcdef'],
        [...text],
      ).join(' ');
    assert.deepEqual(['abXcdef', 'abcdXef', 'abXYef'].map(after), ['0,2 4,7', '0,2 3,7', '0,2']);
  });

  it('leaves out the middle of many words', () => {
    const words = [...'abcdefghijklmnop'];
    assert.deepEqual(wrap(words, 21, measure), ['a b', 'c d', 'e f', '⋯', 'm n', 'o p']);
    assert.equal(excerpt(words), 'a b c d … m n o p');
  });

  (hasSharedData ? it : it.skip)('fits every tree of the real treebanks', () => {
    const folder = `${SHARED}/data/treebanks`;
    let count = 0;
    for (const name of readdirSync(folder)) {
      const text = new SourceText(readFileSync(`${folder}/${name}`, 'utf8'));
      for (const input of readInputs(text.bytes, 'trees', assert.fail)) {
        const { tree, words } = plainPicture({ input, text });
        const scene = treeScene(tree, words);
        assert.ok(assertSound(scene, fitted(scene)).layout.width <= WIDTH, words.join(' '));
        count++;
      }
    }
    assert.equal(count, 369);
  });
});

describe("the panel's stored state", () => {
  it('gives back a question, unless it is damaged or about a foreign document', () => {
    const query = { id: 'q', view: 'translation', uri: 'file:///a.trees', start: 2, end: 5, expect: 'p' };
    assert.deepEqual(savedQueryIn({ query }), query);
    for (const change of [{ view: 'toString' }, { start: 6 }, { end: '5' }, { uri: 'git:/a.trees' }])
      assert.equal(savedQueryIn({ query: { ...query, ...change } }), undefined);
    assert.equal(savedQueryIn(null), undefined);
  });

  it('has no folds that overlap or pass the last word', () => {
    const accepts = (...folds) => isFigureState({ folds, words: [...'abcd'], left: 0 });
    assert.deepEqual([accepts([0, 2], [2, 4]), accepts([0, 3], [2, 4]), accepts([3, 5])], [true, false, false]);
  });
});
