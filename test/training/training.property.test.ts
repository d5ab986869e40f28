import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SymbolTable } from '../../server/src/model/grammar/symbols';
import { bleuOf, References } from '../../server/src/training/bleu';
import { KneserNey } from '../../server/src/training/kneser-ney';
import { bestStep, countsUnder, SMOOTHING } from '../../server/src/training/tune/line-search';
import { assertClose, ngramsOf } from '../support/decoding';
import { assertOften } from '../support/random-grammars';

const sentence = fc.array(fc.constantFrom('p', 'q', 'r'), { minLength: 1, maxLength: 6 });

describe('an estimated language model', () => {
  it('gives a distribution after any history, however small its text', () =>
    assertOften(
      fc.tuple(
        fc.array(sentence, { minLength: 1, maxLength: 40, size: 'max' }),
        fc.integer({ min: 1, max: 8 }),
        sentence,
      ),
      300,
      ([text, order, history]) => {
        const [estimator, symbols] = [new KneserNey(order), new SymbolTable()];
        text.forEach((words) => estimator.add(words));
        const model = ngramsOf([...estimator.lines()].join(''), symbols);
        const after = (word) => {
          const scores = [];
          model.scoreSentence(
            [...history, word].map((each) => symbols.intern(each)),
            (score) => scores.push(score),
          );
          return 10 ** scores[history.length];
        };
        assertClose(
          [...new Set(text.flat()), '</s>', 'unseen'].reduce((sum, word) => sum + after(word), 0),
          1,
          1e-5,
        );
        return estimator.unestimated.length < order;
      },
    ));
});

describe('the line search of tuning', () => {
  const vector = fc
    .tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -3, max: 3 }))
    .map((values) => Float64Array.from(values));
  const candidates = fc
    .tuple(sentence, fc.array(fc.tuple(sentence, vector, fc.nat(2)), { minLength: 1, maxLength: 6 }))
    .map(([reference, all]) =>
      // No two lines coincide.
      all.map(([words, features, fixed], at) => ({
        features,
        fixed: fixed + at / 64,
        counts: new References([reference], 2).countsOf(words),
      })),
    );

  it('finds a step that no sampled step beats', () =>
    assertOften(
      fc.tuple(fc.array(candidates, { minLength: 1, maxLength: 5 }), vector, vector),
      300,
      ([pool, weights, direction]) => {
        const bleuAt = (step) =>
          bleuOf(
            countsUnder(
              pool,
              weights.map((weight, at) => weight + step * direction[at]),
            ),
            SMOOTHING,
          );
        const { step, bleu } = bestStep(pool, weights, direction, 10);
        const sampled = Array.from({ length: 2000 }, (_, at) => bleuAt(-10 + (at + Math.SQRT1_2) / 100));
        assertClose(bleuAt(step), bleu);
        assert.ok(bleu >= Math.max(...sampled));
        return new Set(sampled).size > 2;
      },
    ));
});
