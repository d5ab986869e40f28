import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ErrorCodes } from 'vscode-languageserver/node';
import { rangeAt, startServer, startSession } from '../support/lsp-client';
import { folderWith, patchedNode, treeloom } from '../support/scratch';

const config = (setups) => JSON.stringify({ setups });

describe('the server, forked in Electron as desktop VS Code does', () => {
  it('checks, hovers and translates over IPC', async () => {
    const files = Object.fromEntries(
      ['gunman.xrs', 'gunman.trees'].map((name) => [name, readFileSync(join('examples', name), 'utf8')]),
    );
    const session = await startSession(files, undefined, { transport: 'ipc' });
    assert.match((await session.next('window/logMessage')).message, /in Electron 34/);
    await session.open('gunman.xrs', `${files['gunman.xrs']}A(a) -> x1\n`);
    assert.ok((await session.diagnostics('gunman.xrs')).some(({ code }) => code === 'unbound-variable'));
    await session.open('gunman.trees', '(NP-C (DT the) (NN gunman))');
    assert.match(await session.hover('gunman.trees', { line: 0, character: 2 }), /gunman\.xrs/);
    assert.deepEqual(await session.texts('gunman.trees'), [['qiangshou']]);
    assert.equal(await session.stop(), 0);
  });
});

describe('a file with two names', () => {
  // As on macOS: any case and either normal form finds a file.
  const FOLDING = `const fold = (name) => name.normalize('NFC').toLowerCase();
    const exists = fs.existsSync;
    const stored = (file) => typeof file !== 'string' || exists(file) || !exists(path.dirname(file)) ? file
      : path.join(path.dirname(file), fs.readdirSync(path.dirname(file)).find((name) => fold(name) === fold(path.basename(file))) ?? path.basename(file));
    for (const [object, names] of [[fs, ['statSync', 'lstatSync', 'existsSync', 'createReadStream']], [fs.realpathSync, ['native']], [fs.promises, ['stat']]])
      for (const name of names) wrap(object, name, (real, file, ...rest) => real(stored(file), ...rest))`;
  const cases = {
    'in another case': ['rules.xrs', 'Rules.xrs'],
    'in another normal form': ['règles.xrs'.normalize('NFD'), 'règles.xrs'],
    'through a link': ['rules.xrs', 'link.xrs'],
  };
  for (const [how, [stored, named]] of Object.entries(cases))
    it(`${how} is one file: unsaved edits count, and a rename has their positions`, async () => {
      const folder = folderWith({
        [stored]: 'A(a) -> b\n',
        'in.trees': '(A a)',
        'treeloom.json': config({ a: { grammars: [named] } }),
      });
      symlinkSync(stored, join(folder, 'link.xrs'));
      const session = await startSession({}, undefined, { folder, preload: patchedNode(FOLDING) });
      const unsaved = '% New.\nA(a) -> c\n';
      await session.open(stored, unsaved);
      await session.open('in.trees', '(A a)');
      assert.deepEqual(await session.texts('in.trees'), [['c']]);
      const edit = await session.request('textDocument/rename', 'in.trees', {
        position: { line: 0, character: 1 },
        newName: 'B',
      });
      assert.deepEqual(session.applied(edit, { [stored]: unsaved }), {
        'in.trees': '(B a)',
        [stored]: '% New.\nB(a) -> c\n',
      });
      await session.stop();
    });
});

describe('paths as people write them', () => {
  for (const [pattern, file] of [
    ['test\\*.examples', 'test/a.examples'],
    ['test (old)/*.examples', 'test (old)/a.examples'],
    ['.\\test [2]\\**\\*.examples', 'test [2]/deep/a.examples'],
    ['{x,test}/*.examples', 'test/a.examples'],
  ])
    it(`${pattern} matches ${file}`, () => {
      const setups = { other: { grammars: ['other.xrs'] }, a: { grammars: ['rules\\a.xrs'], inputs: [pattern] } };
      const cwd = folderWith({
        'treeloom.json': config(setups),
        'other.xrs': '',
        'rules/a.xrs': 'A(a) -> b\n',
        [file]: '(A a)\n=> b\n',
      });
      assert.match(treeloom('test', { cwd }).stdout, /1 passed, 0 failed/);
    });

  it('have their wildcards expanded, which cmd and PowerShell leave to the program', () => {
    const cwd = folderWith({
      'a.xrs': 'A(a)  -> x1\n',
      'b.xrs': 'A(a) -> x2\n',
      'sub/c.xrs': 'A(a)  -> b\n',
      'sub/c.examples': '(A a)\n=> b\n',
    });
    assert.deepEqual(
      JSON.parse(treeloom('check *.xrs --json', { cwd }).stdout).map(({ file }) => file),
      ['a.xrs', 'b.xrs'],
    );
    assert.match(treeloom('test sub\\*.examples', { cwd }).stdout, /1 passed/);
    assert.match(treeloom('format --check s?b/*.xrs', { cwd }).stdout, /c\.xrs/);
    assert.match(treeloom('check *.scfg', { cwd }).stderr, /Cannot read \*\.scfg: there is no such file/);
  });
});

