import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { serverScript, serveVsCode } from '../../scripts/served-vscode';
import { openBrowser } from '../editor/browser';
import { folderWith } from '../support/scratch';
import { assertTranslates, run } from './shell';

describe('the .vsix, installed in a clean profile', () => {
  let home, vscode, browser, page;

  async function pick(prefix, text) {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(prefix + text);
    await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: text }).waitFor();
    await page.keyboard.press('Enter');
  }

  /** Declines to trust the folder. */
  async function openRestricted(folder) {
    await page.goto(vscode.urlFor(folder));
    await page.getByRole('button', { name: /^No, I don't trust/ }).click();
    await page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
  }

  async function openFile(name) {
    await page.locator('.explorer-item', { hasText: name }).dblclick();
    await page.locator('.tab.active', { hasText: name }).waitFor();
  }

  before(async () => {
    const profile = folderWith();
    const vsix = join(profile, 'treeloom.vsix');
    run('.', 'npm', 'run', 'package', '--', '--out', vsix);
    assert.ok(statSync(vsix).size < 1024 * 1024);
    run(profile, process.execPath, serverScript(), '--server-data-dir', profile, '--install-extension', vsix);
    const extensions = join(profile, 'extensions');
    home = join(
      extensions,
      readdirSync(extensions).find((name) => name.startsWith('treeloom.treeloom-')),
    );
    vscode = await serveVsCode(profile, { asksForTrust: true });
    browser = await openBrowser(join(profile, 'browser'), 0);
    page = browser.pages()[0];
  });

  after(async () => {
    await browser?.close();
    vscode?.stop();
  });

  it('holds the command', () => assertTranslates(process.execPath, join(home, 'dist/treeloom.js')));

  it('translates in Restricted Mode, under a path with spaces and other scripts', async () => {
    const files = {
      'my 文法/é g.xrs': 'NP(DT(the) x1:NN) -> x1\nNN(cat) -> 猫\n',
      'my 文法/é g.trees': '(NP (DT the) (NN cat))\n',
    };
    await openRestricted(join(folderWith(files), 'my 文法'));
    await openFile('é g.trees');
    await page.locator('.statusbar-item', { hasText: 'é g.xrs' }).waitFor();
    await pick('>', 'Treeloom: Translate Selection');
    const panel = page.frameLocator('iframe.webview >> visible=true').frameLocator('#active-frame');
    assert.equal(await panel.locator('.translation .target').textContent(), '猫');
  });

  it('stays asleep among unrelated files, and wakes for a treebank', async () => {
    await openRestricted(folderWith({ 'notes.txt': 'a (b)', 'data.json': '{}', 'in.trees': '(NN cat)' }));
    await openFile('notes.txt');
    await openFile('data.json');
    await pick('>', 'Developer: Show Running Extensions');
    const running = (name) => page.locator('.runtime-extensions-editor .name', { hasText: name });
    await running('JSON Language Features').waitFor();
    assert.equal(await running('Treeloom').count(), 0);

    await openFile('in.trees');
    await page.locator('.statusbar-item', { hasText: 'No grammar' }).waitFor();
    await pick('>', 'Developer: Show Running Extensions');
    await running('Treeloom').waitFor();
  });
});
