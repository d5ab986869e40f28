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
  screenshots,
  translate,
  uriOf,
  write,
} from './editor';

describe('a proved edit', () => {
  afterEach(async () => {
    await resetEditor();
    await vscode.workspace.fs.delete(uriOf('mend'), { recursive: true }).then(undefined, () => {});
  });

  it('changes a cell from the light bulb, and all that failed for it passes', async () => {
    const { document: list } = await open('spanish.nouns.csv');
    await replace(list, 'cow,vaca,f', 'cow,vaca,m');
    const { document } = await open('spanish.examples');
    const warnings = () =>
      vscode.languages
        .getDiagnostics(document.uri)
        .filter(({ severity }) => severity === vscode.DiagnosticSeverity.Warning);
    await eventually(() =>
      assert.match(
        warnings()
          .map(({ message }) => message)
          .join('\n'),
        /^[^\n]*more examples? fails? for this cause\.$/,
      ),
    );
    await applyFix(
      document,
      'The cow drinks',
      /^Set gender to "f" in row \d+ of spanish.nouns.csv \(mends \d, breaks none\)$/,
    );
    await eventually(() => assert.deepEqual(codesIn(document), []));
    assert.ok(list.getText().includes('cow,vaca,f'));
  });

  it('is applied from the panel, where its words stay text', async () => {
    await write('mend/g.scfg', '[S] ||| see [N,1] ||| <b>mira</b> [N,1]\n[N] ||| cat ||| gato\n[N] ||| cow ||| vaca\n');
    await write('mend/g.examples', 'see cat\n=> <img src=x> gato\n\nsee cow\n=> <img src=x> vaca\n');
    const { document } = await open('mend/g.examples');
    await translate('mend/g.examples', 'see cat');
    await panelShows('.cause:first-child .fix span', [
      'Change "<b>mira</b>" to "<img src=x>" in line 1 (mends 2, breaks none)',
    ]);
    assert.equal(await (await panel()).locator('img, b').count(), 0);
    await screenshots('proved-edit');
    await (await panel()).getByText('Apply').first().click();
    await eventually(() =>
      assert.equal(vscode.window.activeTextEditor.document.lineAt(0).text, '[S] ||| see [N,1] ||| <img src=x> [N,1]'),
    );
    await eventually(() => assert.deepEqual(codesIn(document), []));
  });

  it('shows the rules that let a forbidden translation through', async () => {
    await write(
      'mend/h.scfg',
      '[S] ||| [N,1] ||| [N,1]\n[N] ||| cat ||| gato ||| prob=0.9\n[N] ||| cat ||| gata ||| prob=0.1\n',
    );
    await write('mend/h.examples', 'cat\n=> gato\n!> gata\n');
    await translate('mend/h.examples', 'gata');
    await panelShows('.verdict .cause .muted code', ['[N] ||| cat ||| gata', '[S] ||| [N,1] ||| [N,1]']);
  });
});
