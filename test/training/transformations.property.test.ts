import assert from 'node:assert/strict';
import fc from 'fast-check';
import { finish } from '../../server/src/base/cancellation';
import { sentenceOf } from '../../server/src/documents/aligned-example';
import { transformed, triggeredBy } from '../../server/src/model/tree/transformation';
import { isWord, wordsOf as leavesOf, preorder } from '../../server/src/model/tree/tree';
import { readTransformations, writeTransformation } from '../../server/src/syntax/transforms-file';
import { writeTree } from '../../server/src/syntax/trees/tree-writer';
import { consistencyOf } from '../../server/src/training/transform/alignment-consistency';
import { learnTransformations } from '../../server/src/training/transform/learner';
import { inputOf } from '../support/decoding';
import { exampleOf, exampleText } from '../support/extraction';
import { assertOften, penn, seeded } from '../support/random-grammars';
import { hullOf, randomPair, randomTree, wordsOf } from '../support/random-pairs';

const sentenceFor = (pair) => sentenceOf(exampleOf(exampleText(pair)), []);

function spansOf(node, start = 0) {
  if (typeof node === 'string') return [];
  const startOf = (index) => start + node.children.slice(0, index).flatMap(wordsOf).length;
  return [
    [start, start + wordsOf(node).length],
    ...node.children.flatMap((child, index) => spansOf(child, startOf(index))),
  ];
}

/** Tries every triggered transformation on every tree, at every step. */
function naiveSteps(corpus, max) {
  const totalOf = (sentences) => sentences.reduce((sum, sentence) => sum + consistencyOf(sentence).agreement, 0);
  const steps = [];
  while (steps.length < max) {
    const all = new Map(
      corpus.flatMap(({ tree }) => [...triggeredBy(tree)]).map((each) => [writeTransformation(each), each]),
    );
    const [best] = [...all]
      .map(([text, each]) => {
        const after = corpus.map((sentence) => ({ ...sentence, tree: transformed(sentence.tree, [each]) }));
        return { text, after, gain: totalOf(after) - totalOf(corpus) };
      })
      .sort((a, b) => b.gain - a.gain || (a.text < b.text ? -1 : 1));
    if (!(best?.gain > 0)) break;
    steps.push([best.text, best.gain]);
    corpus = best.after;
  }
  return steps;
}

describe('tree transformations', () => {
  it('end, leave no site, keep the words in order, and keep nodes over their text', () =>
    assertOften(
      fc.tuple(randomTree(['A', 'B', 'A+B'], 12), fc.array(fc.nat(), { minLength: 6, maxLength: 12 })),
      1500,
      ([shape, picks]) => {
        const written = inputOf(penn(shape)).input.tree;
        let tree = written;
        for (const pick of picks) {
          const all = [...triggeredBy(tree)];
          if (all.length === 0) break;
          const chosen = all[pick % all.length];
          tree = transformed(tree, [chosen]);
          assert.ok(
            [...triggeredBy(tree)].every((other) => writeTransformation(other) !== writeTransformation(chosen)),
          );
          assert.deepEqual(leavesOf(tree), leavesOf(written));
          for (const node of preorder(tree))
            assert.ok(isWord(node) || (node.start <= leavesOf(node)[0].start && leavesOf(node).at(-1).end <= node.end));
        }
        assert.equal(writeTree(written), penn(shape));
        return writeTree(tree) !== penn(shape);
      },
    ));

  it("have the agreement of the paper's equation", () =>
    assertOften(randomPair(), 500, (pair) => {
      const spans = [...new Map(spansOf(pair.tree).map((span) => [String(span), span])).values()].filter(
        ([start, end]) => end - start > 1,
      );
      const signs = spans.map((span) => (hullOf(pair.links, ...span) ? 1 : -1));
      assert.equal(
        consistencyOf(sentenceFor(pair)).agreement,
        signs.reduce((sum, sign) => sum + sign, 0),
      );
      return signs.includes(1) && signs.includes(-1);
    }));

  it('are learnt as the naive learner learns them', () =>
    assertOften(fc.array(randomPair(randomTree(['A', 'B'])), { minLength: 6, maxLength: 12 }), 60, (pairs) => {
      const corpus = pairs.map(sentenceFor);
      const { steps } = finish(learnTransformations(corpus, { max: 6, minGain: 1 }));
      assert.deepEqual(
        steps.map(({ transformation, gain }) => [writeTransformation(transformation), gain]),
        naiveSteps(corpus, 6),
      );
      return steps.length > 3;
    }));

  it('are read as they were written, whatever their labels', () => {
    const label = fc
      .array(fc.constantFrom('NP', ',', '+', '"', '%', '猫', 'left', '⟩'), { minLength: 1, maxLength: 4 })
      .map((parts) => parts.join(''));
    const property = fc.property(
      fc.tuple(label, label, label, label),
      fc.constantFrom('left', 'right'),
      (labels, direction) => {
        // As in rules, there are no escapes.
        fc.pre(labels.every((each) => !/"[,⟩]/.test(each)));
        const transformation = { kind: 'ADOPT', labels, direction };
        assert.deepEqual(readTransformations(Buffer.from(writeTransformation(transformation))), {
          transformations: [transformation],
          problems: [],
        });
      },
    );
    fc.assert(property, seeded(2000));
  });
});
