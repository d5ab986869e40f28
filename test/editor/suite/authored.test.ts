import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  applyFix,
  codesIn,
  eventually,
  hoverText,
  open,
  panel,
  panelShows,
  replace,
  resetEditor,
  screenshot,
  screenshots,
  select,
  translate,
  uriOf,
  workbench,
  write,
} from './editor';

const { executeCommand } = vscode.commands;

const GRAMMAR = `@treeloom 2
@text
@attribute gen m f

[S] ||| [NP,1] sleeps ||| [1] duerme
[NP] ||| [D{gen},1] [N{gen},2] ||| [1] [2]
[D{gen=m}] ||| (the|that) ||| el
[D{gen=f}] ||| the ||| la
[NP] ||| [NP,1] of [NP,2] ||| [1] de [2]
@class NP /\\p{Lu}\\p{Ll}+/
@rewrite de el -> del

@for nouns.csv
  [N{gen=$gender}] ||| $english ||| $spanish
@end
`;
const EXAMPLES = `The cat sleeps.
=> El gato duerme.

The cow of the cat of Ana sleeps.

The turtle sleeps.
=> La tortuga duerme.
`;

describe('version 2 of the rule language, in the editor', () => {
  beforeEach(async () => {
    await write('farm/treeloom.json', '{ "setups": { "farm": { "grammars": ["farm.scfg"] } } }');
    await write('farm/farm.scfg', GRAMMAR);
    await write('farm/nouns.csv', 'english;spanish;gender\r\ncat;gato;m\r\ncow;vaca;f\r\n');
    await write('farm/farm.examples', EXAMPLES);
  });
  afterEach(async () => {
    await vscode.debug.stopDebugging();
    await executeCommand('workbench.action.closePanel');
    await resetEditor();
  });
  after(async () => {
    await vscode.workspace.fs.delete(uriOf('farm'), { recursive: true });
    await executeCommand('workbench.view.explorer');
  });

  it('follows an unsaved edit of a word list, and marks a bad cell there', async () => {
    await translate('farm/farm.examples', 'The cat sleeps.');
    await panelShows('.translation .target', ['El gato duerme.']);
    const { document } = await open('farm/nouns.csv');
    await replace(document, 'gato;m', 'gata;f');
    await panelShows('.translation .target', ['La gata duerme.']);
    await replace(document, 'vaca;f', 'vaca;fem');
    await eventually(() =>
      assert.deepEqual(
        vscode.languages.getDiagnostics(document.uri).map(({ range }) => document.getText(range)),
        ['fem'],
      ),
    );
    await screenshot('authored-cell');
    await replace(document, 'vaca;fem', 'vaca;f');
    await eventually(() => assert.deepEqual(codesIn(document), []));
  });

  it("adds a row for an unknown word, with the list's separator and line ends", async () => {
    const { document } = await open('farm/farm.examples');
    await applyFix(document, 'turtle', /nouns\.csv/);
    const list = await vscode.workspace.openTextDocument(uriOf('farm/nouns.csv'));
    await eventually(() => assert.match(list.getText(), /cow;vaca;f\r\nturtle;tortuga;f\r\n$/));
    await translate('farm/farm.examples', 'The turtle sleeps.');
    await panelShows('.translation .target', ['La tortuga duerme.']);
  });

  it("draws each node's values, and shows what a template expands to", async () => {
    await translate('farm/farm.examples', 'The cow of the cat of Ana sleeps.');
    await panelShows('.translation .target', ['La vaca del gato de Ana duerme.']);
    assert.match(await (await panel()).locator('figure').first().textContent(), /gen=f[^]*gen=m/);
    const { document } = await open('farm/farm.scfg');
    await eventually(async () => assert.match(await hoverText(document, '$english'), /cat[^]*cow/));
    await screenshots('authored');
  });

  it('stops at the rule of a template, with its values', async () => {
    const at = new vscode.Location(uriOf('farm/farm.scfg'), new vscode.Position(13, 0));
    vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(at)]);
    await select('farm/farm.examples', 'The cat sleeps.');
    await (await workbench()).keyboard.press('F5');
    await executeCommand('workbench.view.debug');
    const variables = (await workbench()).locator('.debug-variables');
    try {
      await eventually(async () => assert.match(await variables.textContent(), /gen =m/));
      await screenshot('authored-debugger');
    } finally {
      vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
    }
  });
});
