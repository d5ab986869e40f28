import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { CODES } from '../../server/src/base/codes';
import { CAUSE_CODES } from '../../server/src/explain/report';
import { publicNames } from '../support/public-names';

describe('the public names of each release', () => {
  let names;
  before(async () => {
    names = await publicNames();
    for (const code of Object.keys(CODES)) names.add(`code ${code}`);
    for (const code of CAUSE_CODES) names.add(`cause ${code}`);
  });

  for (const file of readdirSync('test/cases/released'))
    it(`are all still there: ${file}`, () => {
      const released = readFileSync(`test/cases/released/${file}`, 'utf8').trimEnd().split('\n');
      assert.ok(released.length > 500);
      assert.deepEqual(
        released.filter((name) => !names.has(name)),
        [],
      );
    });
});
