import assert from 'node:assert/strict';
import { circlesIn, importViolation } from '../../scripts/import-rules';

describe('the import check', () => {
  it('lets imports point up the list', () => {
    assert.equal(importViolation('server/src/decode/a.ts', '../model/b'), undefined);
    assert.equal(importViolation('server/src/node/a.ts', 'node:fs'), undefined);
    assert.equal(importViolation('server/src/cli/a.ts', '../index'), undefined);
    assert.equal(importViolation('client/src/a.ts', '../../server/src/ide/protocol'), undefined);
  });

  it('refuses the others', () => {
    assert.match(importViolation('server/src/model/a.ts', '../decode/b'), /model\/ comes before decode\//);
    assert.match(importViolation('server/src/workspace/a.ts', 'node:path'), /knows Node/);
    assert.match(importViolation('server/src/ide/a.ts', 'vscode-languageserver'), /only lsp/);
    assert.match(importViolation('server/src/lsp/a.ts', '../base/errors'), /only the facade/);
    assert.match(importViolation('client/src/a.ts', '../../server/src/model/rule'), /only through/);
    assert.match(importViolation('client/src/a.ts', 'node:path'), /browser too/);
    assert.match(importViolation('server/src/misc/a.ts', './b'), /no place/);
  });

  it('finds a circle, but takes two ways to one file for none', () => {
    const imports = { a: ['b', 'c'], b: ['d'], c: ['d'], d: [] };
    assert.deepEqual(circlesIn(new Map(Object.entries(imports))), []);
    assert.deepEqual(circlesIn(new Map(Object.entries({ ...imports, d: ['b'] }))), [['b', 'd', 'b']]);
  });
});
