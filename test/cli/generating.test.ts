import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { COMMAND, folderWith, treeloom } from '../support/scratch';

const PETS = `[S] ||| the [N,1] [V,2] ||| [1] ga [2]
[N] ||| cat ||| neko
[N] ||| dog ||| inu
[V] ||| sleeps ||| neru
`;
const ENDLESS = `${PETS}[N] ||| big [N,1] ||| ookii [1]\n`;

const run = (args, files, input) => treeloom(args, { cwd: folderWith(files), input });
const sorted = ({ stdout }) => stdout.trimEnd().split('\n').sort();

describe('treeloom generate', () => {
  it('lists and counts all pairs, and asks for a depth where they have no end', () => {
    const pairs = ['the cat sleeps\tneko ga neru', 'the dog sleeps\tinu ga neru'];
    assert.deepEqual(sorted(run('generate --all', { 'g.scfg': PETS })), pairs);
    assert.deepEqual(sorted(run('generate --all --depth 2', { 'g.scfg': ENDLESS })), pairs);
    assert.deepEqual(
      [
        ['', PETS],
        ['', ENDLESS],
        [' --depth 4', ENDLESS],
      ].map(([depth, rules]) => run(`generate --count${depth}`, { 'g.scfg': rules }).stdout),
      ['2\n', 'infinite\n', '6\n'],
    );
    const { status, stderr } = run('generate --all', { 'g.scfg': ENDLESS });
    assert.equal(status, 2);
    assert.match(stderr, /no end to the derivations of S\. Give a depth/);
  });

  it('repeats its pairs for one seed, and not for another', () => {
    const [first, again, other] = [1, 1, 2].map(
      (seed) => run(`generate -n 40 --seed ${seed}`, { 'g.scfg': ENDLESS }).stdout,
    );
    assert.equal(first.split('\n').length, 41);
    assert.equal(again, first);
    assert.notEqual(other, first);
  });

  it('wants exactly one thing to do', () => {
    for (const args of ['generate', 'generate --all --cover', 'generate --all --seed 1'])
      assert.equal(run(args, { 'g.scfg': PETS }).status, 2, args);
  });

  it('writes examples that pass and use every rule, and names a rule that none can use', () => {
    const files = { 'g.scfg': `${ENDLESS}[N] ||| cat ||| nyanko ||| prob=0.1\n[Z] ||| z ||| z\n` };
    const { stdout, stderr } = run('generate --cover --format examples', files);
    assert.match(stderr, /No derivation of S can use line 7 of g\.scfg/);
    assert.match(stdout, /^~> .*nyanko/m);
    assert.match(run('test', { ...files, 'g.examples': stdout }).stdout, /^[1-3] passed, 0 failed\.$/m);
  });

  it('keeps a field of the TSV whole, whatever a word list holds', () => {
    const files = {
      'g.scfg': '@treeloom 2\n@for w.csv\n[S] ||| $a ||| $b\n@end\n',
      'w.csv': 'a,b\n"p\tq","r\ns\u2028t"\n',
    };
    assert.equal(run('generate --all -g g.scfg', files).stdout, 'p q\tr s t\n');
  });

  it('writes an open class as a word of the examples, or else as its label', () => {
    const files = { 'g.scfg': '@treeloom 2\n@class NUM /[0-9]+/\n[S] ||| room [NUM,1] ||| [1] goushitsu\n' };
    assert.equal(run('generate --all', files).stdout, 'room <NUM>\t<NUM> goushitsu\n');
    assert.equal(run('generate --all', { ...files, 'g.examples': 'room 12\n' }).stdout, 'room 12\t12 goushitsu\n');
  });

  it('writes trees for xRs rules, or their words', () => {
    const files = { 'g.xrs': 'S(x1:A B(b)) -> r x1\nA(a) -> p\n' };
    assert.equal(run('generate --all --format jsonl', files).stdout, '{"source":"(S (A a) (B b))","target":"r p"}\n');
    assert.equal(run('generate --all --sentences', files).stdout, 'a b\tr p\n');
  });
});

describe('treeloom coverage', () => {
  it('ranks the missing rules by the inputs that they complete', () => {
    const corpus = 'the cat sleeps\nthe fox sleeps\nthe fox sleeps\nthe cat eats\nthe fox eats\n';
    assert.deepEqual(JSON.parse(run('coverage in.txt -g g.scfg --json', { 'g.scfg': PETS, 'in.txt': corpus }).stdout), {
      inputs: 5,
      translated: 1,
      missing: [
        { rule: '[N] ||| fox ||| fox', inputs: 3, unlocks: 2 },
        { rule: '[V] ||| eats ||| eats', inputs: 2, unlocks: 1 },
      ],
    });
  });

  it('lists rules for trees, with which all are translated', () => {
    const files = { 'g.xrs': 'A(a) -> p\n', 'in.trees': '(S (A a) (B b))\n(S (A a) (B c))\n(T (A a))\n' };
    const { translated, missing } = JSON.parse(run('coverage in.trees -g g.xrs --json', files).stdout);
    assert.deepEqual(
      [translated, missing.length, missing[0]],
      [0, 4, { rule: 'T(x1:A) -> x1', inputs: 1, unlocks: 1 }],
    );
    files['g.xrs'] += missing.map(({ rule }) => `${rule}\n`).join('');
    assert.equal(run('translate in.trees -g g.xrs', files).stdout, 'p b\np c\np\n');
  });
});

