import assert from 'node:assert/strict';
import { rangeAt, startSession } from '../support/lsp-client';

describe('a file in a legacy encoding that nothing names', () => {
  const RULES = 'N(tea) -> thé\nN(coffee) -> café\n';
  const stored = Buffer.from(RULES, 'latin1');

  /** The new text of each fix, by its title. */
  async function fixesOf(name, files = {}) {
    const session = await startSession({ [name]: stored, ...files });
    await session.open(name, stored.toString());
    const { diagnostics } = await session.next(
      'textDocument/publishDiagnostics',
      (params) => params.diagnostics[0]?.code === 'wrong-encoding',
    );
    assert.match(diagnostics[0].message, /probably windows-1252/);
    const actions = await session.request('textDocument/codeAction', name, {
      range: rangeAt(0, 0),
      context: { diagnostics },
    });
    await session.stop();
    const editsOf = ({ changes, documentChanges }) =>
      changes ? Object.values(changes)[0] : documentChanges.at(-1).edits;
    return Object.fromEntries(actions.map(({ title, edit }) => [title, editsOf(edit)[0].newText]));
  }

  const SET = 'Set the encoding windows-1252 in treeloom.json: thé, café';
  const entry = { path: 'g.xrs', encoding: 'windows-1252' };

  it('gets a setup that names it, with one fix for each reading', async () => {
    const fixes = await fixesOf('g.xrs');
    assert.deepEqual(JSON.parse(fixes[SET]), { setups: { 'g.xrs': { grammars: [entry] } } });
    assert.deepEqual(Object.keys(fixes), [SET, 'Set the encoding macintosh in treeloom.json: thÈ, cafÈ']);
  });

  it('has it named in the setup that it is part of', async () => {
    const config = JSON.stringify({ setups: { mine: { grammars: ['h.xrs', 'g.xrs'], k: 2 } } });
    const fixes = await fixesOf('g.xrs', { 'h.xrs': '', 'treeloom.json': config });
    assert.deepEqual(JSON.parse(fixes[SET]).setups, { mine: { grammars: ['h.xrs', entry], k: 2 } });
  });

  it('is never converted, since undoing that would lose its words', async () =>
    assert.deepEqual(await fixesOf('g.examples'), {}));
});
