import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  codesIn,
  eventually,
  open,
  panel,
  panelShows,
  replace,
  resetEditor,
  select,
  translate,
  uriOf,
  workbench,
  write,
} from './editor';

const { executeCommand } = vscode.commands;
const stored = async (name) => Buffer.from(await vscode.workspace.fs.readFile(uriOf(`w/${name}`)));
const showsCodes = (name, codes) => eventually(() => assert.deepEqual(codesIn({ uri: uriOf(`w/${name}`) }), codes));
const statusShows = async (hasText) => (await workbench()).locator('.statusbar-item', { hasText }).waitFor();

async function grammarIndex(setup, files) {
  for (const [name, content] of Object.entries(files)) await write(`w/${name}`, content);
  await write('w/treeloom.json', JSON.stringify({ setups: { pets: setup } }));
}

describe('a workspace', () => {
  afterEach(async () => {
    await resetEditor();
    await vscode.workspace.fs.delete(uriOf('w'), { recursive: true });
  });

  // 犬 in EUC-JP.
  const inEucJp = (label) => Buffer.from(`${label}(dog) -> \xb8\xa4\n`, 'latin1');

  it('opens a grammar in the encoding of its setup', async () => {
    await grammarIndex(
      { grammars: [{ path: 'opened.xrs', encoding: 'euc-jp' }] },
      { 'opened.xrs': inEucJp('NN'), 'opened.trees': '(NN dog)\n' },
    );
    const { document } = await open('w/opened.xrs');
    await eventually(() => assert.equal(document.getText(), 'NN(dog) -> 犬\n'));
    await showsCodes('opened.xrs', []);
    await translate('w/opened.trees');
    await panelShows('.translation .target', ['犬']);
  });

  it('keeps that encoding when a rename reaches the grammar', async () => {
    await grammarIndex(
      { grammars: [{ path: 'renamed.xrs', encoding: 'euc-jp' }] },
      { 'renamed.xrs': inEucJp('NN'), 'renamed.trees': '(NN dog)\n' },
    );
    await select('w/renamed.trees', 'NN');
    await statusShows('pets');
    const done = executeCommand('editor.action.rename');
    const input = (await workbench()).locator('.rename-box input');
    await input.fill('NOUN');
    await input.press('Enter');
    await done;
    // VS Code saves the files of a refactoring by itself.
    await eventually(async () => assert.deepEqual(await stored('renamed.xrs'), inEucJp('NOUN')));
  });

  it('follows a grammar to its new name, and shows a setup that has lost it', async () => {
    await grammarIndex(
      { grammars: ['old.xrs'] },
      { 'old.xrs': 'NN(dog) -> inu\n', 'in.examples': '(NN dog)\n=> inu\n' },
    );
    await open('w/in.examples');
    await statusShows('pets');
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(uriOf('w/old.xrs'), uriOf('w/new.xrs'));
    assert.ok(await vscode.workspace.applyEdit(edit));
    await eventually(async () =>
      assert.deepEqual(JSON.parse(await stored('treeloom.json')).setups.pets.grammars, ['new.xrs']),
    );
    await translate('w/in.examples');
    await panelShows('.translation .target', ['inu']);

    await open('w/in.examples');
    await vscode.workspace.fs.delete(uriOf('w/new.xrs'));
    await showsCodes('in.examples', ['broken-setup']);
    await statusShows('pets: broken setup');
    await write('w/new.xrs', 'NN(dog) -> inu\n');
    await showsCodes('in.examples', []);
    await statusShows(/pets\s*$/);
  });

  for (const isOpen of [false, true])
    it(`follows the undoing and redoing of a rename, with treeloom.json ${isOpen ? 'open' : 'closed'}`, async () => {
      await grammarIndex({ grammars: ['first.xrs'] }, { 'first.xrs': 'NN(dog) -> inu\n' });
      if (isOpen) await open('w/treeloom.json');
      await open('w/first.xrs');
      await statusShows('pets');
      const window = await workbench();
      const names = (name) =>
        eventually(async () => {
          await stored(name);
          assert.deepEqual(JSON.parse(await stored('treeloom.json')).setups.pets.grammars, [name]);
          assert.ok(!vscode.workspace.textDocuments.some(({ isDirty }) => isDirty));
        });
      const inExplorer = async (name, key) => {
        await executeCommand('revealInExplorer', uriOf(`w/${name}`));
        await window.locator('.explorer-folders-view .monaco-list-row.focused', { hasText: name }).waitFor();
        await window.keyboard.press(key);
      };
      await inExplorer('first.xrs', process.platform === 'darwin' ? 'Enter' : 'F2');
      await window.locator('.explorer-item input').fill('second.xrs');
      await window.keyboard.press('Enter');
      await names('second.xrs');
      await inExplorer('second.xrs', 'ControlOrMeta+Z');
      await names('first.xrs');
      await inExplorer('first.xrs', 'ControlOrMeta+Shift+Z');
      await names('second.xrs');
    });

  it("shows in the panel that the grammar's folder has gone, and that it is back", async () => {
    await grammarIndex(
      { grammars: ['rules/g.xrs'] },
      { 'rules/g.xrs': 'NN(dog) -> inu\n', 'e.examples': '(NN dog)\n' },
    );
    await translate('w/e.examples');
    await panelShows('.translation .target', ['inu']);
    await vscode.workspace.fs.rename(uriOf('w/rules'), uriOf('w/moved'));
    await panelShows('.translation .target', []);
    await (await panel()).locator('.notice.error', { hasText: 'g.xrs' }).first().waitFor();
    await vscode.workspace.fs.rename(uriOf('w/moved'), uriOf('w/rules'));
    await panelShows('.translation .target', ['inu']);
  });

  it('follows the unsaved text of treeloom.json in the status bar', async () => {
    await grammarIndex({ grammars: ['g.xrs'] }, { 'g.xrs': 'NN(dog) -> inu\n' });
    const { document } = await open('w/treeloom.json');
    await open('w/g.xrs');
    await statusShows('pets');
    await replace(document, '"pets"', '"animals"');
    await statusShows('animals');
  });

  it('lists the examples that an edit breaks in a file that is not open', async () => {
    await grammarIndex(
      { grammars: ['g.xrs'] },
      { 'g.xrs': 'NN(dog) -> inu\n', 'closed.examples': '(NN dog)\n=> inu\n' },
    );
    const { document } = await open('w/g.xrs');
    await replace(document, 'inu', 'neko');
    await showsCodes('closed.examples', ['wrong-translation']);
    await replace(document, 'neko', 'inu');
    await showsCodes('closed.examples', []);
  });

  it('saves tuned weights into the file that the setup has', async () => {
    await grammarIndex(
      { grammars: ['g.scfg'], weights: 'own.weights' },
      {
        'g.scfg': '[S] ||| a ||| no ||| f=2\n[S] ||| a ||| yes ||| f=1\n',
        'own.weights': 'f 1\n',
        'tuned.examples': 'a\n=> yes\n',
      },
    );
    await open('w/tuned.examples');
    await showsCodes('tuned.examples', ['wrong-translation']);
    const done = executeCommand('treeloom.tune');
    await (await workbench()).locator('.quick-input-list .monaco-list-row', { hasText: 'All weights' }).click();
    await done;
    assert.match(String(await stored('own.weights')), /^f -/m);
    assert.ok(!vscode.workspace.textDocuments.some(({ isDirty }) => isDirty));
  });
});
