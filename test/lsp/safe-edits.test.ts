import assert from 'node:assert/strict';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { rangeAt, startSession } from '../support/lsp-client';
import { folderWith, patchedNode, treeloom } from '../support/scratch';

const config = (setup) => JSON.stringify({ setups: { main: setup } });
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

describe('a grammar in another encoding', () => {
  let session;
  afterEach(() => session.stop());

  const RULES = 'NN(dog) -> 犬\nNP(x1:NN) -> x1\n';
  const stored = iconv.encode(RULES, 'euc-jp');
  const FILES = {
    'treeloom.json': config({ grammars: [{ path: 'fixes.xrs', encoding: 'euc-jp' }] }),
    'fixes.xrs': stored,
    'in.trees': '(NP (NN dog))\n',
  };
  async function start(files, ...options) {
    session = await startSession({ ...FILES, ...files }, ...options);
    await session.open('in.trees');
  }
  const rename = (newName = 'N') =>
    session.request('textDocument/rename', 'in.trees', { position: { line: 0, character: 5 }, newName });

  it('is not edited through a client that would open it as UTF-8', async () => {
    await start();
    await assert.rejects(rename(), /fixes\.xrs cannot be edited safely: it is in euc-jp/);
  });

  it('is edited once the client has opened it in its encoding', async () => {
    const answers = { 'treeloom/openInEncoding': () => true };
    await start({}, { opensInEncoding: true }, { answers });
    const texts = session.applied(await rename(), { 'fixes.xrs': RULES });
    assert.equal(texts['fixes.xrs'], 'N(dog) -> 犬\nNP(x1:N) -> x1\n');
    assert.deepEqual(await session.next('treeloom/openInEncoding'), {
      uri: session.uriOf('fixes.xrs'),
      encoding: 'euc-jp',
    });
    await assert.rejects(rename('명사'), /its encoding, euc-jp, has no "명"/);
  });

  for (const encoding of ['utf8', 'windows-1252', 'shift_jis'])
    it(`is read from disk while the editor shows it as ${encoding}, and says so`, async () => {
      await start();
      await session.open('fixes.xrs', iconv.decode(stored, encoding));
      assert.deepEqual(await session.texts('in.trees'), [['犬']]);
      const [problem, ...others] = await session.diagnostics('fixes.xrs');
      assert.deepEqual([problem.code, others], ['wrong-encoding', []]);
      assert.match(problem.message, /Reopen it as euc-jp/);
      await assert.rejects(rename(), /opened it in the wrong encoding/);

      await session.change('fixes.xrs', { text: RULES.replace('犬', '猫') });
      assert.deepEqual([await session.texts('in.trees'), await session.diagnostics('fixes.xrs')], [[['猫']], []]);
      assert.ok((await rename()).changes[session.uriOf('fixes.xrs')]);
    });

  it('is not edited when no setup names the encoding', async () => {
    await start({ 'treeloom.json': config({ grammars: ['fixes.xrs'] }) });
    await assert.rejects(rename(), /fixes\.xrs cannot be edited safely: it is not UTF-8/);
  });

  it('is not edited if saving would change a character, and its line is named', async () => {
    await start({ 'fixes.xrs': Buffer.concat([stored, Buffer.from('NN(cat) -> \xa4\n', 'latin1')]) });
    await assert.rejects(rename(), /line 3 has a character that would not be saved as it is in euc-jp/);
  });

  it('gets no new rule from a fix', async () => {
    await start({ 'in.trees': '(NP (NN cat))\n' });
    const titles = async () =>
      (
        await session.request('textDocument/codeAction', 'in.trees', {
          range: rangeAt(0, 9),
          context: { diagnostics: [], only: ['quickfix'] },
        })
      ).map(({ title }) => title);
    await session.diagnostics('in.trees', (all) => all.length > 0);
    assert.deepEqual(await titles(), []);
    await session.open('fixes.xrs', RULES);
    assert.match((await titles()).join(), /Add the rule NN\(cat\)/);
  });

  it('is told of a UTF-8 file that the editor took for Windows-1252', async () => {
    await start({ 'treeloom.json': config({ grammars: ['fixes.xrs'] }), 'fixes.xrs': RULES });
    await session.open('fixes.xrs', iconv.decode(Buffer.from(RULES), 'windows-1252'));
    assert.deepEqual(
      [codes(await session.diagnostics('fixes.xrs')), await session.texts('in.trees')],
      [['wrong-encoding'], [['犬']]],
    );
  });
});

const TUNABLE = { 'w/g.scfg': '[S] ||| a ||| no ||| f=2\n[S] ||| a ||| yes ||| f=1\n', 'w/g.examples': 'a\n=> yes\n' };

