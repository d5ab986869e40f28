import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { COMMAND, folderWith, treeloom } from '../support/scratch';

const GRAMMAR =
  'NP(x0:DT x1:NN) -> x1 x0 ### prob=0.5\nNP(x0:DT x1:NN) -> x0 x1 ### prob=0.25 w=-1\nDT(a) -> un\nNN(café) -> 猫\n';
const TREE = '(NP (DT a) (NN café))\n';

function run(args, files = {}, input = '') {
  return treeloom(args, { cwd: folderWith({ 'g.xrs': GRAMMAR, 'in.trees': TREE, ...files }), input });
}

describe('treeloom check', () => {
  const broken = { 'bad.xrs': 'NN(a) -> b\nNN(猫) -> b x12\n' };

  it('is silent on a sound file', () => {
    const { status, stdout, stderr } = run('check g.xrs in.trees', { 'g.xrs': GRAMMAR.replace(/\n.*/, '') });
    assert.deepEqual([status, stdout, stderr], [0, '', '']);
  });

  it('prints the line with a caret under the place, wide characters counted twice', () => {
    const { status, stdout } = run('check bad.xrs', broken);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^bad\.xrs:2:12: error: x12 .* \[unbound-variable\]\n {3}2 \| NN\(猫\) -> b x12\n {5}\| {13}\^~~\n$/,
    );
  });

  it('prints JSON, counted from 1', () => {
    const [{ message, ...rest }] = JSON.parse(run('check bad.xrs --json', broken).stdout);
    assert.deepEqual(rest, {
      file: 'bad.xrs',
      line: 2,
      column: 12,
      endLine: 2,
      endColumn: 15,
      severity: 'error',
      code: 'unbound-variable',
    });
    assert.match(message, /x12/);
  });

  it('passes a file with only warnings', () => {
    const { status, stdout } = run('check -', {}, GRAMMAR + GRAMMAR);
    assert.equal(status, 0);
    assert.match(stdout, /<stdin>:5:1: warning/);
  });

  it('checks the other files when one is unreadable', () => {
    const { status, stdout, stderr } = run('check gone.xrs bad.xrs --json', broken);
    assert.deepEqual([status, JSON.parse(stdout).length], [2, 1]);
    assert.match(stderr, /gone\.xrs: there is no such file/);
  });

  it('reads a file in the dialect that it is told', () => {
    assert.equal(run('check g.xrs --dialect cdec').status, 1);
  });
});

describe('treeloom translate', () => {
  it('keeps one line an input, empty where it failed', () => {
    const { status, stdout, stderr } = run(
      'translate -g g.xrs',
      {},
      `${TREE}(NP (DT a) (NN dog))\n(NP (DT a)\n(())\n${TREE}`,
    );
    assert.deepEqual([status, stdout], [1, '猫 un\n\n\n\n猫 un\n']);
    assert.match(stderr, /<stdin>:2:12: no translation: No rule matches NN "dog"\.\n<stdin>:3:10: error/);
  });

  it('keeps blank lines among sentences', () => {
    const { status, stdout } = run('translate - -g g.scfg', { 'g.scfg': '[X] ||| a ||| b' }, 'a\n\na a');
    assert.deepEqual([status, stdout], [0, 'b\n\nb b\n']);
  });

  it('prints an n-best list', () => {
    const { stdout } = run('translate in.trees -g g.xrs -k 5 --format nbest');
    assert.equal(
      stdout,
      '0 ||| 猫 un ||| prob=-0.6931471806 ||| -0.6931471806\n0 ||| un 猫 ||| prob=-1.386294361 w=-1 ||| -2.386294361\n',
    );
  });

  it('prints JSON, with the file and line of each rule', () => {
    const [{ id, translations }] = JSON.parse(run('translate in.trees -g g.xrs --format json').stdout);
    assert.deepEqual(
      [id, translations[0].rules.map(({ file, line }) => `${file}:${line}`)],
      [0, ['g.xrs:1', 'g.xrs:3', 'g.xrs:4']],
    );
  });

  it('prints the target tree', () => {
    assert.equal(run('translate in.trees -g g.xrs --format tree').stdout, '(NP (NN 猫) (DT un))\n');
  });

  it('layers grammars, and takes weights', () => {
    const { stdout } = run('translate in.trees -g g.xrs -g patch.xrs --weights w', {
      'patch.xrs': 'DT(a) -> une ### mine=1',
      w: 'w=-2\nmine 1',
    });
    assert.equal(stdout, 'une 猫\n');
  });

  it('leaves a broken rule out, does the rest, and exits 1', () => {
    const { status, stdout, stderr } = run('translate in.trees -g g.xrs', { 'g.xrs': `DT(a -> oops\n${GRAMMAR}` });
    assert.deepEqual([status, stdout], [1, '猫 un\n']);
    assert.match(stderr, /g\.xrs:1:4: error/);
  });

  it('takes the setup that serves the input, and lets flags overrule it', () => {
    const setups = {
      other: { grammars: ['gone.xrs'], inputs: ['x'] },
      main: { grammars: ['../g.xrs'], inputs: ['../*.trees'], weights: { w: -2 }, fallback: true },
    };
    const files = { 'conf/treeloom.json': JSON.stringify({ setups }), 'in.trees': '(NP (DT a) (NN dog))' };
    assert.equal(run('translate in.trees --config conf/treeloom.json', files).stdout, 'un dog\n');
    assert.equal(run('translate in.trees --config conf/treeloom.json --no-fallback', files).stdout, '\n');
    assert.match(run('translate --config conf/treeloom.json', files).stderr, /Give --setup other or main/);
  });

  const savedAs = {
    'gzipped, whatever the name': (text) => gzipSync(text),
    'with a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
    'with CR alone': (text) => text.replaceAll('\n', '\r'),
    'as UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'as UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  };
  for (const [title, save] of Object.entries(savedAs)) {
    it(`reads files saved ${title}`, () => {
      const { status, stdout } = run('translate -g g.xrs', { 'g.xrs': save(GRAMMAR) }, save(TREE));
      assert.deepEqual([status, stdout], [0, '猫 un\n']);
    });
  }

  it('asks for the encoding of a file that is not UTF-8, and takes it', () => {
    const files = {
      'g.xrs': Buffer.from('DT(a) -> un\nNN(caf\xe9) -> \x80', 'latin1'),
      'in.trees': Buffer.from('(NN caf\xe9)', 'latin1'),
    };
    assert.match(run('translate in.trees -g g.xrs', files).stderr, /g\.xrs:2:1: error: .*--encoding/);
    assert.equal(run('translate in.trees -g g.xrs --encoding windows-1252', files).stdout, '€\n');
  });

  const unusable = [
    ['no grammar', 'translate in.trees', { 'another.xrs': '' }, /-g FILE/],
    ['a bad number', 'translate in.trees -g g.xrs -k 0', {}, /whole number/],
    ['an unknown option', 'translate in.trees -g g.xrs --fast', {}, /unknown option/],
    ['an unknown encoding', 'translate in.trees -g g.xrs --encoding klingon', {}, /not a known encoding/],
    ['a folder', 'translate in.trees -g .', {}, /it is a folder/],
    ['truncated gzip', 'translate in.trees -g g.xrs', { 'g.xrs': gzipSync(GRAMMAR).subarray(0, 40) }, /truncated/],
    ['a binary file', 'translate in.trees -g g.xrs', { 'g.xrs': Buffer.from([127, 69, 76, 70, 0, 0, 0, 0]) }, /binary/],
    ['two readers of standard input', 'translate -g -', {}, /standard input/],
    ['a configuration and an input from standard input', 'translate --config -', {}, /standard input/],
  ];
  for (const [title, args, files, message] of unusable) {
    it(`exits 2 on ${title}`, () => {
      const { status, stdout, stderr } = run(args, files);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
    });
  }
});

