import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import * as vscode from 'vscode';
import { open, panel, resetEditor, translate, uriOf, write } from '../suite/editor';

describe('the web worker host', () => {
  afterEach(resetEditor);

  it('has no file: URIs, no shared memory and no Node', () => {
    assert.notEqual(uriOf('').scheme, 'file');
    assert.deepEqual([typeof SharedArrayBuffer, typeof globalThis.process], ['undefined', 'undefined']);
  });

  it('says why it cannot compare with a commit', async () => {
    await open('gunman.xrs');
    await vscode.commands.executeCommand('treeloom.showChanges');
    await (await panel()).locator('.notice', { hasText: 'git cannot be run in a browser' }).waitFor();
  });

  it('refuses a table that is too large for the tab, and gives the limit', async () => {
    const mebibyte = gzipSync(`% ${'x'.repeat(1021)}\n`.repeat(1024));
    await write('huge/g.xrs.gz', Buffer.concat(Array(257).fill(mebibyte)));
    await write('huge/g.txt', '(NN cat)\n');
    const { notices } = await translate('huge/g.txt');
    assert.match(
      notices.at(-1).message,
      /g\.xrs\.gz: unpacked, it is larger than the limit of 256 MiB for a browser tab/,
    );
    await vscode.workspace.fs.delete(uriOf('huge'), { recursive: true });
  });
});