describe("other programs' files with names like ours", () => {
  const PYTHON =
    "# PEG grammar for Python\nfile_input: (NEWLINE | stmt)* ENDMARKER\nfuncdef: 'def' NAME parameters ['->' test] ':' suite\n";
  const FILES = {
    'logo.psd': Buffer.from('8BPS\0\x01\0\0\0\0\0\0\0\x03\0\0\x02\0\0\0\x02\0\0\x08\0\x03\xff\xfe', 'latin1'),
    'yolo.weights': Buffer.from(new Float32Array([0, 2, 0, 0.5, -1.25, 3e-5]).buffer),
    'Grammar/Grammar': PYTHON,
  };

  it('are passed over in a folder, but not when named', () => {
    const cwd = folderWith({ ...FILES, 'g.xrs': 'A(a) -> b\n' });
    const { status, stdout, stderr } = treeloom('check .', { cwd });
    assert.deepEqual([status, stdout + stderr, treeloom('check logo.psd', { cwd }).status], [0, '', 2]);
  });

  it('have no errors in the editor, open or closed', async () => {
    const session = await startSession({ ...FILES, 'z/z.xrs': 'A(a) -> x1\n' });
    await session.closedDiagnostics('z/z.xrs', ['unbound-variable']);
    assert.deepEqual(
      session.notifications.filter(({ method }) => method === 'textDocument/publishDiagnostics'),
      [],
    );
    await session.open('Grammar/Grammar', PYTHON, 'scfg');
    await session.open('logo.psd', FILES['logo.psd'].toString('latin1'), 'treebank');
    assert.deepEqual([await session.diagnostics('Grammar/Grammar'), await session.diagnostics('logo.psd')], [[], []]);
    await session.stop();
  });
});

describe('a client that declares no capabilities', () => {
  let session;
  const FILES = {
    'g.xrs': 'S(x1:NP) -> x1 *b*\nNP(a) -> c ### f=1\nNP(a) -> c ### f=1\nNP(a) -> d ### f=0\n',
    'g.examples': '(S (NP a))\n=> d *b*\n',
  };
  beforeEach(async () => {
    session = await startSession(FILES, undefined, { capabilities: {} });
    for (const name of Object.keys(FILES)) await session.open(name);
  });
  afterEach(async () => {
    const unasked = session.notifications.filter(({ method }) => !/publishDiagnostics|logMessage/.test(method));
    await session.stop();
    assert.deepEqual(unasked, []);
  });

  it('gets hovers as plain text', async () => {
    const { contents } = await session.request('textDocument/hover', 'g.examples', {
      position: { line: 0, character: 1 },
    });
    assert.equal(contents.kind, 'plaintext');
    assert.match(contents.value, /^S · [^]* \*b\*[^]*g\.xrs:1/);
    assert.doesNotMatch(contents.value, /`|\*\*|\]\(|\\/);
  });

  it('gets symbols as a flat list', async () => {
    const symbols = await session.request('textDocument/documentSymbol', 'g.xrs');
    assert.ok(symbols.every(({ location, children }) => location.uri === session.uriOf('g.xrs') && !children));
    assert.equal(symbols.filter(({ containerName }) => containerName === 'NP').length, 3);
  });

  it('gets diagnostics without related places or tags', async () => {
    const found = await session.diagnostics('g.xrs');
    assert.ok(found.some(({ code }) => code === 'duplicate-rule'));
    assert.deepEqual(new Set(found.flatMap(Object.keys)), new Set(['source', 'code', 'severity', 'message', 'range']));
  });

  it('gets commands for actions, and plain options', async () => {
    const [command] = await session.request('textDocument/codeAction', 'g.xrs', {
      range: rangeAt(2, 0),
      context: { diagnostics: [] },
    });
    const { codeActionProvider, renameProvider, executeCommandProvider } = session.serverCapabilities;
    assert.deepEqual(
      [codeActionProvider, renameProvider, executeCommandProvider.commands],
      [true, true, [command.command]],
    );
    const edit = await session.connection.sendRequest('workspace/executeCommand', command);
    assert.equal(session.applied(edit)['g.xrs'], FILES['g.xrs'].replace('NP(a) -> c ### f=1\n', ''));
  });

  it('gets edits that create nothing', async () => {
    const { edit } = await session.request('treeloom/tune', 'g.examples');
    assert.deepEqual(
      [Object.keys(edit), Object.keys(session.applied(edit))],
      [['changes'], ['g.weights', 'treeloom.json']],
    );
  });
});

describe("LSP's life cycle", () => {
  const hover = (connection) =>
    connection.sendRequest('textDocument/hover', {
      textDocument: { uri: 'untitled:1' },
      position: { line: 0, character: 0 },
    });

  it('refuses requests before initialize and after shutdown', async () => {
    const { server, connection } = startServer();
    connection.listen();
    await assert.rejects(hover(connection), { code: ErrorCodes.ServerNotInitialized });
    await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
    assert.equal(await hover(connection), null);
    await assert.rejects(connection.sendRequest('treeloom/unheardOf'), { code: ErrorCodes.MethodNotFound });
    await connection.sendRequest('shutdown');
    for (const request of [hover(connection), connection.sendRequest('treeloom/dialects')])
      await assert.rejects(request, { code: ErrorCodes.InvalidRequest });
    await connection.sendNotification('exit');
    assert.deepEqual(await once(server, 'exit'), [0, null]);
  });

  it('exits with 1 if there was no shutdown', async () => {
    const { server, connection } = startServer();
    connection.listen();
    await connection.sendNotification('exit');
    assert.deepEqual(await once(server, 'exit'), [1, null]);
  });
});