describe('treeloom diff', () => {
  const FILES = { 'g.scfg': PETS, 'g.examples': 'the cat sleeps\n\nthe dog sleeps\n\nthe fox sleeps\n' };
  const EDITED = `${PETS.replace('inu', 'wanko')}[N] ||| fox ||| kitsune\n`;
  const changesOf = ({ stdout }) =>
    JSON.parse(stdout).changed.map(({ file, line, before, after }) => [file, line, before, after]);
  const CHANGES = [
    ['g.examples', 3, 'inu ga neru', 'wanko ga neru'],
    ['g.examples', 5, null, 'kitsune ga neru'],
  ];

  function repository(files) {
    const cwd = folderWith(files);
    for (const args of [
      'init -q',
      'add .',
      '-c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -qm rules',
    ])
      execFileSync('git', args.split(' '), { cwd });
    return cwd;
  }

  it('compares with another file, and names the rule that is responsible', () => {
    const files = { ...FILES, 'g.scfg': EDITED, 'old/g.scfg': PETS };
    const result = run('diff -g g.scfg --against old/g.scfg --json', files);
    assert.deepEqual([result.status, changesOf(result)], [1, CHANGES]);
    assert.match(
      run('diff -g g.scfg --against old/g.scfg', files).stdout,
      /- inu ga neru\n {2}\+ wanko ga neru\n {4}now by g\.scfg:3:/,
    );
  });

  it('compares with a commit', () => {
    const cwd = repository(FILES);
    assert.equal(treeloom('diff --against HEAD', { cwd }).status, 0);
    writeFileSync(join(cwd, 'g.scfg'), EDITED);
    assert.deepEqual(changesOf(treeloom('diff --against HEAD --json', { cwd })), CHANGES);
  });

  it("reads the commit's word lists too", () => {
    const rules = '@treeloom 2\n@for words/w.csv\n[S] ||| $a ||| $b\n@end\n';
    const cwd = repository({ 'g.scfg': rules, 'words/w.csv': 'a,b\ncat,neko\n', 'g.examples': 'cat\n' });
    writeFileSync(join(cwd, 'words/w.csv'), 'a,b\ncat,nyanko\n');
    assert.deepEqual(changesOf(treeloom('diff --against HEAD --json', { cwd })), [['g.examples', 1, 'neko', 'nyanko']]);
  });

  it('takes a revision for no option and no shell text', () => {
    const cwd = repository(FILES);
    for (const revision of ['--output=made', 'HEAD; touch made', '$(touch made)', 'no-such-branch']) {
      const { status, stderr } = treeloom(['diff', `--against=${revision}`], { cwd });
      assert.deepEqual([status, existsSync(join(cwd, 'made'))], [2, false]);
      assert.ok(stderr.includes(revision), stderr);
    }
  });
});

describe('treeloom test --accept', () => {
  it('writes the new translations, and keeps comments, layout and line ends', () => {
    const text = (cat, dog) =>
      `# Pets\r\nthe cat sleeps\r\n=> ${cat}\r\n\r\n\r\n  the dog sleeps${dog}\r\n\r\nthe fox sleeps\r\n=> kitsune\r\n`;
    const cwd = folderWith({ 'g.scfg': PETS, 'g.examples': text('old', '') });
    assert.equal(treeloom('test --accept', { cwd }).status, 1);
    assert.equal(readFileSync(join(cwd, 'g.examples'), 'utf8'), text('neko ga neru', '\r\n=> inu ga neru'));
  });

  it('does not accept what an example forbids', () => {
    const text = 'the cat sleeps\n!> neko ga neru\n\nthe dog sleeps\n!>\n';
    const cwd = folderWith({ 'g.scfg': PETS, 'g.examples': text });
    assert.equal(treeloom('test --accept', { cwd }).status, 1);
    assert.equal(readFileSync(join(cwd, 'g.examples'), 'utf8'), text);
  });
});

describe('treeloom translate in a pipe', () => {
  for (const [name, rules, turns] of [
    [
      'g.scfg',
      PETS,
      [
        ['the cat sleeps', 'neko ga neru'],
        ['the fox sleeps', ''],
        ['the dog sleeps', 'inu ga neru'],
      ],
    ],
    [
      'g.xrs',
      'S(x1:A) -> x1\nA(a) -> p\nA(b) -> q\n',
      [
        ['(S (A a))', 'p'],
        ['(S\n  (A b))', 'q'],
      ],
    ],
  ])
    it(`answers each input of ${name} before the next is written`, async () => {
      const child = spawn(process.execPath, [COMMAND, 'translate', '-g', name], { cwd: folderWith({ [name]: rules }) });
      const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
      try {
        for (const [input, output] of turns) {
          child.stdin.write(`${input}\n`);
          assert.equal((await answers.next()).value, output);
        }
      } finally {
        child.stdin.end();
        await once(child, 'close');
      }
    });

  it('counts the derivations of each input exactly', () => {
    // Forty words have as many binary trees as the 39th Catalan number.
    const files = { 'g.scfg': '[S] ||| [S,1] [S,2] ||| [1] [2]\n[S] ||| a ||| a\n' };
    const { stdout } = run('translate --format json', files, `a a a a\nb\n${'a '.repeat(40)}\n`);
    assert.deepEqual(
      JSON.parse(stdout).map(({ derivations }) => derivations),
      ['5', '0', '680425371729975800390'],
    );
  });
});
