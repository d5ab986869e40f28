import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually, open, panel, panelShows, replace, resetEditor, select, uriOf, workbench, write } from './editor';

const { executeCommand } = vscode.commands;
const { extensionUri, id } = vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === 'treeloom');

const read = async (uri) => Buffer.from(await vscode.workspace.fs.readFile(uri)).toString();
const activeTabs = () => vscode.window.tabGroups.all.map(({ activeTab }) => activeTab?.label);

/** Picks a grammar, and answers with the name box once it is up. */
async function choose(grammar) {
  const window = await workbench();
  await window.locator('.quick-input-list .monaco-list-row', { hasText: grammar }).click();
  await window.locator('.quick-input-message', { hasText: 'The name of its folder' }).waitFor();
  return window.locator('.quick-input-box input');
}

async function openWalkthrough(step) {
  const row = (await workbench()).locator('.getting-started-step', { hasText: step });
  // Just after VS Code starts, it may not know the walkthrough yet, and a page that was opened then stays empty.
  await eventually(async () => {
    await executeCommand('workbench.action.closeAllEditors');
    await executeCommand('workbench.action.openWalkthrough', `${id}#start`);
    await row.waitFor({ timeout: 10_000 });
  }, 60_000);
  await row.locator('.step-title').click();
  return row;
}

async function clickInWalkthrough(step, button) {
  await (await openWalkthrough(step)).locator('.monaco-button', { hasText: button }).click();
}

async function assertTwoColumns(grammar, examples) {
  await eventually(() => assert.deepEqual(activeTabs(), [grammar, examples, 'Translation']));
  const groups = await (await workbench()).locator('.editor-group-container').all();
  const [top, bottom, right] = await Promise.all(groups.map((group) => group.boundingBox()));
  assert.ok(top.x === bottom.x && top.y < bottom.y && right.x >= top.x + top.width - 1 && right.y === top.y);
  const edge = (await groups[0].locator('.minimap').boundingBox()).x;
  const ends = await groups[0]
    .locator('.view-line > span')
    .evaluateAll((lines) => lines.map((line) => line.getBoundingClientRect().right));
  assert.ok(ends.length > 5 && Math.max(...ends) <= edge, 'A rule is clipped.');
}

/** The heading at the top of the manual's preview. */
function manualIsAt(expected) {
  return eventually(async () => {
    const heading = await (
      await panel()
    )
      .locator('h1, h2, h3')
      .evaluateAll((all) => all.find((each) => each.getBoundingClientRect().top > -5)?.textContent);
    assert.equal(heading, expected);
  });
}

