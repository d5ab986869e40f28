import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { folderWith, treeloom } from '../support/scratch';

const { loadGrammar } = createRequire(resolve('package.json'))('./dist/library.cjs');

const RULES = `[S] ||| [N,1] sleeps ||| [N,1] dort
[N] ||| cat ||| chat ||| prob=0.75
[N] ||| cat ||| minou ||| prob=0.25
`;
const EXAMPLES = 'cat sleeps\n=> chat dort\n\ndog sleeps\n';
/** Takes many seconds to parse. */
const SLOW = [{ text: '[S] ||| [S,1] [S,2] ||| [1] [2]\n[S] ||| la ||| lo\n' }, Array(240).fill('la').join(' ')];

const textsOf = ({ translations }) => translations.map(({ text }) => text);

describe('the library', () => {
  const cwd = folderWith({ 'g.scfg': `${RULES}[N] ||| dog\n`, 'g.examples': EXAMPLES });
  const [file, examples] = ['g.scfg', 'g.examples'].map((name) => join(cwd, name));
  const printed = (args, input) => JSON.parse(treeloom(args, { cwd, input }).stdout);
  let grammar;
  before(async () => (grammar = await loadGrammar(file)));
  after(() => grammar.close());

  it('generates, counts and completes', async () => {
    const pairs = [
      { source: 'cat sleeps', target: 'chat dort' },
      { source: 'cat sleeps', target: 'minou dort' },
    ];
    assert.deepEqual(await grammar.generate({ all: true }), pairs);
    assert.equal((await grammar.generate({ n: 7, seed: 1 })).length, 7);
    assert.equal(await grammar.count(), '2');
    assert.deepEqual(await Promise.all(['', 'cat', 'sleeps'].map((start) => grammar.complete(start))), [
      ['cat'],
      ['sleeps'],
      [],
    ]);
    await assert.rejects(grammar.generate({ all: true, n: 1 }), /Give one of n, all and cover/);
  });

  it('loads past a line with an error, and lists it', () =>
    assert.deepEqual(
      grammar.errors.map(({ code, line }) => [code, line]),
      [['missing-field', 4]],
    ));

  it('translates as the command does', async () => {
    const result = await grammar.translate('cat sleeps', { k: 3 });
    assert.deepEqual(textsOf(result), ['chat dort', 'minou dort']);
    assert.equal(result.translations[1].score, Math.log(0.25));
    for (const input of ['cat sleeps', 'cat purrs', ''])
      assert.deepEqual(
        [await grammar.translate(input, { k: 3 })],
        printed(['translate', '-g', file, '-k', '3', '--format', 'json'], `${input}\n`),
      );
  });

  it('explains as the command does', async () => {
    const result = await grammar.explain('cat sleeps', { expect: 'minou dort' });
    assert.deepEqual([result.expected.rank, result.causes[0].code], [2, 'outscored']);
    assert.deepEqual([result], printed(['explain', '-g', file, '--expect', 'minou dort', '--json'], 'cat sleeps\n'));
  });

  it('checks as the command does', async () => {
    const found = await grammar.check();
    assert.deepEqual(
      found.map(({ code }) => code),
      ['never-wins', 'missing-field'],
    );
    assert.deepEqual(found, printed(['check', file, '--json']));
  });

  it('runs the examples that the grammar serves, as the command does', async () => {
    const { errors, ...report } = await grammar.test(undefined, { coverage: true });
    assert.deepEqual([report.passed, report.failed, errors], [1, 1, []]);
    assert.deepEqual(report, printed(['test', examples, '--json', '--coverage']));
  });

  it('runs examples that are given as text, and lists their errors', async () => {
    const { passed, errors } = await grammar.test({ text: '=> chat\ncat sleeps\n~> minou dort' });
    assert.deepEqual([passed, errors.map(({ code }) => code)], [1, ['stray-expectation']]);
  });

  it('takes text of either formalism, and settings', async () => {
    const trees = await loadGrammar(
      { text: '\ufeffNN(cat) -> neko\r\nNP(x1:VB) -> x1' },
      { settings: { fallback: true } },
    );
    assert.deepEqual(textsOf(await trees.translate('\ufeff(NP (DT a)\n (NN cat))')), ['a neko']);
    const sentences = await loadGrammar({ text: RULES }, { settings: { weights: { prob: -1 } } });
    assert.deepEqual(textsOf(await sentences.translate('cat sleeps')), ['minou dort']);
    assert.deepEqual(
      (await sentences.check()).map(({ file, line, code }) => [file, line, code]),
      [['<text>', 2, 'never-wins']],
    );
  });

  it('finds the setup of a grammar, takes a named one, and follows a file that changes', async () => {
    const setups = { both: { grammars: ['a.scfg', 'b.scfg'] }, half: { grammars: ['b.scfg'] } };
    const folder = folderWith({
      'a.scfg': RULES,
      'b.scfg': '[N] ||| dog ||| chien',
      'treeloom.json': JSON.stringify({ setups }),
    });
    const both = await loadGrammar(join(folder, 'a.scfg'));
    assert.deepEqual(textsOf(await both.translate('dog sleeps')), ['chien dort']);
    const half = await loadGrammar(join(folder, 'treeloom.json'), { setup: 'half' });
    assert.deepEqual(textsOf(await half.translate('dog')), ['chien']);
    writeFileSync(join(folder, 'b.scfg'), '[N] ||| dog ||| cabot !');
    assert.deepEqual(textsOf(await both.translate('dog sleeps')), ['cabot ! dort']);
    writeFileSync(join(folder, 'treeloom.json'), JSON.stringify({ setups: { alone: { grammars: ['a.scfg'] } } }));
    assert.deepEqual(textsOf(await both.translate('dog sleeps')), []);
  });

  it('says what is wrong with a call', async () => {
    await assert.rejects(loadGrammar(join(cwd, 'gone.scfg')), /gone\.scfg: there is no such file/);
    await assert.rejects(loadGrammar(3), /Give a path/);
    await assert.rejects(loadGrammar(file, { dialect: 'cdek' }), /cdec/);
    await assert.rejects(loadGrammar(file, { settings: { falback: true } }), /Did you mean "?fallback/);
    await assert.rejects(
      loadGrammar(join(folderWith({ 'treeloom.json': '{"setups": 1}' }), 'treeloom.json')),
      /Line 1: This must be an object/,
    );
    await assert.rejects(grammar.translate('cat sleeps', { k: 0 }), /"k".*whole number/);
    await assert.rejects(grammar.translate('cat sleeps', { K: 2 }), /no option K/);
    await assert.rejects(grammar.translate('cat sleeps', { signal: new AbortController() }), /AbortSignal/);
    await assert.rejects(grammar.explain('cat sleeps', { expect: 5 }), /expect must be/);
    await assert.rejects(grammar.test({ coverage: true }), /Give a path/);
    await assert.rejects(loadGrammar(file, { setup: 'other' }), /needs the path of a treeloom\.json/);
    await assert.rejects(grammar.translate('cat sleeps\ncat sleeps'), /2 inputs/);
  });

  it('stops a translation that is cancelled, and goes on', async () => {
    const slow = await loadGrammar(SLOW[0]);
    await assert.rejects(slow.translate(SLOW[1], { k: 2, signal: AbortSignal.timeout(50) }), { name: 'TimeoutError' });
    await assert.rejects(slow.check({ signal: AbortSignal.abort() }), { name: 'AbortError' });
    assert.deepEqual(textsOf(await slow.translate('la la')), ['lo lo']);
    const running = slow.translate(SLOW[1], { k: 2 });
    const checking = slow.check();
    slow.close();
    await Promise.all([running, checking].map((call) => assert.rejects(call, /closed/)));
    await assert.rejects(slow.translate('la'), /closed/);
  });

  it('lets a program exit that never closes it, but not before its answers', () => {
    const program = `require('./dist/library.cjs').loadGrammar(${JSON.stringify(SLOW[0])}).then(async (grammar) => {
      await grammar.translate('${SLOW[1]}', { k: 2, signal: AbortSignal.timeout(50) }).catch(() => {});
      console.log((await grammar.translate('la')).translations[0].text);
    })`;
    const { stdout, status } = spawnSync(process.execPath, ['-e', program], { encoding: 'utf8', timeout: 50_000 });
    assert.deepEqual([stdout, status], ['lo\n', 0]);
  });
});
