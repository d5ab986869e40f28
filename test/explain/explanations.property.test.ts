import assert from 'node:assert/strict';
import fc from 'fast-check';
import { finish } from '../../server/src/base/cancellation';
import { ruleOf } from '../../server/src/explain/causes/candidate-rules';
import { examineExpectation, searchFor } from '../../server/src/explain/expectation';
import { followRule } from '../../server/src/explain/rule-usage';
import { traceInput } from '../../server/src/explain/trace';
import { translateInput } from '../../server/src/explain/translate';
import { assertClose, decoderFor, explain, inputOf, translate } from '../support/decoding';
import { distinctBest, sentenceDerivations, treeDerivations } from '../support/oracle';
import { penn, seeded, sentenceCase, spellStringRule, spellTreeRule, treeCase } from '../support/random-grammars';

const weights = { f: 1 };
const target = fc.array(fc.constantFrom('p', 'q', 'r'), { maxLength: 5 });

/** Both kinds of case in one form. `derive` enumerates under any rules, so that a test can mark or add one. */
const CASES = {
  trees: treeCase.map(({ input, rules }) => ({
    rules,
    lines: rules.map((rule) => spellTreeRule(rule, 'papers')),
    input: penn(input),
    settings: { weights },
    derive: (under) => treeDerivations(under, input),
  })),
  sentences: sentenceCase(['S', 'A', 'B']).map(({ words, rules }) => ({
    rules,
    lines: rules.map(spellStringRule),
    input: words.join(' '),
    settings: { weights, goal: rules.at(-1).root },
    derive: (under) => sentenceDerivations(under, words, rules.at(-1).root),
  })),
};

/** `holds` answers whether the case was of interest, and enough of them must be. */
function check(arbitraries, holds, runs) {
  const parameters = seeded(runs);
  let interesting = 0;
  fc.assert(
    fc.property(...arbitraries, (...values) => void (interesting += Number(holds(...values)))),
    parameters,
  );
  assert.ok(interesting > parameters.numRuns / 50, `only ${interesting} cases were of interest`);
}

function commonPrefix(a, b) {
  const differs = a.findIndex((word, at) => word !== b[at]);
  return differs < 0 ? a.length : differs;
}

for (const [kind, cases] of Object.entries(CASES)) {
  describe(`explanations of random ${kind}`, () => {
    it('find a target exactly when brute force does, at its score and rank, and else its longest prefix', () => {
      check(
        [cases, fc.array(target, { minLength: 3, maxLength: 3 })],
        ({ rules, lines, input, settings, derive }, guesses) => {
          const all = distinctBest(derive(rules));
          if (all.length === 0) return false;
          const decoder = decoderFor(lines.join('\n'), settings);
          const placed = inputOf(input);
          const { forest } = translateInput(decoder, placed.input, placed.text);
          for (const text of [...all.slice(0, 8), ...all.slice(-2)]
            .map((one) => one.text)
            .concat(guesses.map((words) => words.join(' ')))) {
            const known = all.find((one) => one.text === text);
            const { derivable, translation, rank, causes } = examineExpectation(decoder, forest, placed.text, text);
            assert.equal(derivable, known !== undefined);
            assert.equal(causes.length === 0, rank === 1);
            const words = text.split(' ').filter(Boolean);
            const longest = Math.max(...all.map((one) => commonPrefix(words, one.text.split(' '))));
            assert.equal(searchFor(decoder, forest, text, true).longestPrefix(), longest);
            if (!known) continue;
            assert.equal(translation.text, text);
            assertClose(translation.score, known.score);
            if (all.length <= 2000) assertClose(all[rank - 1].score, known.score);
          }
          return all.length > 1;
        },
        1200,
      );
    });

    it('give a rule that is in no best derivation the margin that brute force gives it', () => {
      check(
        [cases, fc.nat()],
        ({ rules, lines, input, settings, derive }, choice) => {
          if (rules.length === 0) return false;
          const index = choice % rules.length;
          const all = derive(rules.with(index, { ...rules[index], target: [...rules[index].target, 'mark'] }));
          const best = (derivations) => derivations.reduce((most, { score }) => Math.max(most, score), -Infinity);
          const margin = best(all) - best(all.filter(({ words }) => words.includes('mark')));

          const decoder = decoderFor(lines.join('\n'), settings);
          const [layer] = decoder.grammar.layers;
          const rule = ruleOf({ layer, rule: layer.ruleOn(index) });
          const { counts, fates } = finish(followRule(decoder, rule, [{ ...inputOf(input), file: '' }]));
          assert.equal(counts.used + counts.beaten > 0, Number.isFinite(margin));
          if (!(margin > 0 && margin < Infinity)) return false;
          const margins = fates.flatMap(({ message }) => /loses by (\S+)/.exec(message)?.[1] ?? []).map(Number);
          assert.deepEqual([counts.used, Math.min(...margins)], [0, margin]);
          return true;
        },
        2500,
      );
    });

    it('give every failure a cause within the input, and a culprit to stop at', () => {
      check(
        [cases],
        ({ rules, lines, input, settings, derive }) => {
          const { translated, causes, words } = explain(lines.join('\n'), input, settings);
          assert.equal(translated, derive(rules).length > 0);
          assert.equal(causes.length === 0, translated);
          for (const { message, span, rule } of causes) {
            assert.doesNotMatch(message, /undefined|NaN/);
            assert.ok(
              0 <= span[0] && span[0] < span[1] && span[1] <= words.length && (rule?.line ?? 0) <= lines.length,
            );
          }
          const { frames, culprit } = finish(traceInput(decoderFor(lines.join('\n'), settings), inputOf(input), []));
          assert.equal(culprit === undefined, translated);
          assert.ok(frames[culprit?.frame ?? 0]);
          return !translated;
        },
        1000,
      );
    });

    it('offer skeletons that end in a translation when they are taken one after another', () => {
      check(
        [cases],
        ({ lines, input, settings }) => {
          const grammar = [...lines];
          for (let result; (result = explain(grammar.join('\n'), input, settings)).failure;) {
            assert.ok(grammar.length < lines.length + 12);
            // With several unknown words a sentence's skeletons are guesses, and the last cause joins what there is.
            const { skeletons } = grammar.length < lines.length + 8 ? result.causes[0] : result.causes.at(-1);
            grammar.push(skeletons[0].text + (kind === 'trees' ? '' : ' |||'));
          }
          assert.ok(translate(grammar.join('\n'), input, settings).translations.length > 0);
          return grammar.length > lines.length;
        },
        500,
      );
    });
  });
}
