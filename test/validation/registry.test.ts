import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { CHECKS } from '../../server/src/validation/registry';

describe('the registry of checks', () => {
  it('has each file of checks/, under the code that the file is named for', () =>
    assert.deepEqual(
      CHECKS.map(({ code }) => `${code}.ts`).sort(),
      readdirSync('server/src/validation/checks').sort(),
    ));
});
