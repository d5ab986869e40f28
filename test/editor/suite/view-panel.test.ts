import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { Preview } from '../../../client/src/translate/preview';
import { moveCursor } from './drawing';
import { eventually, open, panel, panelShows, resetEditor, translate, uriOf, workbench, write } from './editor';

const { executeCommand } = vscode.commands;

/** The label of the front tab of each editor group. */
function groupsShow(...labels) {
  return eventually(() => {
    const groups = vscode.window.tabGroups.all.toSorted((a, b) => a.viewColumn - b.viewColumn);
    assert.deepEqual(
      groups.map(({ activeTab }) => activeTab?.label),
      labels,
    );
  });
}

function openIn(viewColumn, name) {
  return vscode.window.showTextDocument(uriOf(name), { viewColumn, preview: false });
}

describe('the view and the cursor', () => {
  before(async () => {
    await write(
      'follow/say.scfg',
      '[S] ||| a ||| p\n[S] ||| b ||| q\n[S] ||| c ||| r\n[S] ||| <b> <i>x</i> ||| <img/src=x>\n',
    );
    await write('follow/say.examples', 'a\n\nb\n\nc\n');
    await write('follow/more.examples', 'b\n');
    await write('follow/say.txt', 'a\nc\n<b> <i>x</i>\n<b> <u>\n');
  });
  afterEach(resetEditor);
  after(() => vscode.workspace.fs.delete(uriOf('follow'), { recursive: true }));

  it('follows Go to Line, a move by another extension, Go Back, and a change of file', async () => {
    await translate('follow/say.examples');
    await panelShows('.target-word', ['p']);
    const window = await workbench();
    await executeCommand('workbench.action.gotoLine');
    await window.locator('.quick-input-box input').fill(':5');
    await window.keyboard.press('Enter');
    await panelShows('.target-word', ['r']);
    moveCursor(0);
    await panelShows('.target-word', ['p']);
    await open('follow/more.examples');
    await panelShows('.target-word', ['q']);
    await executeCommand('workbench.action.navigateBack');
    await panelShows('.target-word', ['p']);
  });

  it('follows the lines of plain text, and shows markup in them as text', async () => {
    await translate('follow/say.txt');
    moveCursor(1);
    await panelShows('.target-word', ['r']);
    const markup = (await panel()).locator('main :is(b, i, u, img)');
    moveCursor(2);
    await panelShows('.target-word', ['<img/src=x>']);
    await panelShows('h2 .source', ['<b> <i>x</i>']);
    assert.equal(await markup.count(), 0);
    moveCursor(3);
    await panelShows('.source-word', ['<b>', '<u>']);
    assert.equal(await markup.count(), 0);
  });

  it('stays with a selection that was asked about', async () => {
    await translate('follow/say.examples', 'b');
    moveCursor(0);
    // An edit is answered after the move, so its answer shows whether the move was followed.
    await vscode.window.activeTextEditor.edit((edit) => edit.replace(new vscode.Range(2, 0, 2, 1), 'c'));
    await panelShows('.target-word', ['r']);
  });
});

describe("the view's column", () => {
  afterEach(resetEditor);

  it('is the second, beside a single editor', async () => {
    await translate('gunman.trees');
    await groupsShow('gunman.trees', 'Translation');
  });

  it('is one of two that are there, and never a third', async () => {
    await openIn(1, 'gunman.examples');
    await openIn(2, 'gunman.trees');
    await executeCommand('treeloom.translateSelection');
    await groupsShow('Translation', 'gunman.trees');
  });

  it('is beside both of two stacked editors, if there is a column there', async () => {
    await executeCommand('vscode.setEditorLayout', { orientation: 0, groups: [{ groups: [{}, {}] }, {}] });
    await openIn(1, 'gunman.xrs');
    await openIn(2, 'gunman.trees');
    await executeCommand('treeloom.translateSelection');
    await groupsShow('gunman.xrs', 'gunman.trees', 'Translation');
  });
});

describe('a view with a stand-in for the server', () => {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 5 } };
  const tree = [{ label: 'A', parent: -1, span: [0, 1], range }];
  const answer = { results: [{ range, words: ['a'], translations: [], tree }], notices: [] };
  let preview, client, editor, errors;

  async function logged(pattern) {
    const details = () => errors.map((detail) => detail.stack ?? detail);
    await eventually(() => assert.match(details().join('\n'), pattern));
  }

  beforeEach(async () => {
    errors = [];
    client = { sendRequest: async () => answer, error: (_, detail) => errors.push(detail) };
    // The extension's own view has registered the serializer, of which there can be only one.
    const { registerWebviewPanelSerializer } = vscode.window;
    vscode.window.registerWebviewPanelSerializer = () => vscode.Disposable.from();
    const { extensionUri } = vscode.extensions.getExtension('treeloom.treeloom');
    preview = new Preview(extensionUri, client, { setupOf: async () => ({}) });
    Object.assign(vscode.window, { registerWebviewPanelSerializer });
    editor = await open('gunman.trees');
  });
  afterEach(async () => {
    preview.dispose();
    await resetEditor();
  });

  it('opens in the column that its caller names, and moves to another', async () => {
    await openIn(2, 'gunman.xrs');
    await openIn(3, 'gunman.examples');
    await open('gunman.trees');
    await preview.ask('trees', editor, undefined, vscode.ViewColumn.Three);
    await groupsShow('gunman.trees', 'gunman.xrs', 'Tree');
    await preview.ask('trees', editor, undefined, vscode.ViewColumn.Two);
    await groupsShow('gunman.trees', 'Tree', 'gunman.examples');
  });

  it('adds no third column when its caller says "beside"', async () => {
    await preview.ask('trees', await openIn(2, 'gunman.examples'), undefined, vscode.ViewColumn.Beside);
    await groupsShow('Tree', 'gunman.examples');
  });

  it('shows a failed request, and logs its stack', async () => {
    client.sendRequest = () => Promise.reject(new Error('<b>Out of order</b>'));
    await preview.ask('trees', editor);
    await panelShows('.notice.error', ['<b>Out of order</b>']);
    await logged(/Out of order<\/b>\n\s+at /);
  });

  it('logs a failure to follow the cursor', async () => {
    await preview.ask('trees', editor);
    client.sendRequest = () => Promise.reject(new Error('Out of order'));
    moveCursor(3);
    await logged(/Out of order\n\s+at /);
  });

  it('says that an answer cannot be drawn, and logs the stack from the webview', async () => {
    client.sendRequest = async () => ({ ...answer, results: [{ range }] });
    await preview.ask('trees', editor);
    await panelShows('.notice.error', ['This could not be drawn. The output channel "Treeloom" has the details.']);
    await logged(/TypeError.*\n\s+at .*panel\.js/);
  });

  it("logs the stack of an exception in a button's handler", async () => {
    await preview.ask('trees', editor);
    const view = await panel();
    await view.locator('.frame').evaluate((frame) => (frame.scrollBy = undefined));
    await view.getByRole('button', { name: 'Zoom in' }).click();
    await logged(/scrollBy is not a function\n\s+at .*panel\.js/);
  });
});
