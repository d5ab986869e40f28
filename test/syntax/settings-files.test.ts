import assert from 'node:assert/strict';
import { readDecoderConfig } from '../../server/src/syntax/config/decoders';
import { readConfig } from '../../server/src/syntax/config/treeloom-json';
import { readWeights } from '../../server/src/syntax/weights-file';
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

describe("a decoder's configuration", () => {
  const read = (...lines) => readDecoderConfig(Buffer.from(lines.join('\n')));

  it('of Moses may have its weights before its features', () => {
    const features = ['[feature]', 'PhraseDictionaryMemory name=TM path=t', 'KENLM name=LM0 path=m'];
    const { weights } = read('[weight]', 'TM= 1 2', 'LM0= 0.5', ...features);
    assert.deepEqual(
      ['TM_0', 'TM_1', 'lm'].map((name) => weights.get(name)),
      [1, 2, 0.5 * Math.LN10],
    );
  });

  it('keeps the default in place of a value that cannot be read, and names the setting', () => {
    const cdec = read('grammar=g', 'scfg_max_span_limit=ten', 'k_best=0');
    assert.deepEqual([cdec.search.spanLimit, cdec.ignored], [10, ['scfg_max_span_limit ten']]);
    const travatar = read('[tm_file]', 't', '[binarize]', 'cky');
    assert.deepEqual([travatar.search.binarize, travatar.ignored], ['right', ['binarize cky']]);
  });

  it('of Joshua takes no flag for the value of one that is missing', () => {
    const { grammars, ignored } = read('tm = thrax -maxspan 5 -path g', 'tm = thrax -owner pt');
    assert.deepEqual(grammars, [{ path: 'g', dialect: 'joshua', owner: undefined }]);
    assert.deepEqual(ignored, ['tm thrax -owner pt']);
  });
});
