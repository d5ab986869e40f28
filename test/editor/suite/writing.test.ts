import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  codesIn,
  eventually,
  open,
  panelShows,
  rangeOf,
  replace,
  resetEditor,
  select,
  uriOf,
  workbench,
  write,
} from './editor';

const { executeCommand } = vscode.commands;

describe('writing rules', () => {
  afterEach(resetEditor);

  it('completes a rule from the trees of the project, key by key', async () => {
    // A short file: in a long one, the lenses arrive late and push the last line, and its suggestions, out of sight.
    await write('short/places.trees', '(PP (IN in) (NP (NN town)))\n');
    await write('short/places.xrs', 'IN(in) -> -DA\n');
    const editor = await open('short/places.xrs');
    await executeCommand('cursorBottom');
    const window = await workbench();
    const accept = async (label) => {
      await window.locator('.suggest-widget .monaco-list-row.focused', { hasText: label }).waitFor();
      await window.keyboard.press('Tab');
    };
    await window.keyboard.type('PP(');
    await accept('x1:IN x2:NP');
    await window.keyboard.type(') -> x2 x', { delay: 50 });
    // Whether the list opens by itself after such quick typing depends on timing.
    await window.keyboard.press('Control+Space');
    await accept('x1');
    await eventually(() =>
      assert.equal(editor.document.lineAt(editor.selection.active).text, 'PP(x1:IN x2:NP) -> x2 x1'),
    );
  });

  it('corrects a mistyped label from the light bulb', async () => {
    const { document } = await open('library.xrs');
    await replace(document, 'PP(TO(to) x1:NP)', 'PP(TO(to) x1:NPP)');
    await eventually(() => assert.deepEqual(codesIn(document), ['label-typo']));
    await select('library.xrs', 'NPP');
    await executeCommand('editor.action.codeAction', { kind: 'quickfix', apply: 'first' });
    await eventually(() => assert.match(document.getText(), /PP\(TO\(to\) x1:NP\)/));
    await eventually(() => assert.deepEqual(codesIn(document), []));
  });

  it('renames a label in the grammar and in its trees', async () => {
    const { document } = await open('gunman.xrs');
    const edit = await executeCommand(
      'vscode.executeDocumentRenameProvider',
      document.uri,
      rangeOf(document, 'VBN').start,
      'PART',
    );
    assert.deepEqual(
      edit
        .entries()
        .map(([uri, edits]) => `${uri.path.split('/').pop()} ${edits.length}`)
        .sort(),
      ['gunman.examples 1', 'gunman.trees 1', 'gunman.xrs 3'],
    );
  });

  it('gives the two ends of each variable one colour, and each pair another', async () => {
    await open('gunman.xrs');
    const line = (await workbench()).locator('.editor-instance .view-line', { hasText: 'PUNC' });
    await eventually(async () => {
      const colours = await line
        .locator('span span', { hasText: /x\d/ })
        .evaluateAll((spans) => spans.map((span) => span.className));
      assert.deepEqual(
        colours.map((colour) => colours.indexOf(colour)),
        [0, 1, 0, 1],
      );
    });
  });

  it('shows probabilities and matches, and a click on a lens explains its rule', async () => {
    await open('telescope.scfg');
    const window = await workbench();
    await window.locator('.editor-instance .view-lines').getByText('p = 0.75').waitFor();
    await window.locator('.codelens-decoration a', { hasText: '5 matches, 1 used' }).click();
    await panelShows('h2 .link', ['telescope.scfg:11']);
  });

  it('follows the settings, for formatting and for checks', async () => {
    const settings = vscode.workspace.getConfiguration('treeloom');
    await write('settings/a.xrs', 'S(x1:NP\n   V(a)) -> x1\n');
    const { document } = await open('settings/a.xrs');
    await eventually(() => assert.deepEqual(codesIn(document), ['undefined-label']));
    try {
      await settings.update('format.style', 'line');
      await settings.update('checks', { 'undefined-label': 'off' });
      await eventually(() => assert.deepEqual(codesIn(document), []));
      await executeCommand('editor.action.formatDocument');
      assert.equal(document.getText(), 'S(x1:NP V(a)) -> x1\n');
    } finally {
      for (const key of ['format.style', 'checks']) await settings.update(key, undefined);
    }
  });

  it('follows another file of the setup as it is created and deleted on disk', async () => {
    await write('disk2/treeloom.json', JSON.stringify({ setups: { main: { grammars: ['a.xrs', 'b.xrs'] } } }));
    await write('disk2/a.xrs', 'A(a) -> b\n');
    const { document } = await open('disk2/a.xrs');
    await write('disk2/b.xrs', 'A(a) -> b\n');
    await eventually(() => assert.deepEqual(codesIn(document), ['duplicate-rule']));
    await vscode.workspace.fs.delete(uriOf('disk2/b.xrs'));
    await eventually(() => assert.deepEqual(codesIn(document), ['broken-setup']));
  });
});
