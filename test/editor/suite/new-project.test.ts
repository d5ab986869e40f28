import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { panelShows, resetEditor, translate, workbench, write } from './editor';

describe('the first five minutes', () => {
  afterEach(resetEditor);

  it('make a project that translates, but not over a folder that is there', async () => {
    await write('taken/notes', '');
    const done = vscode.commands.executeCommand('treeloom.newProject');
    const window = await workbench();
    await window.locator('.quick-input-list .monaco-list-row', { hasText: 'Trees to strings' }).click();
    await window.locator('.quick-input-message', { hasText: 'The name of its folder' }).waitFor();
    const input = window.locator('.quick-input-box input');
    await input.fill('taken');
    await window.locator('.quick-input-message', { hasText: 'already' }).waitFor();
    await input.fill('ma grammaire é');
    await input.press('Enter');
    await done;
    await translate('ma grammaire é/ma grammaire é.examples', 'eats');
    await panelShows('.target', ['taberu']);
  });

  it('have a walkthrough whose pages show', async () => {
    const { id } = vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === 'treeloom');
    await vscode.commands.executeCommand('workbench.action.openWalkthrough', `${id}#start`);
    const steps = (await workbench()).locator('.getting-started-step .step-title');
    await steps.first().waitFor();
    assert.equal(await steps.count(), 4);
    await (
      await workbench()
    )
      .frameLocator('iframe.webview >> visible=true')
      .frameLocator('#active-frame')
      .getByText('A grammar is a file of rules')
      .waitFor();
  });
});
