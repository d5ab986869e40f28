import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseNumber } from '../../server/src/formats/numbers';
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
