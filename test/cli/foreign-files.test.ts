import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { assertClose } from '../support/decoding';
import { startSession } from '../support/lsp-client';
import { folderWith, treeloom } from '../support/scratch';

const run = (args, files, input) => treeloom(args, { cwd: folderWith(files), input });

function bestOf(args, files, input) {
  const { stdout, stderr } = run(`translate ${args} --format json`, files, input);
  return { ...JSON.parse(stdout)[0].translations[0], stderr };
}

describe("a decoder's configuration", () => {
  it('of Travatar binarizes to the right and falls back, and names what it cannot follow', () => {
    const files = {
      'model/travatar.ini': '[tm_file]\nt.gz\n\n[trg_factors]\n2\n\n[pop_limit]\n9\n\n[weight_vals]\np=2\nunk=-3\n',
      'model/t.gz': gzipSync(`A' ( "b" "c" ) ||| "X" ||| p=1\n`),
    };
    const { text, score, stderr } = bestOf('--config model/travatar.ini', files, '(A a b c)');
    assert.deepEqual([text, score], ['a X', 2 - 3]);
    assert.match(stderr, /not followed.*: "trg_factors 2"\.\n$/);
  });

  it('of cdec has a span limit of 10, and a word penalty only if it asks for one', () => {
    const long = 'a '.repeat(11).trim();
    const files = (more) => ({
      g: `[X] ||| ${long} ||| all ||| f=99\n[X] ||| a ||| b ||| f=1\n`,
      w: 'f 1\nWordPenalty 2\n',
      'cdec.ini': `formalism=scfg\ngrammar=g\n${more}`,
    });
    assert.equal(bestOf('--config cdec.ini --weights w', files(''), long).score, 11);
    assert.equal(bestOf('--config cdec.ini --weights w', files('scfg_max_span_limit=11\n'), long).score, 99);
    assertClose(
      bestOf('--config cdec.ini', files('weights=w\nfeature_function=WordPenalty\n'), 'a').score,
      1 - 2 / Math.LN10,
    );
  });

  it('of Joshua names each grammar after its owner', () => {
    const files = {
      'joshua.config':
        'tm = thrax -owner mine -maxspan 5 -path g\ntm = thrax glue -1 h\nfeature-function = OOVPenalty\ntm_mine_0 2\ntm_glue_0 3\nOOVPenalty 1\nWordPenalty 7\n',
      g: '[X] ||| a ||| b ||| 0.5\n',
      h: '[GOAL] ||| <s> ||| <s> ||| 0\n[GOAL] ||| [GOAL,1] [X,2] ||| [GOAL,1] [X,2] ||| -1\n[GOAL] ||| [GOAL,1] </s> ||| [GOAL,1] </s> ||| 0\n',
    };
    const { text, score, stderr } = bestOf('--config joshua.config', files, 'a c');
    assert.deepEqual([text, score, stderr], ['b c', -1 + 6 - 100, '']);
  });

  it('of Moses has its penalties, and names the reordering that is not done', () => {
    const features =
      'UnknownWordPenalty\nWordPenalty\nPhrasePenalty\nDistortion\nPhraseDictionaryMemory name=TM num-features=2 path=t';
    const weights = 'UnknownWordPenalty0= 1\nWordPenalty0= -1\nPhrasePenalty0= 0.2\nTM= 1 2';
    const files = {
      'moses.ini': `[distortion-limit]\n6\n[feature]\n${features}\n[weight]\n${weights}\n`,
      t: 'a ||| b c ||| 0.5 0.1 ||| 0-0\n',
    };
    const { text, score, stderr } = bestOf('--config moses.ini', files, 'a a');
    assert.equal(text, 'b c b c');
    assertClose(score, 2 * (Math.log(0.5) + 2 * Math.log(0.1) + 2 + 0.2));
    assert.match(stderr, /"feature Distortion" and "distortion-limit 6"/);
  });

  it('becomes a setup of treeloom.json, beside those that are there', async () => {
    const session = await startSession({
      'cdec.ini': 'grammar=sub/g\nfeature_function=KLanguageModel sub/lm\nfeature_function=RuleShape\n',
      'treeloom.json': '{\n  // mine\n  "setups": { "cdec": { "grammars": ["a.scfg"] } }\n}\n',
    });
    const { text, notices } = await session.request('treeloom/importConfig', 'cdec.ini');
    await session.stop();
    const { setups } = JSON.parse(text.replace('// mine', ''));
    assert.deepEqual(
      [Object.keys(setups), setups['cdec-2'].grammars, setups['cdec-2'].spanLimit],
      [['cdec', 'cdec-2'], [{ path: 'sub/g', dialect: 'cdec' }], 10],
    );
    assert.deepEqual(
      [text.includes('// mine'), /RuleShape/.test(notices[0].message), setups['cdec-2'].lm],
      [true, true, 'sub/lm'],
    );
  });
});

