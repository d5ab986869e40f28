import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assertClose, translate } from '../support/decoding';
import { distinctBest, sentenceDerivations, treeDerivations } from '../support/oracle';
import { assertOften, penn, sentenceCase, spellStringRule, spellTreeRule, treeCase } from '../support/random-grammars';
import { arpaOf, languageModel, wordScores } from '../support/random-models';

const ALL = 1_000_000;
const UNPRUNED = { popLimit: ALL, candidates: ALL, tableLimit: ALL, stackLimit: ALL, stackThreshold: 0 };
const [S, X] = [{ variable: 'S' }, { variable: 'X' }];
const GLUE = [
  { root: 'S', source: [X], target: [0], score: 0, isGlue: true },
  { root: 'S', source: [S, X], target: [0, 1], score: -0.25, isGlue: true },
];

const anyK = fc.constantFrom(1, 3, 1000);
const anyWeights = fc
  .record({ lm: fc.constantFrom(1, 0.5, -0.5), LengthBonus: fc.constantFrom(0, 0.75), lmunk: fc.constantFrom(0, -1) })
  .map((weights) => ({ ...weights, f: 1, unk: -0.75, Glue: -0.25 }));

/** Each brings its grammar, its input, its settings and all of its derivations. */
const INPUTS = {
  trees: fc.tuple(treeCase, fc.boolean()).map(([{ input, rules }, fallback]) => ({
    grammar: ['Z(z) -> z', ...rules.map((rule) => spellTreeRule(rule, 'papers'))].join('\n'),
    input: penn(input),
    settings: { fallback },
    derivations: treeDerivations(rules, input, fallback ? -0.75 : undefined),
  })),
  sentences: sentenceCase(['S', 'A', 'B']).map(({ words, rules }) => ({
    grammar: rules.map(spellStringRule).join('\n'),
    input: words.join(' '),
    settings: { goal: rules.at(-1).root },
    derivations: sentenceDerivations(rules, words, rules.at(-1).root),
  })),
  'glued sentences': sentenceCase(['X']).map(({ words, rules }) => ({
    grammar: rules.map(spellStringRule).join('\n'),
    input: words.join(' '),
    settings: { goal: 'S' },
    derivations: sentenceDerivations([...rules, ...GLUE], words, 'S'),
  })),
};

const sum = (values) => values.reduce((total, value) => total + value, 0);

function outputScore(model, weights, words) {
  const unknown = words.filter((word) => !model.ngrams.has(word)).length;
  return weights.lm * sum(wordScores(model, words)) + weights.LengthBonus * words.length + weights.lmunk * unknown;
}

function run({ grammar, input, settings, derivations }, model, weights, more) {
  const { translations } = translate(grammar, input, { ...settings, ...more, weights, lm: arpaOf(model) });
  const direct = distinctBest(derivations);
  const whole = distinctBest(
    derivations.map(({ words, score }) => ({ words, score: score + outputScore(model, weights, words) })),
  );
  assert.equal(new Set(translations.map(({ text }) => text)).size, translations.length);
  for (const { text, score, features, rules, wordScores: reported } of translations) {
    const words = text.split(' ').filter(Boolean);
    assertClose(score, sum(rules.map((rule) => rule.score)) + outputScore(model, weights, words));
    assertClose(score, sum(Object.entries(features).map(([name, value]) => weights[name] * value)));
    assert.deepEqual(
      reported.map((word) => word.score + 0),
      wordScores(model, words).map((value) => value + 0),
    );
  }
  return { translations, direct, whole };
}

for (const [kind, cases] of Object.entries(INPUTS)) {
  const setups = fc.tuple(
    cases.filter(({ derivations }) => derivations.length > 1 && derivations.length < 3000),
    languageModel,
    anyWeights,
    anyK,
  );

  describe(`searches with a language model, on ${kind}`, () => {
    for (const search of ['cube', 'beam', 'rescore']) {
      it(`${search} equals brute force with pruning off`, () =>
        assertOften(setups, 300, ([input, model, weights, k]) => {
          const { translations, direct, whole } = run(input, model, weights, { ...UNPRUNED, search, k });
          assert.deepEqual(
            translations.map(({ score }) => score + 0),
            whole.slice(0, k).map(({ score }) => score + 0),
          );
          for (const { text, score } of translations)
            assertClose(score, whole.find((other) => other.text === text).score);
          return whole.some(({ text }, rank) => text !== direct[rank].text);
        }));

      it(`${search} still gives a real translation at its real score when it prunes hard`, () =>
        assertOften(setups, 200, ([input, model, weights, k]) => {
          const tight = { popLimit: 2, candidates: 2, tableLimit: 2, stackLimit: 2, stackThreshold: 0.1 };
          const { translations, whole } = run(input, model, weights, { ...tight, search, k });
          assert.equal(translations.length > 0, whole.length > 0);
          for (const { text, score } of translations)
            assert.ok(score <= whole.find((other) => other.text === text).score);
          return whole.length > 2;
        }));
    }
  });
}
