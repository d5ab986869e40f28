import assert from 'node:assert/strict';
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver/node';
import { rangeAt, startSession } from '../support/lsp-client';
import { folderWith, patchedNode } from '../support/scratch';

// These count work and compare orders. Times are the benchmark's.

describe('a folder of many unrelated files', () => {
  /** The calls to the file system, by thread, until the first hover and then for a save and a second one. */
  async function callsWith(count) {
    const notes = Object.fromEntries(Array.from({ length: count }, (_, index) => [`note${index}.txt`, 'Buy milk.\n']));
    const folder = folderWith({ ...notes, 'g.xrs': 'S(x1:A) -> x1\nA(a) -> b\n', 'g.trees': '(S (A a))\n' });
    utimesSync(folder, 1e9, 1e9);
    const log = join(folderWith({ log: '' }), 'log');
    const preload =
      patchedNode(`for (const [object, name] of [[fs.promises, 'readdir'], [fs.promises, 'stat'], [fs, 'statSync'], [fs, 'existsSync'], [fs, 'createReadStream']])
      wrap(object, name, (real, ...args) => (fs.appendFileSync(${JSON.stringify(log)}, name + '\\n'), real(...args)))`);
    const session = await startSession({}, { settings: { checkClosedFiles: false } }, { folder, preload });
    const calls = () => readFileSync(log, 'utf8').split('\n');
    const hover = async () => assert.match(await session.hover('g.xrs', { line: 0, character: 5 }), /1 rule/);
    await session.open('g.xrs', 'S(x1:A) -> x1\nA(a) -> b\n');
    await hover();
    const first = calls();
    await session.connection.sendNotification('textDocument/didSave', {
      textDocument: { uri: session.uriOf('g.xrs') },
    });
    await hover();
    const again = calls().slice(first.length);
    await session.stop();
    return { first, again };
  }

  it('is listed a few times whatever its size, and not again at a save', async () => {
    const { first, again } = await callsWith(2000);
    const listings = (calls) => calls.filter((name) => name === 'readdir').length;
    assert.ok(listings(first) > 0 && listings(first) <= 4, `${listings(first)} listings`);
    assert.ok(first.length < 3 * 2000, `${first.length} calls`);
    assert.ok(listings(again) === 0 && again.length < 100, `${again.length} calls`);
  });
});

describe('a slow input', () => {
  const variables = Array.from({ length: 40 }, (_, index) => `x${index}`);
  // Its 2^40 derivations have only 41 texts, so the search for 100 goes on and on.
  const ENDLESS = {
    'a/g.xrs': `S(${variables.map((name) => `${name}:A`).join(' ')}) -> ${variables.join(' ')}\nA(a) -> p\nA(a) -> p p`,
    'a/g.trees': `(S ${'(A a)'.repeat(40)})\n(A a)`,
  };
  const AMBIGUOUS = '[S] ||| [S,1] [S,2] ||| [1] [2]\n[S] ||| [S,1] [S,2] ||| [2] [1]\n[S] ||| a ||| b\n';
  const LONG = 'a '.repeat(120).trim();

  it('holds up neither another grammar, nor its own, nor Go to Definition', async () => {
    const session = await startSession({ ...ENDLESS, 'b/g.scfg': '[S] ||| a ||| b\n', 'b/g.examples': 'a\n=> c\n' });
    const cancellation = new CancellationTokenSource();
    await session.open('a/g.trees');
    const endless = session.request(
      'treeloom/translate',
      'a/g.trees',
      { range: rangeAt(0, 0), k: 100 },
      cancellation.token,
    );
    await session.open('b/g.examples');
    await session.diagnostics('b/g.examples', ([first]) => first?.code === 'wrong-translation');
    assert.deepEqual(await session.texts('a/g.trees', rangeAt(1, 0)), [['p', 'p p']]);
    const places = await session.request('textDocument/definition', 'a/g.trees', {
      position: { line: 1, character: 1 },
    });
    assert.deepEqual(
      places.map(({ range }) => range.start.line),
      [1, 2],
    );
    cancellation.cancel();
    await assert.rejects(endless, { code: LSPErrorCodes.RequestCancelled });
    await session.stop();
  });

  it('delays the answer to Go to Definition, if it cannot be passed, but does not lose it', async () => {
    const preload = patchedNode(
      'if (!threads.isMainThread) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000)',
    );
    const session = await startSession(ENDLESS, undefined, { preload });
    await session.open('a/g.trees');
    const places = await session.request('textDocument/definition', 'a/g.trees', {
      position: { line: 1, character: 1 },
    });
    assert.equal(places.length, 2);
    await session.stop();
  });

  it('lets the other examples of its file show their results first', async () => {
    const session = await startSession({
      'g.scfg': AMBIGUOUS,
      'g.examples': `${LONG}\n=> ${LONG.replaceAll('a', 'b')}\n\na a\n=> b b\n`,
    });
    await session.open('g.examples');
    const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
    const hints = async () =>
      (await session.request('textDocument/inlayHint', 'g.examples', { range })).map(({ label }) => label.slice(0, 5));
    const seen = [await hints()];
    while (seen.at(-1)[0] === '… tra') {
      await session.next('workspace/inlayHint/refresh');
      seen.push(await hints());
    }
    assert.ok(
      seen.some((labels) => `${labels}` === '… tra,✓ b b'),
      seen.join(' | '),
    );
    assert.deepEqual(seen.at(-1), ['✓ b b', '✓ b b']);

    const { outcomes, unfinished } = await session.request('treeloom/test', 'g.examples', { mostMs: 100 });
    assert.deepEqual([outcomes.map(({ name }) => name), unfinished], [['a a'], [0]]);
    await session.stop();
  });
});
