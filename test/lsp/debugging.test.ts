import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rangeAt, startSession } from '../support/lsp-client';
import { folderWith, treeloom } from '../support/scratch';

const GRAMMAR = 'S(x1:A x2:B) -> x1 x2\nA(a) -> p\nA(a) -> q ### prob=0.5\nB(b) -> r\n';
const TREE = '(S (A a) (B b))\n';
const FAILING = '(S (A a) (B B))\n';

function run(args, files = {}, input = '') {
  return treeloom(args, { cwd: folderWith({ 'g.xrs': GRAMMAR, ...files }), input });
}

describe('treeloom explain', () => {
  it('prints one {translated, causes} for each input as JSON', () => {
    const { status, stdout } = run('explain -g g.xrs --json', {}, `${TREE}${FAILING}(S (A a)\n`);
    const [good, bad, broken] = JSON.parse(stdout);
    const { code, span, rule } = bad.causes[0];
    assert.deepEqual([status, good.translated, good.causes, bad.translated], [1, true, [], false]);
    assert.deepEqual({ code, span, rule }, { code: 'word-differs', span: [1, 2], rule: { file: 'g.xrs', line: 4 } });
    assert.equal(broken.causes[0].code, 'unusable-input');
  });

  it('marks the place, and shows the rule and a skeleton', () => {
    assert.match(
      run('explain -g g.xrs', {}, FAILING).stdout,
      /<stdin>:1:13: cause: The rule on line 4 of g.xrs wants "b".*\n {3}1 \| \(S \(A a\) \(B B\)\)\n {5}\| {13}\^\n.*g\.xrs:4: B\(b\) -> r\n[^]*B\(B\) -> B \(mends 1/,
    );
  });

  it('exits with 1 only for an expected translation that is not derivable', () => {
    const ask = (expected) => run(['explain', '-g', 'g.xrs', '--expect', expected], {}, TREE);
    assert.deepEqual(
      ['p r', 'q r', 'r p'].map((expected) => ask(expected).status),
      [0, 0, 1],
    );
    assert.match(ask('q r').stdout, /0\.6931 behind the best[^]*prob is 0 in the best and -0\.6931 in the expected/);
  });

  it('reads the inputs of a rule as --input says', () => {
    const files = { 's.scfg': '[S] ||| (a b) ||| p' };
    assert.equal(
      JSON.parse(run('explain -g s.scfg --rule s.scfg:1 --input sentences --json', files, '(a b)\n').stdout).counts
        .used,
      1,
    );
  });

  it('follows a rule through the inputs of its project', () => {
    const files = {
      'g.examples': TREE,
      'more.trees': TREE,
      'notes.txt': 'a b',
      'other/h.xrs': GRAMMAR,
      'other/h.trees': TREE,
    };
    const { inputs, counts } = JSON.parse(run('explain --rule g.xrs:3 --json', files).stdout);
    assert.deepEqual([inputs, counts.beaten], [2, 2]);
    assert.match(run('explain - -g g.xrs --rule g.xrs:3', {}, TREE).stdout, /Beaten: 1\n.*loses by 0\.6931 to line 2/);
    assert.deepEqual(
      ['g.xrs:9', 'g.xrs'].map((place) => run(`explain --rule ${place}`).status),
      [2, 2],
    );
  });
});

describe('a newcomer', () => {
  it('need not name the grammar that the editor would use', () => {
    const files = { 'g.trees': TREE };
    assert.equal(run('translate g.trees', files).stdout, 'p r\n');
    assert.equal(run('translate', files, TREE).stdout, 'p r\n');
    files['other.xrs'] = 'S(A(a) B(b)) -> other';
    files['treeloom.json'] = '{"setups":{"a":{"grammars":["other.xrs"],"inputs":["*.trees"]}}}';
    assert.match(run('explain g.trees', files).stdout, /-> other/);
    assert.equal(run('translate', files, TREE).stdout, 'other\n');
  });

  it('can check a folder, and is told that a grammar is no test', () => {
    const { stdout } = run('check . --json', { 'sub/bad.trees': '(A', 'notes.md': '(A' });
    assert.deepEqual([...new Set(JSON.parse(stdout).map(({ file }) => file))], ['g.xrs', join('sub', 'bad.trees')]);
    assert.match(run('test g.xrs').stderr, /g\.xrs is a grammar/);
  });

  it('can parse with the trees of examples', () => {
    const { status, stdout } = run(
      'translate -g g.xrs --treebank g.examples',
      { 'g.examples': `${TREE}=> p r\n` },
      'a b\n',
    );
    assert.deepEqual([status, stdout], [0, 'p r\n']);
  });

  it('hears about comments, bars and fallback in words that fit the mistake', () => {
    assert.match(run('check a.xrs', { 'a.xrs': '// English to German\n' }).stdout, /start it with "%"/);
    assert.match(run('check a.scfg', { 'a.scfg': '[N] ||| house|||Haus\n' }).stdout, /a space on each side/);
    const files = { 'a.scfg': '[S] ||| [N,1] [N,2] ||| [N,2] [N,1]\n[N] ||| a ||| p\n' };
    assert.match(run('translate -g a.scfg --fallback', files, 'a b\n').stderr, /Fallback copies a word as an X/);
  });

  it('gets extracted rules in the dialect that the output is named for', () => {
    const cwd = folderWith({ s: '(A a)\n', t: 'p\n', l: '0-0\n' });
    treeloom('extract --method ghkm --source s --target t --align l --counts -o r.travatar', { cwd });
    assert.match(readFileSync(join(cwd, 'r.travatar'), 'utf8'), /^A \( "a" \) \|\|\| "p"/);
  });
});

describe('treeloom test', () => {
  it('passes the shipped examples, found by itself', () => {
    const { status, stdout, stderr } = treeloom('test', { cwd: 'examples' });
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^BLEU 100\.00\.\n\d{3} passed, 0 failed\.\n$/);
  });

  it('uses every rule of the two large examples', () => {
    const { coverage } = JSON.parse(treeloom('test --json --coverage', { cwd: 'examples' }).stdout);
    for (const name of ['japanese.xrs', 'queries.scfg']) {
      const written = readFileSync(`examples/${name}`, 'utf8').match(/^[^%\s]/gm).length;
      assert.equal(coverage.find(({ file }) => file.endsWith(name)).used, written);
    }
  });

  it('passes an example that wins by a tie, and says so', () => {
    const files = { 'g.xrs': 'A(a) -> p\nA(a) -> q\n', 'g.examples': '(A a)\n=> p\n' };
    const { status, stderr } = run('test', files);
    assert.equal(status, 0);
    assert.match(stderr, /g\.examples:1:1: passes by a tie with "q"/);
    assert.equal(JSON.parse(run('test --json', files).stdout).tests[0].tie, 'q');
  });

  it('shows what was expected, what came and why, and which rules were unused', () => {
    const { status, stdout } = run('test --coverage', { 'g.examples': `${TREE}=> q r\n${TREE}=> p r\n` });
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^FAIL g\.examples:1:1: a b\n {2}expected: q r\n {2}actual: {3}p r\n.*0\.6931 behind the best/,
    );
    assert.match(stdout, /g\.xrs: 3 of 4 rules used \(75%\)\. Unused: line 3\.\nBLEU [\d.]+\n1 passed, 1 failed\.\n$/);
  });

  it('prints JSON, and adds up the coverage of several files', () => {
    const files = { 'a.examples': TREE, 'b.examples': `${TREE}~> q r\n${FAILING}` };
    const { passed, failed, tests, coverage } = JSON.parse(
      run('test a.examples b.examples -g g.xrs --json --coverage', files).stdout,
    );
    assert.deepEqual(
      [passed, failed, tests.map(({ file, line }) => `${file}:${line}`)],
      [2, 1, ['a.examples:1', 'b.examples:1', 'b.examples:3']],
    );
    assert.deepEqual(
      coverage.map(({ lines }) => lines.map(({ uses }) => uses)),
      [[3, 2, 1, 3]],
    );
  });

  it('fails for an error in the grammar or the examples, though every test passes', () => {
    assert.equal(run('test', { 'g.examples': TREE, 'g.xrs': `${GRAMMAR}C(c) -> x1\n` }).status, 1);
    assert.equal(run('test', { 'g.examples': `=> p\n${TREE}` }).status, 1);
  });

  it('exits with 2 where there is nothing to test, or no grammar, and still runs the other files', () => {
    assert.equal(run('test').status, 2);
    const { status, stdout, stderr } = run('test', { 'g.examples': TREE, 'sub/a.examples': TREE });
    assert.deepEqual([status, stdout], [2, '1 passed, 0 failed.\n']);
    assert.match(stderr, /No grammar was found for sub.a\.examples/);
  });
});

