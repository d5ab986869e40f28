import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { assertClose } from '../support/decoding';
import { BIGRAMS, FORESTS } from '../support/random-text';
import { folderWith, treeloom } from '../support/scratch';

const FILES = {
  'g.xrs': [
    'S(x0:NP VP(x1:V x2:NP)) -> x0 x2 x1',
    'NP(x0:DT x1:NN) -> x0 x1',
    'DT(a) -> un',
    'DT(a) -> le ### f=-2',
    'NN(cat) -> chat',
    'NN(cat) -> minou ### f=-1',
    'NP(we) -> nous',
    'V(see) -> voyons\n',
  ].join('\n'),
  'bank.trees': '(S (NP we) (VP (V see) (NP (DT a) (NN cat))))\n(NP (DT a) (NN cat))\n(NP (DT a) (NN dog))\n',
  'm.arpa': BIGRAMS,
};
const CAT = '(NP (DT a) (NN cat))\n';

function run(args, input = '', files = {}) {
  return treeloom(args, { cwd: folderWith({ ...FILES, ...files }), input });
}

describe('treeloom parse', () => {
  it('guesses an unknown word, and keeps the place of a blank line and of a failure', () => {
    const { status, stdout, stderr } = run(
      'parse --treebank bank.trees',
      `we see a yak\n\n${'a '.repeat(151)}\na cat\n`,
    );
    assert.equal(stdout, `(S (NP we) (VP (V see) (NP (DT a) (NN yak))))\n(())\n(())\n${CAT}`);
    assert.equal(status, 1);
    assert.match(stderr, /^<stdin>:3:1: no parse: .*151 words/);
  });

  it('writes forests that translate reads', () => {
    const forests = run('parse --treebank bank.trees --format egret', 'a cat\n').stdout;
    const [, text, , score] = run('translate -g g.xrs --format nbest', forests).stdout.split(' ||| ');
    assert.equal(text, 'un chat');
    // An NP at the top, with two children, and its noun cat.
    assertClose(Number(score), Math.log((2 / 3) * (3 / 4) * (2 / 3)), 1e-8);
  });

  it('refuses a treebank with no tree', () => {
    const { status, stderr } = run('parse --treebank none.trees', 'a\n', { 'none.trees': '' });
    assert.equal(status, 2);
    assert.match(stderr, /none\.trees.*no tree/);
  });
});

describe('treeloom translate', () => {
  for (const flags of ['', ' --forest'])
    it(`parses a sentence first, with --treebank${flags}`, () =>
      assert.equal(
        run(`translate -g g.xrs --treebank bank.trees${flags}`, 'we see a cat\n').stdout,
        'nous un chat voyons\n',
      ));

  it('pre-orders', () =>
    assert.equal(
      run('translate -g g.xrs --format preorder', FILES['bank.trees'].split('\n')[0]).stdout,
      'we a cat see\n',
    ));

  it('runs xRs rules backwards, to a tree', () =>
    assert.equal(
      run('translate -g g.xrs --reverse --format tree', 'nous le minou voyons\n').stdout,
      `${FILES['bank.trees'].split('\n')[0]}\n`,
    ));

  it('prints the target labels of a Moses grammar', () => {
    const table = 'a [NN][fem] [S] ||| une [NN][fem] [S] ||| 1 ||| 1-1\ncat [NN] ||| chatte [fem] ||| 1 |||\n';
    assert.equal(
      run('translate -g t.moses --format tree', 'a cat', { 't.moses': table }).stdout,
      '(S une (fem chatte))\n',
    );
  });

  it('keeps the place of a broken forest, and names its line', () => {
    const { status, stdout, stderr } = run(
      'translate -g g.xrs',
      `${FORESTS.replace('NN[1,1] |||', 'NN[0,1] |||')}${FORESTS}`,
    );
    assert.deepEqual([status, stdout], [1, '\nun chat\n']);
    assert.match(stderr, /^<stdin>:5:20: error: .*\[bad-forest\]/);
  });

  for (const format of ['nbest', 'json'])
    it(`gives the same ${format} and messages on three threads`, () => {
      const kinds = [CAT, '(NP (DT a) (NN yak))\n', '(())\n', '(NN cat))\n', `${FILES['bank.trees'].split('\n')[0]}\n`];
      const input = Array.from({ length: 1500 }, (_, at) => kinds[(at * at + (at >> 3)) % kinds.length]).join('');
      const [one, three] = [1, 3].map((threads) =>
        run(`translate -g g.xrs --lm m.arpa -k 3 --format ${format} --threads ${threads}`, input),
      );
      assert.match(one.stdout, /le minou/);
      assert.match(one.stderr, /no translation/);
      assert.deepEqual([three.status, three.stderr, three.stdout], [1, one.stderr, one.stdout]);
    });
});

