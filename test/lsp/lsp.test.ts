import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver';
import { rangeAt, startSession } from '../support/lsp-client';

const FILES = { 'g.xrs': 'NN(cat) -> neko\n', 'in.trees': '(NN cat)\n' };
const manyRules = (count) => Array.from({ length: count }, (_, i) => `NN(word${i}) -> mot${i} ### prob=0.5`).join('\n');

describe('the language server', () => {
  let session;
  afterEach(async () => assert.equal(await session.stop(), 0));

  it('publishes diagnostics as a document is typed, and clears them when it closes', async () => {
    session = await startSession();
    await session.open('g.xrs', '% 😀\r\nNN(😀) -> neko\r\n');
    assert.deepEqual(await session.diagnostics('g.xrs'), []);
    await session.change('g.xrs', { range: rangeAt(1, 14), text: ' x' }, { range: rangeAt(1, 16), text: '3' });
    const [{ code, severity, range }] = await session.diagnostics('g.xrs');
    assert.deepEqual([code, severity, range], ['unbound-variable', 1, rangeAt(1, 15, 17)]);
    await session.close('g.xrs');
    assert.deepEqual((await session.next('textDocument/publishDiagnostics')).diagnostics, []);
  });

  it('reads a grammar in the dialect of its content, or the one that treeloom.json declares', async () => {
    const setups = { a: { grammars: [{ path: 'declared.xrs', dialect: 'cdec' }] } };
    session = await startSession({ 'treeloom.json': JSON.stringify({ setups }) });
    await session.open('table.xrs', '');
    await session.change('table.xrs', { range: rangeAt(0, 0), text: 'nn ( "cat" ) ||| "neko" ||| p=1' });
    assert.deepEqual(await session.diagnostics('table.xrs'), []);
    await session.open('declared.xrs', FILES['g.xrs']);
    assert.equal((await session.diagnostics('declared.xrs', (list) => list.length > 0))[0].code, 'missing-label');
  });

  it('translates with unsaved edits, and with the file on disk once it is closed', async () => {
    session = await startSession(FILES);
    await session.open('in.trees');
    const { results, setup } = await session.translate('in.trees');
    assert.deepEqual(
      [results[0].translations[0].text, results[0].translations[0].score, setup.name],
      ['neko', 0, 'g.xrs'],
    );
    await session.open('g.xrs', 'NN(cat) -> chat');
    assert.deepEqual(await session.texts('in.trees'), [['chat']]);
    await session.change('g.xrs', { range: rangeAt(0, 15), text: 'te' });
    assert.deepEqual(await session.texts('in.trees'), [['chatte']]);
    await session.close('g.xrs');
    assert.deepEqual(await session.texts('in.trees'), [['neko']]);
    writeFileSync(join(session.folder, 'g.xrs'), 'NN(cat) -> Katze');
    assert.deepEqual(await session.texts('in.trees'), [['Katze']]);
  });

  it('uses unsaved weights and settings', async () => {
    session = await startSession({
      ...FILES,
      'g.xrs': 'NN(cat) -> a ### f=1\nNN(cat) -> b',
      'w.weights': 'f 1',
      'treeloom.json': '{}',
    });
    await session.open(
      'treeloom.json',
      '{ "setups": { "a": { "grammars": ["g.xrs"], "weights": "w.weights", "k": 1 } } }',
    );
    await session.open('w.weights', 'f -1');
    assert.deepEqual(await session.texts('in.trees'), [['b']]);
  });

  it('says what is missing when it cannot translate', async () => {
    session = await startSession({
      ...FILES,
      'other.xrs': '',
      'sub/in.trees': '(NN cat)',
      'sub/treeloom.json': '{ "setups": { "a": { "grammars": ["gone.xrs"] } } }',
    });
    assert.match((await session.translate('in.trees')).notices[0].message, /No grammar was found for this file/);
    assert.match((await session.translate('sub/in.trees')).notices[0].message, /gone\.xrs: there is no such file/);
  });

  it('translates one untitled buffer with another, by choice', async () => {
    session = await startSession({}, { choices: { 'untitled:input': { file: 'untitled:rules' } } });
    await session.open('untitled:rules', '[X] ||| cat ||| neko', 'scfg');
    await session.open('untitled:input', 'cat cat', 'plaintext');
    assert.deepEqual(await session.texts('untitled:input'), [['neko neko']]);
  });

  it('links from the hover of a node to the rule', async () => {
    session = await startSession(FILES);
    await session.open('in.trees');
    await session.translate('in.trees');
    assert.ok(
      (await session.hover('in.trees', { line: 0, character: 1 })).includes(`[g.xrs:1](${session.uriOf('g.xrs')}#L1)`),
    );
  });

  it('reports the progress of a large load, and does not load it again for an edit of a small file', async () => {
    const setups = { a: { grammars: ['big.xrs', 'g.xrs'] } };
    session = await startSession({
      ...FILES,
      'big.xrs': manyRules(60_000),
      'treeloom.json': JSON.stringify({ setups }),
    });
    const begun = [];
    session.connection.onRequest('window/workDoneProgress/create', ({ token }) => void begun.push(token));
    await session.open('g.xrs');
    await session.open('in.trees', '(NN word59999) (NN cat)');
    assert.deepEqual(await session.texts('in.trees', rangeAt(0, 0, 23)), [['mot59999'], ['neko']]);
    assert.equal((await session.next('$/progress')).value.title, 'Loading big.xrs');
    await session.next('$/progress', ({ value }) => value.kind === 'end');
    await session.change('g.xrs', { text: 'NN(cat) -> chat' });
    assert.deepEqual(await session.texts('in.trees', rangeAt(0, 20)), [['chat']]);
    assert.equal(begun.length, 1);
  });

  it('reads lines from a gzipped table', async () => {
    session = await startSession({ 'big.xrs.gz': gzipSync(manyRules(30_000)) });
    const lines = await session.connection.sendRequest('treeloom/readLines', {
      file: join(session.folder, 'big.xrs.gz'),
      first: 20_001,
      last: 20_002,
    });
    assert.match(lines, /^NN\(word20000\).*\nNN\(word20001\).*\n$/);
  });

  it('answers hovers and completion during a decode that would never end, and stops that decode when cancelled', async () => {
    // 2^40 derivations spell only 41 strings, so the search for 100 cannot finish.
    const variables = Array.from({ length: 40 }, (_, i) => `x${i}`);
    const grammar = `S(${variables.map((name) => `${name}:A`).join(' ')}) -> ${variables.join(' ')}\nA(a) -> p\nA(a) -> p p`;
    session = await startSession({ 'g.xrs': grammar, 'in.trees': '(A a)' });
    await session.open('g.xrs');
    await session.open('in.trees', `(S ${'(A a)'.repeat(40)})\n(A a)`);
    const cancellation = new CancellationTokenSource();
    const endless = session.request(
      'treeloom/translate',
      'in.trees',
      { range: rangeAt(0, 0), k: 100 },
      cancellation.token,
    );
    assert.deepEqual(await session.texts('in.trees', rangeAt(1, 0)), [['p', 'p p']]);
    assert.match(await session.hover('g.xrs', { line: 1, character: 5 }), /Rank/);
    const { items } = await session.request('textDocument/completion', 'g.xrs', {
      position: { line: 1, character: 2 },
    });
    assert.ok(items.some(({ label }) => label === 'a'));
    cancellation.cancel();
    await assert.rejects(endless, { code: LSPErrorCodes.RequestCancelled });
    assert.deepEqual(await session.texts('in.trees', rangeAt(1, 0)), [['p', 'p p']]);
  });
});
