import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sound, V2 } from '../support/authored';
import { rangeAt, startSession } from '../support/lsp-client';
import { positionAfter, unmark } from '../support/marked';
import { edited } from '../support/setup';

const GRAMMAR = `@treeloom 2
@text
@attribute num sg pl
@attribute gen m f
@include verbs.scfg
[S] ||| [NP{num},1] [V{num=?num},2] ||| [1] [2]
[NP{num,gen}] ||| [D{num,gen},1] [N{num,gen},2] ||| [1] [2]
[D{num=sg,gen=m}] ||| the ||| el
[D{num=sg,gen=f}] ||| the ||| la
@for words/nouns.csv
  [$label{num=sg,gen=$gender}] ||| $english ||| $spanish
@end
`;
const NOUNS = 'English;Spanish;Gender;Label\r\ncat;gato;m;N\r\ncow;vaca;f;N\r\nstar;estrella;m|f;N';
const FILES = {
  'es.scfg': GRAMMAR,
  'verbs.scfg': '@treeloom 2\n[V{num=sg}] ||| (sleeps|is sleeping) ||| duerme\n',
  'words/nouns.csv': NOUNS,
  'tests.examples': 'The cat sleeps.\n=> El gato duerme.\n',
};

/** The position at the `^` of a text that stands once in the file. */
function at(text, marked) {
  return positionAfter(text.slice(0, text.indexOf(marked.replace('^', '')) + marked.indexOf('^')));
}