describe('a workspace that is not trusted', () => {
  let session;
  afterEach(() => session.stop());

  async function start(setup) {
    const folder = folderWith({
      ...TUNABLE,
      'w/treeloom.json': config({ grammars: ['g.scfg'], ...setup }),
      'outside/notes.weights': 'f 1\n',
      'outside/secret.scfg': '[S] ||| a ||| secret ||| f=9\n',
      'w2/near.scfg': '[S] ||| a ||| near ||| f=9\n',
    });
    symlinkSync(join(folder, 'outside'), join(folder, 'w/folder'), 'junction');
    symlinkSync('../outside/notes.weights', join(folder, 'w/link.weights'));
    symlinkSync('../outside/new.weights', join(folder, 'w/dangling.weights'));
    symlinkSync('g.scfg', join(folder, 'w/alias.scfg'));
    session = await startSession({}, { isTrusted: false }, { folder, root: 'w' });
    await session.open('w/g.examples', TUNABLE['w/g.examples']);
  }

  for (const weights of [
    '../outside/notes.weights',
    'link.weights',
    'folder/notes.weights',
    'dangling.weights',
    'folder/new.weights',
  ])
    it(`does not tune into ${weights}`, async () => {
      await start({ weights });
      const { edit, notices } = await session.request('treeloom/tune', 'w/g.examples');
      assert.equal(edit, undefined);
      assert.match(notices.at(-1).message, /outside the workspace, which is not trusted/);
    });

  for (const grammar of ['../outside/secret.scfg', 'folder/secret.scfg', '../w2/near.scfg'])
    it(`reads ${grammar} only once it is trusted`, async () => {
      await start({ grammars: ['g.scfg', grammar] });
      assert.deepEqual(await session.texts('w/g.examples'), []);
      assert.match((await session.diagnostics('w/g.examples'))[0].message, /outside the workspace/);
      await session.closedDiagnostics('w/treeloom.json', ['untrusted-path']);
      const lines = { file: join(session.folder, 'w', grammar), first: 1, last: 1 };
      await assert.rejects(session.connection.sendRequest('treeloom/readLines', lines), /not trusted/);

      await session.connection.sendNotification('treeloom/didGrantTrust');
      assert.match((await session.texts('w/g.examples'))[0][0], /secret|near/);
    });

  it('follows a link that stays inside, and tunes into a new file there', async () => {
    await start({ grammars: ['alias.scfg'] });
    const texts = session.applied((await session.request('treeloom/tune', 'w/g.examples')).edit);
    assert.deepEqual(Object.keys(texts), ['w/g.weights', 'w/treeloom.json']);
  });
});

describe('the advice on a file that is not UTF-8', () => {
  it('names treeloom.json only for a grammar', () => {
    const latin1 = (text) => Buffer.from(text, 'latin1');
    const cwd = folderWith({
      'g.xrs': latin1('A(é) -> a\n'),
      'g.trees': latin1('(A é)\n'),
      'g.examples': latin1('é\n'),
    });
    const found = JSON.parse(treeloom('check . --json', { cwd }).stdout).filter(({ code }) => code === 'bad-encoding');
    assert.deepEqual(found.map(({ file, message }) => [file, message.includes('treeloom.json')]).sort(), [
      ['g.examples', false],
      ['g.trees', false],
      ['g.xrs', true],
    ]);
  });
});

describe('tuning into a file that holds something else', () => {
  async function tuned(choice) {
    const files = {
      ...TUNABLE,
      'w/notes.txt': 'f 1\nBuy milk today.\n',
      'w/treeloom.json': config({ grammars: ['g.scfg'], weights: 'notes.txt' }),
    };
    const answers = { 'window/showMessageRequest': ({ actions }) => actions.find(({ title }) => title === choice) };
    const session = await startSession(files, undefined, { answers });
    const { edit, code } = await session.request('treeloom/tune', 'w/g.examples').catch((error) => error);
    assert.match((await session.next('window/showMessageRequest')).message, /notes\.txt, but that holds other text/);
    await session.stop();
    return edit ? session.applied(edit) : { code };
  }

  it('is cancelled without an answer', async () => assert.deepEqual(await tuned(undefined), { code: -32800 }));
  it('can keep it, and use a new file', async () => {
    const texts = await tuned('Use a New File');
    assert.deepEqual(
      [Object.keys(texts), texts['w/treeloom.json'].includes('"g.weights"')],
      [['w/g.weights', 'w/treeloom.json'], true],
    );
  });
  it('replaces it when told to', async () => assert.match((await tuned('Write to It'))['w/notes.txt'], /^f -/m));
});

describe('an output that another program holds open, as on Windows', () => {
  function extracted(refusals) {
    const cwd = folderWith({ 'in.trees': '(A a)\n', 'in.txt': 'b\n', 'in.links': '0-0\n', 'out.xrs': 'old' });
    const preload = patchedNode(`let left = ${refusals};
      wrap(fs.promises, 'rename', (real, from, to) =>
        path.basename(to) === 'out.xrs' && left-- > 0 ? Promise.reject(Object.assign(new Error('in use'), { code: 'EPERM' })) : real(from, to))`);
    const command = 'extract --method ghkm --source in.trees --target in.txt --align in.links --to travatar -o out.xrs';
    const { status, stderr } = treeloom(command, { cwd, preload });
    const texts = readdirSync(cwd)
      .filter((name) => !name.startsWith('in.'))
      .map((name) => [name, readFileSync(join(cwd, name), 'utf8')]);
    return { status, stderr, texts };
  }

  it('is replaced once it is free', () => {
    const { status, texts } = extracted(3);
    assert.deepEqual([status, texts.length], [0, 1]);
    assert.match(texts[0][1], /^A \( "a" \) \|\|\| "b"/);
  });

  it('stays, and the result is kept beside it, if it never is', () => {
    const {
      status,
      stderr,
      texts: [[parsed, result], output],
    } = extracted(Infinity);
    assert.deepEqual([status, output, stderr.includes(parsed)], [2, ['out.xrs', 'old'], true]);
    assert.match(result, /^A \( "a" \) \|\|\| "b"/);
  });
});
