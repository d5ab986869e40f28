import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { isInView, removeLongInputs, setPanelWidth, writeLongInputs } from './drawing';
import { eventually, open, panel, panelShows, replace, resetEditor, select, uriOf, workbench } from './editor';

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

/** The label of the node that the drawing marks, and the place of the rule that the table marks. */
async function drawingIsAt(label, place) {
  await panelShows('figure:first-child .current-node text', [label]);
  await panelShows('tr[aria-current] .place', [place]);
  await eventually(async () => assert.ok(await isInView('.current-node')));
}

describe('the debugger', () => {
  before(writeLongInputs);
  after(removeLongInputs);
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

  it('lights up the current rule in the drawing, or that of a frame that is picked, until it is stopped', async () => {
    await select('gunman.examples', '=> qiangshou');
    await executeCommand('treeloom.debugSelection');
    await stopsAt(5);
    await drawingIsAt('S', 'gunman.xrs:5');
    await step('stepInto', 6, 5);
    await drawingIsAt('NP-C', 'gunman.xrs:6');
    await panelShows('.piece[aria-current] text', ['NP-C', 'DT', 'NN', 'the', 'gunman', 'qiangshou']);
    await panelShows('.alternatives .in-use .place', ['gunman.xrs:6']);
    await executeCommand('workbench.action.debug.callStackDown');
    await drawingIsAt('S', 'gunman.xrs:5');
    await vscode.debug.stopDebugging();
    await panelShows('[aria-current]', []);
    await panelShows('.translation:first-of-type .target', ['qiangshou bei jingfang jibi 。']);
  });

  for (const [input, grammar] of [
    ['tree.trees', 'tree.xrs'],
    ['sentence.txt', 'sentence.scfg'],
  ])
    it(`unfolds the drawing of ${input} down to a breakpoint`, async () => {
      const { document } = await open(`long/${grammar}`);
      const { line } = document.positionAt(document.getText().indexOf('WINTER'));
      await select(`long/${input}`);
      await executeCommand('treeloom.debugSelection');
      await panelShows('figure:first-child .current-node text', ['S']);
      await setPanelWidth(500);
      await panelShows('.source-word:text-is("winter")', []);
      vscode.debug.addBreakpoints([
        new vscode.SourceBreakpoint(new vscode.Location(document.uri, new vscode.Position(line, 0))),
      ]);
      await (await workbench()).locator('.debug-breakpoints .monaco-list-row', { hasText: grammar }).waitFor();
      await executeCommand('workbench.action.debug.continue');
      await drawingIsAt('NN', `${grammar}:${line + 1}`);
      await panelShows('figure:first-child .piece[aria-current] text', ['NN', 'winter', 'WINTER']);
    });

  it('keeps both the rules and the drawing in sight when the input has the second column', async () => {
    await open('gunman.xrs');
    await vscode.window.showTextDocument(uriOf('gunman.trees'), {
      viewColumn: 2,
      selection: new vscode.Range(1, 0, 1, 0),
    });
    await executeCommand('treeloom.debugSelection');
    await stopsAt(5);
    await step('stepInto', 6, 5);
    await drawingIsAt('NP-C', 'gunman.xrs:6');
    assert.equal(vscode.window.tabGroups.all.length, 2);
  });

  it('does not cover the drawing when it is started from there', async () => {
    await select('gunman.trees');
    await executeCommand('treeloom.translateSelection');
    await (await panel()).locator('.why-not input').click();
    await eventually(() => assert.equal(vscode.window.activeTextEditor, undefined));
    await vscode.debug.startDebugging(undefined, {
      type: 'treeloom',
      request: 'launch',
      name: 'The input of the panel',
    });
    await stopsAt(5);
    await drawingIsAt('S', 'gunman.xrs:5');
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
    await viewShows('.exception-widget', /wants "Police" here, but the tree has "police": they differ in case/);
    await panelShows('.culprit-piece .source-word', ['police']);
    assert.equal(await (await panel()).locator('.current-node').count(), 1);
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
