import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SourceText } from '../../server/src/base/source-text';
import { missingRules } from '../../server/src/explain/missing-rules';
import { readInputs } from '../../server/src/syntax/inputs/input-kinds';
import { InputStream } from '../../server/src/syntax/inputs/input-stream';
import { wordsOfInput } from '../../server/src/syntax/inputs/inputs';
import { decoderFor, explain } from '../support/decoding';
import { exampleOf, exampleText, rulesOf } from '../support/extraction';
import { assertOften, penn, seeded } from '../support/random-grammars';
import { hullOf, randomPair, wordsOf } from '../support/random-pairs';
import { SAMPLES, textLike } from '../support/random-text';

const distinct = (rules) => [...new Set(rules)];

function derives(rules, input, target) {
  const { expected } = explain(distinct(rules).join('\n'), input, { expected: target.join(' '), k: 1 });
  return expected?.derivable === true;
}

/** Every way to cut a node's subtree at extractable nodes, with the number of those that the cut holds and its height. */
function cutsOf(node, start, links, isTop = true) {
  if (typeof node === 'string') return [{ items: [node], size: 0, height: 0 }];
  const hull = hullOf(links, start, start + wordsOf(node).length);
  let [partial, at] = [[{ items: [], size: hull || isTop ? 1 : 0, height: 0 }], start];
  for (const child of node.children) {
    const own = cutsOf(child, at, links, false);
    partial = partial.flatMap((cut) =>
      own.map((next) => ({
        items: [...cut.items, ...next.items],
        size: cut.size + next.size,
        height: Math.max(cut.height, next.height),
      })),
    );
    at += wordsOf(child).length;
  }
  const opened = partial.map((cut) => ({
    ...cut,
    items: [`${node.label}(`, ...cut.items, ')'],
    height: cut.height + 1,
  }));
  return hull && !isTop ? [{ items: [{ label: node.label, hull }], size: 0, height: 1 }, ...opened] : opened;
}

function treeRulesByBruteForce({ tree, target, links }, keeps, takesAll) {
  const visit = (node, start, isRoot) => {
    if (typeof node === 'string') return [];
    const hull = isRoot && takesAll ? [0, target.length] : hullOf(links, start, start + wordsOf(node).length);
    const own = (hull ? cutsOf(node, start, links) : []).filter(keeps).map(({ items }) => {
      const holes = items.filter((item) => item.hull);
      const source = items.map((item) => (item.hull ? `x${holes.indexOf(item) + 1}:${item.label}` : item));
      const right = target.flatMap((word, at) => {
        const hole = holes.findIndex(({ hull: [from, to] }) => from <= at && at < to);
        return at < hull[0] || at >= hull[1]
          ? []
          : hole < 0
            ? [word]
            : at === holes[hole].hull[0]
              ? [`x${hole + 1}`]
              : [];
      });
      return `${source.join(' ').replaceAll('( ', '(').replaceAll(' )', ')')} -> ${right.join(' ')}`;
    });
    const startOf = (index) => start + node.children.slice(0, index).flatMap(wordsOf).length;
    return [...own, ...node.children.flatMap((child, index) => visit(child, startOf(index), false))];
  };
  return visit(tree, 0, true).sort();
}

describe('extracted rules', () => {
  it('are the composed rules that brute force finds', () =>
    assertOften(fc.tuple(randomPair(), fc.integer({ min: 1, max: 4 })), 500, ([pair, compose]) => {
      const expected = treeRulesByBruteForce(pair, ({ size }) => size <= compose, true);
      assert.deepEqual(rulesOf(exampleText(pair), 'ghkm', { compose }).sort(), expected);
      return expected.length > 4;
    }));

  it('are the templates that brute force finds', () =>
    assertOften(fc.tuple(randomPair(), fc.integer({ min: 1, max: 4 })), 500, ([pair, height]) => {
      const expected = treeRulesByBruteForce(pair, (cut) => cut.height <= height, false);
      assert.deepEqual(rulesOf(exampleText(pair), 'tat', { height }).sort(), expected);
      return expected.length > 4;
    }));

  it('are the phrases that brute force finds', () =>
    assertOften(randomPair(), 500, (pair) => {
      const stretches = (words) =>
        words.flatMap((_, start) =>
          [1, 2, 3].map((length) => [start, start + length]).filter(([, end]) => end <= words.length),
        );
      const [source, { target, links }] = [wordsOf(pair.tree), pair];
      const expected = stretches(source).flatMap(([a, b]) =>
        stretches(target)
          .filter(
            ([c, d]) =>
              links.some(([s]) => a <= s && s < b) && links.every(([s, t]) => (a <= s && s < b) === (c <= t && t < d)),
          )
          .map(([c, d]) => `[X] ||| ${source.slice(a, b).join(' ')} ||| ${target.slice(c, d).join(' ')}`),
      );
      assert.deepEqual(rulesOf(exampleText(pair), 'phrases', { maxLength: 3 }).sort(), expected.sort());
      return expected.length > 2;
    }));

  for (const settings of [{}, { compose: 3, maxVariables: 1, maxWords: 2 }, { attach: 'every' }])
    it(`always derive the target of their example, as GHKM rules with ${JSON.stringify(settings)}`, () =>
      assertOften(randomPair(), 400, (pair) => {
        const rules = rulesOf(exampleText(pair), 'ghkm', settings);
        assert.ok(derives(rules, penn(pair.tree), pair.target));
        return rules.length > 2;
      }));

  it('always derive the target of their example, as Hiero rules', () =>
    assertOften(
      randomPair().filter(({ links }) => links.length > 0),
      400,
      (pair) => {
        const rules = rulesOf(exampleText(pair), 'hiero', { maxWords: 7 });
        assert.ok(derives(rules, wordsOf(pair.tree).join(' '), pair.target));
        return rules.some((rule) => rule.includes('[X,1]'));
      },
    ));
});

