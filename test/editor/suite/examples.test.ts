import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  applyFix,
  codesIn,
  eventually,
  open,
  panel,
  panelShows,
  replace,
  resetEditor,
  select,
  translate,
  uriOf,
  workbench,
  write,
} from './editor';

const { executeCommand } = vscode.commands;

async function hintsIn(document) {
  const hints = await executeCommand(
    'vscode.executeInlayHintProvider',
    document.uri,
    new vscode.Range(0, 0, document.lineCount, 0),
  );
  return hints.map(({ label }) => label);
}

async function explorerRow(name) {
  return (await workbench()).locator('.test-explorer .monaco-list-row', { hasText: name }).first();
}

async function explorerShows(name, state) {
  const row = await explorerRow(name);
  await eventually(async () => assert.match(await row.getAttribute('aria-label'), state));
}

describe('examples', () => {
  beforeEach(() => executeCommand('workbench.view.testing.focus'));
  afterEach(async () => {
    await executeCommand('testing.clearTestResults');
    await executeCommand('workbench.action.closePanel');
    await resetEditor();
  });

  it('show their translations inline as the grammar is typed, and a fix accepts the new one', async () => {
    const grammar = (await open('gunman.xrs')).document;
    const { document } = await open('gunman.examples');
    const editor = (await workbench()).locator('.editor-instance .view-lines');
    await editor.getByText('✓ bei jingfang').waitFor();
    await replace(grammar, '-> bei x1', '-> rang x1');
    await editor.getByText('✗ rang jingfang').waitFor();
    await eventually(() => assert.deepEqual(codesIn(document), ['wrong-translation']));

    await applyFix(document, '=> bei jingfang', /^Accept/);
    assert.ok(document.getText().includes('\n=> rang jingfang\n'));
    await eventually(async () => assert.equal((await hintsIn(document))[1], '✓ rang jingfang'));
  });

  it('get a rule for the culprit from a fix', async () => {
    const { document } = await open('gunman.examples');
    await replace(
      document,
      '(PP (IN by) (NP-C (DT the) (NN police)))\n=>',
      '(PP (IN by) (NP-C (DT the) (NN army)))\n=>',
    );
    await applyFix(
      document,
      'army',
      /^Add the rule NP-C\(DT\(the\) NN\(army\)\) -> jingfang \(mends 1, breaks none\)$/,
    );
    await eventually(async () => assert.equal((await hintsIn(document))[1], '✓ bei jingfang'));
  });

  it('are grouped by heading, and a group runs and is covered by itself', async () => {
    // The explorer would expand a file that it finds first and alone.
    await explorerShows('gunman.examples', /gunman/);
    await write(
      'groups/nouns.scfg',
      '[S] ||| cat ||| neko\n[S] ||| dog ||| inu\n[S] ||| eats ||| taberu\n[S] ||| hi ||| yaa\n',
    );
    await write(
      'groups/nouns.examples',
      '% About the file.\n\nhi\n\n% Animals\n\ncat\n=> neko\n\n% A note\ndog\n=> wan\n\n% Actions\n\neats\n',
    );
    const { document } = await open('groups/nouns.examples');
    const window = await workbench();
    const expand = async (name) => (await explorerRow(name)).locator('.monaco-tl-twistie.collapsed').click();
    const press = async (name, button) => {
      await (await explorerRow(name)).hover();
      await (await explorerRow(name)).getByRole('button', { name: button, exact: true }).click();
    };
    // Each row under the file, as its depth, its name and its result.
    const treeIs = (expected) =>
      eventually(async () => {
        const rows = await window
          .locator('.test-explorer .monaco-list-row:not([aria-level="1"])')
          .evaluateAll((all) =>
            all.sort((a, b) => a.dataset.index - b.dataset.index).map((row) => `${row.ariaLevel} ${row.ariaLabel}`),
          );
        assert.deepEqual(
          rows.map((row) => row.replace(/, in .*/, '')),
          expected,
        );
      });

    try {
      await expand('nouns.examples');
      await expand('Animals');
      await press('Animals', 'Run Test');
      const [hi, actions] = ['2 hi (Not yet run)', '2 Actions (Not yet run)'];
      const animals = ['2 Animals (Failed)', '3 cat (Passed)', '3 dog (Failed)'];
      await treeIs([hi, ...animals, actions]);
      await replace(document, '% Actions', '\n% Verbs');
      await treeIs([hi, ...animals, '2 Verbs (Not yet run)']);

      await press('Verbs', 'Run Test with Coverage');
      await window.locator('.test-coverage-list-item', { hasText: 'nouns.scfg' }).getByText('25.00%').waitFor();
    } finally {
      await executeCommand('testing.coverage.close');
      await resetEditor();
      await vscode.workspace.fs.delete(uriOf('groups'), { recursive: true });
    }
    await (await explorerRow('nouns.examples')).waitFor({ state: 'detached' });
  });

  it('run in the Test Explorer, with a diff for the one that fails', async () => {
    await replace((await open('telescope.scfg')).document, '||| enpitsu', '||| penshiru');
    await explorerShows('kitchen.examples', /kitchen/);
    await executeCommand('testing.runAll');
    await explorerShows('kitchen.examples', /Passed/);
    await explorerShows('telescope.examples', /Failed/);

    await select('telescope.examples', '=> watashi wa enpitsu');
    await executeCommand('testing.openOutputPeek');
    const diff = (await workbench()).locator('.monaco-diff-editor >> visible=true').first();
    await eventually(async () =>
      assert.match((await diff.textContent()).replace(/\s/g, ' '), /wa enpitsu de[^]*wa penshiru de/),
    );
  });

  it('run again and again as the grammar is typed', async () => {
    const { document } = await open('kitchen.scfg');
    const row = await explorerRow('kitchen.examples');
    await row.hover();
    await row.getByRole('button', { name: 'Turn on Continuous Run' }).or(row.getByRole('checkbox')).first().click();
    try {
      await explorerShows('kitchen.examples', /Passed/);
      await replace(document, '||| leche', '||| nata');
      await explorerShows('kitchen.examples', /Failed/);
      await replace(document, '||| nata', '||| leche');
      await explorerShows('kitchen.examples', /Passed/);
    } finally {
      await executeCommand('testing.stopContinuousRun');
    }
  });

  it('cover the rules of their grammar', async () => {
    await open('gunman.examples');
    await explorerShows('gunman.examples', /gunman/);
    await executeCommand('testing.coverageCurrentFile');
    const window = await workbench();
    // Six of the seven rules are in a best derivation.
    await window.locator('.test-coverage-list-item', { hasText: 'gunman.xrs' }).getByText('85.71%').waitFor();
    await open('gunman.xrs');
    await eventually(async () =>
      assert.deepEqual(await window.locator('.coverage-deco-gutter.coverage-deco-miss').allTextContents(), ['14']),
    );
    await executeCommand('testing.coverage.close');
  });

  it('show markup as text: inline, in the explorer, in a diagnostic, in the panel and in the debugger', async () => {
    const words = '<img src=x onerror=alert(1)> [a](command:b) $(zap)';
    await write('odd/words.scfg', `[S] ||| say ${words} ||| ${words} |||\n`);
    await write('odd/words.examples', `say ${words}\n=> [c](command:d)\n`);
    const { document } = await open('odd/words.examples');
    const window = await workbench();
    const shows = (selector, text = words) =>
      eventually(async () =>
        assert.ok(
          (await window.locator(selector).allTextContents()).join().replace(/\s/g, ' ').includes(text),
          selector,
        ),
      );

    await shows('.editor-instance .view-lines', `✗ ${words}`);
    await (await explorerRow('words.examples')).locator('.monaco-tl-twistie').click();
    await shows('.test-explorer .monaco-list-row');
    await select('odd/words.examples', '[c]');
    await eventually(() => assert.deepEqual(codesIn(document), ['wrong-translation']));
    await executeCommand('editor.action.showHover');
    await shows('.monaco-hover');
    assert.equal(await window.locator('.monaco-hover :is(img, a[data-href^="command:"])').count(), 0);

    await translate('odd/words.examples');
    await panelShows('.target-word', words.split(' '));
    assert.equal(await (await panel()).locator('img, a').count(), 0);
    await open('odd/words.examples');
    await executeCommand('treeloom.debugSelection');
    await executeCommand('workbench.view.debug');
    await shows('.debug-call-stack');
    await shows('.debug-variables');
    assert.equal(await window.locator('img[src="x"], .codicon-zap, [data-href="command:b"]').count(), 0);
    await vscode.debug.stopDebugging();
    await vscode.workspace.fs.delete(uriOf('odd'), { recursive: true });
  });
});
