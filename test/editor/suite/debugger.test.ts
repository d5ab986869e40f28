import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually, open, replace, resetEditor, select, uriOf, workbench } from './editor';

const { executeCommand } = vscode.commands;

/** The lines of the rules on the call stack, innermost first, once the editor shows the first. */
async function stopsAt(...lines) {
  await eventually(async () => {
    const { stackFrames } = await vscode.debug.activeDebugSession.customRequest('stackTrace', { threadId: 1 });
    assert.deepEqual(
      stackFrames.map(({ line }) => line),
      lines,
    );
    assert.equal(vscode.debug.activeStackItem.frameId, stackFrames[0].id);
    assert.equal(vscode.window.activeTextEditor.selection.start.line + 1, lines[0]);
  });
}

async function step(command, ...lines) {
  await executeCommand(`workbench.action.debug.${command}`);
  await stopsAt(...lines);
}

async function viewShows(selector, pattern) {
  const view = (await workbench()).locator(selector);
  await eventually(async () => assert.match((await view.allTextContents()).join('\n'), pattern));
}

describe('the debugger', () => {
  afterEach(async () => {
    vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
    await vscode.debug.stopDebugging();
    await eventually(() => assert.equal(vscode.debug.activeDebugSession, undefined));
    await executeCommand('workbench.action.closePanel');
    await resetEditor();
  });

  it('starts on F5 with no launch.json, and steps in, over, out and back to the end', async () => {
    await select('gunman.examples', '=> qiangshou');
    await (await workbench()).keyboard.press('F5');
    await stopsAt(5);
    await executeCommand('workbench.view.debug');
    await step('stepInto', 6, 5);
    await step('stepOver', 5);
    await step('stepInto', 11, 5);
    await viewShows(
      '.debug-variables',
      /x1 =VBN "killed"[^]*output =bei ⟨NP-C "the police"⟩ ⟨VBN "killed"⟩[^]*score =-0\.356675/,
    );
    await step('stepInto', 7, 11, 5);
    await step('stepOut', 11, 5);
    await step('stepBack', 7, 11, 5);
    await executeCommand('workbench.action.debug.continue');
    await eventually(() => assert.equal(vscode.debug.activeDebugSession, undefined));
    await executeCommand('workbench.debug.action.focusRepl');
    await viewShows('.repl', /qiangshou bei jingfang jibi 。/);
  });

  it('runs to a breakpoint from Debug on an example', async () => {
    const line = new vscode.Location(uriOf('telescope.scfg'), new vscode.Position(17, 0));
    vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(line)]);
    await select('telescope.examples', 'the man drew');
    await (await workbench()).locator('.testing-run-glyph').first().waitFor();
    await executeCommand('testing.debugAtCursor');
    await stopsAt(18, 12, 7, 4);
  });

  it('stops at the culprit of an input that fails under an unsaved edit', async () => {
    const { document } = await open('gunman.xrs');
    await replace(document, 'NN(police)', 'NN(Police)');
    await select('gunman.trees');
    await executeCommand('treeloom.debugSelection');
    await stopsAt(7, 11, 5);
    await viewShows('.exception-widget', /wants "Police" here, the tree has "police": they differ in case/);
    assert.ok(document.isDirty);
  });

  it('asks for an example when it is started in a grammar', async () => {
    await open('kitchen.scfg');
    const window = await workbench();
    await window.keyboard.press('F5');
    await window.locator('.quick-input-list .monaco-list-row', { hasText: 'do not boil' }).click();
    await stopsAt(3);
    await step('stepInto', 12, 3);
  });
});
