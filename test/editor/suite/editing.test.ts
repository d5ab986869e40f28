import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  codesIn,
  eventually,
  hoverText,
  open,
  rangeOf,
  replace,
  resetEditor,
  select,
  workbench,
  write,
} from './editor';

describe('editing', () => {
  afterEach(resetEditor);

  it('marks a missing bracket in a treebank', async () => {
    const { document } = await open('gunman.trees');
    assert.equal(document.languageId, 'treebank');
    await replace(document, '(VBN killed)', '(VBN killed');
    await eventually(() => assert.deepEqual(codesIn(document), ['unclosed-bracket']));
    assert.equal(document.getText(vscode.languages.getDiagnostics(document.uri)[0].range), 'killed');
  });

  it('checks an SCFG', async () => {
    const { document } = await open('telescope.scfg');
    await replace(document, '[NP,1] wa', '[VP,1] wa');
    await eventually(() => assert.deepEqual(codesIn(document), ['label-mismatch']));
  });

  it('checks treeloom.json against its schema, and for missing files', async () => {
    const { document } = await open('treeloom.json');
    await replace(document, '"k": 3', '"k": "three"');
    await replace(document, 'gunman.xrs', 'gone.xrs');
    const marked = (ours) =>
      vscode.languages
        .getDiagnostics(document.uri)
        .filter(({ source }) => (source === 'treeloom') === ours)
        .map(({ range }) => document.getText(range));
    await eventually(() => assert.deepEqual(marked(false), ['"three"']));
    await eventually(() => assert.deepEqual(marked(true).sort(), ['"gone.xrs"', '"three"']));
  });

  it('toggles comments', async () => {
    for (const [name, rule] of [
      ['gunman.xrs', 'VBN(killed) -> jibi'],
      ['telescope.scfg', '[V] ||| saw ||| mita'],
    ]) {
      const { document, selection } = await select(name, rule);
      await eventually(async () => {
        if (document.lineAt(selection.start).text === rule)
          await vscode.commands.executeCommand('editor.action.commentLine');
        assert.equal(document.lineAt(selection.start).text, `% ${rule}`);
      });
    }
  });

  it('matches brackets, but not a quoted one', async () => {
    await write('brackets/quoted.xrs', 'PRN(-LRB-("(") x0:NP) -> x0\n');
    const editor = await open('brackets/quoted.xrs');
    await eventually(async () => {
      editor.selection = new vscode.Selection(0, 3, 0, 3);
      await vscode.commands.executeCommand('editor.action.jumpToBracket');
      assert.equal(editor.selection.active.character, 20);
    });
  });

  it('follows a link from the hover of a tree node to its rule', async () => {
    const { document } = await select('gunman.trees', 'PP');
    await eventually(async () => assert.match(await hoverText(document, 'PP'), /bei jingfang/));
    await vscode.commands.executeCommand('editor.action.showHover');
    await (await workbench()).locator('.monaco-hover a', { hasText: 'gunman.xrs:' }).click();
    await eventually(() => {
      const { document: grammar, selection } = vscode.window.activeTextEditor;
      assert.equal(selection.start.line, rangeOf(grammar, 'PP(IN(by) x1:NP-C)').start.line);
    });
  });
});
