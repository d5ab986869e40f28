import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { FIGURE_1 } from '../../support/papers';
import {
  applyFix,
  codesIn,
  eventually,
  hoverText,
  open,
  panel,
  panelShows,
  rangeOf,
  read,
  resetEditor,
  select,
  uriOf,
  workbench,
  write,
} from './editor';

const textOf = async (name) => (await vscode.workspace.openTextDocument(uriOf(name))).getText();

describe('learning from examples', () => {
  afterEach(resetEditor);

  it('draws links, changes them on a click, and inserts the chosen rules as one edit', async () => {
    await write('aligned/g.xrs', 'NN(cat) -> chat\n');
    await write('aligned/g.examples', '(NP (JJ black) (NN cat))\n=> chat noir\n@ 1-0\n');
    const { document } = await select('aligned/g.examples');
    await vscode.commands.executeCommand('treeloom.extractRules');
    await panelShows('.minimal .new code', ['NP(JJ(black) x1:NN) -> x1 noir']);
    await panelShows('.known .link', ['g.xrs:1']);

    const view = await panel();
    await view.locator('#link-0-0').click();
    await view.locator('.culprit-piece .node-label', { hasText: 'JJ' }).hover();
    await panelShows('.verdict', [
      'JJ "black" is not extractable: the link 1-0, from "cat" to "chat", leads from outside into its translation.',
    ]);
    await view.locator('#link-0-0').click();
    await view.locator('#link-0-1').click();
    await panelShows('.minimal .new code', ['NP(x1:JJ x2:NN) -> x2 x1', 'JJ(black) -> noir']);
    assert.equal(document.lineAt(2).text, '@ 0-1 1-0');

    await view.locator('#insert-rules').click();
    await panelShows('.minimal .known .link', ['g.xrs:2', 'g.xrs:3', 'g.xrs:1']);
    await open('aligned/g.xrs');
    await vscode.commands.executeCommand('undo');
    await eventually(async () => assert.equal(await textOf('aligned/g.xrs'), 'NN(cat) -> chat\n'));
  });

  it('marks a link out of range, and adds the one rule that a failing example lacks', async () => {
    await write('lacking/g.xrs', 'NP(x0:JJ x1:NN) -> x1 x0\nNN(cat) -> chat\n');
    await write('lacking/g.examples', '(NP (JJ black) (NN cat))\n=> chat noir\n@ 0-2\n');
    const { document } = await open('lacking/g.examples');
    await eventually(() =>
      assert.deepEqual(codesIn(document).sort(), ['bad-alignment', 'no-translation', 'not-extractable']),
    );
    await applyFix(document, 'noir', /^Add the rule that derives the expectation: JJ\(black\) -> noir$/);
    await eventually(() => assert.ok(!codesIn(document).includes('no-translation')));
  });

  it('tunes, and puts the weights into a new file that the setup uses', async () => {
    await write('tuned/g.scfg', '[S] ||| a ||| no ||| f=2\n[S] ||| a ||| yes ||| f=1\n');
    await write('tuned/g.examples', 'a\n=> yes\n');
    const { document } = await open('tuned/g.examples');
    await eventually(() => assert.deepEqual(codesIn(document), ['wrong-translation']));
    const done = vscode.commands.executeCommand('treeloom.tune');
    await (await workbench()).locator('.quick-input-list .monaco-list-row', { hasText: 'All weights' }).click();
    await done;
    await eventually(() => assert.deepEqual(codesIn(document), []));
    await eventually(async () => assert.equal(await read('tuned/g.weights'), 'f -1\nPassThrough -1000\n'));
  });

  const lensOf = async ({ uri }) =>
    (await vscode.commands.executeCommand('vscode.executeCodeLensProvider', uri))[0].command.title;

  it('shows the consistency, and mends a node with a transformation', async () => {
    await write('reshaped/g.xrs', 'NN(step) -> 步\n');
    await write('reshaped/g.examples', FIGURE_1);
    const { document } = await open('reshaped/g.examples');
    await eventually(async () => assert.equal(await lensOf(document), 'consistency 4: 5 of 6 spans extractable'));
    await applyFix(
      document,
      '(VP (VB ',
      /^Add ADOPT\(VP, TO, VP, VB, left\): consistency \+2, with 1 example better and 0 worse$/,
    );
    await eventually(async () => assert.equal(await lensOf(document), 'consistency 6: 6 of 6 spans extractable'));
    await eventually(() => assert.ok(!codesIn(document).includes('not-extractable')));

    const list = (await open('reshaped/g.transforms')).document;
    assert.match(await hoverText(list, 'ADOPT'), /TO\+VB/);
    const { items } = await vscode.commands.executeCommand(
      'vscode.executeCompletionItemProvider',
      list.uri,
      rangeOf(list, 'VB').start,
    );
    assert.ok(['VBZ', 'NNS'].every((label) => items.some((item) => item.label.label === label)));
  });

  it('learns transformations', async () => {
    await write('learnt/g.xrs', 'NN(step) -> 步\n');
    await write('learnt/g.examples', FIGURE_1);
    await open('learnt/g.examples');
    await vscode.commands.executeCommand('treeloom.learnTransformations');
    assert.match(await textOf('learnt/g.transforms'), /^ADOPT\(VP, TO, VP, VB, left\) % \+2\n/);
    assert.match(await textOf('treeloom.json'), /"transforms": "learnt\/g\.transforms"/);
  });
});
