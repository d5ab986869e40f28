import assert from 'node:assert/strict';
import { importViolation } from '../../scripts/import-rules';

describe('the import check', () => {
  it('lets imports point up the list', () => {
    assert.equal(importViolation('server/src/decode/a.ts', '../model/b'), undefined);
    assert.equal(importViolation('server/src/project/a.ts', 'node:fs'), undefined);
    assert.equal(importViolation('client/src/a.ts', '../../server/src/lsp/protocol'), undefined);
  });

  it('refuses the others', () => {
    assert.match(importViolation('server/src/model/a.ts', '../decode/b'), /model\/ comes before decode\//);
    assert.match(importViolation('server/src/ide/a.ts', 'fs'), /I\/O/);
    assert.match(importViolation('server/src/ide/a.ts', 'vscode-languageserver'), /only lsp/);
    assert.match(importViolation('client/src/a.ts', '../../server/src/model/rule'), /only through/);
    assert.match(importViolation('server/src/misc/a.ts', './b'), /no place/);
  });
});
