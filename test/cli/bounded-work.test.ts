import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { COMMAND, folderWith } from '../support/scratch';

// Work that is exponential or quadratic would not end, or would outgrow this heap. Times are the benchmark's.

function run(command, files) {
  const args = ['--max-old-space-size=700', COMMAND, ...command.split(' ')];
  return spawnSync(process.execPath, args, { cwd: folderWith(files), encoding: 'utf8', maxBuffer: 1 << 28 });
}

const range = (count) => [...Array(count).keys()];

describe('a rule that copies', () => {
  const filesFor = (depth) => ({
    'g.tiburon': 'q\nq.A(x0:) -> q.x0 q.x0\nq.a -> b\n',
    in: `${'A('.repeat(depth)}a${')'.repeat(depth)}\n`,
  });

  for (const command of ['translate', 'explain'])
    it(`is refused by ${command} on a tree 40 deep, which names the limit`, () => {
      const { status, stdout, stderr } = run(`${command} in -g g.tiburon`, filesFor(40));
      assert.equal(status, 1);
      assert.match(stdout + stderr, /limit of 2,000,000 words and rules/);
    });

  it('is explained on a tree 18 deep, with the first of its rules', () => {
    const [{ translations }] = JSON.parse(run('explain in -g g.tiburon --json', filesFor(18)).stdout);
    const [{ text, rules, rulesLeftOut }] = translations;
    assert.deepEqual([text.split(' ').length, rules.length + rulesLeftOut], [2 ** 18, 2 ** 19]);
  });

  it('gives each copy its own place in the translation', () => {
    const [{ translations }] = JSON.parse(run('translate in -g g.tiburon --format json', filesFor(1)).stdout);
    assert.deepEqual(
      translations[0].rules.map(({ parent, targetSpan }) => `${parent} ${targetSpan}`),
      ['-1 0,2', '0 0,2', '1 0,1', '1 1,2'],
    );
  });
});

describe('30 states that all call each other', () => {
  const calls = range(30).flatMap((from) =>
    range(30).map((to) => `q${from}.x0: -> w${to} q${to}.x0 # ${(to + 1) / 100}\n`),
  );
  const files = { 'g.tiburon': `q0\n${calls.join('')}q0.A(x0:) -> q0.x0\nq28.a -> b\n`, in: 'A(a)\n' };

  it('give their best translations', () => {
    const lines = run('translate in -g g.tiburon -k 2 --format nbest', files).stdout.split('\n', 2);
    assert.deepEqual(
      lines.map((line) => line.split(' ||| ')[1]),
      ['w28 b', 'w29 w28 b'],
    );
  });

  it('are refused a list that is too long, which names the limit', () =>
    assert.match(run('translate in -g g.tiburon -k 1000000 --format nbest', files).stderr, /limit of 8,000,000 steps/));

  it('name a state where no rule matches', () =>
    assert.match(
      run('explain in -g g.tiburon', { ...files, in: 'A(z)\n' }).stdout,
      /In the state q\d+, no rule matches/,
    ));

  it('have no best translation if a cycle raises the score', () =>
    assert.match(
      run('translate in -g g.tiburon', { in: 'a\n', 'g.tiburon': 'q\nq.x0: -> very q.x0 # 2\nq.a -> b\n' }).stderr,
      /raise the score each time/,
    ));
});

describe('40,000 trees that are not closed', () => {
  const kinds = {
    'a.trees': () => '(S (NP (DT the) (NN cat)\n',
    'unlike.trees': (at) => `(L${at} (NP the\n`,
    'functional.trees': () => 'S(NP(the\n',
    'a.examples': () => '(S (NP (DT the) (NN cat)\n',
  };
  for (const [name, tree] of Object.entries(kinds))
    it(`each have their error, in ${name}`, () => {
      const found = JSON.parse(run(`check ${name} --json`, { [name]: range(40_000).map(tree).join('') }).stdout);
      assert.deepEqual(
        found.slice(0, 1000).map(({ line, code }) => `${line} ${code}`),
        range(1000).map((at) => `${at + 1} unclosed-bracket`),
      );
    });

  it('do not include one of 5,000 unindented lines that closes', () =>
    assert.equal(run('check a.trees', { 'a.trees': `${'(S (A a)\n'.repeat(5000)}${')'.repeat(5000)}\n` }).stdout, ''));
});

describe('an example with very many derivations', () => {
  const words = (word, count = 100) => Array(count).fill(word).join(' ');
  const rules = '[S] ||| [S,1] [S,2] ||| [1] [2]\n[S] ||| la ||| lo\n[S] ||| la ||| li ||| f=-1\n';

  it('has its expectations checked', () => {
    const examples = `${words('la')}\n=> ${words('lo')}\n~> li ${words('lo', 99)}\n!> ${words('lo', 101)}\n`;
    assert.match(run('test a.examples -g a.scfg', { 'a.scfg': rules, 'a.examples': examples }).stdout, /1 passed/);
  });

  it('fails where the reason is too much work to find', () => {
    const examples = `${'(A '.repeat(3000)}a${')'.repeat(3000)}\n=> ${words('b', 2999)}\n`;
    const { stdout } = run('test a.examples -g a.xrs', {
      'a.xrs': 'A(x1:A) -> x1 b\nA(a) -> b\n',
      'a.examples': examples,
    });
    assert.match(stdout, /The grammar cannot give this[^]*1 failed/);
  });
});