describe('the first five minutes', () => {
  afterEach(async () => {
    await executeCommand('workbench.action.closeQuickOpen');
    await executeCommand('workbench.action.closePanel');
    await resetEditor();
  });
  after(async () => {
    for (const [name, type] of await vscode.workspace.fs.readDirectory(uriOf('')))
      if (type === vscode.FileType.Directory && /^(taken|late|ma gram|pets|queries)/i.test(name))
        await vscode.workspace.fs.delete(uriOf(name), { recursive: true });
    await executeCommand('workbench.view.explorer');
  });

  it('have a walkthrough whose pages show', async () => {
    await openWalkthrough('Start a project');
    const steps = (await workbench()).locator('.getting-started-step .step-title');
    await steps.first().waitFor();
    assert.equal(await steps.count(), 5);
    await (await panel()).getByText('A grammar is a file of rules').waitFor();
  });

  it('go from the walkthrough to a translation, with the name typed blind', async () => {
    await clickInWalkthrough('Start a project', 'New Grammar Project');
    await choose('Strings to strings');
    const { keyboard } = await workbench();
    await keyboard.type('pets', { delay: 200 });
    await keyboard.press('Enter');
    await assertTwoColumns('pets.scfg', 'pets.examples');
    await panelShows('.translation .target', ['El gato duerme.']);
  });

  it('keep the keyboard in the first prompt, when the palette was opened over the walkthrough', async () => {
    await openWalkthrough('Start a project');
    const window = await workbench();
    await window.waitForTimeout(500);
    await window.keyboard.press('F1');
    await window.locator('.quick-input-box input').fill('>Treeloom: New Grammar Project');
    await window.locator('.quick-input-list .focused', { hasText: 'New Grammar Project' }).waitFor();
    await window.keyboard.press('Enter');
    await window.locator('.quick-input-list', { hasText: 'Trees to strings' }).waitFor();
    await window.waitForTimeout(500);
    await window.keyboard.press('Enter');
    await window.locator('.quick-input-message', { hasText: 'The name of its folder' }).waitFor();
  });

  it('make a project that translates, but not over a folder that is there', async () => {
    await write('Taken/notes', '');
    const done = executeCommand('treeloom.newProject');
    const input = await choose('Trees to strings');
    const message = (hasText) => async () => (await workbench()).locator('.quick-input-message', { hasText }).waitFor();
    await input.fill('taken').then(message('already'));
    await input.fill('../up').then(message('cannot have'));
    await input.fill('late').then(message('The name of its folder'));
    await write('late/late.xrs', 'NN(mine) -> mine');
    await input.press('Enter').then(message('already'));
    await input.fill('ma grammaire é');
    await input.press('Enter');
    await done;
    await assertTwoColumns('ma grammaire é.xrs', 'ma grammaire é.examples');
    await panelShows('.translation .target', ['neko wa sakana o taberu']);
    assert.equal(await read(uriOf('late/late.xrs')), 'NN(mine) -> mine');
  });

  it('make nothing when the name is not given', async () => {
    const before = await vscode.workspace.fs.readDirectory(uriOf(''));
    const done = executeCommand('treeloom.newProject');
    await (await choose('Trees to strings')).press('Escape');
    await done;
    assert.deepEqual(await vscode.workspace.fs.readDirectory(uriOf('')), before);
  });

  it('open a copy of an example, beside an earlier copy', async () => {
    await write('queries/queries.scfg', '[S] ||| mine ||| mine');
    await clickInWalkthrough('Read on', 'Open Example');
    await (await choose('English questions about a library')).press('Enter');
    await assertTwoColumns('queries.scfg', 'queries.examples');
    await panelShows('.translation .target', ['SELECT title FROM books']);
    assert.equal(vscode.window.activeTextEditor.document.uri.path, uriOf('queries-2/queries.examples').path);
    assert.equal(
      await read(uriOf('queries-2/queries.scfg')),
      await read(vscode.Uri.joinPath(extensionUri, 'examples/queries.scfg')),
    );
    assert.equal(await read(uriOf('queries/queries.scfg')), '[S] ||| mine ||| mine');
  });

  it('open the manual from the walkthrough', async () => {
    await clickInWalkthrough('Read on', 'Open Manual');
    await manualIsAt('Treeloom manual');
  });

  it("lead from a code to its entry, in the hover and in Problems, and leave the user's file in view", async () => {
    const { document } = await open('gunman.xrs');
    await replace(document, '-> jibi', '-> jibi x7');
    await replace(document, '-> jingfang', '-> jingfang -> x');
    const window = await workbench();
    await executeCommand('workbench.actions.view.problems');
    const inProblems = (code) => window.locator('.markers-panel a', { hasText: code }).first();
    await inProblems('unbound-variable').waitFor();

    await select('gunman.xrs', 'x7');
    await executeCommand('editor.action.showHover');
    await window.locator('.monaco-hover a.code-link', { hasText: 'unbound-variable' }).click();
    await manualIsAt('unbound-variable');
    await executeCommand('workbench.action.focusSecondEditorGroup');
    await inProblems('extra-arrow').click();
    await manualIsAt('extra-arrow');
    assert.deepEqual(activeTabs(), ['gunman.xrs', 'Preview diagnostics.md']);
  });

  it('have a key that translates the nearest example from a comment', async () => {
    await select('gunman.examples');
    await (await workbench()).keyboard.press('ControlOrMeta+Alt+Enter');
    await panelShows('.translation .target', ['qiangshou bei jingfang jibi 。']);
  });

  it('leave that key to Replace All while Find is open', async () => {
    const { document } = await open('gunman.examples');
    await executeCommand('editor.actions.findWithArgs', { searchString: 'police', replaceString: 'army' });
    await executeCommand('workbench.action.focusActiveEditorGroup');
    const window = await workbench();
    await window.locator('.find-widget.visible').waitFor();
    await window.locator('.editor-instance .monaco-editor.focused').waitFor();
    await window.keyboard.press('ControlOrMeta+Alt+Enter');
    await eventually(() => assert.doesNotMatch(document.getText(), /police/));
    assert.deepEqual(activeTabs(), ['gunman.examples']);
  });
});
