import assert from 'node:assert/strict';
import fc from 'fast-check';
import { UNINTERRUPTED } from '../../server/src/base/cancellation';
import { parseSentence } from '../../server/src/decode/parse/parse-sentence';
import { bestParse } from '../../server/src/model/tree/parse-forest';
import { readForests, writeForest } from '../../server/src/syntax/trees/egret';
import { assertClose, inputOf, pcfgOf, translate } from '../support/decoding';
import { distinctBest, treeDerivations } from '../support/oracle';
import { assertOften, penn, spellTreeRule, treeCase } from '../support/random-grammars';

const isWord = (node) => typeof node === 'string';
const wordsOf = (node) => (isWord(node) ? [node] : node.children.flatMap(wordsOf));
const nodesOf = (node) => (isWord(node) ? [] : [node, ...node.children.flatMap(nodesOf)]);

/** Relative frequencies. The label TOP stands over every tree. */
function productionsOf(trees) {
  const nodes = trees.flatMap((tree) => nodesOf({ label: 'TOP', children: [tree] }));
  const keyOf = ({ label, children }) => JSON.stringify([label, children.map((child) => child.label ?? [child])]);
  return [...new Set(nodes.map(keyOf))].map((key) => {
    const [label, children] = JSON.parse(key);
    const [own, all] = [(node) => keyOf(node) === key, (node) => node.label === label].map(
      (test) => nodes.filter(test).length,
    );
    return { label, children, score: Math.log(own / all) };
  });
}

/** Every parse with no cycle of unary productions. */
function parsesOf(productions, label, words, above = []) {
  if (above.includes(label)) return [];
  const fill = ([first, ...rest], left, chain) => {
    if (first === undefined) return left.length === 0 ? [{ children: [], score: 0 }] : [];
    return left.slice(rest.length).flatMap((_, at) => {
      const own = left.slice(0, at + 1);
      const word = at === 0 && first[0] === own[0] ? [{ tree: own[0], score: 0 }] : [];
      const heads = Array.isArray(first) ? word : parsesOf(productions, first, own, chain);
      return (heads.length > 0 ? fill(rest, left.slice(at + 1), []) : []).flatMap((tail) =>
        heads.map((head) => ({ children: [head.tree, ...tail.children], score: head.score + tail.score })),
      );
    });
  };
  return productions
    .filter((production) => production.label === label)
    .flatMap(({ children, score }) =>
      fill(children, words, children.length === 1 ? [...above, label] : []).map((filled) => ({
        tree: { label, children: filled.children },
        score: score + filled.score,
      })),
    );
}

function treesIn({ words, nodes }, index = nodes.length - 1) {
  if (index < 0) return [{ tree: words[~index].label, score: 0 }];
  return nodes[index].edges.flatMap(({ children, score }) =>
    children.reduce(
      (partial, child) =>
        treesIn({ words, nodes }, child).flatMap((next) =>
          partial.map(({ tree, score: sum }) => ({
            tree: { ...tree, children: [...tree.children, next.tree] },
            score: sum + next.score,
          })),
        ),
      [{ tree: { label: nodes[index].label, children: [] }, score }],
    ),
  );
}

const unwrapped = (tree) => (tree.label === '' || tree.label === 'TOP' ? tree.children[0] : tree);

/** The first tree gives the sentence and the rules. All of them give the PCFG. */
const cases = fc
  .array(treeCase, { minLength: 3, maxLength: 5 })
  .filter(([{ input }]) => wordsOf(input).length <= 4)
  .map((parts) => ({
    trees: parts.map(({ input }) => input),
    rules: parts.flatMap(({ rules }) => rules),
    words: wordsOf(parts[0].input),
  }));

function forestOf({ trees, words }, margin) {
  const pcfg = pcfgOf(trees.map(penn).join('\n'));
  return parseSentence(pcfg, inputOf(words.join(' ')).input.words, margin, UNINTERRUPTED);
}

describe('parsing under the PCFG of a treebank', () => {
  it('finds the best parse that brute force finds', () =>
    assertOften(cases, 400, (given) => {
      const parses = parsesOf(productionsOf(given.trees), 'TOP', given.words);
      const best = parses.reduce((most, { score }) => Math.max(most, score), -Infinity);
      assertClose(bestParse(forestOf(given, 0)).score, best);
      return parses.length > 1;
    }));

  it('packs real parses at their real scores, and Egret keeps them', () =>
    assertOften(cases, 300, (given) => {
      const parses = parsesOf(productionsOf(given.trees), 'TOP', given.words);
      const scores = new Map(parses.map(({ tree, score }) => [penn(unwrapped(tree)), score]));
      const forest = forestOf(given, 3);
      const [read] = readForests(Buffer.from(writeForest(1, forest.words, forest)), assert.fail);
      const [packed, reread] = [forest, read.forest].map((each) => treesIn(each));
      assert.equal(reread.length, packed.length);
      for (const { tree, score } of [...packed, ...reread]) assertClose(score, scores.get(penn(unwrapped(tree))), 1e-7);
      return packed.length > 1;
    }));
});

describe('forest-to-string translation', () => {
  it('equals the best of translating each of the trees by brute force', () =>
    assertOften(cases, 400, (given) => {
      const forest = forestOf(given, 2);
      const derivations = treesIn(forest).flatMap(({ tree, score }) =>
        treeDerivations(given.rules, unwrapped(tree)).map((found) => ({ ...found, score: found.score + score / 2 })),
      );
      const expected = distinctBest(derivations).slice(0, 20);
      const grammar = ['Z(z) -> z', ...given.rules.map((rule) => spellTreeRule(rule, 'papers'))].join('\n');
      const settings = { k: 20, weights: { f: 1, parse: 0.5 } };
      const results = [
        translate(grammar, writeForest(1, forest.words, forest), settings),
        translate(grammar, given.words.join(' '), {
          ...settings,
          treebank: given.trees.map(penn).join('\n'),
          forest: true,
          forestMargin: 2,
        }),
      ];
      for (const { translations } of results) {
        assert.equal(translations.length, expected.length);
        translations.forEach(({ score }, rank) => assertClose(score, expected[rank].score, 1e-7));
      }
      return expected.length > 1 && treesIn(forest).length > 1;
    }));
});
