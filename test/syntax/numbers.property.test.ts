import assert from 'node:assert/strict';
import fc from 'fast-check';
import { formatNumber } from '../../server/src/base/wording';
import { parseNumber } from '../../server/src/syntax/numbers';
import { seeded } from '../support/random-grammars';

describe('numbers', () => {
  it("are read exactly as JavaScript's own parser reads them", () => {
    const decimal = fc.stringMatching(/^[-+]?\d{1,10}(\.\d{0,12})?(e-?\d{1,2})?$/, { size: 'max' });
    const property = fc.property(decimal, (text) =>
      assert.equal(parseNumber(Buffer.from(` ${text} `), 1, text.length + 1), Number(text)),
    );
    fc.assert(property, seeded(20_000));
  });
});

describe('printed numbers', () => {
  it('are rounded as toPrecision rounds them', () => {
    const sums = fc.array(fc.integer().map((value) => value / 1e6)).map((values) => values.reduce((a, b) => a + b, 0));
    const halves = fc.tuple(fc.integer(), fc.nat(12)).map(([value, shift]) => (value + 0.5) / 10 ** shift);
    const property = fc.property(fc.oneof(fc.double(), sums, halves), fc.constantFrom(4, 6, 10, 15), (value, digits) =>
      assert.equal(formatNumber(value, digits), String(Number(value.toPrecision(digits)))),
    );
    fc.assert(property, seeded(20_000));
  });
});
