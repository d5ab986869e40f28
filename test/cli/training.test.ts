import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { twoSidedBinomial } from '../../server/src/training/significance';
import { assertClose } from '../support/decoding';
import { FIGURE_1, FIGURE_3 } from '../support/papers';
import { penn } from '../support/random-grammars';
import { randomPair } from '../support/random-pairs';
import { BIGRAMS } from '../support/random-text';
import { COMMAND, folderWith, treeloom } from '../support/scratch';

/** The files s, t and a of a corpus. */
function corpusOf(...examples) {
  const column = (index, skipped) => examples.map((text) => `${text.split('\n')[index].slice(skipped)}\n`).join('');
  return { s: column(0, 0), t: column(1, 3), a: column(2, 2) };
}

const run = (args, files, input) => treeloom(args, { cwd: folderWith(files), input });
const extract = (flags, files) => run(`extract --source s --target t --align a --method ${flags}`, files);
const linesOf = ({ stdout }) => stdout.trimEnd().split('\n').sort();

describe('treeloom extract', () => {
  it("gives Liu, Liu and Lin's Table 1 for their Figure 3", () =>
    assert.deepEqual(
      linesOf(extract('tat --height 2 --children 2 --counts', corpusOf(FIGURE_3))),
      [
        'NR(布什) -> Bush',
        'NN(总统) -> President',
        'VV(发表) -> made',
        'NN(演讲) -> speech',
        'NP(x1:NR x2:NN) -> x2 x1',
        'NP(NR(布什) x1:NN) -> x1 Bush',
        'NP(x1:NR NN(总统)) -> President x1',
        'NP(NR(布什) NN(总统)) -> President Bush',
        'VP(x1:VV x2:NN) -> x1 a x2',
        'VP(VV(发表) x1:NN) -> made a x1',
        'VP(x1:VV NN(演讲)) -> x1 a speech',
        'VP(VV(发表) NN(演讲)) -> made a speech',
        'IP(x1:NP x2:VP) -> x1 x2',
      ]
        .map((rule) => `${rule} ### count=1`)
        .sort(),
    ));

  const small = corpusOf('(N a)\n=> p\n@ 0-0', '(N a)\n=> p\n@ 0-0', '(N a)\n=> q r\n@ 0-0', '(N b)\n=> p\n@ 0-0');

  it('scores by root', () =>
    assert.deepEqual(linesOf(extract('ghkm --score root', small)), [
      'N(a) -> p ### prob=0.5',
      'N(a) -> q r ### prob=0.25',
      'N(b) -> p ### prob=0.25',
    ]));

  // a is linked to p twice and to q once; p to a twice and to b once; r is the only unlinked word.
  it("gives Liu's features", () => {
    const [third, twoThirds] = [1 / 3, 2 / 3].map((share) => Math.log(share).toFixed(6));
    assert.deepEqual(linesOf(extract('ghkm', small)), [
      `N(a) -> p ### egfp=${twoThirds} fgep=${twoThirds} egfl=${twoThirds} fgel=${twoThirds} p=1 w=1`,
      `N(a) -> q r ### egfp=${third} fgep=0 egfl=${third} fgel=0 p=1 w=2`,
      `N(b) -> p ### egfp=0 fgep=${third} egfl=0 fgel=${third} p=1 w=1`,
    ]);
  });

  it('keeps the most frequent rules', () => {
    assert.deepEqual(linesOf(extract('ghkm --counts --top 1', small)), [
      'N(a) -> p ### count=2',
      'N(b) -> p ### count=1',
    ]);
    assert.deepEqual(linesOf(extract('ghkm --counts --min-count 2', small)), ['N(a) -> p ### count=2']);
  });

  const pair = { s: 'a b\n', t: 'q p\n', a: '0-1 1-0\n', st: '(S (A a) (B b))\n', tt: '(T (Q q) (P p))\n' };
  for (const [flags, expected] of [
    ['', ['[X] ||| [X,1] b ||| q [X,1]', '[X] ||| a [X,1] ||| [X,1] p']],
    [
      ' --source-trees st',
      ['[S] ||| [A,1] [B,2] ||| [B,2] [A,1]', '[S] ||| [A,1] b ||| q [A,1]', '[S] ||| a [B,1] ||| [B,1] p'],
    ],
    [' --target-trees tt --max-variables 1', ['[T] ||| [P,1] b ||| q [P,1]', '[T] ||| a [Q,1] ||| [Q,1] p']],
    [
      ' --source-trees st --target-trees tt --max-variables 1',
      ['[S/T] ||| [A/P,1] b ||| q [A/P,1]', '[S/T] ||| a [B/Q,1] ||| [B/Q,1] p'],
    ],
  ])
    it(`makes the variables of hiero${flags}`, () =>
      assert.deepEqual(
        linesOf(extract(`hiero --counts${flags}`, pair)).filter((line) => line.includes(',1]')),
        expected.map((rule) => `${rule} ||| count=1`),
      ));

  for (const [method, dialects, input] of [
    ['ghkm --compose 2', ['xrs', 'huang-mi', 'tiburon', 'travatar', 'cdec'], 's'],
    ['hiero', ['cdec', 'joshua', 'moses', 'travatar'], 'words'],
  ])
    for (const dialect of dialects)
      it(`writes ${dialect} that derives the target, by ${method}`, () => {
        const files = { ...corpusOf(FIGURE_3), words: '布什 总统 发表 演讲\n' };
        const g = extract(`${method} --to ${dialect}`, files).stdout;
        const { status, stderr } = run(
          ['explain', input, '-g', 'g', '--dialect', dialect, '--expect', files.t.trim()],
          { ...files, g },
        );
        assert.deepEqual([status, stderr], [0, '']);
      });

  it('gives the same table when it sorts on disk', () => {
    const pairs = fc.sample(randomPair(), { seed: 1, numRuns: 4000 });
    const vary = (text, at) => text.replace(/[a-z]/g, (letter) => `${letter}${at % 2000}`);
    const files = corpusOf(
      ...pairs.map(({ tree, target, links }, at) =>
        vary(`${penn(tree)}\n=> ${target.join(' ')}\n@ ${links.map((link) => link.join('-')).join(' ')}`, at),
      ),
    );
    const [inMemory, onDisk] = [256, 1].map((memory) => extract(`ghkm --compose 3 --memory ${memory}`, files).stdout);
    assert.ok(inMemory.length > 2 ** 20);
    assert.ok(onDisk === inMemory);
  });

  it('names the line at which a file ends, and leaves the old output as it was', () => {
    const cwd = folderWith({ ...small, t: 'p\np\n', out: 'old' });
    const { status, stderr } = treeloom('extract --method ghkm --source s --target t --align a -o out', { cwd });
    assert.deepEqual([status, readFileSync(join(cwd, 'out'), 'utf8'), readdirSync(cwd).length], [2, 'old', 4]);
    assert.match(stderr, /diverge at line 3 of s: t ends after 2 sentences/);
  });

  it('names the first word that differs and a link out of range, skips a failed parse, and keeps the rest', () => {
    const files = {
      s: 'a\nb\nc\nd\n',
      st: '(N a)\n(N\n x)\n(())\n(N d)\n',
      t: 'p\nq\nr\ns\n',
      a: '0-0\n0-0\n0-0\n0-1\n',
    };
    const { status, stdout, stderr } = extract('ghkm --counts --source-trees st', files);
    assert.deepEqual([status, stdout], [1, 'N(a) -> p ### count=1\n']);
    assert.match(
      stderr,
      /^st:3:2: error: The files diverge: line 2 of s has "b" here[^]*\na:4:1: error: The translation has 1 word,[^]*1 pair with a failed parse/,
    );
  });

  it('refuses transformations where there are no trees, and two readers of standard input', () => {
    const files = { ...pair, l: 'FLATTEN(A, B)\n' };
    assert.match(extract('hiero --binarize none --transforms l', files).stderr, /nothing to reshape/);
    assert.match(extract('ghkm --transforms - --source-trees -', files).stderr, /Only one file/);
  });

  it('writes gzip, and never over an input', () => {
    const cwd = folderWith(small);
    const write = (file) =>
      treeloom(`extract --method ghkm --source s --target t --align a --counts -o ${file}`, { cwd });
    assert.deepEqual([write('g.gz').status, write('t').status, write('no/g').status], [0, 2, 2]);
    assert.match(String(gunzipSync(readFileSync(join(cwd, 'g.gz')))), /^N\(a\) -> p ### count=2\n/);
  });
});

describe('treeloom lm', () => {
  // Each 1-gram follows 1, 1 and 2 distinct words, of 4. The fallback discounts spare 2 of those, over a, b, </s> and <unk>.
  it('has the values of a hand calculation on two sentences', () => {
    const { stdout, stderr } = run('lm - --order 2', {}, 'a b\na\n');
    const valuesOf = (ngram) =>
      stdout
        .split('\n')
        .map((line) => line.split('\t'))
        .find((fields) => fields[1] === ngram)
        .map((value) => 10 ** value);
    for (const [ngram, probability] of Object.entries({
      '<unk>': 1 / 8,
      a: 1 / 4,
      '</s>': 3 / 8,
      '<s> a': 1 / 2 + 1 / 8,
      'a </s>': 1 / 4 + 3 / 16,
    }))
      assertClose(valuesOf(ngram)[0], probability, 1e-6);
    assertClose(valuesOf('a')[2], 1 / 2, 1e-6);
    assert.match(stderr, /too few 1-grams and 2-grams/);
  });
});

describe('a file named with -o', () => {
  it('is not the file that standard input comes from', () => {
    const cwd = folderWith({ text: 'a b\n', other: '' });
    const statuses = ['text', 'other'].map((output) => {
      const stdin = openSync(join(cwd, 'text'), 'r');
      const { status } = spawnSync(process.execPath, [COMMAND, 'lm', '-', '-o', output], { cwd, stdio: [stdin] });
      closeSync(stdin);
      return status;
    });
    assert.deepEqual([statuses, readFileSync(join(cwd, 'text'), 'utf8')], [[2, 0], 'a b\n']);
  });

  it("is not a decoder's configuration, though it may be the weights beside one", () => {
    const files = {
      'cdec.ini': 'formalism=scfg\ngrammar=g.scfg\n',
      'g.scfg': '[S] ||| a ||| p ||| f=1\n',
      'g.examples': 'a\n=> p\n',
      w: '# mine\nf 1\n',
    };
    const cwd = folderWith(files);
    const tune = (output) => treeloom(`tune g.examples --config cdec.ini --weights w -o ${output}`, { cwd }).status;
    assert.deepEqual([tune('cdec.ini'), tune('w')], [2, 0]);
    for (const name of ['cdec.ini', 'w']) assert.equal(readFileSync(join(cwd, name), 'utf8'), files[name]);
  });

  it('may have a name as long as the file system allows', function () {
    if (process.platform === 'win32') this.skip();
    assert.equal(run(`lm - -o ${'猫'.repeat(80)}`, {}, 'a\n').status, 0);
  });

  it('is refused before any reading, where it cannot be a file', () => {
    for (const output of ['text/model', 'new/']) {
      const { status, stderr } = run(`lm gone -o ${output}`, { text: '' });
      assert.equal(status, 2);
      assert.match(stderr, /Cannot write/);
    }
  });

  it('leaves no draft behind when reading fails', () => {
    const cwd = folderWith({ l: '', binary: Buffer.from([127, 69, 76, 70, 0, 0, 0, 0]) });
    const { status } = treeloom('transform apply --trees binary --rules l -o out', { cwd });
    assert.deepEqual([status, readdirSync(cwd).sort()], [2, ['binary', 'l']]);
  });
});

describe('treeloom bleu', () => {
  const score = (flags, files) => JSON.parse(run(`bleu h --json --ref r ${flags}`, files).stdout);

  it('clips by the best of several references, and takes the closest length', () => {
    const { bleu, precisions, referenceLength } = score('--ref r2 --order 2', {
      h: 'a a a b\n',
      r: 'a a c c c\n',
      r2: 'a b\n',
    });
    assert.deepEqual([precisions, referenceLength], [[75, 200 / 3], 5]);
    assertClose(bleu, 100 * Math.exp(1 - 5 / 4) * Math.sqrt(0.5));
  });

  it('counts characters, whatever the spaces', () =>
    assert.deepEqual(score('--characters --order 3', { h: '猫 が 𠮷 る\n', r: '猫が𠮷 た\n' }).precisions, [
      75,
      200 / 3,
      50,
    ]));

  it('tells a better system from a worse, the same way each time', () => {
    const files = {
      r: 'a b c d\n'.repeat(20),
      h: `${'a b c d\n'.repeat(18)}a b c x\n`.concat('a b x x\n'),
      b: `${'a b c d\n'.repeat(8)}${'a b c x\n'.repeat(12)}`,
    };
    const result = score('--baseline b', files);
    assert.deepEqual([result.signTest.wins, result.signTest.losses], [10, 1]);
    assertClose(result.signTest.p, (2 * 12) / 2 ** 11);
    assert.ok(result.bootstrap.p < 0.05 && result.interval[0] < result.bleu && result.bleu < result.interval[1]);
    assert.deepEqual(score('--baseline b', files), result);
    assert.equal(score('--baseline h', files).bootstrap.p, 1);
    assertClose(twoSidedBinomial(1000, 1000), 1);
  });

  it('names the line at which the files diverge', () => {
    const { status, stderr } = run('bleu h --ref r', { h: 'a\n', r: 'a\nb\n' });
    assert.equal(status, 2);
    assert.match(stderr, /diverge at line 2/);
  });

  it('is reported for a run of examples', () => {
    const files = { 'g.scfg': '[S] ||| a ||| p q r\n', 'g.examples': 'a\n=> p q r s\n' };
    assertClose(JSON.parse(run('test --json', files).stdout).bleu, 100 * Math.exp(1 - 4 / 3));
  });
});

describe('treeloom tune', () => {
  // Only weights with g > f > 0 get both right.
  const files = {
    'g.scfg':
      '[S] ||| a ||| no ||| f=2\n[S] ||| a ||| yes a ||| f=1 g=1\n[S] ||| b ||| no ||| f=0\n[S] ||| b ||| yes b ||| f=1\n',
    'g.examples': 'a\n=> yes a\nb\n=> yes b\n',
    w: 'f -1\ng -2\n',
  };

  it('finds weights under which the examples pass, the same for the same seed', () => {
    const cwd = folderWith(files);
    const [first, second] = [1, 2].map(() => treeloom('tune g.examples --weights w --seed 5', { cwd }));
    assert.equal(first.stdout, second.stdout);
    assert.match(first.stderr, /from 0\.00 to 100\.00/);
    treeloom('tune g.examples --weights w -o w', { cwd });
    assert.equal(treeloom('test --weights w', { cwd }).status, 0);
  });

  // "le minou" needs the model to beat "un chat", and a bonus to beat "le", which the model gives −1.75 and the rules 0.
  it("searches the model's weight and the length bonus alone", () => {
    const own = {
      'g.xrs': 'A(a) -> un chat\nA(a) -> le minou ### f=-9\nA(a) -> le\n',
      m: BIGRAMS,
      s: '(A a)\n',
      r: 'le minou\n',
    };
    const { stdout: w } = run('tune s --ref r -g g.xrs --lm m --method grid --search rescore', own);
    assert.match(w, /^f 1\nlm \S+\nunk -1000\nLengthBonus \S+\n$/);
    assert.equal(run('translate s -g g.xrs --lm m --weights w', { ...own, w }).stdout, 'le minou\n');
  });

  it('says what it lacks', () => {
    assert.match(run('tune g.examples --method grid', files).stderr, /language model/);
    assert.match(run('tune - -g g.scfg', files, 'a\n').stderr, /--ref/);
  });
});

describe('treeloom transform', () => {
  const files = { ...corpusOf(FIGURE_1, FIGURE_1), 'l.transforms': 'ADOPT(VP, TO, VP, VB, left)\n' };

  it('scores each tree and the corpus', () => {
    const one = { spans: 6, extractable: 6, agreement: 6 };
    assert.deepEqual(
      JSON.parse(run('transform score --trees s --align a --rules l.transforms --each --json', files).stdout),
      {
        ...{ trees: 2, spans: 12, extractable: 12, agreement: 12 },
        each: [one, one],
      },
    );
  });

  it('applies a list, and keeps the place of a failed parse', () =>
    assert.equal(
      run('transform apply --trees - --rules l.transforms', files, '(())\n(VP (TO to) (VP (VB go) (RB on)))\n').stdout,
      '(())\n(VP (TO+VB (TO to) (VB go)) (VP (RB on)))\n',
    ));

  it('learns the best first, and stops where a dev set is best', () => {
    assert.equal(
      run('transform learn --trees s --align a --max 1', files).stdout,
      'ADOPT(VP, TO, VP, VB, left) % +4\n',
    );
    const dev = { ...files, ds: '(VP (TO to) (VP (VB go) (RB on)))\n', da: '0-0 1-2 2-1\n' };
    assert.equal(run('transform learn --trees s --align a --dev-trees ds --dev-align da', dev).stdout, '');
  });

  it('reshapes trees for extraction and translation, and an explanation still points into the file', () => {
    const g = extract('ghkm --transforms l.transforms --binarize right', files).stdout;
    assert.match(g, /^TO\+VB\(TO\(to\) VB\(select\)\) -> 挑选 /m);
    const flags = '-g g --transforms l.transforms --binarize right';
    assert.equal(run(`translate s ${flags} --threads 2`, { ...files, g }).stdout, files.t);
    const [{ causes }] = JSON.parse(
      run(`explain ${flags} --json`, { ...files, g }, files.s.replace('select', 'selekt')).stdout,
    );
    assert.equal(causes[0].range.start.character, files.s.indexOf('select'));
  });
});

describe('learning from the files that people have', () => {
  it('keeps the comments of a list that it adds to, and of weights that it tunes', () => {
    const cwd = folderWith({
      ...corpusOf(FIGURE_1, FIGURE_1),
      list: '% mine\nFLATTEN(X, Y) % too',
      'g.scfg': '[S] ||| a ||| p ||| f=1 g=1\n',
      'g.examples': 'a\n=> p\n',
      w: 'f=1\n# about g\ng 2\n# last',
    });
    treeloom('transform learn --trees s --align a --max 1 --rules list -o list', { cwd });
    treeloom('tune g.examples --weights w -o w', { cwd });
    assert.deepEqual(
      ['list', 'w'].map((name) => readFileSync(join(cwd, name), 'utf8')),
      ['% mine\nFLATTEN(X, Y) % too\nADOPT(VP, TO, VP, VB, left) % +4\n', 'f 1\n# about g\ng 2\n# last\n'],
    );
  });

  it('translates its own tree, with a bare wrapper, an id, a bracket and transformed function tags', () => {
    const files = {
      s: '( (ID 7) (S (NP-SBJ (A -LRB-)) (VP (V b) (N c))) (. .))\n',
      t: 'B A C .\n',
      a: '0-1 1-0 2-2 3-3\n',
      l: 'ADOPT(S, NP-SBJ, VP, V, left)',
    };
    const g = extract('ghkm --transforms l', files).stdout;
    assert.match(g, /^NP-SBJ\+V\(/m);
    assert.equal(run('translate s -g g --transforms l', { ...files, g }).stdout, files.t);
    assert.equal(
      run('translate -g g --transforms l --treebank s --input sentences', { ...files, g }, '( b c .').stdout,
      files.t,
    );
    assert.doesNotMatch(run('lm s', files).stdout, /\t7/);
  });

  it('takes text for text, though its first line has a bracket', () =>
    assert.match(run('lm t', { t: '(AP Photo) the cat\nc d\n' }).stdout, /\tthe cat\t/));

  it('blames the blank line in a file of one tree a line', () => {
    const { stderr } = extract('ghkm', { s: '(A a)\n\n(A b)\n', t: 'p\n\nq\n', a: '0-0\n\n0-0\n' });
    assert.match(stderr, /diverge at line 2 of s, which has no tree/);
  });

  it('scores against a reference whose last line is blank', () =>
    assert.equal(run('bleu h --ref r --ref h', { h: 'a b\nc d\n', r: 'a b\n\n' }).status, 0));
});
