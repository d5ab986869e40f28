import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { serveVsCode } from '../../scripts/served-vscode';
import { openBrowser } from '../editor/browser';
import { LONG_TREE, LONG_XRS } from '../support/long-sentence';
import { folderWith } from '../support/scratch';
import { run } from './shell';

// A reload would end the editor suite, which runs inside the window. So these tests drive the window from outside.

describe('the panel, after Reload Window', () => {
  let vscode, browser, page, panel, folder;

  async function pick(text, label = text.slice(1)) {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(text);
    await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: label }).waitFor();
    await page.keyboard.press('Enter');
  }

  async function reload() {
    await page.locator('.tab').first().click();
    await Promise.all([page.waitForEvent('load'), pick('>Developer: Reload Window')]);
  }

  before(async () => {
    run('.', 'npm', 'run', 'build');
    const profile = folderWith();
    vscode = await serveVsCode(profile);
    browser = await openBrowser(join(profile, 'browser'), 0);
    page = browser.pages()[0];
    page.setDefaultTimeout(90_000);
    panel = page.frameLocator('iframe.webview >> visible=true').frameLocator('#active-frame');
  });

  beforeEach(async () => {
    folder = folderWith({
      'long.xrs': LONG_XRS,
      'long.trees': `(NN comet)\n${LONG_TREE}\n`,
      '.vscode/settings.json': JSON.stringify({ 'workbench.startupEditor': 'none' }),
    });
    await page.goto(vscode.urlFor(folder, { extensionDevelopmentPath: resolve('.') }));
    await page.locator('.explorer-item', { hasText: 'long.trees' }).dblclick();
    await page.locator('.statusbar-item', { hasText: 'long.xrs' }).waitFor();
    await pick(':2', 'line 2');
    await pick('>Treeloom: Translate Selection');
    await panel.locator('.fold').first().waitFor();
  });

  after(async () => {
    await browser?.close();
    vscode?.stop();
  });

  it('comes back with its input, folds and zoom, and follows the cursor again', async () => {
    await panel.getByRole('button', { name: 'Unfold all' }).click();
    await panel.getByRole('button', { name: 'Zoom in' }).click();
    const width = () => panel.locator('.drawing').evaluate(({ style }) => style.width);
    const before = await width();
    await reload();
    await panel.locator('.target-word', { hasText: 'WINTER' }).waitFor();
    assert.deepEqual([await panel.locator('.source-word').count(), await width()], [40, before]);

    await pick(':1', 'line 1');
    await panel.locator('.translation .target', { hasText: /^COMET$/ }).waitFor();
    assert.equal(await page.locator('.tab', { hasText: 'Translation' }).count(), 1);
  });

  it('says so if its input has gone', async () => {
    rmSync(join(folder, 'long.trees'));
    await reload();
    assert.match(await panel.locator('.notice.error').textContent(), /^long\.trees cannot be opened/);
  });
});
