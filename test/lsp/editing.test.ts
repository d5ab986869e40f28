import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { rangeAt, startSession } from '../support/lsp-client';
import { folderWith, treeloom } from '../support/scratch';
import { edited } from '../support/setup';

const config = (setup, more) => JSON.stringify({ setups: { main: setup }, ...more });
const FILES = {
  'treeloom.json': config({ grammars: ['main.xrs', 'words.xrs'] }),
  'main.xrs': '% Clauses\nS(x1:NP\n  x2:VP) -> x2 x1\nNP(x1:NN) -> x1 ### count=1\n',
  'words.xrs': 'NP(NN(it)) -> es ### count=3\nNN(cat) -> Katze\nVP(runs) -> rennt\n',
  'in.trees': '(S (NP (NN cat)) (VP runs))\n(S (NP (NN it)) (VP runs))\n',
};
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

describe('editing through LSP', () => {
  let session;
  afterEach(() => session.stop());

  async function start(files = {}, options) {
    session = await startSession({ ...FILES, ...files }, options);
    await session.open('main.xrs');
  }
  const at = (method, line, character, more, name = 'main.xrs') =>
    session.request(`textDocument/${method}`, name, { position: { line, character }, ...more });
  const places = (found) =>
    found.map(({ uri, range }) => `${uri.split('/').pop()} ${range.start.line}:${range.start.character}`);
  const onDisk = (name, type) =>
    session.connection.sendNotification('workspace/didChangeWatchedFiles', {
      changes: [{ uri: session.uriOf(name), type }],
    });

  it('goes from a label to its rules, from a variable to its partner, and from a node to the rules that match', async () => {
    await start();
    assert.deepEqual(places(await at('definition', 1, 6)), ['main.xrs 3:0', 'words.xrs 0:0']);
    assert.deepEqual(places(await at('definition', 2, 13)), ['main.xrs 2:2']);
    await session.open('in.trees');
    assert.deepEqual(places(await at('definition', 1, 4, {}, 'in.trees')), ['words.xrs 0:0', 'main.xrs 3:0']);
  });

  it('finds references in rules and trees, and highlights a pair', async () => {
    await start();
    assert.deepEqual(places(await at('references', 1, 6, { context: { includeDeclaration: false } })), [
      'main.xrs 1:5',
      'in.trees 0:4',
      'in.trees 1:4',
    ]);
    assert.deepEqual(
      (await at('documentHighlight', 1, 2)).map(({ range }) => range),
      [rangeAt(1, 2, 4), rangeAt(2, 15, 17)],
    );
  });

  it('renames a label in every file of the setup, and swaps two variables', async () => {
    await start();
    const { changes } = await at('rename', 1, 6, { newName: 'DP' });
    for (const name of ['main.xrs', 'words.xrs', 'in.trees'])
      assert.equal(edited(FILES[name], changes[session.uriOf(name)]), FILES[name].replaceAll('NP', 'DP'));
    const swapped = (await at('rename', 1, 2, { newName: 'x2' })).changes[session.uriOf('main.xrs')];
    assert.match(edited(FILES['main.xrs'], swapped), /S\(x2:NP\n {2}x1:VP\) -> x1 x2/);
    await assert.rejects(at('rename', 1, 6, { newName: 'a b' }), /no spaces/);
  });

  it('renames the goal with its label, but refuses a label that a gzipped table has', async () => {
    const files = {
      'treeloom.json': config({ grammars: ['a.scfg', 'b.scfg.gz'], goal: 'TOP' }),
      'a.scfg': '[TOP] ||| [A,1] ||| [A,1]\n',
      'b.scfg.gz': gzipSync('[A] ||| a ||| b\n'),
    };
    session = await startSession(files);
    await session.open('a.scfg');
    const { changes } = await at('rename', 0, 2, { newName: 'S' }, 'a.scfg');
    assert.equal(
      JSON.parse(edited(files['treeloom.json'], changes[session.uriOf('treeloom.json')])).setups.main.goal,
      'S',
    );
    await assert.rejects(at('rename', 0, 11, { newName: 'B' }, 'a.scfg'), /b\.scfg\.gz has this label too/);
  });

  it('renames a primed label with its own where trees are binarized, and never alone', async () => {
    const main = "NP(x1:DT x2:NP') -> x1 x2\nNP'(x1:JJ x2:NN) -> x1 x2\n";
    await start({ 'treeloom.json': config({ grammars: ['main.xrs'], binarize: 'right' }), 'main.xrs': main });
    const { changes } = await at('rename', 0, 0, { newName: 'DP' });
    assert.equal(edited(main, changes[session.uriOf('main.xrs')]), main.replaceAll('NP', 'DP'));
    await assert.rejects(at('rename', 1, 0, { newName: 'NBAR' }), /Binarizing makes NP' from NP/);
  });

  it("refuses a rename that would change an SCFG's goal or its glue", async () => {
    const files = {
      'glued/a.scfg': '[X] ||| a ||| b\n',
      'later/a.scfg': '[A] ||| a ||| b\n[S] ||| [A,1] ||| [A,1]\n',
      'first/a.scfg': '[S] ||| [X,1] ||| [X,1]\n[X] ||| a ||| b\n',
      'plain/a.scfg': '[S] ||| a ||| b\n',
    };
    session = await startSession(files);
    for (const name of Object.keys(files)) await session.open(name);
    const rename = async (folder, line, newName) => {
      const name = `${folder}/a.scfg`;
      return edited(files[name], (await at('rename', line, 1, { newName }, name)).changes[session.uriOf(name)]);
    };
    await assert.rejects(rename('glued', 0, 'Y'), /Glue joins only X/);
    await assert.rejects(rename('later', 1, 'TOP'), /S is the goal by default/);
    await assert.rejects(rename('first', 0, 'TOP'), /Set "goal": "S"/);
    assert.equal(await rename('first', 1, 'Y'), '[S] ||| [Y,1] ||| [Y,1]\n[Y] ||| a ||| b\n');
    assert.equal(await rename('plain', 0, 'TOP'), '[TOP] ||| a ||| b\n');
  });

  it('writes the line ends that each file has, open or not', async () => {
    session = await startSession({
      'g.xrs': 'A(B(b)) -> p\r\n',
      'g.examples': '(A (B b))\r\n(C c)\r\n',
      'g.trees': '(D d)\n',
    });
    const written = async (name, range, title, only) => {
      await session.open(name);
      await session.translate(name);
      const actions = await session.request('textDocument/codeAction', name, {
        range,
        context: { diagnostics: [], only },
      });
      await session.close(name);
      return Object.values(actions.find((action) => action.title.startsWith(title)).edit.changes)[0][0].newText;
    };
    assert.equal(await written('g.examples', rangeAt(0, 1), 'Accept'), '\r\n=> p');
    assert.equal(await written('g.examples', rangeAt(1, 1), 'Add the rule'), 'A(B(b)) -> p\r\nC(c) -> c');
    assert.equal(await written('g.trees', rangeAt(0, 1), 'Make the rule', ['refactor']), 'D(d) -> d\r\n');
    assert.equal(await written('g.xrs', rangeAt(0, 2), 'Extract'), 'A(x1:B) -> x1\r\nB(b) -> p');
    await session.open('g.xrs', 'A(\r\n      B(C(c))) -> p\r\n');
    const [{ newText }] = await session.request('textDocument/formatting', 'g.xrs', { options: {} });
    assert.equal(newText, 'A(\r\n  B(C(c))) -> p');
  });

  it('outlines, folds, selects by subtree, colours pairs and shows probabilities and matches', async () => {
    await start();
    const ask = (method, params) => session.request(`textDocument/${method}`, 'main.xrs', params);
    assert.deepEqual(
      (await ask('documentSymbol')).map(({ name, children }) => [name, children[0].name]),
      [
        ['S', 'S(x1:NP x2:VP)'],
        ['NP', 'NP(x1:NN)'],
      ],
    );
    assert.deepEqual(await ask('foldingRange'), [
      { startLine: 0, endLine: 3 },
      { startLine: 1, endLine: 2 },
    ]);
    const [selection] = await ask('selectionRange', { positions: [{ line: 3, character: 7 }] });
    assert.deepEqual(
      [selection.range, selection.parent.range, selection.parent.parent.range],
      [rangeAt(3, 6, 8), rangeAt(3, 3, 8), rangeAt(3, 0, 9)],
    );
    assert.deepEqual(
      (await ask('semanticTokens/full')).data.filter((_, index) => index % 5 === 3),
      [0, 1, 1, 0, 0, 0],
    );
    assert.deepEqual(
      (await ask('inlayHint', { range: WHOLE })).map(({ label }) => label),
      ['p = 0.25'],
    );
    assert.deepEqual(
      (await ask('codeLens')).map(({ command }) => command.title),
      ['2 matches, 2 used', '2 matches, 1 used'],
    );
    const found = await session.connection.sendRequest('workspace/symbol', { query: 'cat' });
    assert.deepEqual(
      found.map(({ name }) => name),
      ['NN(cat) → Katze'],
    );
  });

  it('offers one action where a fix and a refactoring would add the same rule', async () => {
    await start();
    await session.open('in.trees', '(VP sleeps)\n');
    const actions = await session.request('textDocument/codeAction', 'in.trees', {
      range: rangeAt(0, 1),
      context: { diagnostics: [] },
    });
    assert.deepEqual(
      actions.map(({ title }) => title),
      ['Add the rule VP(sleeps) -> sleeps to words.xrs (mends 1, breaks none)'],
    );
  });

  it('can show lenses over the unused rules alone', async () => {
    await start({ 'main.xrs': `${FILES['main.xrs']}VP(sleeps) -> schläft\n` }, { settings: { codeLens: 'unused' } });
    const lenses = await session.request('textDocument/codeLens', 'main.xrs', {});
    assert.deepEqual(
      lenses.map(({ range, command }) => [range.start.line, command.title]),
      [[4, 'no matches']],
    );
  });

  it('completes, fixes and formats, in the style of the settings', async () => {
    await start({}, { settings: { format: { style: 'line' } } });
    assert.equal((await at('completion', 3, 3)).items[0].label, 'x1:NN');
    assert.match(
      edited(FILES['main.xrs'], await session.request('textDocument/formatting', 'main.xrs', { options: {} })),
      /\nS\(x1:NP x2:VP\) ->/,
    );
    await session.change('main.xrs', { range: rangeAt(3, 8, 9), text: '' });
    const actions = await session.request('textDocument/codeAction', 'main.xrs', {
      range: rangeAt(3, 0),
      context: { diagnostics: [] },
    });
    assert.deepEqual(
      actions.map(({ title, diagnostics }) => [title, diagnostics[0].code]),
      [['Add the missing ")"', 'unclosed-bracket']],
    );
  });

  it('follows another file of the setup as it is typed, changed, renamed, deleted and created', async () => {
    await start();
    assert.deepEqual(await session.diagnostics('main.xrs'), []);
    const becomes = async (...expected) => assert.deepEqual(codes(await session.diagnostics('main.xrs')), expected);
    const path = join(session.folder, 'words.xrs');
    await session.open('words.xrs');
    await session.change('words.xrs', { range: rangeAt(2, 0), text: '%' });
    await becomes('undefined-label');
    await session.close('words.xrs');
    await becomes();
    writeFileSync(path, 'NN(cat) -> Katze\n');
    await onDisk('words.xrs', 2);
    await becomes('undefined-label');
    // With a file missing, nothing can be said of what the grammar lacks.
    renameSync(path, `${path}.old`);
    await onDisk('words.xrs', 3);
    await becomes('broken-setup');
    writeFileSync(path, 'VP(runs) -> rennt\n');
    await onDisk('words.xrs', 1);
    await becomes('undefined-label');
    rmSync(join(session.folder, 'treeloom.json'));
    await onDisk('treeloom.json', 3);
    await becomes('undefined-label', 'undefined-label');
  });

  it('takes severities from the settings, and from treeloom.json before them', async () => {
    const files = {
      'treeloom.json': config({ grammars: ['main.xrs'] }, { checks: { 'never-wins': 'error' } }),
      'main.xrs': 'S(x1:VP) -> x1\nS(x1:VP) -> x1 a\n',
    };
    await start(files);
    assert.equal((await session.diagnostics('main.xrs')).length, 3);
    const settings = { treeloom: { checks: { 'undefined-label': 'off', 'never-wins': 'off' } } };
    await session.connection.sendNotification('workspace/didChangeConfiguration', { settings });
    assert.deepEqual(
      (await session.diagnostics('main.xrs')).map(({ code, severity }) => [code, severity]),
      [['never-wins', 1]],
    );
  });

  it('checks a small file against a table that the worker reads', async () => {
    const table = Array.from({ length: 120_000 }, (_, i) => `NN(word${i}) -> wort${i}\n`).join('');
    await start({ 'words.xrs': table });
    const [found] = await session.diagnostics('main.xrs', (all) => all.length > 0);
    assert.deepEqual([found.code, found.range], ['undefined-label', rangeAt(2, 5, 7)]);
    assert.equal((await at('definition', 3, 7)).length, 200);
  });

  it('serves an untitled buffer from whichever folder of the workspace has a grammar', async () => {
    session = await startSession({ 'second/g.xrs': 'A(a) -> b' });
    await session.open('untitled:1', '(A a)', 'treebank');
    assert.deepEqual(await session.texts('untitled:1'), []);
    const event = { added: [{ uri: session.uriOf('second'), name: 'second' }], removed: [] };
    await session.connection.sendNotification('workspace/didChangeWorkspaceFolders', { event });
    assert.deepEqual(await session.texts('untitled:1'), [['b']]);
    await session.open('untitled:2', 'S(x1:VP) -> x1', 'xrs');
    assert.deepEqual(codes(await session.diagnostics('untitled:2')), ['undefined-label']);
  });
});

describe('treeloom check, within a project', () => {
  const found = (args, files) =>
    JSON.parse(treeloom(`check ${args} --json`, { cwd: folderWith(files) }).stdout).map(
      ({ file, code }) => `${file} ${code}`,
    );

  it('is silent on the shipped examples', () => {
    const names = readdirSync('examples').filter((name) => !name.endsWith('.txt'));
    assert.equal(treeloom(['check', ...names], { cwd: 'examples' }).stdout, '');
  });

  it('takes the other files from treeloom.json, or from -g', () => {
    const bare = { 'main.xrs': FILES['main.xrs'], 'words.xrs': FILES['words.xrs'] };
    assert.deepEqual(
      [found('main.xrs', FILES), found('main.xrs -g words.xrs', bare), found('main.xrs', bare).length],
      [[], [], 2],
    );
  });

  it('reports a goal that no rule makes, in treeloom.json and in the grammar', () => {
    const files = (goal) => ({
      'a.scfg': '[S] ||| a ||| b',
      'w.weights': 'prob 1',
      'treeloom.json': config({ grammars: ['a.scfg'], weights: 'w.weights', goal }),
    });
    assert.deepEqual(
      [found('treeloom.json a.scfg', files('TOP')), found('treeloom.json a.scfg', files('S'))],
      [['treeloom.json undefined-goal', 'a.scfg undefined-goal'], []],
    );
  });

  it('compares weights with features, in a file and in treeloom.json', () => {
    const files = {
      'a.xrs': 'A(a) -> b ### f=1',
      'w.weights': 'g 1\nlm 1\n',
      'treeloom.json': config({ grammars: ['a.xrs'], weights: 'w.weights' }),
    };
    assert.deepEqual(found('a.xrs w.weights', files), ['a.xrs unweighted-feature', 'w.weights unused-weight']);
    assert.deepEqual(
      found('treeloom.json', { ...files, 'treeloom.json': config({ grammars: ['a.xrs'], weights: { f: 1, g: 1 } }) }),
      ['treeloom.json unused-weight'],
    );
  });
});

describe('treeloom explain', () => {
  it('names an empty expectation', () => {
    const cwd = folderWith({ 'a.xrs': 'A(a) -> p' });
    const { stdout } = treeloom(['explain', '-g', 'a.xrs', '--expect', ''], { cwd, input: '(A a)' });
    assert.match(stdout, /-> p, not the empty translation, which is not derivable/);
  });
});

describe('treeloom format', () => {
  const [MESSY, TIDY] = ['A( é )->b\nB(b)  -> c\n', 'A(é) -> b\nB(b) -> c\n'];
  const FORMS = {
    'plain text': [(text) => Buffer.from(text)],
    'a byte-order mark and CRLF': [(text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    'UTF-16': [(text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    'a code page': [(text) => Buffer.from(text, 'latin1'), ' --encoding latin1'],
  };
  for (const [form, [encode, flags = '']] of Object.entries(FORMS)) {
    it(`rewrites a file in place, and keeps ${form}`, () => {
      const cwd = folderWith({ 'a.xrs': encode(MESSY), 'b.xrs.gz': gzipSync(encode(MESSY)) });
      assert.equal(treeloom(`format a.xrs b.xrs.gz${flags}`, { cwd }).status, 0);
      assert.deepEqual(
        [readFileSync(join(cwd, 'a.xrs')), gunzipSync(readFileSync(join(cwd, 'b.xrs.gz')))],
        [encode(TIDY), encode(TIDY)],
      );
      assert.deepEqual(readdirSync(cwd), ['a.xrs', 'b.xrs.gz']);
    });
  }

  it('only lists files with --check, and writes standard input to standard output', () => {
    const cwd = folderWith({ 'a.xrs': MESSY, 'b.xrs': TIDY });
    const { status, stdout } = treeloom('format a.xrs b.xrs --check', { cwd });
    assert.deepEqual([status, stdout, readFileSync(join(cwd, 'a.xrs'), 'utf8')], [1, 'a.xrs\n', MESSY]);
    assert.equal(treeloom('format -', { input: MESSY }).stdout, TIDY);
  });

  it('formats the rest of a file with an error, and exits with 1', () => {
    const { status, stdout, stderr } = treeloom('format -', { input: `C( c -> d\n${MESSY}` });
    assert.deepEqual([status, stdout, /unclosed-bracket/.test(stderr)], [1, `C( c -> d\n${TIDY}`, true]);
  });

  it('leaves a read-only file as it is', () => {
    const cwd = folderWith({ 'a.xrs': MESSY });
    chmodSync(join(cwd, 'a.xrs'), 0o444);
    assert.deepEqual([treeloom('format a.xrs', { cwd }).status, readFileSync(join(cwd, 'a.xrs'), 'utf8')], [2, MESSY]);
  });
});
