import assert from 'node:assert/strict';
import { rangeAt, startSession } from '../support/lsp-client';

const GRAMMAR =
  '[S] ||| [D,1] [N,2] ||| [D,1] [N,2]\r\n[D] ||| the ||| le\r\n[N] ||| cat ||| chat\r\n[N] ||| dog ||| chien\r\n[N] ||| rat ||| rat\r\n';
const BROKEN = GRAMMAR.replace('||| le', '||| el');
const EXAMPLES = 'the cat\n=> le chat\n\nthe dog\n=> le chien\n';

describe('proved fixes in the editor', () => {
  let session;
  afterEach(() => session.stop());

  const fixesAt = (line) =>
    session.request('textDocument/codeAction', 'g.examples', { range: rangeAt(line, 3), context: { diagnostics: [] } });

  it('are one problem for all the examples that they mend, and count those of other files', async () => {
    session = await startSession({ 'g.scfg': BROKEN, 'g.examples': EXAMPLES, 'more.examples': 'the rat\n=> le rat\n' });
    await session.open('g.examples');
    const [first, second] = await session.diagnostics('g.examples', ({ length }) => length === 2);
    assert.deepEqual([first.severity, second.severity], [2, 4]);
    assert.match(
      first.message,
      /line 2 of g.scfg writes "el" where "le" is expected.* 1 more example fails for this cause\.$/,
    );
    assert.match(second.message, /^This fails for the same cause as line 1\./);
    for (const line of [0, 1, 4]) {
      const [{ title, isPreferred, edit }] = await fixesAt(line);
      assert.deepEqual([title, isPreferred], ['Change "el" to "le" in line 2 (mends 3, breaks none)', true]);
      assert.deepEqual(session.applied(edit), { 'g.scfg': GRAMMAR });
    }
  });

  it("add a rule with the file's line ends", async () => {
    session = await startSession({ 'g.scfg': GRAMMAR, 'g.examples': 'the wolf\n=> le loup\n' });
    await session.open('g.examples');
    const [{ edit }] = await fixesAt(0);
    assert.deepEqual(session.applied(edit), { 'g.scfg': `${GRAMMAR}[N] ||| wolf ||| loup\r\n` });
  });

  it('come after the translations, and are refused once the grammar has changed', async () => {
    session = await startSession({ 'g.scfg': BROKEN, 'g.examples': EXAMPLES });
    const translate = async (causes) =>
      (await session.request('treeloom/translate', 'g.examples', { range: rangeAt(0, 0), causes })).results[0];
    const [quick, { causes }] = [await translate(false), await translate()];
    assert.deepEqual([quick.translations[0].text, quick.causes], ['el chat', []]);
    const apply = () => session.request('treeloom/fix', 'g.examples', { fix: causes[0].fix });
    assert.deepEqual(session.applied((await apply()).edit), { 'g.scfg': GRAMMAR });
    await session.open('g.scfg', `% A new first line.\n${BROKEN}`);
    await assert.rejects(apply(), /The text has changed since this fix was tried/);
  });
});
