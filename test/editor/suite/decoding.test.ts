import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { open, panel, panelShows, read, readShared, replace, resetEditor, translate, uriOf, write } from './editor';

/** The search for a second translation tries every edge of the chart, which takes minutes. */
const SLOW_GRAMMAR = '[S] ||| [S,1] [S,2] ||| [1] [2]\n[S] ||| a ||| x\n[S] ||| b ||| y\n';
const SLOW_INPUT = Array(240).fill('a').join(' ');

describe('long work', () => {
  let [count, folder] = [0, ''];
  beforeEach(() => (folder = `long${++count}`));
  afterEach(async () => {
    await resetEditor();
    await vscode.workspace.fs.delete(uriOf(folder), { recursive: true }).then(undefined, () => {});
  });

  it('is stopped from the panel, and by typing', async () => {
    await write(`${folder}/g.scfg`, SLOW_GRAMMAR);
    await write(`${folder}/g.txt`, `${SLOW_INPUT}\n`);
    const stopped = translate(`${folder}/g.txt`);
    await (await panel()).getByText('Cancel').click();
    assert.equal(await stopped, undefined);
    const { document } = await open(`${folder}/g.txt`);
    await (await panel()).getByText('Try again').click();
    // More slow jobs than there can be threads, so one that was not stopped would hold up the last.
    for (let edits = 0; edits < 8; edits++) {
      await new Promise((resolve) => setTimeout(resolve, 1000));
      await replace(document, 'a', 'b');
    }
    await replace(document, document.lineAt(0).text, 'a b');
    await panelShows('.translation .target', ['x y']);
  });

  it("gives the command's 10-best lists for 50 sentences under the Hiero grammar", async function () {
    if (!process.env.TREELOOM_ENJA) this.skip();
    for (const name of ['hiero.cdec.gz', 'hiero.nolm.weights'])
      await write(`${folder}/${name}`, await readShared(name));
    const setup = { grammars: ['hiero.cdec.gz'], weights: 'hiero.nolm.weights', spanLimit: 10, fallback: true, k: 10 };
    await write(`${folder}/treeloom.json`, JSON.stringify({ setups: { hiero: setup } }));
    const sentences = String(await readShared('test.en'))
      .split('\n')
      .slice(0, 50)
      .join('\n');
    await write(`${folder}/test.txt`, sentences);
    const { results } = await translate(`${folder}/test.txt`, sentences);
    const expected = JSON.parse(await read('../hiero.json'));
    assert.equal(expected.flat().length, 500);
    assert.deepEqual(
      results.map(({ translations }) => translations.map(({ text, score }) => [text, score])),
      expected,
    );
  });
});