describe('a language model', () => {
  const scoreUnder = (config, files, input) => {
    const { stdout, stderr } = run(`translate --config c --format nbest`, input, { ...files, c: config });
    assert.doesNotMatch(stderr, /not followed/);
    return Number(stdout.split('\n')[0].split(' ||| ')[3]);
  };

  // The model gives "le minou" −0.75.
  it("is taken from each decoder's configuration", () => {
    const travatar = '[tm_file]\nt\n\n[lm_file]\nm.arpa\n\n[pop_limit]\n1\n\n[weight_vals]\nlm=2\n';
    assertClose(scoreUnder(travatar, { t: 'A ( "a" ) ||| "le" "minou" ||| f=0\n' }, '(A a)'), -1.5);
    const cdec = 'grammar=t\nweights=w\nfeature_function=KLanguageModel m.arpa\n';
    const rule = '[X] ||| a ||| le minou ||| f=0\n';
    assertClose(scoreUnder(cdec, { t: rule, w: 'LanguageModel 2\n' }, 'a'), -1.5);
    const joshua = 'tm = thrax pt 12 t\nfeature-function = LanguageModel -lm_order 2 -lm_file m.arpa\nlm_0 2\n';
    assertClose(scoreUnder(joshua, { t: rule }, 'a'), -1.5);
    const moses =
      '[feature]\nPhraseDictionaryMemory name=T path=t\nKENLM name=LM0 path=m.arpa\n[weight]\nT= 1\nLM0= 2\n';
    assertClose(scoreUnder(moses, { t: 'a ||| le minou ||| 1\n' }, 'a'), -1.5 * Math.LN10, 1e-8);
  });

  it("knows the words that it has only in Joshua's escapes, which the input may have too", () => {
    const files = { 't.joshua': '[X] ||| -pipe- ||| le -lsb- ||| 0\n', 'm.arpa': BIGRAMS.replaceAll('minou', '-lsb-') };
    const { stdout } = run('translate -g t.joshua --lm m.arpa --format nbest', '|\n-pipe-\n', files);
    assert.equal(stdout, [0, 1].map((id) => `${id} ||| le [ ||| lm=-0.75 tm_pt_0=0 ||| -0.75\n`).join(''));
  });

  it('serves every file that treeloom test runs, and silences never-wins', () => {
    const example = `${CAT}=> le minou\n`;
    const files = {
      'treeloom.json': '{ "setups": { "m": { "grammars": ["g.xrs"], "lm": "m.arpa" } } }',
      'a.examples': example,
      'b.examples': example,
    };
    assert.equal(run('test a.examples b.examples', '', files).status, 0);
    assert.match(run('check g.xrs --no-lm', '', files).stdout, /never-wins/);
    assert.doesNotMatch(run('check g.xrs', '', files).stdout, /never-wins/);
  });

  it('is read as people save it', () => {
    const saved = BIGRAMS.replaceAll('\t', '  ').replaceAll('\n\n', '\n').replaceAll('\n', '\r\n');
    const { stdout, stderr } = run('translate -g g.xrs --lm m.gz', CAT, { 'm.gz': gzipSync(`\ufeff${saved}`) });
    assert.deepEqual([stdout, stderr], ['le minou\n', '']);
  });

  it('asks for its encoding, and takes it', () => {
    const [model, grammar] = [BIGRAMS.replaceAll('minou', 'minoué'), 'A(a) -> le minoué'];
    const files = { 'm.arpa': Buffer.from(model, 'latin1'), 'g.xrs': Buffer.from(grammar, 'latin1') };
    assert.match(run('check m.arpa', '', files).stdout, /^m\.arpa:11:.*\[bad-encoding\]/);
    const { stdout } = run('translate -g g.xrs --lm m.arpa --encoding windows-1252 --format nbest', '(A a)', files);
    assert.equal(stdout, '0 ||| le minoué ||| lm=-0.75 ||| -0.75\n');
  });

  for (const [fault, from, to, line, code] of [
    ['a wrong count', 'ngram 2=3', 'ngram 2=4', 3, 'bad-model'],
    ['a missing <s>', '\t<s>\t', '\t<S>\t', 2, 'bad-model'],
    ['a word that is no 1-gram', 'le minou', 'le matou', 15, 'bad-model'],
    ['a decimal comma', '-0.25\tle', '-0,25\tle', 15, 'bad-number'],
  ])
    it(`has ${fault} named by its line`, () => {
      const [first] = JSON.parse(run('check m.arpa --json', '', { 'm.arpa': BIGRAMS.replace(from, to) }).stdout);
      assert.deepEqual([first.line, first.code], [line, code]);
    });

  it('is refused by name if it is a KenLM binary', () => {
    const binary = 'mmap lm http://kheafield.com/code format version 5\n\0\0\0';
    const { status, stderr } = run('translate -g g.xrs --lm m.bin', CAT, { 'm.bin': binary });
    assert.equal(status, 2);
    assert.match(stderr, /KenLM binary/);
  });
});
