import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { URI } from 'vscode-uri';
import { rangeAt, startSession } from '../support/lsp-client';

const ROOT = '/class #1/100%';
const uriOf = (name) => URI.from({ scheme: 'memfs', path: `${ROOT}/${name}` }).toString();

/** As a file system with no clock for its folders would answer. */
function answerFrom(files) {
  return ({ operation, uri, start, length }) => {
    const { path } = URI.parse(uri);
    const file = files.get(path);
    const below = [...files.keys()]
      .filter((each) => each.startsWith(`${path}/`))
      .map((each) => each.slice(path.length + 1).split('/'));
    if (!file && below.length === 0) return { error: { code: 'ENOENT', message: 'Not found' } };
    if (operation === 'read') return { value: file.bytes.subarray(start, start + length).toString('base64') };
    if (operation === 'list')
      return {
        value: [...new Map(below.map(([name, more]) => [name, { name, kind: more ? 'folder' : 'file' }])).values()],
      };
    return { value: { kind: file ? 'file' : 'folder', size: file?.bytes.length ?? 0, mtime: file?.mtime ?? 0 } };
  };
}

describe('a virtual workspace on the desktop', () => {
  let session, files, clock;
  const store = (name, content) => files.set(`${ROOT}/${name}`, { bytes: Buffer.from(content), mtime: ++clock });
  const translate = (input) =>
    session.connection.sendRequest('treeloom/translate', {
      textDocument: { uri: uriOf('in.txt') },
      range: rangeAt(0, 0),
      input,
    });

  beforeEach(async () => {
    [files, clock] = [new Map(), 0];
    session = await startSession({}, { fileSchemes: ['memfs'] }, { answers: { 'treeloom/file': answerFrom(files) } });
  });
  afterEach(() => session.stop());

  it('reads a setup, its word list and a gzipped table through the editor, and follows a change', async () => {
    store('treeloom.json', JSON.stringify({ setups: { own: { grammars: ['rules/g.scfg', 'rules\\t.scfg.gz'] } } }));
    store('rules/g.scfg', '@treeloom 2\n[S] ||| [N,1] [V,2] ||| [2] [1]\n@for ../n.csv\n[N] ||| $en ||| $ja\n@end\n');
    store('rules/t.scfg.gz', gzipSync('[V] ||| sleeps ||| neru\n'));
    store('n.csv', 'en,ja\ncat,neko\n');
    const [{ text, rules }] = (await translate('cat sleeps')).results[0].translations;
    assert.deepEqual([text, rules[0].file], ['neru neko', `memfs://${ROOT}/rules/g.scfg`]);
    store('n.csv', 'en,ja\ncat,tama\n');
    assert.equal((await translate('cat sleeps')).results[0].translations[0].text, 'neru tama');
  });

  it('finds a grammar that comes later, and reads it across pieces', async () => {
    store('in.txt', '');
    assert.match((await translate('a')).notices[0].message, /^No grammar was found/);
    store('in.scfg', `${'% padding\n'.repeat(250_000)}[S] ||| a ||| b\n`);
    assert.equal((await translate('a')).results[0].translations[0].text, 'b');
  });

  it('names a file that is missing', async () => {
    store('treeloom.json', JSON.stringify({ setups: { own: { grammars: ['gone.scfg'] } } }));
    assert.match((await translate('a')).notices.at(-1).message, /gone\.scfg: there is no such file/);
  });
});