describe('the rules that a failing example lacks', () => {
  const cases = (method) =>
    fc.tuple(randomPair(), fc.array(fc.boolean(), { minLength: 8, maxLength: 8 })).map(([pair, keeps]) => {
      const all = distinct(rulesOf(exampleText(pair), method));
      return { pair, all, kept: all.filter((_, at) => keeps[at % keeps.length]) };
    });
  const mend = (kept, text, first) =>
    missingRules(decoderFor([first, ...kept].join('\n')), exampleOf(text)).map((rule) => rule.text);

  it('make it derivable, are no more than were taken away, and none can be spared', () =>
    assertOften(cases('ghkm'), 300, ({ pair, all, kept }) => {
      fc.pre(pair.links.length > 0 && all.length === rulesOf(exampleText(pair), 'ghkm').length);
      const [added, isDerived] = [
        mend(kept, exampleText(pair), 'Z(z) -> z'),
        (rules) => derives(['Z(z) -> z', ...kept, ...rules], penn(pair.tree), pair.target),
      ];
      assert.ok(isDerived(added));
      assert.ok(added.length <= all.length - kept.length);
      for (const spared of added) assert.ok(!isDerived(added.filter((rule) => rule !== spared)));
      return added.length > 1;
    }));

  it('put an unlinked word as high as it can go', () => {
    const example = '(VP (VBZ eats) (NP (NN fish)))\n=> sakana o taberu\n@ 0-2 1-0\n';
    assert.deepEqual(mend([], example, 'Z(z) -> z').sort(), [
      'NN(fish) -> sakana',
      'NP(x1:NN) -> x1',
      'VBZ(eats) -> taberu',
      'VP(x1:VBZ x2:NP) -> x2 o x1',
    ]);
  });

  it('are at most one rule, where the example has no links', () =>
    assertOften(cases('ghkm'), 300, ({ pair, kept }) => {
      const added = mend(kept, exampleText({ ...pair, links: undefined }), 'Z(z) -> z');
      assert.equal(added.length, derives(['Z(z) -> z', ...kept], penn(pair.tree), pair.target) ? 0 : 1);
      assert.ok(derives(['Z(z) -> z', ...kept, ...added], penn(pair.tree), pair.target));
      return added.some((rule) => rule.includes('x1'));
    }));

  it('make a sentence derivable under an SCFG', () =>
    assertOften(cases('phrases'), 200, ({ pair, kept }) => {
      const [sentence, first] = [wordsOf(pair.tree).join(' '), '[X] ||| z ||| z'];
      const added = mend(kept, exampleText({ ...pair, tree: sentence }), first);
      assert.ok(derives([first, ...kept, ...added], sentence, pair.target));
      return added.length > 0;
    }));
});

describe('a corpus that is streamed', () => {
  for (const kind of ['trees', 'sentences'])
    it(`has the ${kind} and the lines that it has when it is read whole`, () => {
      const property = fc.property(textLike(SAMPLES['a.trees']), fc.integer({ min: 1, max: 90 }), (content, size) => {
        const whole = new SourceText(content);
        const outline = ({ input, text }) => [text.positionAt(input.start), wordsOfInput(input), input.problems.length];
        const [stream, found] = [new InputStream(kind, () => undefined), []];
        for (let at = 0; at < whole.bytes.length + size; at += size)
          found.push(
            ...Array.from(
              stream.push(at < whole.bytes.length ? whole.bytes.subarray(at, at + size) : undefined),
              outline,
            ),
          );
        assert.deepEqual(
          found,
          Array.from(
            readInputs(whole.bytes, kind, () => undefined),
            (input) => outline({ input, text: whole }),
          ),
        );
      });
      fc.assert(property, seeded(1500));
    });
});
