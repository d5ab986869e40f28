import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { COPIES, withCopies } from '../../scripts/registries';

describe('the lists of checks and dialects', () => {
  for (const [file, copies] of Object.entries(COPIES)) {
    it(`are up to date in ${file} (if not, run "npm run format")`, () => {
      const text = readFileSync(file, 'utf8');
      assert.equal(withCopies(text, copies), text);
    });
  }

  it('replace an outdated copy, and nothing around it', () => {
    assert.equal(withCopies('{ "a": [1],  "b": 2 }', [[['a'], [1, 3]]]), '{ "a": [1,3],  "b": 2 }');
    assert.throws(() => withCopies('{}', [[['a'], 1]]), /nothing at a/);
  });
});
