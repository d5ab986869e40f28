import assert from 'node:assert/strict';
import { readConfig } from '../../server/src/formats/config-file';
import { readWeights } from '../../server/src/formats/weights-file';
import { assertDiagnostics } from '../support/marked';

const placesOf = (problems) => problems.map(({ code, start, end }) => [code, start, end]);

describe('a weights file', () => {
  it('in a code page loses the line that would name another feature, but may have such comments', () => {
    const { weights, problems } = readWeights(Buffer.from('# é\ncafé 2\np 1\n', 'latin1'));
    assert.deepEqual([[...weights], placesOf(problems)], [[['p', 1]], [['bad-encoding', 4, 10]]]);
  });

  it('has one error for a comment after a weight, and may have # in a name', () =>
    assertDiagnostics('a.weights', 'p 1 «# was 2»\nq=1 #words=2', ['bad-weight', /comment cannot follow/]));
});

describe('treeloom.json', () => {
  it('in a code page is refused at the line that shows it', () => {
    const text = '{"setups":\n{"é":\n{"grammars": ["a.xrs"]}}}';
    assert.deepEqual(placesOf(readConfig(Buffer.from(text, 'latin1')).problems), [['bad-encoding', 11, 16]]);
  });
});