describe('version 2 in an editor', () => {
  let session;
  afterEach(() => session.stop());
  async function start(files = {}, ...open) {
    session = await startSession({ ...FILES, ...files });
    for (const name of open) await session.open(name);
  }
  const ask = (method, marked, more, name = 'es.scfg', text = FILES[name]) =>
    session.request(`textDocument/${method}`, name, { position: at(text, marked), ...more });
  const placesOf = (locations) =>
    locations.map(({ uri, range: { start } }) => `${uri.split('/').pop()}:${start.line + 1}:${start.character + 1}`);
  const fixesAt = async (name, range) =>
    session.request('textDocument/codeAction', name, { range, context: { diagnostics: [], only: ['quickfix'] } });

  it('finds the setup of an included file, a list and the examples, with no treeloom.json', async () => {
    await start({}, 'verbs.scfg', 'es.scfg', 'tests.examples');
    assert.deepEqual([await session.diagnostics('verbs.scfg'), await session.diagnostics('es.scfg')], [[], []]);
    assert.deepEqual(await session.texts('tests.examples'), [['El gato duerme.']]);
  });

  it('marks a bad cell in its list, open or not, mends it, and follows an unsaved edit there', async () => {
    await start({ 'words/nouns.csv': NOUNS.replace('gato;m', 'gato;M') }, 'tests.examples');
    const [{ range, relatedInformation }] = await session.closedDiagnostics('words/nouns.csv', ['unknown-value']);
    assert.deepEqual([range, placesOf([relatedInformation[0].location])], [rangeAt(1, 9, 10), ['es.scfg:11:22']]);
    await session.open('words/nouns.csv');
    assert.deepEqual(
      (await fixesAt('words/nouns.csv', range)).map(({ title }) => title),
      ['Change to m', 'Add M to the values of gen'],
    );
    await session.change('words/nouns.csv', { range: rangeAt(1, 4, 10), text: 'gata;f' });
    assert.deepEqual(await session.diagnostics('words/nouns.csv'), []);
    assert.deepEqual(await session.texts('tests.examples'), [['La gata duerme.']]);
    await session.diagnostics('tests.examples', (found) => found.at(0)?.code === 'wrong-translation');
  });

  it('follows a list that changes on disk, and a line that names another', async () => {
    await start({ 'other.csv': NOUNS.replace('gato', 'minino') }, 'es.scfg', 'tests.examples');
    await session.texts('tests.examples');
    writeFileSync(join(session.folder, 'words/nouns.csv'), NOUNS.replace('gato', 'felino'));
    await session.changedOnDisk('words/nouns.csv');
    assert.deepEqual(await session.texts('tests.examples'), [['El felino duerme.']]);
    await session.change('es.scfg', { range: rangeAt(9, 5, 20), text: 'other.csv' });
    assert.deepEqual(await session.texts('tests.examples'), [['El minino duerme.']]);
  });

  it("adds a row for an unknown word, with the list's separator and line ends", async () => {
    await start({ 'tests.examples': 'The zebra sleeps.\n=> La cebra duerme.\n' }, 'tests.examples');
    const [{ range }] = await session.diagnostics('tests.examples', ({ length }) => length > 0);
    const [{ title, edit }] = await fixesAt('tests.examples', range);
    assert.deepEqual(
      [title, session.applied(edit)],
      [
        'Add the row zebra;cebra;f;N to nouns.csv (mends 1, breaks none)',
        { 'words/nouns.csv': `${NOUNS}\r\nzebra;cebra;f;N` },
      ],
    );
  });

  it('turns on @text in a plain grammar, and escapes what would change', async () => {
    const plain =
      '% mine\n[S] ||| the cat sleeps ||| el gato duerme\n[A{x}] ||| (a|b) f(x) &+ ||| \\$ &+\n[S] ||| [A{x},1] ||| [1] (c|d)\n';
    session = await startSession({ 'es.scfg': plain, 'tests.examples': FILES['tests.examples'] });
    await session.open('tests.examples');
    const [{ range }] = await session.diagnostics('tests.examples', ({ length }) => length > 0);
    const [{ title, edit }] = await fixesAt('tests.examples', range);
    assert.equal(title, 'Add @text to es.scfg');
    const { texts } = await sound(session.applied(edit));
    assert.deepEqual([texts('The cat sleeps.'), texts('(a|b) f(x) &+')], [['El gato duerme.'], ['\\$ &+ (c|d)']]);
  });

  for (const [text, code, title, fixed] of [
    [
      '@attribute n a\n[S{n=a}] ||| (a|b) ||| c\n[S] ||| (d|e) ||| f\n',
      'needs-version-2',
      'Start the file with @treeloom 2',
      `${V2}@attribute n a\n[S{n=a}] ||| (a|b) ||| c\n[S] ||| \\(d|e\\) ||| f\n`,
    ],
    [
      `${V2}@attribute num sg\n[S{nmu=sg}] ||| a ||| b\n`,
      'unknown-attribute',
      'Change to num',
      `${V2}@attribute num sg\n[S{num=sg}] ||| a ||| b\n`,
    ],
    [
      `${V2}[S{case=nom}] ||| a ||| b\n`,
      'unknown-attribute',
      'Add @attribute case nom',
      `${V2}@attribute case nom\n[S{case=nom}] ||| a ||| b\n`,
    ],
    [
      `${V2}[S] ||| a [S,1] ||| [1] [1]\n`,
      'repeated-variable',
      'Add @allow copy',
      `${V2}@allow copy\n[S] ||| a [S,1] ||| [1] [1]\n`,
    ],
    [
      `${V2}@for w in a\n  [S] ||| $ws ||| b\n@end\n`,
      'unknown-hole',
      'Change to ${w}s',
      `${V2}@for w in a\n  [S] ||| \${w}s ||| b\n@end\n`,
    ],
    [
      `${V2}@for w in a\n  [S] ||| $w ||| b\n[S] ||| c ||| d\n`,
      'bad-directive',
      'Add @end',
      `${V2}@for w in a\n  [S] ||| $w ||| b\n@end\n[S] ||| c ||| d\n`,
    ],
    [`${V2}[S] ||| cat(s)? ||| b\n`, 'bad-choice', 'Write (cat|cats)', `${V2}[S] ||| (cat|cats) ||| b\n`],
  ])
    it(`mends ${code} with "${title}"`, async () => {
      session = await startSession({ 'a.scfg': text });
      await session.open('a.scfg');
      const { range } = (await session.diagnostics('a.scfg', (found) => found.some((one) => one.code === code))).find(
        (one) => one.code === code,
      );
      const fix = (await fixesAt('a.scfg', range)).find((one) => one.title === title);
      assert.deepEqual(session.applied(fix.edit), { 'a.scfg': fixed });
    });

  it('warns of an attribute that no rule of the label mentions, and compares rules with their attributes', async () => {
    const text = `${V2}@attribute n a b\n[S] ||| [A{«n»},1] [B{n},2] ||| [1] [2]\n[A] ||| a ||| b\n[B{n=a}] ||| c ||| d\n[B{n=b}] ||| c ||| d\n«[B{n=b}] ||| c ||| e»\n«[B{n = a}] ||| c ||| d»\n`;
    session = await startSession({ 'a.scfg': unmark(text).text });
    const ranges = await session.open('a.scfg', text);
    const found = await session.diagnostics('a.scfg');
    assert.deepEqual(
      found.map(({ code, range }) => [code, range]),
      ['unset-attribute', 'never-wins', 'duplicate-rule'].map((code, index) => [code, ranges[index]]),
    );
  });

  it('completes directives, paths, attributes, values and holes', async () => {
    await start({}, 'es.scfg');
    const labelsAfter = async (line, typed) => {
      await session.change('es.scfg', { text: GRAMMAR.split('\n').toSpliced(line, 0, typed).join('\n') });
      return (
        await session.request('textDocument/completion', 'es.scfg', { position: rangeAt(line, typed.length).start })
      ).items.map(({ label }) => label);
    };
    assert.deepEqual(await labelsAfter(12, '@'), [
      '@text',
      '@attribute',
      '@for',
      '@include',
      '@class',
      '@rewrite',
      '@allow',
    ]);
    assert.deepEqual(await labelsAfter(12, '@include '), ['verbs.scfg', 'words/']);
    assert.deepEqual(await labelsAfter(12, '@for words/n'), ['nouns.csv']);
    assert.deepEqual(await labelsAfter(12, '[S] ||| [N{num, '), ['gen']);
    assert.deepEqual(await labelsAfter(12, '[N{num=sg,gen='), ['m', 'f']);
    assert.deepEqual(await labelsAfter(11, '  [N{gen=$gender}] ||| ${'), ['english', 'spanish', 'gender', 'label']);
  });

  it('shows what a template expands to, what a hole holds, and the values of an attribute', async () => {
    await start({}, 'es.scfg');
    const hover = async (marked) => (await ask('hover', marked)).contents.value;
    assert.match(
      await hover('$english |^|| $spanish'),
      /Makes 3 rules[^]*\[N\{num=sg,gen=f\}\] \|\|\| cow \|\|\| vaca/,
    );
    assert.match(await hover('@f^or'), /Makes 3 rules/);
    assert.match(await hover('$spa^nish'), /column `spanish` of nouns.csv: 3 rows[^]*gato\nvaca\nestrella/);
    assert.match(await hover('[NP{num,g^en}]'), /@attribute gen m f[^]*`D`, `N` and `NP`/);
  });

  it('goes to the definition of an attribute, a value, a hole, a path, and a label that a list gives', async () => {
    await start({}, 'es.scfg');
    const found = [];
    for (const marked of ['[NP{num,g^en}]', 'gen=^f', '$spa^nish', 'ver^bs.scfg', '[^N{num,gen},2]', '[^V{'])
      found.push(...placesOf(await ask('definition', marked)));
    assert.deepEqual(found, [
      'es.scfg:4:12',
      'es.scfg:4:18',
      'nouns.csv:1:9',
      'verbs.scfg:1:1',
      'es.scfg:11:1',
      'verbs.scfg:2:2',
    ]);
    assert.deepEqual(placesOf(await ask('references', 'gen=^f', { context: { includeDeclaration: false } })), [
      'es.scfg:9:15',
      'nouns.csv:3:10',
      'nouns.csv:4:17',
    ]);
  });

  it('renames an attribute, a value, a hole and a label, in grammars and lists', async () => {
    await start({}, 'es.scfg');
    const renamed = async (marked, newName) => session.applied(await ask('rename', marked, { newName }));
    assert.deepEqual(await renamed('@attribute n^um', 'number'), {
      'es.scfg': GRAMMAR.replaceAll('num', 'number'),
      'verbs.scfg': FILES['verbs.scfg'].replace('num', 'number'),
    });
    assert.deepEqual(await renamed('gen=^f', 'fem'), {
      'es.scfg': GRAMMAR.replace(/\bf\b/g, 'fem'),
      'words/nouns.csv': NOUNS.replace(/f;/g, 'fem;'),
    });
    assert.deepEqual(await renamed('$spa^nish', 'es'), {
      'es.scfg': GRAMMAR.replace('$spanish', '$es'),
      'words/nouns.csv': NOUNS.replace('Spanish', 'es'),
    });
    assert.deepEqual(await renamed('[^N{num,gen},2]', 'Noun'), {
      'es.scfg': GRAMMAR.replace('[N{', '[Noun{'),
      'words/nouns.csv': NOUNS.replace(/;N/g, ';Noun'),
    });
    await assert.rejects(renamed('gen=^f', 'm'), /in use/);
  });

  it('keeps a path right when its file is renamed', async () => {
    await start();
    const edit = await session.connection.sendRequest('workspace/willRenameFiles', {
      files: [{ oldUri: session.uriOf('words'), newUri: session.uriOf('lists') }],
    });
    assert.deepEqual(session.applied(edit), { 'es.scfg': GRAMMAR.replace('words/', 'lists/') });
  });

  it('indents templates', async () => {
    const text = `${V2}@attribute  n  a\n  @for w in a  b\nS{n=a}( A($w)\n B|C (b|c) )  ->  \${w|x y}\n@for v in c\n@class S /a  b/\n      @end\n @end\n`;
    session = await startSession({ 'a.xrs': text });
    await session.open('a.xrs');
    const edits = await session.request('textDocument/formatting', 'a.xrs', {
      options: { tabSize: 2, insertSpaces: true },
    });
    assert.equal(
      edited(text, edits),
      `${V2}@attribute n a\n@for w in a b\n  S{n=a}(A($w) B|C(b|c)) -> \${w|x y}\n  @for v in c\n    @class S /a  b/\n  @end\n@end\n`,
    );
  });

  it('reads no list and no grammar outside a workspace that is not trusted', async () => {
    const files = {
      'in/a.scfg': `${V2}@include ../b.scfg\n@for ../c.csv\n[S] ||| $a ||| $b\n@end\n[S] ||| ok ||| fine\n`,
      'b.scfg': '[S] ||| b ||| secret\n',
      'c.csv': 'a,b\nc,secret\n',
      'in/a.examples': 'b\nc\n',
    };
    session = await startSession(files, { isTrusted: false }, { root: 'in' });
    await session.open('in/a.scfg');
    await session.open('in/a.examples');
    const both = { start: { line: 0, character: 0 }, end: { line: 1, character: 1 } };
    assert.deepEqual(
      (await session.diagnostics('in/a.scfg')).map(({ code }) => code),
      ['untrusted-path', 'untrusted-path'],
    );
    assert.deepEqual(await session.texts('in/a.examples', both), [[], []]);
    await session.connection.sendNotification('treeloom/didGrantTrust', {});
    assert.deepEqual(await session.texts('in/a.examples', both), [['secret'], ['secret']]);
  });
});