describe('text that is both cdec and Joshua', () => {
  const files = { grammar: '[X] ||| a ||| b ||| 0.5\n', w: 'tm_main_0 2\nGlue 0\n' };

  it('is taken for cdec, with a notice; or for Joshua by the flag or by the weights', () => {
    const [assumed, declared, weighed] = ['', ' --dialect joshua', ' --weights w'].map((flags) =>
      bestOf(`-g grammar${flags}`, files, 'a'),
    );
    assert.deepEqual(
      [assumed.score, declared.score, weighed.score, declared.stderr + weighed.stderr],
      [0.5, -0.5, -1, ''],
    );
    assert.match(assumed.stderr, /grammar is read as cdec.*Joshua.*negates/);
  });

  it("follows the user's choice in the editor", async () => {
    const session = await startSession({ ...files, 'in.txt': 'a' });
    await session.open('grammar', files.grammar, 'scfg');
    const state = async () => [
      (await session.request('treeloom/dialect', 'grammar')).name,
      (await session.translate('in.txt')).results[0].translations[0].score,
    ];
    const before = await state();
    await session.connection.sendNotification('treeloom/chooseDialect', {
      textDocument: { uri: session.uriOf('grammar') },
      dialect: 'joshua',
    });
    const after = await state();
    await session.stop();
    assert.deepEqual(
      [before, after],
      [
        ['cdec', 0.5],
        ['joshua', -0.5],
      ],
    );
  });
});

describe('treeloom convert', () => {
  it('writes what it can, says what the dialect cannot express, and exits with 1', () => {
    const { status, stdout, stderr } = run('convert g.tiburon --to xrs', {
      'g.tiburon': 'q\nq.A(x0:B) -> q.x0 q.x0\nq.B(b) -> c # 0.5\n',
    });
    assert.deepEqual([status, stdout], [1, 'B(b) -> c ### prob=0.5\n']);
    assert.match(stderr, /xRs cannot copy or delete a variable.* 1 rule is left out: line 2\./);
  });

  it("keeps Joshua's glue as Joshua has it", () => {
    const glue = '[GOAL] ||| <s> ||| <s> ||| g=0\n[GOAL] ||| [GOAL,1] </s> ||| [GOAL,1] </s> ||| g=0\n';
    assert.equal(run('convert - --to joshua', {}, glue).stdout, glue);
  });
});

describe('files as people save them', () => {
  const [GRAMMAR, INPUT] = ['% 文法\n[S] ||| 中 [A,1] ||| [A,1] 文\n\n[A] ||| a ||| b\n', '中 a\n'];
  const FORMS = {
    'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'tabs, and no final newline': (text) => Buffer.from(text.replaceAll(' ', '\t').trimEnd()),
    'UTF-16 with no mark': (text) => iconv.encode(text, 'utf16-be'),
    'a mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  };
  for (const [form, encode] of Object.entries(FORMS))
    it(`read the same with ${form}`, () =>
      assert.equal(run('translate in -g g', { g: encode(GRAMMAR), in: encode(INPUT) }).stdout, 'b 文\n'));

  for (const encoding of ['euc-jp', 'shift_jis', 'gbk']) {
    it(`in ${encoding} get a message that asks for the encoding, and then read the same`, () => {
      const files = { g: iconv.encode(GRAMMAR, encoding), in: iconv.encode(INPUT, encoding) };
      assert.match(run('translate in -g g', files).stderr, /--encoding/);
      assert.equal(run(`translate in -g g --encoding ${encoding}`, files).stdout, 'b 文\n');
    });
  }

  it('may have any word in the input', () => {
    const lines = '((( [foo] ||| x1 __proto__ constructor [X,1] )\n[foo]\n|||\n';
    assert.equal(run('translate -g g.scfg --fallback', { 'g.scfg': '[X] ||| a ||| b' }, lines).stdout, lines);
  });
});

describe('large files', () => {
  const rules = (count) => Array.from({ length: count }, (_, i) => `NN(word${i}) -> wort${i} ### count=1\n`).join('');

  it('are filtered to the input when their rules take too much memory, and score the same', () => {
    const files = {
      'g.xrs': `S(x1:NN-X) -> x1 wrong\nS(x1:NN) -> x1\n${rules(50_000)}NN(caf\u00e9) -> Kaffee ### count=50000\nS(a x1:NN-Y) -> x1\n`,
    };
    const input = '(S (NN word7))\n(S (NN-SBJ cafe\u0301))\n(S (NN-Y word49999))\n';
    const [whole, filtered] = ['', ' --table-memory 1'].map((flag) =>
      run(`translate -g g.xrs --format nbest${flag}`, files, input),
    );
    assert.deepEqual([filtered.stdout, whole.stdout.split('\n').length], [whole.stdout, 3]);
    assertClose(Number(filtered.stdout.split('\n')[1].split(' ||| ')[3]), Math.log(0.5));
    assert.match(filtered.stderr, /only the 5 rules that the input can use/);
  });

  it('are checked rule by rule past 32 MiB, also through LSP', async () => {
    const files = { 'g.xrs.gz': gzipSync(`${`NN(a) -> ${'b '.repeat(500)}\n`.repeat(35_000)}NN(a) -> x1\n`) };
    assert.deepEqual(
      JSON.parse(run('check g.xrs.gz --json', files).stdout).map(({ line, code }) => [line, code]),
      [[35_001, 'unbound-variable']],
    );
    const session = await startSession(files);
    const { rules: count, diagnostics } = await session.request('treeloom/checkFile', 'g.xrs.gz');
    await session.stop();
    assert.deepEqual([count, diagnostics.map(({ range }) => range.start.line)], [35_000, [35_000]]);
  });

  it('cost only their own input when a line is too long, and are refused when they have too many', () => {
    const { status, stdout, stderr } = run(
      'translate -g g.scfg',
      { 'g.scfg': '[S] ||| a ||| b' },
      `${'a '.repeat(600_000)}\na\n`,
    );
    assert.deepEqual([status, stdout, /input-too-long/.test(stderr)], [1, '\nb\n', true]);
    assert.match(
      run('check a.trees.gz', { 'a.trees.gz': gzipSync('\n'.repeat(5_000_000)) }).stderr,
      /more than the limit of 4,000,000 lines/,
    );
  });
});
