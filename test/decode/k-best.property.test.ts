import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assertClose, translate } from '../support/decoding';
import { distinctBest, sentenceDerivations, treeDerivations } from '../support/oracle';
import {
  assertOften,
  penn,
  sentenceCase,
  spellStringRule,
  spellTreeRule,
  treeCase,
  treeStyle,
} from '../support/random-grammars';

const weights = { f: 1, unk: -0.75, Glue: -0.25, PassThrough: -1.5 };
const anyK = fc.constantFrom(1, 2, 5, 100_000);

function assertKBest({ translations }, derivations, k) {
  const expected = distinctBest(derivations);
  const scoreOf = new Map(expected.map(({ text, score }) => [text, score]));
  assert.deepEqual(
    translations.map(({ score }) => score + 0),
    expected.slice(0, k).map(({ score }) => score + 0),
  );
  assert.equal(new Set(translations.map(({ text }) => text)).size, translations.length);
  for (const { text, score, features, rules } of translations) {
    assertClose(score, scoreOf.get(text));
    assertClose(
      score,
      Object.entries(features).reduce((sum, [name, value]) => sum + weights[name] * value, 0),
    );
    assertClose(
      score,
      rules.reduce((sum, rule) => sum + rule.score, 0),
    );
  }
  return expected.length > 1;
}

function inTwoLayers(lines) {
  return [lines.slice(0, lines.length >> 1).join('\n'), lines.slice(lines.length >> 1).join('\n')];
}

describe('k-best lists equal brute-force enumeration', () => {
  it('for trees, in every spelling, with and without fallback', () => {
    assertOften(fc.tuple(treeCase, treeStyle, fc.boolean(), anyK), 1500, ([{ input, rules }, style, fallback, k]) => {
      // The first line tells the dialect even where all rules run over several lines.
      const header = spellTreeRule({ source: { label: 'Z', children: ['z'] }, target: [], score: 0 }, style);
      const layers = inTwoLayers(rules.map((rule) => spellTreeRule(rule, style))).map((text) => `${header}\n${text}`);
      const result = translate(layers, penn(input), { k, fallback, weights });
      return assertKBest(result, treeDerivations(rules, input, fallback ? weights.unk : undefined), k);
    });
  });

  it('for sentences, with any rank, unary rules and their cycles', () => {
    assertOften(fc.tuple(sentenceCase(['S', 'A', 'B']), anyK), 3000, ([{ words, rules }, k]) => {
      const goal = rules.at(-1).root;
      const result = translate(inTwoLayers(rules.map(spellStringRule)), words.join(' '), { k, goal, weights });
      return assertKBest(result, sentenceDerivations(rules, words, goal), k);
    });
  });

  it('for sentences, with glue, a span limit and fallback', () => {
    const [S, X] = [{ variable: 'S' }, { variable: 'X' }];
    const glue = [
      { root: 'S', source: [X], target: [0], score: 0, isGlue: true },
      { root: 'S', source: [S, X], target: [0, 1], score: weights.Glue, isGlue: true },
    ];
    const copies = ['a', 'b'].map((word) => ({
      root: 'X',
      source: [word],
      target: [word],
      score: weights.PassThrough,
    }));
    assertOften(
      fc.tuple(sentenceCase(['X', 'X', 'A']), fc.integer({ min: 1, max: 4 }), fc.boolean(), anyK),
      1000,
      ([{ words, rules }, spanLimit, fallback, k]) => {
        const result = translate(inTwoLayers(rules.map(spellStringRule)), words.join(' '), {
          k,
          goal: 'S',
          spanLimit,
          fallback,
          weights,
        });
        return assertKBest(
          result,
          sentenceDerivations([...rules, ...glue, ...(fallback ? copies : [])], words, 'S', spanLimit),
          k,
        );
      },
    );
  });
});