describe('debugging through LSP', () => {
  let session;
  afterEach(() => session.stop());
  const WHOLE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const hints = async () =>
    (await session.request('textDocument/inlayHint', 'g.examples', { range: WHOLE })).map(({ label }) => label);

  it('marks the culprit in a treebank, links it to the rule, and offers a rule that mends it', async () => {
    session = await startSession({ 'g.xrs': GRAMMAR.trimEnd() });
    const [range] = await session.open('g.trees', `${TREE}(S (A a) (B «B»))`);
    const [diagnostic] = await session.diagnostics('g.trees', (found) => found.length > 0);
    assert.deepEqual([diagnostic.code, diagnostic.range], ['no-translation', range]);
    assert.deepEqual(diagnostic.relatedInformation[0].location, { uri: session.uriOf('g.xrs'), range: rangeAt(3, 0) });

    const actions = await session.request('textDocument/codeAction', 'g.trees', {
      range,
      context: { diagnostics: [], only: ['quickfix'] },
    });
    const { edit } = actions.find(({ title }) => title.startsWith('Add the rule'));
    const text = `${GRAMMAR.trimEnd()}\nB(B) -> B`;
    assert.deepEqual(session.applied(edit), { 'g.xrs': text });
    await session.open('g.xrs', text);
    await session.change('g.trees', { range: rangeAt(0, 0), text: ' ' });
    assert.deepEqual(
      await session.request('textDocument/codeAction', 'g.trees', {
        range,
        context: { diagnostics: [], only: ['quickfix'] },
      }),
      [],
    );
  });

  it('keeps the inline translations and the failures true to an unsaved grammar', async () => {
    session = await startSession({ 'g.xrs': GRAMMAR });
    await session.open('g.examples', `${TREE}=> p r\n${FAILING}`);
    assert.deepEqual(await hints(), ['✓ p r', '✗ no translation']);
    await session.open('g.xrs');
    await session.change('g.xrs', { range: rangeAt(3, 8, 9), text: 's' });
    const [wrong] = await session.diagnostics('g.examples', (found) => found.length === 2);
    assert.deepEqual(
      [wrong.code, wrong.range, await hints()],
      ['wrong-translation', rangeAt(1, 0, 6), ['✗ p s', '✗ no translation']],
    );
    await session.close('g.xrs');
    assert.deepEqual(await hints(), ['✓ p r', '✗ no translation']);
  });

  it('puts a translation after the expectation that it misses, or meets only by a tie', async () => {
    session = await startSession({ 'g.xrs': `${GRAMMAR}C(c) -> s\nC(c) -> t\n` });
    await session.open('g.examples', `${TREE}=> p r\n${TREE}=> q r\n(C c)\n=> s\n`);
    const found = await session.request('textDocument/inlayHint', 'g.examples', { range: WHOLE });
    assert.deepEqual(
      found.map(({ position, label }) => `${position.line}:${position.character} ${label}`),
      ['0:15 ✓ p r', '3:6 ✗ p r', '5:4 ✓ but tied with t'],
    );
  });

  it('places the rules that a client asks to add, also in a grammar that is not open', async () => {
    session = await startSession({ 'rules.txt': GRAMMAR.replaceAll('\n', '\r\n') });
    assert.deepEqual(await session.request('treeloom/addRules', 'rules.txt', { rules: ['A(c) -> c'] }), {
      edit: { range: rangeAt(2, 22), newText: '\r\nA(c) -> c' },
      selection: rangeAt(3, 8, 9),
    });
  });

  it('leaves a large treebank alone, but explains a selection in it', async () => {
    session = await startSession({ 'g.xrs': GRAMMAR });
    await session.open('g.trees', FAILING.repeat(201));
    const { results, isLive } = await session.translate('g.trees');
    assert.deepEqual([isLive, results[0].causes[0].code], [false, 'word-differs']);
    assert.deepEqual(
      await session.request('textDocument/codeAction', 'g.trees', {
        range: rangeAt(0, 0),
        context: { diagnostics: [], only: ['quickfix'] },
      }),
      [],
    );
  });

  it('lists and runs the examples of a file that is not open', async () => {
    session = await startSession({ 'g.xrs': GRAMMAR, 'g.examples': `${TREE}=> q r\n${TREE}` });
    const { examples } = await session.request('treeloom/examples', 'g.examples');
    assert.deepEqual(
      examples.map(({ name, range }) => [name, range.start.line, range.end.line]),
      [
        ['a b', 0, 1],
        ['a b', 2, 2],
      ],
    );
    const { outcomes, coverage } = await session.request('treeloom/test', 'g.examples', { only: [1], coverage: true });
    assert.deepEqual([outcomes.map(({ passed }) => passed), coverage[0].used], [[true], 3]);
  });

  it('follows a rule through unsaved inputs, and draws a tree with no grammar', async () => {
    session = await startSession({ 'g.xrs': GRAMMAR, 'g.trees': '', 'bare/a.trees': TREE });
    await session.open('g.trees', TREE + TREE);
    const { report } = await session.request('treeloom/explainRule', 'g.xrs', { position: { line: 2, character: 3 } });
    assert.equal(report.counts.beaten, 2);
    const { results } = await session.request('treeloom/trees', 'bare/a.trees', { range: rangeAt(0, 0) });
    assert.deepEqual(
      results[0].tree.map(({ label, parent }) => `${label}${parent}`),
      ['S-1', 'A0', 'B0'],
    );
  });
});
