import assert from 'node:assert/strict';
import { posix } from 'node:path';
import fc from 'fast-check';
import { virtualPaths as paths } from '../../server/src/ide/editor-files/paths';

const ROOT = 'vscode-vfs://github';
const name = fc.constantFrom('a', 'b c', 'c:', '文#?%20', 'g.xrs');
const absolute = fc.array(name, { maxLength: 4 }).map((names) => `/${names.join('/')}`);
const relative = fc
  .array(fc.oneof(name, fc.constantFrom('..', '.')), { minLength: 1, maxLength: 4 })
  .map((names) => names.join('/'));

describe('virtual paths', () => {
  it('behave as POSIX paths do, after their scheme and authority', () =>
    fc.assert(
      fc.property(absolute, absolute, relative, (from, to, written) => {
        assert.equal(paths.resolve(ROOT + from, written), ROOT + posix.resolve(from, written));
        assert.equal(paths.resolve(ROOT + from, to), ROOT + to);
        assert.equal(paths.dirname(ROOT + from), ROOT + posix.dirname(from));
        assert.equal(paths.basename(ROOT + from), posix.basename(from));
        assert.equal(paths.extname(ROOT + from), posix.extname(from));
        assert.equal(paths.relative(ROOT + from, ROOT + to), posix.relative(from, to));
      }),
      { numRuns: 2000 },
    ));

  it('have no relative path to another file system, and none for an untitled buffer', () => {
    assert.equal(paths.relative(`${ROOT}/a`, 'memfs:///a/b'), 'memfs:///a/b');
    assert.equal(paths.isAbsolute('untitled:Untitled-1'), false);
  });
});
