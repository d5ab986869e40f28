import assert from 'node:assert/strict';
import fc from 'fast-check';
import { failureScene } from '../../client/src/webview/drawing/failure-scene';
import { foldScene } from '../../client/src/webview/drawing/folded-scene';
import { layOut } from '../../client/src/webview/drawing/layout';
import { derivationScene, ruleAt, treeScene } from '../../client/src/webview/drawing/scene';
import { plainPicture } from '../../server/src/explain/picture';
import { explain, inputOf } from '../support/decoding';
import { penn, seeded } from '../support/random-grammars';

const measure = (text) => 8 * text.length;
const piecesOf = (items) => items.map(({ label, text, piece }) => `${label ?? text}:${piece}`).join(' ');

function sceneOf(grammar, input) {
  const result = explain(grammar, input);
  return derivationScene(result, result.translations[0]);
}

describe('the drawing of a derivation', () => {
  it('cuts a tree into the fragments of its rules', () => {
    const { nodes, words, target } = sceneOf('S(A(a) B(x1:C b)) -> x1 p\nC(c) -> q r', '(S (A a) (B (C c) b))');
    assert.deepEqual([nodes, words, target].map(piecesOf), ['S:0 A:0 B:0 C:1', 'a:0 c:1 b:0', 'q:1 r:1 p:0']);
  });

  it('gives a sentence the tree of its derivation', () => {
    const { nodes, words } = sceneOf('[S] ||| a [C,1] b ||| [C,1]\n[C] ||| c ||| q', 'a c b');
    assert.deepEqual([nodes, words].map(piecesOf), ['S:0 C:1', 'a:0 c:1 b:0']);
  });

  it('marks the culprit of a failure, and the parts that did translate', () => {
    const result = explain('S(x1:A x2:B) -> x1 x2\nA(D(a)) -> p\nB(b) -> q', '(S (A (D a)) (B B))');
    const { pieces, target } = failureScene(result, result.failure);
    assert.deepEqual([pieces.map(({ look }) => look), piecesOf(target)], [['plain', 'part', 'culprit'], 'p:1']);
  });

  it('gives a failing sentence a tree of its parts, with the culprit among them', () => {
    const result = explain('[S] ||| [A,1] [B,2] ||| [A,1] [B,2]\n[A] ||| a a ||| p\n[B] ||| b ||| q', 'a a zebra');
    const { nodes } = failureScene(result, result.failure);
    assert.deepEqual(
      nodes.map(({ label, span, mark }) => [label, span, mark]),
      [
        ['?', [0, 3], undefined],
        ['A', [0, 2], undefined],
        ['?', [2, 3], 'culprit'],
      ],
    );
  });

  it("tells the debugger's rule from another over the same words, and from the same rule elsewhere", () => {
    const [best] = explain('S(x1:A x2:A) -> x1 x2\nA(x1:B) -> x1\nB(b) -> q', '(S (A (B b)) (A (B b)))').translations;
    const at = (span, rule) => ruleAt(best, { span, ruleText: best.rules[rule].text });
    assert.deepEqual([at([0, 1], 1), at([0, 1], 2), at([1, 2], 2), at([0, 2], 2)], [1, 2, 4, -1]);
  });

  it('runs a row from right to left when its script does', () => {
    const order = (boxes) => Math.sign(boxes[1].x - boxes[0].x);
    const [toHebrew, fromHebrew] = [
      ['a b', 'שלום עולם'],
      ['שלום עולם', 'a b'],
    ].map(([source, target]) => layOut(foldScene(sceneOf(`[S] ||| ${source} ||| ${target}`, source), []), measure));
    assert.deepEqual([toHebrew.words, toHebrew.target, fromHebrew.words, fromHebrew.target].map(order), [1, -1, -1, 1]);
  });

  it('lets no two texts of a random tree overlap, and none leave the picture', () => {
    const text = fc.stringMatching(/^[A-Z]{1,14}$/);
    const { node } = fc.letrec((tie) => ({
      node: fc.record({
        label: text,
        children: fc.array(fc.oneof({ maxDepth: 5 }, text, tie('node')), { minLength: 1, maxLength: 4 }),
      }),
    }));
    const property = fc.property(node, (root) => {
      const { tree, words } = plainPicture(inputOf(`(ROOT ${penn(root)})`));
      const layout = layOut(foldScene(treeScene(tree, words), []), measure);
      const boxes = [...layout.nodes, ...layout.words];
      for (const [index, { x, y, width }] of boxes.entries()) {
        assert.ok(x - width / 2 > 0 && x + width / 2 < layout.width && y > 0 && y < layout.height);
        for (const other of boxes.slice(0, index))
          assert.ok(other.y !== y || Math.abs(other.x - x) >= (other.width + width) / 2);
      }
    });
    fc.assert(property, seeded(500));
  });
});
