import assert from 'node:assert/strict';
import { join } from 'node:path';
import * as vscode from 'vscode';
import {
  codesIn,
  eventually,
  hoverText,
  open,
  panel,
  panelShows,
  rangeOf,
  readShared,
  replace,
  resetEditor,
  select,
  translate,
  workbench,
  write,
} from './editor';

const PAPER = 'qiangshou bei jingfang jibi 。';

describe('Translate Selection', () => {
  afterEach(resetEditor);

  it("follows an edit of the paper's grammar: a diagnostic comes and goes, and the translation changes", async () => {
    await translate('gunman.trees');
    await panelShows('.target', [PAPER]);

    const { document } = await open('gunman.xrs');
    assert.deepEqual(codesIn(document), []);
    await replace(document, '-> jibi', '-> jibi x7');
    await eventually(() => assert.deepEqual(codesIn(document), ['unbound-variable']));
    assert.equal(document.getText(vscode.languages.getDiagnostics(document.uri)[0].range), 'x7');
    await panelShows('.part', ['qiangshou', 'bei jingfang']);
    await panelShows('tr:has(.blocked) .label', ['VBN']);

    await replace(document, 'jibi x7', 'dasi');
    await eventually(() => assert.deepEqual(codesIn(document), []));
    await panelShows('.target', ['qiangshou bei jingfang dasi 。']);
    assert.ok(document.isDirty);

    const hover = await hoverText(document, '-> bei x2 x1');
    assert.match(hover, /VBD ─ was/);
    assert.match(hover, /`x1 x2` → `x2 x1`/);
    assert.match(hover, /Probability\*\* 0\.7\b/);
  });

  it('goes back to the saved grammar when the edits are discarded', async () => {
    await translate('gunman.trees');
    const { document } = await open('gunman.xrs');
    await replace(document, '-> jibi', '-> dasi');
    await panelShows('.target', ['qiangshou bei jingfang dasi 。']);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await panelShows('.target', [PAPER]);
  });

  it('links each rule used to its line', async () => {
    await translate('gunman.trees');
    await (await panel()).locator('.rules tr', { hasText: 'VBN(killed)' }).locator('button').click();
    await eventually(() => {
      const { document, selection } = vscode.window.activeTextEditor;
      assert.equal(selection.start.line, rangeOf(document, 'VBN(killed) -> jibi').start.line);
    });
  });

  it('grows a ragged selection to its node, and keeps it through edits of the tree', async () => {
    await translate('gunman.trees', 'the) (NN pol');
    await panelShows('.target', ['jingfang']);
    const { document } = await open('gunman.trees');
    await replace(document, '(S ', '% a new first line\n(S ');
    await replace(document, '(NN police)', '(NN gunman)');
    await panelShows('.target', ['qiangshou']);
  });

  it('runs from the key binding, on a sentence in a plain text file', async () => {
    await select('telescope.txt');
    await (await workbench()).keyboard.press('ControlOrMeta+Alt+Enter');
    await panelShows('.target', ['watashi wa bōenkyō de otoko o mita', 'watashi wa bōenkyō o motta otoko o mita']);
    // ln(0.3 × 2/8 × 0.6 × 0.6) and ln(0.3 × 6/8 × 0.1 × 0.6 × 0.6)
    await panelShows('.translation .score', ['−3.612', '−4.816']);
  });

  it('follows a grammar that changes on disk', async () => {
    await write('disk/words.xrs', 'NN(cat) -> neko\n');
    await write('disk/input.trees', '(NN cat)\n');
    await translate('disk/input.trees');
    await panelShows('.target', ['neko']);
    await eventually(async () => {
      await write('disk/words.xrs', 'NN(cat) -> Katze\n');
      await panelShows('.target', ['Katze'], 2000);
    });
  });

  it('asks which of several grammars to use, and shows the choice in the status bar', async () => {
    await write('several/french.xrs', 'NN(cat) -> chat\n');
    await write('several/german.xrs', 'NN(cat) -> Katze\n');
    await write('several/input.trees', '(NN cat)\n');
    const window = await workbench();
    const status = window.locator('.statusbar-item[id$="treeloom.setup"]');
    await open('several/input.trees');
    await status.getByText('No grammar').waitFor();

    const translated = translate('several/input.trees');
    await window.locator('.quick-input-list .monaco-list-row', { hasText: 'german.xrs' }).click();
    await translated;
    await panelShows('.target', ['Katze']);
    await status.getByText('german.xrs').waitFor();
    assert.equal((await translate('several/input.trees')).setup.reason, 'chosen');
  });

  it('shows markup in words as text', async () => {
    const word = '<img/src=x/onerror=alert>[a](command:b)';
    await write('markup/words.xrs', `NN(cat) -> "${word}"\n`);
    await write('markup/input.trees', '(NN cat)\n');
    await translate('markup/input.trees');
    await panelShows('.target', [word]);
    assert.equal(await (await panel()).locator('img').count(), 0);

    await select('markup/input.trees', 'cat');
    await vscode.commands.executeCommand('editor.action.showHover');
    const hover = (await workbench()).locator('.monaco-hover', { hasText: word });
    await hover.waitFor();
    assert.deepEqual(await hover.locator('a, img').allTextContents(), ['words.xrs:1']);
  });

  it('serves the table of 660,572 rules from disk, with a notice that can cancel the load', async function () {
    if (!process.env.TREELOOM_ENJA) this.skip();
    const setup = {
      grammars: ['t2s.travatar.gz'],
      weights: join(process.env.TREELOOM_ENJA, 't2s.nolm.weights'),
      binarize: 'right',
      fallback: true,
    };
    await write('large/treeloom.json', JSON.stringify({ setups: { enja: setup } }));
    const [tree] = String(await readShared('test.trees')).split('\n');
    const [, best] = String(await readShared('expected/test.t2s.nolm.nbest')).split(' ||| ');
    await write('large/input.trees', tree);
    // One copy of the table can load before the click lands.
    const table = await readShared('t2s.travatar.gz');
    await write('large/t2s.travatar.gz', Buffer.concat([table, table, table, table]));

    const translated = translate('large/input.trees');
    const notice = (await workbench()).locator('.notification-toast', { hasText: 'Loading t2s.travatar.gz' });
    const retry = (await panel()).getByText('Try again');
    // The news that the table was written can come late, and start the load again.
    await eventually(async () => {
      if (await retry.isVisible()) return;
      await notice.getByRole('button', { name: 'Cancel' }).first().dispatchEvent('click', {}, { timeout: 2000 });
      await retry.waitFor({ timeout: 2000 });
    });
    assert.equal(await translated, undefined);
    await write('large/t2s.travatar.gz', table);
    await retry.click();
    await panelShows('.translation:first-of-type .target', [best], 90_000);

    const row = (await panel()).locator('.rules tr').last();
    const [, label] = /^([^(]+)\(/.exec(await row.locator('.rule').textContent());
    await row.locator('button').click();
    await eventually(() => {
      const { document, selection } = vscode.window.activeTextEditor;
      assert.equal(document.uri.scheme, 'treeloom-excerpt');
      assert.ok(document.lineAt(selection.start).text.startsWith(`${label} (`));
    });
  });
});
