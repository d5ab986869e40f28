import assert from 'node:assert/strict';
import { BIGRAMS, FORESTS } from '../../support/random-text';
import { open, panel, panelShows, replace, resetEditor, translate, write } from './editor';

const TABLE = `NP ( x0:DT x1:NN ) ||| x0:det x1:n @ gn ||| f=0
DT ( "a" ) ||| "un" @ det ||| f=0
DT ( "a" ) ||| "le" @ det ||| f=-2
NN ( "cat" ) ||| "chat" @ n ||| f=0
NN ( "cat" ) ||| "minou" @ n ||| f=-1
`;

describe('a setup with a language model and a treebank', () => {
  afterEach(resetEditor);
  before(async () => {
    const setup = { grammars: ['g.travatar'], lm: 'm.arpa', treebank: 'bank.trees', k: 1 };
    await write('modelled/treeloom.json', JSON.stringify({ setups: { main: setup } }));
    await write('modelled/g.travatar', TABLE);
    await write('modelled/m.arpa', BIGRAMS);
    await write('modelled/bank.trees', '(NP (DT a) (NN cat))\n');
    await write('modelled/input.txt', 'a cat\n');
    await write('modelled/input.egret', FORESTS);
  });

  it("parses a sentence, and shows each word's score and the target tree", async () => {
    await translate('modelled/input.txt');
    await panelShows('.target', ['le minou']);
    await panelShows('.word-score .score', ['−0.250', '−0.250', '−0.250']);
    await panelShows('figure:nth-of-type(2) .node-label', ['gn', 'det', 'n']);
    await (await panel()).locator('.source-word', { hasText: 'cat' }).hover();
    await panelShows('.word-score.lit bdi', ['minou']);
    await panelShows('figure:nth-of-type(2) .piece.lit text', ['n', 'minou']);
  });

  it('translates the forest at the cursor, and follows an edit of the grammar', async () => {
    await translate('modelled/input.egret', 'NN[1,1]');
    await panelShows('.target', ['le minou']);
    assert.match(await (await panel()).locator('.features').innerText(), /parse/);
    await replace((await open('modelled/g.travatar')).document, 'f=-2', 'f=-9');
    await panelShows('.target', ['un chat']);
  });
});
