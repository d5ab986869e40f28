import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { serverScript, serveVsCode } from '../../scripts/served-vscode';
import { openBrowser } from '../editor/browser';
import { runAsElectron } from '../support/electron';
import { folderWith } from '../support/scratch';
import { enja, entriesOf, hasSharedData } from '../support/shared-data';
import { assertTranslates, run } from './shell';

const STALE = '// Left over from an earlier build.';

describe('the .vsix, installed in a clean profile', () => {
  let home, vscode, browser, page;

  async function pick(prefix, text) {
    // The palette lists only the commands known when it opens, which can be before the extensions are.
    for (let attempts = 9; ; attempts--) {
      await page.keyboard.press('F1');
      await page.locator('.quick-input-box input').fill(prefix + text);
      try {
        await page
          .locator('.quick-input-list .monaco-list-row.focused', { hasText: text })
          .waitFor({ timeout: 10_000 });
        return await page.keyboard.press('Enter');
      } catch (error) {
        if (attempts === 1) throw error;
        await page.keyboard.press('Escape');
      }
    }
  }

  const webview = () => page.frameLocator('iframe.webview >> visible=true').frameLocator('#active-frame');
  const translationIs = (text) => webview().locator('.translation .target').getByText(text, { exact: true }).waitFor();

  /** Takes what the next prompt offers first. */
  async function accept(hasText) {
    await page.locator('.quick-input-widget', { hasText }).waitFor();
    await page.keyboard.press('Enter');
  }

  async function openRestricted(folder) {
    await page.goto(vscode.urlFor(folder));
    await declineTrust();
  }

  async function declineTrust() {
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
    // Without `npm run package` and with no options, vsce must still rebuild, and take the right page.
    mkdirSync('dist', { recursive: true });
    appendFileSync('dist/extension.cjs', `\n${STALE}\n`);
    run('.', 'npx', 'vsce', 'package', '--out', vsix);
    assert.ok(statSync(vsix).size < 3 * 1024 * 1024);
    run(profile, process.execPath, serverScript(), '--server-data-dir', profile, '--install-extension', vsix);
    const extensions = join(profile, 'extensions');
    home = join(
      extensions,
      readdirSync(extensions).find((name) => name.startsWith('treeloom.treeloom-')),
    );
    runAsElectron(home);
    vscode = await serveVsCode(profile, { asksForTrust: true });
    browser = await openBrowser(join(profile, 'browser'), 0);
    page = browser.pages()[0];
    page.setDefaultTimeout(90_000);
  });

  after(async () => {
    await browser?.close();
    vscode?.stop();
  });

  it('holds the command', () => assertTranslates(process.execPath, join(home, 'dist/treeloom.js')));

  it("holds the browser's entry under both its names, and its worker", () => {
    const { browser: entry } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
    for (const file of [entry, `${entry}.js`, 'dist/web-worker.js', 'dist/examples.txt'])
      assert.ok(statSync(join(home, file)).size > 0);
  });

  it('holds a fresh build', () => assert.ok(!readFileSync(join(home, 'dist/extension.cjs'), 'utf8').includes(STALE)));

  it('holds every page of the manual, and every example', () => {
    for (const folder of ['docs', 'examples']) assert.deepEqual(readdirSync(join(home, folder)), readdirSync(folder));
  });

  it('has a page for a new user, with no link or picture that needs a network', async () => {
    await openRestricted(folderWith());
    await page.locator('.activitybar [aria-label^="Extensions"]').first().click();
    await page.locator('.extension-list-item', { hasText: 'Treeloom' }).first().click();
    await webview().getByRole('heading', { name: 'Get a first translation' }).waitFor();
    // VS Code strips the address from a link or a picture that it cannot follow, and leaves the element.
    assert.equal(await webview().locator('img, a:not(#scroll-to-top)').count(), 0);
    assert.doesNotMatch(await webview().locator('body').innerText(), /npm |https?:/);
  });

  it('goes from New Grammar Project to a changed translation', async () => {
    await openRestricted(folderWith());
    await pick('>', 'Treeloom: New Grammar Project');
    await accept('Strings to strings');
    await accept('The name of its folder');
    await translationIs('El gato duerme.');

    await page.locator('.editor-group-container .view-lines').first().getByText('duerme', { exact: true }).dblclick();
    await page.keyboard.type('come');
    await translationIs('El gato come.');
  });

  it('shows the translation of an example in a window that had no folder', async () => {
    const parent = folderWith();
    await page.goto(vscode.urlFor(parent).replace(/folder=[^&]*/, 'ew=true'));
    await page.locator('.gettingStartedContainer').waitFor();
    await pick('>', 'Treeloom: Open Example');
    await accept('spanish.scfg');
    await page
      .locator('.quick-input-widget', { hasText: 'Where to Put the Project' })
      .getByText('..')
      .first()
      .waitFor();
    await page.locator('.quick-input-box input').fill(`${parent}/`);
    await page.waitForFunction(
      () => globalThis.document.querySelectorAll('.quick-input-list .monaco-list-row').length === 1,
    );
    await accept('Where to Put the Project');
    await accept('The name of its folder');
    await declineTrust();
    await translationIs('El gato duerme.');
    assert.deepEqual(await page.locator('.tab.active .label-name').allTextContents(), [
      'spanish.scfg',
      'spanish.examples',
      'Translation',
    ]);
    const own = readdirSync('examples').filter((name) => name.startsWith('spanish.'));
    assert.deepEqual(readdirSync(join(parent, 'spanish')), [...own, 'treeloom.json']);
  });

  it('has a manual whose picture and links work', async () => {
    await openRestricted(folderWith());
    await pick('>', 'Treeloom: Open Manual');
    await webview()
      .getByRole('img')
      .evaluate((picture) => picture.decode());
    await webview().getByRole('link', { name: 'Tutorial', exact: true }).click();
    await webview().getByRole('link', { name: 'step through' }).click();
    await webview().getByRole('heading', { name: 'Stepping' }).waitFor();
  });

  it('translates in Restricted Mode, under a path with spaces and other scripts', async () => {
    const files = {
      'my 文法/é g.xrs': 'NP(DT(the) x1:NN) -> x1\nNN(cat) -> 猫\n',
      'my 文法/é g.trees': '(NP (DT the) (NN cat))\n',
    };
    await openRestricted(join(folderWith(files), 'my 文法'));
    await openFile('é g.trees');
    await page.locator('.statusbar-item', { hasText: 'é g.xrs' }).waitFor();
    await pick('>', 'Treeloom: Translate Selection');
    await translationIs('猫');
  });

  it('checks, hovers and translates with a real table and treebank, as the desktop starts it', async function () {
    if (!hasSharedData) this.skip();
    const grammars = [enja('t2s.travatar.gz'), 'fixes.xrs'];
    const setup = { grammars, weights: enja('t2s.nolm.weights'), binarize: 'right', fallback: true };
    const folder = folderWith({
      'treeloom.json': JSON.stringify({ setups: { enja: setup } }),
      'fixes.xrs': 'NP(x0:DT x1:NN) -> x0 x2\n',
      'test.trees': readFileSync(enja('test.trees')),
    });
    await openRestricted(folder);
    await openFile('test.trees');
    // The table lies outside the folder.
    await page.locator('.statusbar-item', { hasText: 'enja: broken setup' }).waitFor();
    await pick('>', 'Workspaces: Manage Workspace Trust');
    await page
      .getByRole('button', { name: /^Trust/ })
      .first()
      .click();
    await page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor({ state: 'detached' });

    await openFile('fixes.xrs');
    await page.locator('.view-overlays .squiggly-error').first().waitFor();
    await openFile('test.trees');
    await page.locator('.statusbar-item', { hasText: /enja\s*$/ }).waitFor();
    await pick('>', 'Treeloom: Translate Selection');
    const [best] = entriesOf(readFileSync(enja('expected/test.t2s.nolm.nbest'), 'utf8'));
    await translationIs(best.text);
    await page.locator('.view-line').getByText('ROOT').first().hover();
    await page.locator('.monaco-hover', { hasText: best.text }).waitFor();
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
