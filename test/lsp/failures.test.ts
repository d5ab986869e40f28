import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { rangeAt, startSession } from '../support/lsp-client';
import { folderWith, patchedNode, treeloom } from '../support/scratch';

const config = (setup) => JSON.stringify({ setups: { main: setup } });
const RULES = '[S] ||| the [N,1] ||| el [1]\n[N] ||| cat ||| gato\n[N] ||| dog ||| perro\n';
const FILES = { 'es.scfg': RULES, 'es.examples': 'the dog\n=> el perro\n' };

describe('a broken setup', () => {
  const cases = {
    'a misspelt grammar': [
      config({ grammars: ['se.scfg'] }),
      /The setup main cannot read se\.scfg: there is no such file/,
    ],
    'a misspelt key': [config({ grammar: ['es.scfg'] }), /treeloom\.json, line 1: .*"grammar".*"grammars"/],
    'a folder for weights': [config({ grammars: ['es.scfg'], weights: 'data' }), /cannot read data: it is a folder/],
    'JSON that is cut short': ['{"setups": {"main": {"grammars": ["es.scfg"', /treeloom\.json, line 1/],
    'a table that is cut short': [
      config({ grammars: ['data/cut.scfg.gz'] }),
      /cut\.scfg\.gz: the gzip data ends too early/,
    ],
    'an unknown encoding': [
      config({ grammars: [{ path: 'es.scfg', encoding: 'klingon' }] }),
      /"klingon" is not a known encoding/,
    ],
  };
  for (const [name, [text, message]] of Object.entries(cases))
    it(`with ${name} is an error on its examples and in the status, until it is mended`, async () => {
      const session = await startSession({
        ...FILES,
        'treeloom.json': text,
        'data/cut.scfg.gz': gzipSync(RULES).subarray(0, 30),
      });
      await session.open('es.examples');
      const found = await session.diagnostics('es.examples', (all) => all.length > 0);
      assert.deepEqual([found[0].code, found[0].severity, found[0].range], ['broken-setup', 1, rangeAt(0, 0, 7)]);
      assert.match(found.map((each) => each.message).join(), message);
      assert.match((await session.request('treeloom/setup', 'es.examples')).problems.join(), message);

      session.notifications.length = 0;
      writeFileSync(join(session.folder, 'treeloom.json'), config({ grammars: ['es.scfg'] }));
      await session.changedOnDisk('treeloom.json');
      await session.diagnostics('es.examples', (all) => all.length === 0);
      assert.deepEqual((await session.request('treeloom/setup', 'es.examples')).problems, []);
      await session.stop();
    });

  it('is told by check once: in treeloom.json if that is checked too', () => {
    const cwd = folderWith({ ...FILES, 'treeloom.json': config({ grammars: ['se.scfg'] }) });
    const found = (path) =>
      JSON.parse(treeloom(`check ${path} --json`, { cwd }).stdout).map(({ file, code }) => `${file} ${code}`);
    assert.deepEqual(
      [found('es.examples'), found('.')],
      [['es.examples broken-setup'], ['treeloom.json missing-file']],
    );
  });
});

describe('a pattern of inputs', () => {
  it('is marked if it matches no file, or leads out of the folder', () => {
    const sound = ['*.examples', './t/a/x.trees', 't\\a\\*.trees', '**/x.trees', '*/*/x.*', '{t,u}/a/*', '.h/*', '!no'];
    const faulty = ['*.exmaples', 'x.trees', 't/*.trees', 'gone/**', '../up.trees'];
    const text = config({ grammars: ['es.scfg'], inputs: [...sound, ...faulty] });
    const files = { ...FILES, 't/a/x.trees': '', '.h/y.trees': '', '../up.trees': '', 'treeloom.json': text };
    const cwd = folderWith(Object.fromEntries(Object.entries(files).map(([name, each]) => [`p/${name}`, each])));
    const { status, stdout } = treeloom('check p/treeloom.json --json', { cwd });
    assert.deepEqual(
      JSON.parse(stdout).map(({ code, column, endColumn }) => [code, text.slice(column - 1, endColumn - 1)]),
      faulty.map((pattern) => ['unmatched-inputs', JSON.stringify(pattern)]),
    );
    assert.equal(status, 0);
  });

  it('loses its mark when a file comes', async () => {
    const session = await startSession({
      ...FILES,
      'treeloom.json': config({ grammars: ['es.scfg'], inputs: ['*.txt'] }),
    });
    await session.closedDiagnostics('treeloom.json', ['unmatched-inputs']);
    writeFileSync(join(session.folder, 'new.txt'), 'the cat\n');
    await session.changedOnDisk('new.txt', 1);
    await session.closedDiagnostics('treeloom.json', []);
    await session.stop();
  });
});