describe('paths', () => {
  it('may have spaces and any letters, in every command', () => {
    const files = {
      'g.xrs': 'NP(x0:DT x1:NN) -> x1 x0\nDT(a)   -> un\nNN(café) -> 猫\n',
      'g.examples': `${TREE}=> 猫 un\n`,
      'in.trees': TREE,
      source: 'a café\n',
      target: '猫 un\n',
      links: '0-1 1-0\n',
    };
    const pathOf = (name) => join('mön dossier', `猫 ${name}`);
    const cwd = folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [pathOf(name), text])));
    for (const [command, expected] of [
      ['format @g.xrs', /^$/],
      ['check @g.xrs @g.examples', /^$/],
      ['convert @g.xrs --to travatar', /"猫"/],
      ['test --coverage', /mön dossier.猫 g\.xrs: 3 of 3 rules/],
      ['explain --rule @g.xrs:2', /Used in the best translation/],
      ['parse @source --treebank @in.trees', /^\(NP \(DT a\) \(NN café\)\)\n$/],
      ['extract --method ghkm --source @in.trees --target @target --align @links -o @rules.gz', /^$/],
      ['lm @target -o @model', /^$/],
      ['tune @g.examples -o @weights', /^$/],
      ['transform learn --trees @in.trees --align @links -o @list', /^$/],
      ['translate @in.trees -g @rules.gz --lm @model --weights @weights --transforms @list --threads 2', /^猫 un\n$/],
      ['bleu @target --ref @target --order 2', /^BLEU-2 100\.00/],
    ]) {
      const words = command.split(' ').map((word) => (word.startsWith('@') ? pathOf(word.slice(1)) : word));
      const { status, stdout, stderr } = treeloom(words, { cwd });
      assert.equal(status, 0, `${command}: ${stderr}`);
      assert.match(stdout, expected);
    }
  });

  it('are unreadable where they lead through a file', () => {
    const { status, stderr } = run('test g.xrs/x');
    assert.equal(status, 2);
    assert.match(stderr, /there is no such file/);
  });
});

describe('pipes and permissions', () => {
  before(function () {
    if (process.platform === 'win32') this.skip();
  });

  const piped = (command, input) =>
    spawnSync('sh', ['-c', `cat | "$0" "$1" ${command} /dev/stdin`, process.execPath, COMMAND], {
      input,
      encoding: 'utf8',
    });

  it('checks what comes through a pipe with a name', () =>
    assert.match(piped('check', 'NN(a) -> b x12\n').stdout, /^\/dev\/stdin:1:12: error/));

  it('does not format a pipe in place', () => {
    const { status, stderr } = piped('format', 'NN(a)   -> b\n');
    assert.equal(status, 2);
    assert.match(stderr, /it is a pipe/);
  });

  it('goes on when nobody reads its messages', async () => {
    const cwd = folderWith({ text: 'a\n' });
    const child = spawn(process.execPath, [COMMAND, 'lm', 'text', '-o', 'model'], { cwd });
    child.stderr.destroy();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });

  it('keeps the permissions of a file that it replaces', () => {
    const file = join(folderWith({ 'g.xrs': 'NN(a)   -> b\n' }), 'g.xrs');
    chmodSync(file, 0o666);
    treeloom(['format', file]);
    assert.deepEqual([readFileSync(file, 'utf8'), statSync(file).mode & 0o777], ['NN(a) -> b\n', 0o666]);
  });
});
