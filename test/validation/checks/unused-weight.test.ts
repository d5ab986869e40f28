import assert from 'node:assert/strict';
import { readWeights } from '../../../server/src/syntax/weights-file';
import { unusedWeight } from '../../../server/src/validation/checks/unused-weight';
import { setupOf } from '../../support/setup';

describe('unused-weight', () => {
  it('marks the weights that no rule has, but not those that a decoder supplies', () => {
    const { grammarIndex } = setupOf({ 'a.xrs': 'A(a) -> p ### formal=1 count=2' });
    const weights = readWeights(Buffer.from('formal 1\npolite 2\nGlue 3\ncount 4\n')).places;
    assert.deepEqual(
      unusedWeight.inSettings({ weights }, grammarIndex).map(({ start, end }) => [start, end]),
      [
        [9, 15],
        [25, 30],
      ],
    );
  });
});