describe('files that are not open', () => {
  let session;
  afterEach(() => session.stop());

  it('have their problems shown with no file open, and lose them when they are deleted', async () => {
    session = await startSession({
      'a/g.xrs': 'A(a) -> x1\n',
      'a/g.trees': '(A a\n',
      'b/t.transforms': 'FLATEN(A, B)\n',
    });
    await session.closedDiagnostics('a/g.xrs', ['unbound-variable']);
    await session.closedDiagnostics('a/g.trees', ['unclosed-bracket']);
    await session.closedDiagnostics('b/t.transforms', ['bad-transformation']);
    rmSync(join(session.folder, 'b'), { recursive: true });
    await session.changedOnDisk('b', 3);
    await session.closedDiagnostics('b/t.transforms', []);
  });

  it('follow the unsaved edits of a grammar', async () => {
    session = await startSession(FILES);
    await session.open('es.scfg');
    await session.change('es.scfg', { range: rangeAt(2, 0), text: '% ' });
    const [failure] = await session.closedDiagnostics('es.examples', ['no-translation']);
    assert.deepEqual(failure.range, rangeAt(0, 4, 7));
    await session.close('es.scfg');
    await session.closedDiagnostics('es.examples', []);
  });

  it('are checked within their setup, and get their problems back after being open', async () => {
    const files = { 'a.scfg': '[S] ||| [N,1] [V,2] ||| [1] [2]\n', 'b.scfg': '[N] ||| a ||| b\n' };
    session = await startSession({ ...files, 'treeloom.json': config({ grammars: ['a.scfg', 'b.scfg'] }) });
    assert.match((await session.closedDiagnostics('a.scfg', ['undefined-label']))[0].message, /\bV\b/);
    await session.open('a.scfg');
    await session.diagnostics('a.scfg');
    await session.close('a.scfg');
    await session.closedDiagnostics('a.scfg', []);
    session.notifications.length = 0;
    await session.closedDiagnostics('a.scfg', ['undefined-label']);

    const settings = { treeloom: { checkClosedFiles: false } };
    await session.connection.sendNotification('workspace/didChangeConfiguration', { settings });
    await session.closedDiagnostics('a.scfg', []);
  });
});

describe('an error that nobody expected', () => {
  let session;
  afterEach(() => session.stop());
  const logged = () => session.next('window/logMessage', ({ type }) => type === 1);

  it('is a diagnostic if it comes from reading, though it has no errno', async () => {
    const preload =
      patchedNode(`const refuse = (file) => { if (String(file).includes('share')) throw new Error('UNC host access is not allowed'); };
      for (const name of ['createReadStream', 'statSync', 'lstatSync']) wrap(fs, name, (real, file, ...rest) => (refuse(file), real(file, ...rest)));
      for (const name of ['stat', 'readdir']) wrap(fs.promises, name, async (real, file, ...rest) => (refuse(file), real(file, ...rest)))`);
    const text = config({ grammars: ['es.scfg', 'share/more.scfg'], weights: 'share/w.weights' });
    session = await startSession({ ...FILES, 'treeloom.json': text }, undefined, { preload });
    for (const name of ['es.scfg', 'es.examples']) {
      await session.open(name);
      const found = await session.diagnostics(name, (all) => all.length > 0);
      assert.match(found[0].message, /cannot read more\.scfg: UNC host access is not allowed/);
    }
  });

  it('is logged with its stack if it comes from finding a project, and the file is still checked', async () => {
    const preload = patchedNode(
      `wrap(fs, 'existsSync', function faultyLookUp(real, file) { if (file.endsWith('treeloom.json')) throw new TypeError('out of luck'); return real(file); })`,
    );
    session = await startSession({ 'g.xrs': 'A(a) -> x1\n' }, undefined, { preload, hasFaults: true });
    await session.open('g.xrs');
    assert.equal((await session.diagnostics('g.xrs'))[0].code, 'unbound-variable');
    assert.match((await logged()).message, /TypeError: out of luck\n\s+at faultyLookUp/);
    assert.match((await session.next('window/showMessage')).message, /out of luck\. The log has the details/);
  });

  it("is logged with the worker's stack if it comes from translating examples", async () => {
    const preload = patchedNode(
      `if (!threads.isMainThread) wrap(threads.parentPort, 'postMessage', function faultySend(real, message) { if (message.type === 'result') throw new RangeError('out of luck'); real(message); })`,
    );
    session = await startSession(FILES, undefined, { preload, hasFaults: true });
    await session.open('es.examples');
    assert.match((await logged()).message, /translating examples: RangeError: out of luck\n\s+at faultySend/);
    assert.match((await session.diagnostics('es.examples', (all) => all.length > 0))[0].message, /out of luck/);
  });

  it('does not end the server if nothing catches it', async () => {
    const preload = patchedNode(`if (threads.isMainThread) wrap(process, 'send', (real, message, ...rest) => {
      if (message.result?.serverInfo) setImmediate(() => { throw new Error('out of luck'); });
      return real(message, ...rest);
    })`);
    session = await startSession(FILES, undefined, { preload, transport: 'ipc', hasFaults: true });
    assert.match((await logged()).message, /out of luck\n\s+at /);
    assert.deepEqual(await session.texts('es.examples'), [['el perro']]);
  });
});
