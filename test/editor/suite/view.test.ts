import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  codesIn,
  eventually,
  open,
  panel,
  panelShows,
  read,
  replace,
  resetEditor,
  select,
  translate,
  uriOf,
  workbench,
  write,
} from './editor';

async function cursorIsOn(text) {
  await eventually(() => {
    const { document, selection } = vscode.window.activeTextEditor;
    assert.ok(document.lineAt(selection.start).text.includes(text));
  });
}

describe('the derivation view', () => {
  afterEach(resetEditor);

  it('lights up a fragment with its words and its rule, and goes to the rule on a click', async () => {
    await translate('gunman.trees');
    const word = (await panel()).locator('.source-word', { hasText: 'was' });
    await word.hover();
    await panelShows('.piece.lit text', ['VP', 'VBD', 'VP-C', 'PP', 'IN', 'was', 'by', 'bei']);
    await panelShows('tr.lit .place', ['gunman.xrs:11']);
    await word.click();
    await cursorIsOn('-> bei x2 x1');
    await panelShows('.alternatives .place', ['gunman.xrs:11', 'gunman.xrs:14']);
    // ln 0.7 at weight 1
    await panelShows('.features td', ['prob', '−0.357', '1.000', '−0.357', 'Score', '', '', '−0.357']);
  });

  it('works from the keyboard: another of the k best, then a rule of it', async () => {
    await translate('telescope.txt');
    const [view, { keyboard }] = [await panel(), await workbench()];
    await view.locator('.translation').first().click();
    await keyboard.press('ArrowDown');
    await panelShows('.translation:has(:checked) .target', ['watashi wa bōenkyō o motta otoko o mita']);
    assert.equal(await view.locator('.target-word', { hasText: 'motta' }).count(), 1);
    for (const key of ['Tab', 'Tab', 'ArrowDown', 'ArrowRight']) await keyboard.press(key);
    await panelShows('tr.lit .place', ['telescope.scfg:7']);
    await keyboard.press('Enter');
    await cursorIsOn('count=6');
  });

  it('sets a typed translation beside the best, or says why it has no derivation', async () => {
    await translate('telescope.txt');
    const field = (await panel()).locator('.why-not input');
    await field.fill('watashi wa bōenkyō o motta otoko o mita');
    await field.press('Enter');
    await panelShows('.best .differs .place', ['telescope.scfg:8']);
    await panelShows('.expected .differs .place', ['telescope.scfg:7', 'telescope.scfg:11']);
    await field.fill('watashi wa bōenkyō de otoko o mimasu');
    await field.press('Enter');
    await panelShows('.cause:first-child .message', [
      'No rule writes "mimasu". Each edit that was found for it breaks a passing example, so the expectation may be wrong.',
    ]);
  });

  it('marks an unknown word in plain text, and adds a rule for it on a click', async () => {
    const { document } = await open('telescope.txt');
    await replace(document, 'saw the man', 'saw the moon');
    await translate('telescope.txt');
    await eventually(() => assert.deepEqual(codesIn(document), ['no-translation']));
    assert.equal(document.getText(vscode.languages.getDiagnostics(document.uri)[0].range), 'moon');
    await (await panel()).getByText('Apply').first().click();
    await cursorIsOn('[N] ||| moon ||| moon');
    await panelShows('.translation:first-of-type .target', ['watashi wa bōenkyō de moon o mita']);
    assert.deepEqual(codesIn(document), []);
  });

  it('shows what beat a rule, and goes to the input on a click', async () => {
    await select('gunman.xrs', 'x2:PP');
    await vscode.commands.executeCommand('treeloom.explainRule');
    await panelShows('.beaten .rivals .place', ['gunman.xrs:11', 'gunman.xrs:11']);
    await (await panel()).getByText('gunman.trees:2').click();
    await cursorIsOn('(VP (VBD was)');
  });

  it('draws a tree that has no grammar, follows the cursor, and exports markup in words as text', async () => {
    const word = '<img/src=x/onerror=alert>&';
    await write('bare/input.trees', `(S (A a))\n(S (NN ${word}) (NN 猫))\n`);
    await open('bare/input.trees');
    await vscode.commands.executeCommand('treeloom.previewTree');
    await panelShows('.source-word', ['a']);
    await vscode.commands.executeCommand('cursorDown');
    await panelShows('.source-word', [word, '猫']);

    await (await panel()).getByText('Export SVG').click();
    const window = await workbench();
    await window.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    const svg = await eventually(async () => await read('bare/input.svg'));
    assert.match(
      svg,
      /<svg xmlns="http:\/\/www\.w3\.org\/2000\/svg"[^]*fill="rgb[^]*>&lt;img\/src=x\/onerror=alert&gt;&amp;<\/text>/,
    );
    assert.doesNotMatch(svg, /<img|var\(/);
  });

  it('follows the cursor to another example, and stays over a comment', async () => {
    await write('moves/say.scfg', '[S] ||| a ||| p\n[S] ||| b ||| q\n');
    await write('moves/say.examples', 'a\n% next\nb\n');
    await translate('moves/say.examples');
    await panelShows('.target-word', ['p']);
    await vscode.commands.executeCommand('cursorDown');
    await panelShows('.target-word', ['p']);
    await vscode.commands.executeCommand('cursorDown');
    await panelShows('.target-word', ['q']);
    await vscode.workspace.fs.delete(uriOf('moves'), { recursive: true });
  });

  it('runs no script but its own', async () => {
    await translate('gunman.trees');
    const ran = await (await panel()).locator('main').evaluate((main) => {
      const script = main.ownerDocument.createElement('script');
      script.textContent = 'document.body.dataset.ran = "yes"';
      main.append(script);
      return main.ownerDocument.body.dataset.ran ?? 'no';
    });
    assert.equal(ran, 'no');
  });
});
